// The panel about the name in the hand: its data, what can be done with it, and what a move would do.
import { button, byId, factList, fill, h } from "./dom.js";
import { groupName, isPinned, itemName, keyOf, moveInWords, none } from "./spots.js";
import { drop, insist, mark, pickUp, priceOf, release, togglePin } from "./hand.js";
import { details, summary } from "./price.js";

const panel = byId("hand");

function head({ name }) {
  return h("h3", null,
    h("span", null, itemName(name), " ", h("small", null, name.group !== none && `in ${groupName(name)}`)),
    button("✕", release, { class: "close", "aria-label": "Put the name back" }));
}

function actions({ name }) {
  return name.group !== none && h("div.row.actions", null,
    button(isPinned(name) ? "Unpin" : "Pin", () => togglePin(name), { title: "A pinned name stays here in every search (P)" }),
    button("Pin all", () => mark("pin", { ...name, item: none }), { title: `Pin everyone in ${groupName(name)}` }),
    button("Unassign", () => drop({ assign: name.assign, group: none, item: none }), { title: "Take the name out (Delete)" }),
    button("Never here", () => mark("bar", name), { title: `Take the name out, and keep it out of ${groupName(name)} in every search` }));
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

function aimed({ name, aim: target, chosen }) {
  if (!target) return h("p.note.hint", null, "Choose a place to move to, or a name to swap with.");
  const price = priceOf(target);
  return h("div.aim", null,
    h("h4", null, moveInWords(name, target)),
    details(price),
    chosen && h("div.row", null,
      button(target.item === none ? "Move" : "Swap", () => drop(target), { class: "primary", disabled: Boolean(price?.refusal) }),
      price?.breaks && target.group !== none &&
        button("Pin there and repair", () => insist(target), { title: "Move and pin the name, then make every rule hold with the fewest other changes" }),
      target.item !== none && button(`Pick up ${itemName(target)}`, () => pickUp(target))));
}

// Each part is drawn again only when what it shows has changed, so that no button goes from under a click.
const parts = [
  { draw: head, shows: () => [] },
  { draw: actions, shows: () => [] },
  { draw: ({ facts }) => factList(facts), shows: ({ facts }) => facts },
  { draw: suggestions, shows: ({ best, done }) => [best, done] },
  { draw: aimed, shows: ({ aim, chosen }) => [aim, chosen, aim && priceOf(aim)] },
].map((part) => ({ ...part, element: panel.appendChild(h("div")) }));

export function drawPanel(hand) {
  for (const part of parts) {
    const shown = JSON.stringify(part.shows(hand));
    if (part.hand !== hand || part.shown !== shown) fill(part.element, part.draw(hand));
    Object.assign(part, { hand, shown });
  }
  panel.hidden = false;
  panel.ariaBusy = String(!hand.done);
}
