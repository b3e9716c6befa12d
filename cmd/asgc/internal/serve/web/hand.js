// The name that has been picked up: the prices of its moves, the panel about it, and putting it down.
import { button, byId, capital, factList, fill, h, speak, toast } from "./dom.js";
import { ask, change, conflict, now, on, start } from "./server.js";
import { assignOf, groupName, isPinned, isTarget, itemName, keyOf, moveInWords, none, serves, spotOf, stands, targetsOf } from "./spots.js";
import { compare, details, summary } from "./price.js";

const batchSize = 600; // the most targets in one request, which is about what asgc prices in one go
const bestShown = 4;

const plan = byId("plan");
const panel = byId("hand");
let elements = new Map(); // the board's names and places, by key
let rover = null; // the key of the name that the Tab key reaches

// The hand is null, or holds { name, edition, facts, prices, best, painted, aim, chosen, done }.
// Aim is the target that the panel describes, and chosen says that it was clicked.
let hand = null;

export const held = () => hand?.name;
export const priceOf = (target) => hand?.prices.get(keyOf(target));

// takes says whether an element of the board is a target for the name in the hand.
function takes(element) {
  const { name } = hand;
  const { row = name.item } = element.dataset;
  return isTarget(name, spotOf(element)) && Number(row) === name.item && serves(element.closest(".bench")?.groups ?? [], name);
}

// targetAt returns the target that an element is or lies in, or null.
export function targetAt(inner) {
  const element = inner?.closest?.("#plan [data-spot]");
  return hand && element && takes(element) ? spotOf(element) : null;
}

// chipsOf returns the elements of a name's item, wherever it stands.
const chipsOf = (name) => [...plan.querySelectorAll(`.chip[data-spot$="/${name.item}"]`)].filter((chip) => assignOf(spotOf(chip)).items === assignOf(name).items);

// rove makes a name the one that has the focus whenever the board does.
export function rove(element) {
  plan.querySelector('[tabindex="0"]')?.setAttribute("tabindex", -1);
  element?.setAttribute("tabindex", 0);
  if (element?.matches(".chip")) rover = element.dataset.spot;
}

// boardDrawn takes over the elements of a board that has been drawn afresh.
export function boardDrawn(focused) {
  elements = Map.groupBy(plan.querySelectorAll("[data-spot]"), (element) => element.dataset.spot);
  const sameItem = () => plan.querySelector(`.chip[data-spot$="/${rover.split("/")[2]}"]`);
  const chip = (rover && (elements.get(rover)?.[0] ?? sameItem())) || plan.querySelector(".chip");
  rove(chip);
  if (focused) chip?.focus({ preventScroll: true });
  if (hand && hand.edition === now.page.board.edition && stands(hand.name)) pickUp(hand.name);
  else release();
}

export function pickUp(name) {
  release();
  if (now.progress) return toast("a search is running; stop it first");
  hand = { name, edition: now.page.board.edition, prices: new Map(), best: [], painted: [], aim: null, chosen: false, done: false };
  fetchPrices(hand);
  for (const chip of chipsOf(name)) chip.classList.add(chip.dataset.spot === keyOf(name) ? "held" : "twin");
  drawPanel();
}

export function release() {
  if (!hand) return;
  for (const element of hand.painted) {
    delete element.dataset.tone;
    delete element.dataset.mark;
    if (element.matches(".tag")) element.textContent = element.ariaLabel = null;
  }
  for (const element of plan.querySelectorAll(".held, .twin, .aimed")) element.classList.remove("held", "twin", "aimed");
  if (panel.contains(document.activeElement) || document.activeElement.matches(".tag")) elements.get(keyOf(hand.name))?.[0].focus({ preventScroll: true });
  hand = null;
  panel.hidden = true;
}

// inSight returns the targets on the screen.
function inSight() {
  const blocks = [...plan.querySelectorAll(".block")].filter((block) => {
    const { top, bottom } = block.getBoundingClientRect();
    return bottom > 0 && top < innerHeight;
  });
  const within = (selector) => blocks.flatMap((block) => [...(block.matches(selector) ? [block] : []), ...block.querySelectorAll(selector)]);
  return [...within(".place"), ...within(".chip")].filter(takes).map(spotOf);
}

// fetchPrices asks for the prices of what is in sight, and then for all the others, until the name is put down.
async function fetchPrices(mine) {
  const unpriced = (targets) => [...new Map(targets.filter((target) => !mine.prices.has(keyOf(target))).map((target) => [keyOf(target), target])).values()];
  let rest = null;
  try {
    while (hand === mine && !mine.done) {
      let targets = unpriced([mine.aim ?? [], inSight()].flat());
      if (targets.length === 0) targets = rest = unpriced(rest ?? targetsOf(mine.name));
      const { facts, prices } = await ask("prices", { name: mine.name, targets: targets.slice(0, batchSize) });
      if (hand !== mine) return;
      prices.forEach((price, i) => take(targets[i], price));
      Object.assign(mine, { facts, done: targets.length === 0 });
      mine.best = mine.best.sort((a, b) => compare(a.price, b.price)).slice(0, bestShown);
      drawPanel();
    }
  } catch (error) {
    if (hand === mine && error.status !== conflict) toast(error.message); // after a conflict a new page comes, and asks again
  }
}

