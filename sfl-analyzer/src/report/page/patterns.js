// The data, and how a pattern is drawn. Users' text only ever enters the page as text nodes.

const data = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);
const MAX_COLUMNS = 24;

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  for (const child of children.flat(Infinity)) if (child != null) node.append(child);
  return node;
}

function element(tag, attributes, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

function shape(tag, attributes, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

const faint = (text) => element("span", { class: "faint" }, text);
const chip = (mode) => element("span", { class: "mode " + mode.split("+")[0] }, mode);
const typeName = (name) => (name ? element("span", { class: "type", title: name }, name) : null);
const plural = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

// A chip for each argument, or `otherwise` if no run gets there.
function chips(index, otherwise) {
  if (index === null) return faint(otherwise);
  const { modes, types } = data.patterns[index];
  const argument = (mode, at) => element("span", { class: "argument" }, chip(mode), typeName(types[at]));
  return modes.length ? modes.map(argument) : faint("reached");
}

function sharingInWords(pattern, names) {
  const list = (set) => set.map((at) => names[at - 1]).join(", ").replace(/, ([^,]*)$/, " and $1");
  const [first, ...rest] = pattern.sets.map(list);
  if (!first) return "Nothing shares.";
  return `${first} may share${rest.map((set) => ", as may " + set).join("")}.`;
}

// A row for each term, and a column for each set of terms that one variable may occur in.
function picture(index, names) {
  const pattern = data.patterns[index];
  if (!names.length) return element("p", {}, faint("Reached."));
  let columns = [
    ...pattern.sharing.map((members) => ({ members, kind: "group" })),
    ...pattern.cliques.map((members) => ({ members, kind: "group clique" })),
  ].filter(({ members }) => members.length > 1);
  if (columns.length > MAX_COLUMNS) columns = pattern.sets.map((members) => ({ members, kind: "group clique" }));

  const y = (position) => position * 22 - 11;
  const marks = columns.map(({ members, kind }, column) => {
    const x = column * 14 + 7;
    return [
      names.map((_, row) => shape("circle", { cx: x, cy: y(row + 1), r: 2 })),
      shape("g", { class: kind },
        shape("line", { x1: x, x2: x, y1: y(members[0]), y2: y(members.at(-1)) }),
        members.map((at) => shape("circle", { cx: x, cy: y(at), r: 4.5 }))),
    ];
  });
  const words = sharingInWords(pattern, names);
  return [
    element("div", { class: "picture" },
      element("div", {}, names.map((name) => element("div", { class: "term" }, name))),
      element("div", {}, pattern.modes.map((mode, at) => element("div", {}, chip(mode), typeName(pattern.types[at])))),
      shape("svg", { width: columns.length * 14, height: names.length * 22, role: "img", "aria-label": words }, marks)),
    names.length > 1 ? element("p", {}, faint(words)) : null,
  ];
}

// Places are kept in the address, so that links can be shared and the back button works.
const fileNumbers = new Map(data.files.map((file, number) => [file.name, number]));
const address = (file, line) => `#${fileNumbers.get(file)}:${line}`;

function link(file, line, text = `${file}:${line}`) {
  return fileNumbers.has(file) ? element("a", { href: address(file, line) }, text) : element("span", {}, text);
}

function finding(found) {
  return [
    element("p", {}, element("span", { class: "code" }, `${found.severity}[${found.code}]`), " ", found.message),
    found.related.map((related) => element("p", {}, link(related.file, related.line), " ", faint(related.message))),
    found.help ? element("p", {}, faint("help: " + found.help)) : null,
  ];
}

