// Shows a search: while it runs, and what it came to.
import { button, capital, h, sheet, svg, verdictLine } from "./dom.js";
import { act, change, start } from "./server.js";

// plot draws what the report's plot has worked out, in the same markup.
function plot({ note, lines, legend, times, values, bound }) {
  if (!lines) return h("p.note", null, note);
  const level = (name, { at }) => svg("line", { class: name, x1: 0, x2: "100%", y1: `${at}%`, y2: `${at}%` });
  return [
    h("div.plot", null,
      h("div.axis", null, values?.map(({ at, label }) => [h("span", { style: { top: `${at}%` } }, label), h("i", null, label)])),
      svg("svg", { role: "img", "aria-label": "The best objective so far, against time on a logarithmic scale" },
        values?.map((value) => level("rule", value)),
        times.map(({ at, label }) => [svg("line", { class: "rule", y1: 0, y2: "100%", x1: `${at}%`, x2: `${at}%` }), svg("text", { x: `${at}%`, y: "100%", dy: 18 }, label)]),
        bound && level("bound", bound),
        svg("svg", { viewBox: "0 0 100 100", preserveAspectRatio: "none" }, lines.map(({ color, faint, path }) => svg("path", { class: `line-${color}${faint ? " faint" : ""}`, d: path }))),
        lines.filter(({ faint }) => !faint).map(({ color, x, y }) => svg("circle", { class: `line-${color}`, cx: `${x}%`, cy: `${y}%`, r: 4 })))),
    h("ul.legend", null, legend.map(({ color, backend }) => h(`li.line-${color}`, null, backend)), bound && h("li.bound", null, `bound ${bound.label}`)),
    h("p.note", null, note),
  ];
}

export const progressCard = (progress) => h("div.card.progress", null, h("h3", null, `${progress.doing}…`), h("p", null, progress.detail), progress.plot && plot(progress.plot));

// breachCard shows a broken rule. With reveal, each case is a button that shows those whom it names.
export const breachCard = ({ rule, times, cases, more }, reveal) =>
  h("div.card.fault", null,
    h("h3", null, h("span", null, rule), h("span.count", null, `broken ${times}`)),
    h("ul.cases", null, cases.map(({ text, who }) => text && h("li", null, who && reveal ? button(text, () => reveal(who), { class: "link" }) : text))),
    more > 0 && h("p.note", null, `and ${more} more`));

function conflictWords({ reason, opening, parts, closing, others = [] }, stale) {
  const switchOff = (name) => button("Switch off", () => change("setting", { kind: "off", name }), { class: "link", "data-key": name });
  return [
    reason && h("p.reason", null, reason),
    h("p", null, opening),
    h("ul.cases", null, parts.map(({ text, kind, rule }) => h("li", null, text, " ", kind === "rule" && !stale && switchOff(rule)))),
    h("p.note", null, closing),
    ...others.flatMap((other) => [h("p", null, "There is another conflict, apart from that."), ...conflictWords(other, stale)]),
  ];
}

// outcomeCard shows what a search came to.
export function outcomeCard(outcome, { dismiss, plotted }) {
  const { mode, title, verdict, failed, stale, notes, conflict, broken, summary, sheets, offer } = outcome;
  return h(failed ? "div.card.outcome.fault" : "div.card.outcome", null,
    h("h3", null, h("span", null, capital(title)), dismiss && button("✕", dismiss, { class: "close", "aria-label": "Close" })),
    h("p.verdict", null, verdictLine(verdict)),
    stale && h("p.note", null, "The model, its data, its settings or the pins have changed since."),
    conflict && conflictWords(conflict, stale),
    conflict && mode === "fill" && h("p.note", null, "Filling in keeps every name where it is, as if it were pinned. Repairing may move some."),
    summary ? h("p", null, summary) : broken && h("p", null, "The closest attempt broke these:"),
    broken?.map((breach) => breachCard(breach)),
    sheets?.map(sheet),
    plotted && outcome.plot && plot(outcome.plot),
    notes?.map((text) => h("p.note", null, capital(text))),
    !stale && h("div.row", null,
      offer && button(offer, async () => (await act("adopt")) && (dismiss?.(), (location.hash = "#board"))),
      conflict && mode !== "relax" && mode !== "fill" && button("Find the smallest exception", () => start("relax")),
      conflict && mode === "fill" && button("Repair with the fewest changes", () => start("repair"))));
}
