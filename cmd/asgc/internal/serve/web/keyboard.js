// The keys of the board, and those for undo and search.
import { byId } from "./dom.js";
import { act, now } from "./server.js";
import { none, spotOf } from "./spots.js";
import { aim, describe, held, release, rove, targetAt, togglePin, unassign } from "./hand.js";

const sidewaysWeight = 3; // going up or down, a step to the side counts as this many ahead

const plan = byId("plan");

// stops returns what the arrow keys go through: the names, and with one in the hand the places for it.
const stops = () => [...plan.querySelectorAll(".chip, .tag")].filter((element) => element.matches(".chip") || targetAt(element));

function along(from, step) {
  const all = stops();
  return all[all.indexOf(from) + step];
}

// across returns the nearest stop above (-1) or below (1) another.
function across(from, direction) {
  const here = from.getBoundingClientRect();
  let [best, least] = [null, Infinity];
  for (const element of stops()) {
    const there = element.getBoundingClientRect();
    const ahead = direction > 0 ? there.top - here.bottom : here.top - there.bottom;
    const distance = ahead + sidewaysWeight * Math.max(0, there.left - here.right, here.left - there.right) + Math.abs(there.left - here.left) / innerWidth;
    if (element !== from && ahead > -here.height / 2 && distance < least) [best, least] = [element, distance];
  }
  return best;
}

// nextPlace returns the first stop of the next (1) or previous (-1) place, or with a name in the hand that place itself.
function nextPlace(from, step) {
  const places = [...plan.querySelectorAll(".place")];
  for (let i = places.indexOf(from.closest(".place")) + step; places[i]; i += step) {
    const stop = targetAt(places[i]) ? places[i].lastElementChild : places[i].querySelector(".chip");
    if (stop) return stop;
  }
  return null;
}

const ways = {
  ArrowLeft: (from) => along(from, -1),
  ArrowRight: (from) => along(from, 1),
  ArrowUp: (from) => across(from, -1),
  ArrowDown: (from) => across(from, 1),
  PageUp: (from) => nextPlace(from, -1),
  PageDown: (from) => nextPlace(from, 1),
  Home: () => stops()[0],
  End: () => stops().at(-1),
};

plan.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || !event.target.matches(".chip, .tag")) return;
  const name = held() ?? spotOf(event.target);
  const placed = name.group !== none && name.item !== none;
  if (Object.hasOwn(ways, event.key)) {
    ways[event.key](event.target)?.focus();
  } else if (placed && event.key.toLowerCase() === "p") {
    togglePin(name);
  } else if (placed && (event.key === "Delete" || event.key === "Backspace")) {
    release();
    unassign(name);
  } else {
    return;
  }
  event.preventDefault();
});

plan.addEventListener("focusin", ({ target: element }) => {
  if (!element.matches(".chip, .tag")) return;
  rove(element);
  if (!element.matches(":focus-visible")) return; // a pointer aims by itself
  const target = targetAt(element);
  aim(null, true);
  aim(target);
  if (target) describe(target);
});

addEventListener("keydown", (event) => {
  if (event.key === "Escape") return release();
  if (!now.page || event.altKey || event.target.matches("textarea, select, input:not([type=checkbox])")) return;
  const key = event.key.toLowerCase();
  if ((event.ctrlKey || event.metaKey) && (key === "z" || key === "y") && byId("model-tab").hidden) {
    act(key === "y" || event.shiftKey ? "redo" : "undo");
  } else if (key === "/" && !byId("board-tab").hidden) {
    byId("search").select();
    byId("search").focus();
  } else {
    return;
  }
  event.preventDefault();
});
