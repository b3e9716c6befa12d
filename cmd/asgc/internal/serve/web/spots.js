// A spot is a name or a place on the board: { assign, group, item }, by indices.
// Its group is none for a name on a bench, and its item is none for a place as a whole.
import { now } from "./server.js";

export const none = -1;

export const keyOf = ({ assign, group, item }) => `${assign}/${group}/${item}`;

// spotOf returns the spot of the name or place that an element is, or lies in.
export function spotOf(element) {
  const key = element?.closest?.("[data-spot]")?.dataset.spot;
  if (!key) return null;
  const [assign, group, item] = key.split("/").map(Number);
  return { assign, group, item };
}

export const assignOf = (spot) => now.page.board.assigns[spot.assign];
export const itemName = (spot) => now.page.board.types[assignOf(spot).items].labels[spot.item];

export function groupName(spot) {
  if (spot.group === none) return "no place";
  const { board } = now.page;
  const assign = assignOf(spot);
  const roles = board.assigns.filter((other) => alike(other, assign)).length;
  return board.types[assign.groups].labels[spot.group] + (roles > 1 ? ` (${assign.role})` : "");
}

// alike says whether two assigns put the same type of item in the same type of group, so that names can pass between them.
export const alike = (a, b) => a.items === b.items && a.groups === b.groups;

export const stands = (spot) => spot.group === none || assignOf(spot).members[spot.group].includes(spot.item);

export const isPinned = (spot) => assignOf(spot).pinned.some(({ group, item }) => group === spot.group && item === spot.item);

// isTarget says whether it means anything to put a name at a spot.
export function isTarget(name, spot) {
  const samePlace = name.group === spot.group && (name.assign === spot.assign || name.group === none);
  return alike(assignOf(name), assignOf(spot)) && !samePlace && name.item !== spot.item;
}

// serves says whether the bench of some groups is for a name. That of another round is not.
export const serves = (groups, name) => groups.length === 0 || groups.includes(name.group);

// targetsOf returns every spot that a name could go to, the places before the other names.
export function targetsOf(name) {
  const { assigns, sections } = now.page.board;
  const places = [{ assign: name.assign, group: none, item: none }];
  const names = [];
  assigns.forEach(({ members }, assign) => members.forEach((items, group) => {
    places.push({ assign, group, item: none });
    for (const item of items) names.push({ assign, group, item });
  }));
  const rounds = sections.flatMap((section) => section.rounds).filter(({ groups }) => serves(groups, name));
  for (const { assign, items } of rounds.flatMap((round) => round.benches)) {
    for (const item of items) names.push({ assign, group: none, item });
  }
  return places.concat(names).filter((spot) => isTarget(name, spot));
}

// moveInWords says what putting a name at a target does.
export function moveInWords(name, target) {
  if (target.item === none && target.group === none) return `Take out of ${groupName(name)}`;
  if (target.item === none) return `${name.group === none ? "Put in" : "Move to"} ${groupName(target)}`;
  if (name.group === none) return `Replace ${itemName(target)} in ${groupName(target)}`;
  return target.group === none ? `Give the place to ${itemName(target)}` : `Swap with ${itemName(target)} in ${groupName(target)}`;
}