// take shows a price on the board.
function take(target, price) {
  const { tone, mark, line } = summary(price);
  hand.prices.set(keyOf(target), price);
  if (!price.refusal && !price.breaks) hand.best.push({ target, price });
  for (const element of elements.get(keyOf(target))?.filter(takes) ?? []) {
    element.dataset.tone = tone;
    hand.painted.push(element);
    if (target.item !== none) {
      element.dataset.mark = mark;
      continue;
    }
    const tag = element.lastElementChild;
    tag.textContent = element.dataset.row ? mark : line;
    tag.ariaLabel = `${moveInWords(hand.name, target)}: ${line}`;
    hand.painted.push(tag);
  }
}

// aim has the panel describe a target, or none. One that was chosen stays until another is.
export function aim(target, chosen = false) {
  if (!hand || (!chosen && (hand.chosen || (target && keyOf(target)) === (hand.aim && keyOf(hand.aim))))) return;
  for (const element of plan.querySelectorAll(".aimed")) element.classList.remove("aimed");
  Object.assign(hand, { aim: target, chosen: chosen && Boolean(target) });
  for (const element of (target && elements.get(keyOf(target))?.filter(takes)) ?? []) element.classList.add("aimed");
  drawPanel();
}

// choose aims at a target, and if it was chosen already puts the name there.
export function choose(target) {
  if (hand.chosen && keyOf(hand.aim) === keyOf(target)) drop(target);
  else aim(target, true);
}

export function drop(target) {
  const { name } = hand;
  release();
  move(name, target);
}

export async function move(name, target) {
  rover = keyOf({ ...target, item: name.item });
  const moved = await change("move", { name, target });
  if (moved) speak(`Done: ${now.page.undo}.`);
  return moved;
}

// insist puts the name at a target for good, and has the others make room.
async function insist(target) {
  const { name } = hand;
  release();
  if ((await move(name, target)) && (await change("mark", { action: "pin", spot: { ...target, item: name.item } }))) start("repair");
}

export const unassign = (name) => move(name, { assign: name.assign, group: none, item: none });

export async function mark(action, spot) {
  release();
  if (await change("mark", { action, spot })) speak(`Done: ${now.page.undo}.`);
}

export const togglePin = (name) => mark(isPinned(name) ? "unpin" : "pin", name);

function actions(name) {
  return name.group !== none && h("div.row", null,
    button(isPinned(name) ? "Unpin" : "Pin", () => togglePin(name), { title: "A pinned name stays here in every search (P)" }),
    button("Pin all", () => mark("pin", { ...name, item: none }), { title: `Pin everyone in ${groupName(name)}` }),
    button("Unassign", () => drop({ assign: name.assign, group: none, item: none }), { title: "Take the name out (Delete)" }),
    button("Never here", () => mark("bar", name), { title: `Take the name out, and keep it out of ${groupName(name)} in every search` }));
}

function aimed({ name, aim: target, chosen }) {
  const price = priceOf(target);
  return h("div.aim", null,
    h("h4", null, moveInWords(name, target)),
    details(price),
    chosen && h("div.row", null,
      button(target.item === none ? "Move" : "Swap", () => drop(target), { class: "primary", disabled: Boolean(price?.refusal) }),
      price?.breaks && target.group !== none && button("Pin there and repair", () => insist(target), { title: "Move and pin the name, then make every rule hold with the fewest other changes" }),
      target.item !== none && button(`Pick up ${itemName(target)}`, () => pickUp(target))));
}

function suggestions({ name, best, done }) {
  const entry = ({ target, price }) => {
    const { tone, line } = summary(price);
    return h("li", null, h("button", { type: "button", "data-key": keyOf(target), onclick: () => drop(target) }, moveInWords(name, target), h("small", { "data-tone": tone }, line)));
  };
  return h("div.best", null,
    h("h4", null, done ? "Best moves" : "Best moves so far"),
    best.length > 0 ? h("ul", null, best.map(entry)) : h("p.note", null, done ? "Every single move or swap of this name breaks a rule." : "Working it out…"));
}

function drawPanel() {
  const { name, facts } = hand;
  fill(panel,
    h("h3", null, h("span", null, itemName(name), " ", h("small", null, name.group !== none && `in ${groupName(name)}`)), button("✕", release, { class: "close", "aria-label": "Put the name back" })),
    factList(facts), actions(name), suggestions(hand),
    hand.aim ? aimed(hand) : h("p.note.hint", null, "Choose a place to move to, or a name to swap with."));
  panel.hidden = false;
  panel.ariaBusy = String(!hand.done);
}

// describe says to a screen reader what going to a target would do.
export function describe(target) {
  const price = priceOf(target);
  if (price) speak(`${moveInWords(hand.name, target)}: ${capital(summary(price).line)}`);
}

on("progress", () => now.progress && release());
