// The name that has been picked up: the prices of its moves, and putting it down.
import { byId, capital, fill, h, speak, toast } from "./dom.js";
import { ask, change, conflict, now, on, start } from "./server.js";
import { assignOf, isPinned, isTarget, keyOf, moveInWords, none, serves, spotOf, stands, targetsOf } from "./spots.js";
import { drawPanel } from "./panel.js";
import { compare, summary } from "./price.js";

const batchSize = 600; // the most targets in one request, which is about what asgc prices in one go
const bestShown = 4;
const firstWait = 60; // milliseconds for which a hand waits to be drawn with its first prices, which saves a frame
const sightMargin = 40; // pixels beyond the window, for the marks that stick out of a name

const plan = byId("plan");
const panel = byId("hand");
let elements = new Map(); // the board's names and places, by key
let rover = null; // the key of the name that the Tab key reaches

// The hand is null, or holds { name, edition, facts, prices, best, sight, painted, aim, chosen, shown, done }.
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
  hand.sight = inSight();
  fetchPrices(hand);
  const mine = hand;
  setTimeout(() => hand === mine && show(), firstWait);
}

// show draws the hand and the prices that have come.
function show() {
  if (!hand.shown) for (const chip of chipsOf(hand.name)) chip.classList.add(chip.dataset.spot === keyOf(hand.name) ? "held" : "twin");
  hand.shown = true;
  paint();
  drawPanel(hand);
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
  Object.assign(panel, { hidden: true, ariaBusy: null });
}

// inSight returns the elements of the targets that are on the screen or nearly, the places first.
function inSight() {
  const blocks = [...plan.querySelectorAll(".block")].filter((block) => {
    const { top, bottom } = block.getBoundingClientRect();
    return bottom > -sightMargin && top < innerHeight + sightMargin;
  });
  const within = (selector) => blocks.flatMap((block) => [...(block.matches(selector) ? [block] : []), ...block.querySelectorAll(selector)]);
  return [...within(".place"), ...within(".chip")].filter(takes);
}

// fetchPrices asks for the prices of what is in sight, and then for all the others, until the name is put down.
async function fetchPrices(mine) {
  const unpriced = (target) => !mine.prices.has(keyOf(target));
  let rest = null;
  try {
    while (hand === mine && !mine.done) {
      let targets = [mine.aim ?? [], mine.sight.map(spotOf)].flat().filter(unpriced);
      if (targets.length === 0 && !rest) await nextFrame(); // what is in sight is shown before the work on the rest begins
      if (hand !== mine) return;
      if (targets.length === 0) targets = rest = (rest ?? targetsOf(mine.name)).filter(unpriced);
      const { facts, prices } = await ask("prices", { name: mine.name, targets: targets.slice(0, batchSize) });
      if (hand !== mine) return;
      prices.forEach((price, i) => {
        if (unpriced(targets[i]) && !price.refusal && !price.breaks) mine.best.push({ target: targets[i], price });
        mine.prices.set(keyOf(targets[i]), price);
      });
      Object.assign(mine, { facts, done: targets.length === 0, best: mine.best.sort((a, b) => compare(a.price, b.price)).slice(0, bestShown) });
      show();
    }
  } catch (error) {
    if (hand === mine && error.status !== conflict) toast(error.message); // after a conflict a new page comes, and asks again
  }
}

const nextFrame = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));

// paint shows the prices that are known on the targets in sight. Marking thousands of others would hold the page up.
function paint() {
  for (const element of hand.sight) {
    const price = hand.prices.get(element.dataset.spot);
    if (!price || element.dataset.tone) continue;
    const { tone, mark, line, others } = summary(price);
    element.dataset.tone = tone;
    hand.painted.push(element);
    if (element.matches(".chip")) {
      element.dataset.mark = mark;
      continue;
    }
    const tag = element.lastElementChild;
    fill(tag, element.dataset.row ? mark : [h("span", null, line), others > 0 && h("small", null, `and ${others} more`)]);
    tag.ariaLabel = `${moveInWords(hand.name, spotOf(element))}: ${line}`;
    hand.painted.push(tag);
  }
}

function lookAgain() {
  if (!hand) return;
  hand.sight = inSight();
  paint();
}

// aim has the panel describe a target, or none. One that was chosen stays until another is.
export function aim(target, chosen = false) {
  if (!hand || (!chosen && (hand.chosen || (target && keyOf(target)) === (hand.aim && keyOf(hand.aim))))) return;
  for (const element of plan.querySelectorAll(".aimed")) element.classList.remove("aimed");
  Object.assign(hand, { aim: target, chosen: chosen && Boolean(target) });
  for (const element of (target && elements.get(keyOf(target))?.filter(takes)) ?? []) element.classList.add("aimed");
  drawPanel(hand);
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
export async function insist(target) {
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

// describe says to a screen reader what going to a target would do.
export function describe(target) {
  const price = priceOf(target);
  if (price) speak(`${moveInWords(hand.name, target)}: ${capital(summary(price).line)}`);
}

on("progress", () => now.progress && release());
addEventListener("scroll", lookAgain);
addEventListener("resize", lookAgain);
