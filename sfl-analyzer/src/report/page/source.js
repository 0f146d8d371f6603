// The source of one file, with the state after each head and goal.

const TOKENS = new RegExp([
  /(?<comment>%.*|\/\*[^]*?(?:\*\/|$))/,
  /(?<number>0'(?:\\.|''|.)|\d[\d_]*(?:'\w+|\.\d+)?\w*)/,
  /(?<quoted>'(?:[^'\\]|\\(?:x?[\da-fA-F]+\\|[^]))*'|"(?:[^"\\]|\\(?:x?[\da-fA-F]+\\|[^]))*"|`[^`]*`)/,
  /(?<variable>[\p{Lu}_][\p{L}\p{N}_]*)/,
  /\p{L}[\p{L}\p{N}_]*/,
].map((part) => part.source).join("|"), "gu");
const STYLES = ["", "comment", "number", "quoted", "variable"];
const SEVERITIES = ["", "note", "warning", "error"];
const LINES_IN_BLOCK = 100;

let shown = null;

// Turns a line and a column, which counts characters, into an offset in UTF-16 units.
function offsets(text, starts) {
  const astral = /[\u{10000}-\u{10ffff}]/u.test(text);
  return (line, column) => {
    let offset = starts[line - 1] ?? text.length;
    if (!astral) return offset + column - 1;
    for (; column > 1; column--) offset += text.codePointAt(offset) > 0xffff ? 2 : 1;
    return offset;
  };
}

// For each unit of the text: its style, the worst finding on it, and its innermost point.
function layOut(file) {
  const { text } = file;
  const starts = [0];
  for (const match of text.matchAll(/\n/g)) starts.push(match.index + 1);
  const offset = offsets(text, starts);

  const styles = new Uint8Array(text.length);
  for (const match of text.matchAll(TOKENS)) {
    const style = STYLES.findIndex((name) => match.groups[name]);
    if (style > 0) styles.fill(style, match.index, match.index + match[0].length);
  }

  const marks = new Uint8Array(text.length);
  const remarks = new Map();
  const rank = (found) => SEVERITIES.indexOf(found.severity);
  for (const found of data.diagnostics.filter((own) => own.file === file.name).sort((a, b) => rank(a) - rank(b))) {
    marks.fill(rank(found), offset(found.line, found.column), offset(found.end_line, found.end_column));
    if (!remarks.has(found.line)) remarks.set(found.line, []);
    remarks.get(found.line).push(found);
  }

  const points = file.points
    .map(([[line, column, endLine, endColumn], variables, pattern]) =>
      ({ start: offset(line, column), end: offset(endLine, endColumn), variables, pattern, nodes: [] }))
    .sort((a, b) => (b.end - b.start) - (a.end - a.start));
  const owners = new Int32Array(text.length).fill(-1);
  points.forEach((point, index) => owners.fill(index, point.start, point.end));
  return { file, text, starts, styles, marks, remarks, points, owners };
}

function drawLine(layout, number) {
  const { text, starts, styles, marks, points, owners } = layout;
  const line = element("div", { class: "line", "data-line": number });
  let end = number < starts.length ? starts[number] - 1 : text.length;
  if (text[end - 1] === "\r") end--;
  for (let from = starts[number - 1], to = from; from < end; from = to) {
    while (to < end && styles[to] === styles[from] && marks[to] === marks[from] && owners[to] === owners[from]) to++;
    const point = points[owners[from]];
    const classes = [STYLES[styles[from]], marks[from] && "marked " + SEVERITIES[marks[from]], point?.pattern === null && "unreached"];
    const nodes = [element("span", { class: classes.filter(Boolean).join(" ") }, text.slice(from, to))];
    if (point) {
      if (to === point.end) nodes.push(element("span", { class: "stop", tabindex: 0 }));
      for (const node of nodes) node.dataset.point = owners[from];
      point.nodes.push(...nodes);
    }
    line.append(...nodes);
  }
  return line;
}

function showFile(number) {
  const file = data.files[number];
  if (!file || shown?.file === file) return;
  showState(null);
  shown = { ...layOut(file), lines: [] };
  const blocks = [];
  for (let line = 1; line <= shown.starts.length; line++) {
    if (line % LINES_IN_BLOCK === 1) blocks.push(element("div", { class: "lines" }));
    shown.lines[line] = drawLine(shown, line);
    const remarks = (shown.remarks.get(line) ?? []).map((found) => element("div", { class: "remark " + found.severity }, finding(found)));
    fill(blocks.at(-1), {}, [shown.lines[line], remarks]);
  }
  byId("source").replaceChildren(...blocks);
  byId("source").scrollTop = 0;
  byId("files").value = number;
}

function showLine(number) {
  byId("source").querySelector(".line.chosen")?.classList.remove("chosen");
  shown?.lines[number]?.classList.add("chosen");
  shown?.lines[number]?.scrollIntoView({ block: "center" });
}

// Shows the state at the point that `node` belongs to, or hides it.
function showState(node) {
  const tip = byId("tip");
  const point = shown?.points[node?.dataset.point];
  for (const lit of byId("source").querySelectorAll(".lit")) lit.classList.remove("lit");
  tip.hidden = !point;
  if (!point) return;
  for (const own of point.nodes) own.classList.add("lit");

  const goal = shown.text.slice(point.start, Math.min(point.end, point.start + 400)).replace(/\s+/g, " ");
  tip.replaceChildren();
  fill(tip, {}, [
    element("h3", {}, "After " + (goal.length > 60 ? goal.slice(0, 57) + "..." : goal)),
    point.pattern === null ? element("p", {}, "No run gets here.") : picture(point.pattern, data.variables[point.variables]),
  ]);
  const box = point.nodes.at(-1).getBoundingClientRect();
  const anchor = box.bottom > innerHeight ? node.getBoundingClientRect() : box;
  const below = anchor.bottom + 8;
  tip.style.left = Math.max(4, Math.min(anchor.left - 12, innerWidth - tip.offsetWidth - 8)) + "px";
  tip.style.top = Math.max(4, below + tip.offsetHeight > innerHeight ? anchor.top - tip.offsetHeight - 14 : below) + "px";
}

for (const event of ["mouseover", "focusin"]) byId("source").addEventListener(event, ({ target }) => showState(target));
for (const event of ["mouseleave", "focusout", "wheel"]) byId("source").addEventListener(event, () => showState(null), { passive: true });

