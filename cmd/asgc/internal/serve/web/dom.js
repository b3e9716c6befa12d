// Makes elements. Text only ever becomes text nodes, never markup.

export const byId = (id) => document.getElementById(id);

const present = (children) => children.flat(Infinity).filter((child) => child !== undefined && child !== null && child !== false && child !== "");

// h makes an element from "tag.class.class", its attributes and listeners ("onclick"), and its children.
export function h(name, attributes, ...children) {
  const [tag, ...classes] = name.split(".");
  const element = document.createElement(tag);
  if (classes.length > 0) element.className = classes.join(" ");
  return dress(element, attributes, children);
}

export const svg = (tag, attributes, ...children) => dress(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

function dress(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (name === "style") Object.assign(element.style, value); // the security policy allows no style attribute
    else if (value !== false && value !== undefined) element.setAttribute(name, value === true ? "" : value);
  }
  for (const child of present(children)) element.append(child);
  return element;
}

// fill replaces an element's children. If the focus was on one with a data-key, it goes to the new one with that key.
export function fill(element, ...children) {
  const key = element.contains(document.activeElement) && document.activeElement.dataset.key;
  element.replaceChildren(dress(document.createDocumentFragment(), null, children));
  if (key) element.querySelector(`[data-key="${CSS.escape(key)}"]`)?.focus({ preventScroll: true });
}

export const button = (text, onclick, attributes) => h("button", { type: "button", "data-key": text, onclick, ...attributes }, text);

export const count = (n, noun) => `${n} ${noun}${n === 1 ? "" : "s"}`;

export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

export const factList = (facts) => facts?.length > 0 && h("dl", null, facts.map(({ label, value }) => [h("div", null, h("dt", null, label), " ", h("dd", null, value)), " "]));

export const verdictLine = ({ word, detail, tone }) => [h(`strong.${tone}`, null, word), " ", detail];

const rowsShown = 100; // of a sheet, at first; thousands would slow each redrawing

// sheet shows a table of texts, each row named by its first cell.
export function sheet({ headings, rows }) {
  const row = ([name, ...cells]) => h("tr", null, h("th", { scope: "row" }, name), cells.map((text) => h("td", null, text)));
  const body = h("tbody", null, rows.slice(0, rowsShown).map(row));
  const more = rows.length > rowsShown && button(`Show all ${rows.length} rows`, () => (fill(body, rows.map(row)), more.remove()), { class: "more" });
  return [h("div.scroll", null, h("table", null, h("thead", null, h("tr", null, headings.map((text) => h("th", { scope: "col" }, text)))), body)), more];
}

// diagnostic shows an error or a warning. With go, its place is a button.
export const diagnostic = (d, go) =>
  h(d.warning ? "li.warning" : "li.warning.error", null,
    d.where && [go ? button(d.where, go, { class: "link" }) : h("b", null, d.where), ": "], d.message, d.hint && h("span.note", null, ` — ${d.hint}`));

const toastTime = 7000; // milliseconds: enough to read two lines
let toastTimer;

// toast shows why something was not done.
export function toast(text) {
  const element = byId("toast");
  element.textContent = capital(text);
  element.hidden = false;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => (element.hidden = true), toastTime);
}

// speak tells a screen reader what has happened.
export const speak = (text) => (byId("spoken").textContent = text);
