// What a reader does with the page of shop.pl. It knows the page only through the document.
(async () => {
  const one = (selector) => document.querySelector(selector);
  const all = (selector) => [...document.querySelectorAll(selector)];
  const texts = (selector) => all(selector).map((node) => node.textContent);
  const holding = (selector, text) => all(selector).find((node) => node.textContent.includes(text));
  const line = (number) => `.line[data-line="${number}"]`;
  const hover = (node) => node.dispatchEvent(new MouseEvent("mouseover", { bubbles: true }));
  const moved = (action) => new Promise((done) => (addEventListener("hashchange", done, { once: true }), action()));
  const search = (text) => {
    one("#search").value = text;
    one("#search").dispatchEvent(new Event("input"));
  };
  const same = (found, wanted) => {
    const [a, b] = [JSON.stringify(found), JSON.stringify(wanted)];
    if (a !== b) throw new Error(`found ${a}, wanted ${b}`);
  };

  const steps = {
    "users' text stays text"() {
      same(document.title, "sfl: 2 files");
      same(all("img, b").length, 0);
      same(one(line(1)).textContent, '% <\/script><script>document.title = "broken"<\/script><\!-- <img src=x> &amp;');
      same(holding("#list td", "bold").textContent, "'<b>bold</b>'/1");
    },
    "nothing is loaded from elsewhere"() {
      same(performance.getEntriesByType("resource").length, 0);
      same(all("[src], link, a:not([href^='#'])").length, 0);
    },
    "hovering over a goal shows the state after it"() {
      hover(holding(line(3) + " span", "pair"));
      same(one("#tip").hidden, false);
      same(texts("#source .lit").join(""), "pair(Sign, Left, Right)");
      const modes = Object.fromEntries(texts("#tip .term").map((name, at) => [name, texts("#tip .mode")[at]]));
      same([modes.Sign, modes.Left], ["ground", "nonvar+linear"]);
      same(one("#tip p").textContent, "Left and Right may share.");
      hover(one(line(1)));
      same(one("#tip").hidden, true);
    },
    "code that no run reaches says so"() {
      hover(holding(line(12) + " span", "write"));
      same(one("#tip p").textContent, "No run gets here.");
    },
    "a long table comes in parts"() {
      same(all("#list tbody tr").length, 200);
      one("#more").click();
      same([all("#list tbody tr").length, one("#more")], [504, null]);
    },
    "the search narrows the table"() {
      search("PAIR shop");
      same(texts("#list td:first-child"), ["pair/3"]);
      search("no such name");
      same(one("#list").textContent, "Nothing matches.");
    },
    async "a predicate shows its source and which arguments share"() {
      search("pair/3");
      await moved(() => one("#list tbody tr").click());
      same(one(".line.chosen").dataset.line, "7");
      same(all("#detail svg").map((picture) => picture.querySelectorAll(".group circle").length), [0, 2]);
      same(all("#detail svg")[1].getAttribute("aria-label"), "2 and 3 may share.");
    },
    "a predicate shows its declaration, and a pattern its types"() {
      same(texts("#detail code"), ["pair(++oneof(['😀😀']), --compound, --compound) is det"]);
      same(texts("#list .answers"), ["det"]);
      same(texts("#detail .type").includes("compound"), true);
      same(holding("#detail li", "exactly when").textContent, "the second is ground exactly when the third is");
    },
    async "a link leads to the caller, and the back button returns"() {
      await moved(() => holding("#detail li", "main/0").querySelector("a").click());
      same(one(".line.chosen").dataset.line, "3");
      await moved(() => history.back());
      same(one(".line.chosen").dataset.line, "7");
    },
    async "a predicate of another file opens that file"() {
      search("filler499");
      await moved(() => one("#list tbody tr").click());
      same([one("#files").selectedOptions[0].text, one(".line.chosen").textContent], ["stock.pl", "filler499."]);
    },
    async "a finding is listed, and marked in the source"() {
      one("[data-tab=findings]").click();
      await moved(() => holding("#list article", "chekout/1").click());
      same(one(".line.chosen").dataset.line, "5");
      same(texts(line(5) + " .marked").join(""), "chekout(Right)");
      same(one(line(5) + " + .remark").textContent.includes("checkout/1"), true);
    },
  };

  const lines = [];
  addEventListener("error", ({ message }) => lines.push("FAILED  the page's script: " + message));
  for (const [name, step] of Object.entries(steps)) {
    try {
      await step();
      lines.push("ok      " + name);
    } catch (error) {
      lines.push(`FAILED  ${name}: ${error.message}`);
    }
  }
  document.body.append(Object.assign(document.createElement("pre"), { id: "steps", textContent: lines.join("\n") }));
})();
