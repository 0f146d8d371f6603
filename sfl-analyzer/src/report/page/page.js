// The lists at the side, the search, and moving about.

// A large project's rows are drawn this many at a time.
const ROWS = 200;

const indicator = (own) => `${own.module === "user" ? "" : own.module + ":"}${own.name}/${own.arity}`;

function visit(file, line) {
  if (!fileNumbers.has(file)) return;
  location.hash = address(file, line);
  follow();
}

function follow() {
  const [file, line] = location.hash.slice(1).split(":").map(Number);
  showFile(data.files[file] ? file : 0);
  showLine(line);
}

function showDetail(own) {
  const names = Array.from({ length: own.arity }, (_, index) => String(index + 1));
  const port = (title, pattern, otherwise) =>
    element("div", {}, element("h3", {}, title), pattern === null ? element("p", {}, otherwise) : picture(pattern, names));
  const section = (title, items) =>
    items.length ? [element("h3", {}, title), element("ul", {}, items.map((item) => element("li", {}, item)))] : null;
  const cases = own.cases.map(([line, isDeclared, remarks]) => [
    element("code", {}, line),
    isDeclared ? faint(" declared mode") : null,
    remarks.map((remark) => element("p", { class: "faint aside" }, remark)),
  ]);

  byId("detail").hidden = false;
  byId("detail").replaceChildren();
  fill(byId("detail"), {}, [
    element("h2", {}, indicator(own)),
    element("p", {}, link(own.file, own.line), own.widened ? faint(" Widened: this holds, but more may be true.") : null),
    section("Cases", cases),
    section("Groundness on success", own.groundness),
    element("div", { class: "ports" },
      port("Arguments at the call", own.call, "Never called."),
      own.call === null ? null : port("On success", own.success, "Never succeeds.")),
    section("Called from", own.callers.map(([name, file, line]) => [name, " at ", link(file, line)])),
  ]);
}

function predicateRow(own) {
  const row = element("tr", { tabindex: 0 },
    element("td", {}, own.module === "user" ? null : faint(own.module + ":"), `${own.name}/${own.arity}`),
    element("td", {}, chips(own.call, "never called")),
    element("td", {}, chips(own.success, own.call === null ? "" : "never succeeds"), own.widened ? faint(" widened") : null),
    element("td", { class: "answers" }, own.determinism));
  row.onclick = () => {
    byId("list").querySelector(".chosen")?.classList.remove("chosen");
    row.classList.add("chosen");
    showDetail(own);
    visit(own.file, own.line);
  };
  row.onkeydown = ({ key }) => key === "Enter" && row.click();
  return row;
}

function card(own, kind, content) {
  const article = element("article", { class: kind }, content, own.file ? element("p", {}, link(own.file, own.line)) : null);
  article.onclick = ({ target }) => target.closest("a") || visit(own.file, own.line);
  return article;
}

const TABS = {
  predicates: {
    items: data.predicates,
    words: (own) => `${indicator(own)} ${own.file} ${own.determinism ?? ""} ${own.widened ? "widened" : ""}`,
    draw: (items) => element("table", {},
      element("thead", {}, element("tr", {}, ["Predicate", "At the call", "On success", "Answers"].map((title) => element("th", {}, title)))),
      element("tbody", {}, items.map(predicateRow))),
  },
  findings: {
    items: data.diagnostics,
    words: (own) => `${own.severity} ${own.code} ${own.message} ${own.file}`,
    draw: (items) => items.map((own) => card(own, own.severity, finding(own))),
  },
  losses: {
    items: data.losses,
    words: (own) => `${own.kind} ${own.message} ${own.file}`,
    draw: (items) => items.map((own) => card(own, "warning",
      element("p", {}, element("span", { class: "code" }, own.kind), " ", own.message, " ", faint(`(${plural(own.predicates, "predicate")})`)))),
  },
  assumptions: {
    items: [...data.skipped.map((message) => ({ kind: "skipped", message, file: "" })), ...data.assumptions],
    words: (own) => `${own.kind} ${own.message} ${own.file}`,
    draw: (items) => items.map((own) =>
      card(own, "note", element("p", {}, element("span", { class: "code" }, own.kind), " ", own.message))),
  },
};
let tab = TABS.predicates;

function showList(limit = ROWS) {
  const wanted = byId("search").value.toLowerCase().split(/\s+/);
  tab.index ??= tab.items.map((own) => tab.words(own).toLowerCase());
  const found = tab.items.filter((_, at) => wanted.every((word) => tab.index[at].includes(word)));
  const more = element("button", { id: "more" }, `Show more (${(found.length - limit).toLocaleString("en")} left)`);
  more.onclick = () => showList(limit * 3);
  const list = byId("list");
  const scrolled = limit > ROWS ? list.scrollTop : 0;
  list.replaceChildren();
  fill(list, {}, [
    found.length ? tab.draw(found.slice(0, limit)) : element("p", {}, faint(tab.items.length ? "Nothing matches." : "There are none.")),
    found.length > limit ? more : null,
  ]);
  list.scrollTop = scrolled;
}

const buttons = [...document.querySelectorAll("nav button")];
for (const button of buttons) {
  button.querySelector("small").textContent = TABS[button.dataset.tab].items.length.toLocaleString("en");
  button.onclick = () => {
    tab = TABS[button.dataset.tab];
    for (const other of buttons) other.setAttribute("aria-pressed", other === button);
    byId("detail").hidden = true;
    byId("search").value = "";
    showList();
  };
}
byId("search").oninput = () => showList();
fill(byId("files"), {}, data.files.map((file, number) => element("option", { value: number }, file.name)));
byId("files").onchange = ({ target }) => visit(data.files[target.value].name, 0);
addEventListener("hashchange", follow);

const counted = (severity) => plural(data.diagnostics.filter((own) => own.severity === severity).length, severity);
byId("summary").textContent = `${plural(data.predicates.length, "predicate")}, ${counted("error")}, ${counted("warning")}`;
if (data.files.length) document.title = "sfl: " + (data.files.length > 1 ? plural(data.files.length, "file") : data.files[0].name);
else byId("source").append(element("p", { class: "line faint" }, "This report holds no source text."));
buttons[0].click();
follow();
