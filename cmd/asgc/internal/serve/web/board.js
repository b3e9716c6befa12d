// Draws the board, and searches it.
import { button, byId, count, fill, h, sheet } from "./dom.js";
import { now, on } from "./server.js";
import { keyOf, none, spotOf } from "./spots.js";
import { Layout } from "./layouts.js";
import { boardDrawn, release } from "./hand.js";
import { drawSide } from "./side.js";

const mostMarkedNew = 60; // beyond this many changes, marking them tells nothing
const moreFactor = 4; // "Show more" shows this many times as much

const plan = byId("plan");
const search = byId("search");
const more = { times: 1, show: () => ((more.times *= moreFactor), drawPlan()) };
let view = sessionStorage.getItem("view");
let drawn = null; // the page that the board shows
let fresh = new Set(); // the names that the last change put where they are

// A search ignores case and accents.
const fold = (text) => text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase().trim();

const namesOf = (board) => board.assigns.flatMap(({ members }, assign) => members.flatMap((items, group) => items.map((item) => keyOf({ assign, group, item }))));

on("page", (before) => {
  const { board } = now.page;
  const comparable = before?.board && !before.blank && board.edition === before.board.edition;
  const old = new Set(comparable ? namesOf(before.board) : []);
  const added = comparable ? namesOf(board).filter((key) => !old.has(key)) : [];
  fresh = new Set(added.length <= mostMarkedNew ? added : []);
});

// takesPart says whether a case, which names some rows of types, is about a name in its place.
function takesPart(who, { assign, group, item }) {
  const { items, groups } = now.page.board.assigns[assign];
  const named = (type) => who.filter(([t]) => t === type).map(([, row]) => row);
  return named(items).includes(item) && (group === none || items === groups || named(groups).length === 0 || named(groups).includes(group));
}

// lookOf says how the names and groups of a page are to be marked.
function lookOf({ board, broken = [] }) {
  const pinned = new Set(board.assigns.flatMap((assign) => assign.pinned.map(keyOf)));
  const faults = Map.groupBy(broken.flatMap((breach) => breach.cases).flatMap(({ who = [] }) => who.map((one) => ({ key: one.join("/"), who }))), ({ key }) => key);
  const words = fold(search.value).split(/\s+/).filter(Boolean);
  const hits = board.types.map(({ labels }) => new Set(words.length === 0 ? [] : labels.flatMap((label, row) => (words.every((word) => fold(label).includes(word)) ? row : []))));
  const finds = (type, row) => hits[type].has(row);
  return {
    finds,
    found: words.length === 0 ? null : hits.reduce((sum, rows) => sum + rows.size, 0),
    ofGroup: (type, row) => (faults.has(`${type}/${row}`) ? "faulty " : "") + (finds(type, row) ? "hit" : ""),
    ofName(spot) {
      const [key, type] = [keyOf(spot), board.assigns[spot.assign].items];
      // A name on a bench is at fault only in a case that names no one else.
      const faulty = faults.get(`${type}/${spot.item}`)?.some(({ who }) => takesPart(who, spot) && (spot.group !== none || who.length === 1));
      return (pinned.has(key) ? "pinned " : "") + (faulty ? "faulty " : "") + (fresh.has(key) ? "fresh " : "") + (finds(type, spot.item) ? "hit" : "");
    },
  };
}

function chooseView(name) {
  sessionStorage.setItem("view", (view = name));
  drawPlan();
}

function drawPlan() {
  const { board } = now.page;
  if (!board) return fill(plan, h("p.note", null, "The board appears once the model and its data have no errors."));
  const look = lookOf(now.page);
  const views = new Layout(board, look, more).views();
  const roomy = matchMedia("(min-width: 60rem)").matches;
  const chosen = Object.hasOwn(views, view) ? view : roomy && board.sections.some((section) => section.grid) ? "Grid" : "Groups";
  const focused = plan.contains(document.activeElement);
  const sideways = [...plan.querySelectorAll(".scroll")].map((element) => element.scrollLeft);
  fill(byId("views"), Object.keys(views).length > 1 && Object.keys(views).map((name) => button(name, () => chooseView(name), { "aria-pressed": String(name === chosen) })));
  fill(plan, board.assigns.length === 0 ? h("p.note", null, "The model has no “assign”, so there is nothing to decide.") : views[chosen]());
  plan.querySelectorAll(".scroll").forEach((element, i) => sideways[i] && (element.scrollLeft = sideways[i]));
  fill(byId("matches"), look.found !== null && (look.found === 0 ? "Not found" : count(look.found, "result")));
  boardDrawn(focused);
}

export function drawBoard() {
  if (drawn === now.page) return;
  drawn = now.page;
  drawPlan();
  drawSide(reveal);
  fill(byId("figures"), now.page.figures && [h("h2", null, "Figures"), now.page.figures.map(sheet)]);
}

// reveal brings those whom a case names into sight.
function reveal(who) {
  const named = () => [
    ...[...plan.querySelectorAll(".chip")].filter((chip) => takesPart(who, spotOf(chip))),
    ...who.flatMap(([type, row]) => [...plan.querySelectorAll(`[data-group="${type}/${row}"]`)]),
  ];
  if (named().length === 0) { // they are among those that are not shown yet
    search.value = now.page.board.types[who[0][0]].labels[who[0][1]];
    drawPlan();
  }
  const elements = named();
  elements[0]?.scrollIntoView({ block: "center", inline: "nearest" });
  for (const element of elements) element.animate({ outline: ["4px solid var(--accent)", "4px solid transparent"] }, 1800);
}

search.addEventListener("input", () => {
  drawPlan();
  plan.querySelector(".hit")?.scrollIntoView({ block: "nearest", inline: "nearest" });
});
search.addEventListener("keydown", (event) => {
  const hit = plan.querySelector(".chip.hit, .hit .chip, .hit .tag");
  if (event.key !== "Enter" || !hit) return;
  event.preventDefault(); // or the key would go on to press the name
  hit.focus();
});
addEventListener("hashchange", release);
