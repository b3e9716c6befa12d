// Lays the plan out as cards, as a grid, or as a roster with a row for each item.
//
// A name is a .chip and a place a .place, each with its data-spot. A .tag shows
// a place's price, and a .block is what is tested for being on the screen.
import { button, factList, h } from "./dom.js";
import { keyOf, none } from "./spots.js";

// A browser takes seconds to lay out tens of thousands of names, so long lists show this many, and then more on request.
const firstShown = 300;
const mostRosterColumns = 40; // more do not fit a screen
const manyCards = 9; // under more, a bench would be out of sight, so it goes above them
const manyBenched = 12; // a bench with more has its names under its heading, and scrolls if need be
const manyMembers = 24; // a card with more takes a whole row

// A Layout draws one board once. Its look says which names are pinned, at fault, new or found.
export class Layout {
  constructor(board, look, more) {
    Object.assign(this, { board, look, more });
  }

  // views returns the layouts that suit the board, by name.
  views() {
    const { sections, assigns, types } = this.board;
    const views = { Groups: () => sections.map((section) => this.cards(section)) };
    const gridded = (section) => section.grid || section.rounds.length > 1;
    if (sections.some(gridded)) views.Grid = () => sections.map((section) => (gridded(section) ? this.grid(section) : this.cards(section)));
    if (assigns.length > 0 && assigns.every(({ members }) => members.length <= mostRosterColumns)) {
      const kinds = new Set(assigns.map(({ items }) => types[items].name));
      views[kinds.size === 1 ? `By ${[...kinds][0]}` : "By name"] = () => assigns.map((_, assign) => this.roster(assign));
    }
    return views;
  }

  // some returns the entries to show: the first, and any that the search found. If that is not all, it adds a button.
  some(entries, wanted, size = firstShown) {
    const limit = size * this.more.times;
    if (entries.length <= limit) return { shown: entries };
    let spare = limit;
    const shown = entries.filter((entry, i) => i < limit || (wanted(entry) && spare-- > 0));
    return { shown, more: shown.length < entries.length && button(`Show more (${shown.length} of ${entries.length} shown)`, this.more.show, { class: "more" }) };
  }

  label(type, row) {
    return this.board.types[type].labels[row];
  }

  chip(spot, text) {
    const { items, groups } = this.board.assigns[spot.assign];
    const chip = document.createElement("button"); // there are thousands, and h is slower
    const name = this.label(items, spot.item);
    const classes = this.look.ofName(spot);
    chip.className = `chip ${classes}`;
    chip.tabIndex = -1;
    chip.dataset.spot = keyOf(spot);
    chip.textContent = text ?? name;
    chip.ariaLabel = name + (spot.group === none ? "" : `, ${this.label(groups, spot.group)}`) + (classes.includes("pinned") ? ", pinned" : "");
    return chip;
  }

  // place makes an element a place, with room for its price.
  place(element, assign, group) {
    element.classList.add("place");
    element.dataset.spot = keyOf({ assign, group, item: none });
    element.append(h("button.tag", { type: "button", tabindex: -1 }));
    return element;
  }

  names(assign, group, items) {
    const { shown, more } = this.some(items, (item) => this.look.finds(this.board.assigns[assign].items, item));
    return h("div.chips", null, shown.map((item) => this.chip({ assign, group, item })), more);
  }

  size(assign, group) {
    const { members, room } = this.board.assigns[assign];
    return h("span.count", null, room[group] === none ? members[group].length : `${members[group].length}/${room[group]}`);
  }

  // group fills an element with a group's names, under each role if it has several.
  group(element, section, group, { titled, facts }) {
    const { assigns } = this.board;
    const [first, ...others] = section.assigns;
    const type = assigns[first].groups;
    element.className += ` ${this.look.ofGroup(type, group)}`;
    element.dataset.group = `${type}/${group}`;
    if (titled) element.append(h("h3", null, h("span", null, this.label(type, group)), others.length === 0 && this.size(first, group)));
    element.append(factList(facts) || "");
    if (others.length === 0) {
      element.append(this.names(first, group, assigns[first].members[group]));
      return this.place(element, first, group);
    }
    for (const assign of section.assigns) {
      const zone = h("div.zone", null, h("h4", null, assigns[assign].role, this.size(assign, group)), this.names(assign, group, assigns[assign].members[group]));
      element.append(this.place(zone, assign, group));
    }
    return element;
  }

  // bench shows a bench, which serves the groups of its round, or all if that has none.
  bench({ assign, title, items }, groups = []) {
    const bench = h(items.length > manyBenched ? "div.bench.block.crowded" : "div.bench.block", null, h("h4", null, title), this.names(assign, none, items));
    return this.place(Object.assign(bench, { groups }), assign, none);
  }

