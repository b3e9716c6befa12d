// The column beside the board: broken rules, goals, pins, and the last search.
import { button, byId, count, fill, h, toast } from "./dom.js";
import { act, ask, conflict, now, on } from "./server.js";
import { groupName, itemName, keyOf } from "./spots.js";
import { mark } from "./hand.js";
import { breachCard, outcomeCard, progressCard } from "./outcome.js";

const causesShown = 8;
const pinsShown = 100; // the board shows them all

const opened = new Set(); // the goals whose causes are shown, and the other parts that are unfolded
let causes = null; // { revision, promise }
let dismissed = null; // the outcome that was closed, as text
let reveal = null;

// folding returns a part that stays folded or unfolded when the column is drawn again. Its content is made when first seen.
function folding(key, summary, content) {
  const body = h("div");
  const toggled = async () => {
    if (element.open) opened.add(key);
    else opened.delete(key);
    if (element.open && !body.hasChildNodes()) fill(body, await content());
  };
  const element = h("details", { open: opened.has(key), ontoggle: toggled }, h("summary", { "data-key": key }, summary), body);
  return element;
}

async function causesOf(index) {
  const { revision } = now.page;
  if (causes?.revision !== revision) causes = { revision, promise: ask("causes") };
  try {
    const cases = (await causes.promise)[index].slice(0, causesShown);
    if (cases.length === 0) return h("p.note", null, "No one case adds to it.");
    return [h("p.note", null, "These do it most harm:"), h("ul.pairs", null, cases.map(({ text, value, who }) =>
      h("li", null, who ? button(text, () => reveal(who), { class: "link" }) : h("span", null, text), h("b", null, value))))];
  } catch (error) {
    if (error.status !== conflict) toast(error.message);
    return null;
  }
}

const goalsCard = (goals) => h("div.card.goals", null, h("h3", null, "Goals"), goals.map(({ name, aim, value }, index) =>
  folding(`goal ${name} ${aim}`, [h("span", null, name, " ", h("small", null, aim)), h("b", null, value)], () => causesOf(index))));

function pinsCard({ assigns }) {
  const [pinned, barred] = [assigns.flatMap((assign) => assign.pinned), assigns.flatMap((assign) => assign.forbidden)];
  const list = (spots, words, undo, action) => () => h("ul.pairs", null, spots.slice(0, pinsShown).map((spot) =>
    h("li", null, h("span", null, `${itemName(spot)} ${words} ${groupName(spot)}`), button(undo, () => mark(action, spot), { class: "link", "data-key": keyOf(spot) }))),
  spots.length > pinsShown && h("li.note", null, `and ${spots.length - pinsShown} more`));
  return pinned.length + barred.length > 0 && h("div.card", null,
    h("h3", null, "Pins", button("Remove all", () => act("unpin"), { class: "link" })),
    pinned.length > 0 && folding("pinned", `${count(pinned.length, "name")} pinned`, list(pinned, "in", "Unpin", "unpin")),
    barred.length > 0 && folding("barred", `${count(barred.length, "place")} barred`, list(barred, "never in", "Allow", "allow")));
}

function changesCard({ params = [], rules = [] }) {
  const changes = [
    ...params.filter(({ value }) => value).map(({ name, value }) => `${name} is ${value}`),
    ...rules.filter(({ off }) => off).map(({ name }) => `“${name}” is off`),
    ...rules.filter(({ off, weight }) => weight && !off).map(({ name, weight }) => `“${name}” weighs ${weight}`),
  ];
  return changes.length > 0 && h("div.card", null, h("h3", null, h("a", { href: "#solve" }, "Changed settings")), h("ul.cases", null, changes.map((text) => h("li", null, text))));
}

const keys = [
  ["Arrows, Page Up, Page Down", "go to a name or a place"], ["Enter", "pick up, or put down"], ["Esc", "put back"],
  ["P", "pin or unpin"], ["Delete", "unassign"], ["Ctrl+Z, Ctrl+Y", "undo, redo"], ["/", "find"],
];

const helpCard = ({ blank }) => h("div.card.help", null,
  h("p", null, blank ? "Press Solve for a first plan, or place some names and fill in the rest." : "Drag a name, or click it, to see what each move would cost."),
  folding("keys", "Marks and keys", () => h("ul.pairs", null,
    [["▲ 2", "better by 2"], ["▼ 2", "worse by 2"], ["▲▲, ▼▼", "at a higher priority"], ["✕", "breaks a rule"], ["✓", "mends a rule"], ...keys].map(([key, does]) => h("li", null, h("kbd", null, key), h("span", null, does))))),
  !blank && button("Clear the board", () => act("clear"), { class: "link", title: "Take out every name that is not pinned" }));

export function drawSide(revealing = reveal) {
  reveal = revealing;
  const { page, progress } = now;
  if (!page.board) return;
  const outcome = !progress && page.outcome && !page.outcome.stale && page.outcome.mode !== "compare" && dismissed !== JSON.stringify(page.outcome) && page.outcome;
  const dismiss = () => {
    dismissed = JSON.stringify(outcome);
    drawSide();
  };
  const grave = outcome && (outcome.failed || outcome.offer);
  fill(byId("failure"), grave && outcomeCard(outcome, { dismiss }));
  fill(byId("side"),
    h("div", { id: "running" }, progress && progressCard(progress)),
    page.broken?.map((breach) => breachCard(breach, reveal)),
    // The head says the rest, so a search that went well is shown only if it has more to say, and until the next edit.
    outcome && !grave && (outcome.summary || outcome.notes) && page.undo === outcome.title && outcomeCard(outcome, { dismiss }),
    page.goals && goalsCard(page.goals), pinsCard(page.board), changesCard(page), helpCard(page));
}

on("progress", (before) => {
  if (before && now.progress && byId("running")) fill(byId("running"), progressCard(now.progress));
  else drawSide();
});
