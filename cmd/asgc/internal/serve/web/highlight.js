// Draws the lines of a model behind the text area, in colour and with the diagnostics in place.
import { h } from "./dom.js";

const mostColoured = 3000; // lines; a longer model is mostly rows of data, and colouring it would slow typing

// The groups are named as the classes of their tokens.
const token = new RegExp([
  /(?<comment>#.*)/,
  /(?<text>"(?:[^"\\]|\\.)*"?)/,
  /(?<statement>^\s*(?:param|entity|matrix|let|assign|require|forbid|prefer|avoid|minimize|maximize|show)\b)/,
  /(?<keyword>(?<![.\p{L}\p{N}_])(?:for|in|if|then|else|and|or|not|implies|true|false|from|to|per|weight|priority)(?![\p{L}\p{N}_]))/u,
].map(({ source }) => source).join("|"), "gu");

// classesOf returns the class of each of a line's UTF-16 units.
function classesOf(line, coloured, diagnostics) {
  const classes = Array(line.length).fill("");
  for (const match of coloured ? line.matchAll(token) : []) {
    classes.fill(Object.keys(match.groups).find((name) => match.groups[name]), match.index, match.index + match[0].length);
  }
  const units = (characters) => [...line].slice(0, characters).join("").length;
  for (const { column, length, warning } of diagnostics) {
    const start = Math.min(units(column - 1), line.length - 1); // a fault at the end of the line marks its last character
    for (let i = Math.max(start, 0); i < Math.max(units(column - 1 + length), start + 1); i++) classes[i] += warning ? " doubted" : " wrong";
  }
  return classes;
}

function lineOf(line, coloured, diagnostics) {
  const classes = classesOf(line, coloured, diagnostics);
  const pieces = [];
  for (let start = 0, end = 1; start < line.length; end++) {
    if (end < line.length && classes[end] === classes[start]) continue;
    pieces.push(classes[start] ? h("span", { class: classes[start] }, line.slice(start, end)) : line.slice(start, end));
    start = end;
  }
  const [first] = diagnostics;
  return h(first ? (diagnostics.every((d) => d.warning) ? "div.doubts" : "div.errs") : "div", null, pieces, first && h("i", null, first.message));
}

// highlight brings the backdrop up to date. It keeps the lines that are as they were.
export function highlight(backdrop, text, diagnostics) {
  const byLine = Map.groupBy(diagnostics, (d) => d.line);
  const lines = text.split("\n");
  const old = Map.groupBy(backdrop.children, (element) => element.signature);
  const fragment = document.createDocumentFragment();
  let inRows = false; // between the triple quotes of a table
  lines.forEach((line, i) => {
    const own = byLine.get(i + 1) ?? [];
    const fence = line.split('"""').length % 2 === 0;
    const coloured = !inRows && lines.length <= mostColoured;
    const signature = JSON.stringify([line, coloured, own]);
    fragment.append(old.get(signature)?.pop() ?? Object.assign(lineOf(line, coloured, own), { signature }));
    inRows = inRows !== fence;
  });
  backdrop.replaceChildren(fragment);
}