  heading(section) {
    return this.board.sections.length > 1 && h("h2", null, section.heading);
  }

  // isFound says whether the search found a group or one of its names.
  isFound(section, group) {
    return section.assigns.some((index) => {
      const { items, groups, members } = this.board.assigns[index];
      return this.look.finds(groups, group) || members[group].some((item) => this.look.finds(items, item));
    });
  }

  // rounds returns a section's rounds with the groups that are to be shown.
  rounds(section) {
    const { shown, more } = this.some(section.rounds.flatMap((round) => round.groups), (group) => this.isFound(section, group));
    const kept = new Set(shown);
    const rounds = section.rounds
      .map((round) => ({ ...round, all: round.groups, groups: round.groups.filter((group) => kept.has(group)) }))
      .filter(({ groups, all }) => groups.length > 0 || all.length === 0);
    return { rounds, more };
  }

  cards(section) {
    const { rounds, more } = this.rounds(section);
    const card = (group) => {
      const big = section.assigns.some((assign) => this.board.assigns[assign].members[group].length > manyMembers);
      return this.group(h(big ? "article.card.block.big" : "article.card.block"), section, group, { titled: true, facts: section.facts[group] });
    };
    const round = ({ title, groups, all, benches }) => {
      const parts = [h("div.cards", null, groups.map(card)), benches.map((bench) => this.bench(bench, all))];
      return h("div.round", null, title && h("h3.title", null, title), groups.length > manyCards ? parts.reverse() : parts);
    };
    return [this.heading(section), rounds.map(round), more];
  }

  // figures returns what the model shows of a group.
  figures(section, group) {
    const { headings, rows } = this.board.types[this.board.assigns[section.assigns[0]].groups].figures;
    return headings.map((label, i) => ({ label, value: rows[group][i] }));
  }

  grid(section) {
    const cell = (titled) => (group) => (group === none ? h("td") : this.group(h("td"), section, group, { titled, facts: this.figures(section, group) }));
    const row = (label, ...cells) => h("tr.block", null, h("th.title", { scope: "row" }, label), cells);
    const table = (head, rows) => h("div.scroll", null, h("table.grid", null, head, h("tbody", null, rows)));
    if (section.grid) {
      const { headings, labels, groups } = section.grid;
      const { shown, more } = this.some([...labels.keys()], (r) => groups[r].some((group) => group !== none && this.isFound(section, group)), Math.ceil(firstShown / headings.length));
      const head = h("thead", null, h("tr", null, headings.map((text) => h("th", { scope: "col" }, text))));
      return [this.heading(section), table(head, shown.map((r) => row(labels[r], groups[r].map(cell(false))))), more,
        section.rounds.flatMap((round) => round.benches).map((bench) => this.bench(bench))];
    }
    const { rounds, more } = this.rounds(section);
    const width = Math.max(...rounds.map((round) => round.groups.length));
    const padded = (groups) => groups.concat(Array(width - groups.length).fill(none));
    return [this.heading(section), table(null, rounds.map(({ title, groups, all, benches }) =>
      row(title, padded(groups).map(cell(true)), h("td", null, benches.map((bench) => this.bench(bench, all)))))), more];
  }

  roster(assign) {
    const { role, items, groups, members, single } = this.board.assigns[assign];
    const { name, labels, figures } = this.board.types[items];
    const held = members.map((list) => new Set(list));
    const columns = this.board.sections.find((section) => section.assigns.includes(assign)).rounds.flatMap((round) => round.groups);
    const { shown, more } = this.some([...labels.keys()], (item) => this.look.finds(items, item), firstShown / 2);
    const cell = (item, group) => {
      if (held[group].has(item)) return h("td", null, this.chip({ assign, group, item }, "●"));
      return this.place(h("td", { "data-row": item }), assign, group); // it is a place only for this row's item
    };
    const row = (item) => h("tr.block", null,
      h("th", { scope: "row" }, this.chip({ assign, group: single ? held.findIndex((set) => set.has(item)) : none, item })),
      columns.map((group) => cell(item, group)), figures.rows?.[item].map((text) => h("td.figure", null, text)));
    return [
      this.board.assigns.length > 1 && h("h2.capital", null, role),
      h("div.scroll", null, h("table.roster", null,
        h("thead", null, h("tr", null, h("th", { scope: "col" }, name),
          columns.map((group) => h("th", { scope: "col", class: this.look.ofGroup(groups, group), "data-group": `${groups}/${group}` }, this.label(groups, group), this.size(assign, group))),
          figures.headings.map((text) => h("th.figure", { scope: "col" }, text)))),
        h("tbody", null, shown.map(row)))),
      more,
    ];
  }
}
