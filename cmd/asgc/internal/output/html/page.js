"use strict";
// This is set before the body is read, so that long lists are never laid out whole.
document.documentElement.classList.add("scripted");

document.addEventListener("DOMContentLoaded", () => {
  const search = document.getElementById("search");
  if (!search) return;
  const found = document.getElementById("found");

  // A search ignores case and accents.
  const fold = (text) => text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase().trim();

  // A list shows as many entries at first as the page was written with. All
  // others are "later", so a search touches only those that come or go.
  const lists = [...document.querySelectorAll(".list")].map((section) => {
    const entries = [...section.querySelectorAll(".entry")];
    const first = entries.findIndex((entry) => entry.classList.contains("later"));
    const step = first < 0 ? Infinity : first;
    const [rounds, more] = [section.querySelectorAll(".round"), section.querySelector(".more")];
    return { section, rounds, more, entries, step, limit: step, matches: entries, shown: entries.slice(0, step), texts: null };
  });

  // Each word must be somewhere in an entry. Text in quotes must be a whole name or value.
  let words = [];
  let whole = false;

  function hitsIn(entry) {
    return [...entry.querySelectorAll(".name, dd, td:not(.place)")].filter((element) => {
      const text = fold(element.textContent);
      return words.some((word) => (whole ? text === word : text.includes(word)));
    });
  }

  function show(list, limit = list.limit) {
    for (const entry of list.shown) entry.classList.add("later");
    list.shown = list.matches.slice(0, limit);
    for (const entry of list.shown) {
      entry.classList.remove("later");
      if (words.length > 0) for (const element of hitsIn(entry)) element.classList.add("hit");
    }
    const used = new Set(list.shown.map((entry) => entry.closest(".round")));
    for (const round of list.rounds) round.classList.toggle("later", !used.has(round));
    list.section.hidden = words.length > 0 && list.matches.length === 0;
    if (!list.more) return;
    list.more.hidden = list.matches.length <= limit;
    list.more.textContent = `Show more (${limit} of ${list.matches.length} shown)`;
  }

  function filter() {
    const query = fold(search.value);
    whole = /^".+"$/s.test(query);
    words = whole ? [query.slice(1, -1)] : query.split(/["\s]+/).filter(Boolean);
    for (const list of lists) {
      for (const entry of list.shown) for (const element of entry.querySelectorAll(".hit")) element.classList.remove("hit");
      list.texts ??= list.entries.map((entry) => fold(entry.textContent));
      list.matches = list.entries.filter((entry, i) => words.every((word) => list.texts[i].includes(word)) && (!whole || hitsIn(entry).length > 0));
      list.limit = list.step;
      show(list);
    }
    const total = lists.reduce((sum, list) => sum + list.matches.length, 0);
    document.body.classList.toggle("searching", words.length > 0);
    found.textContent = words.length === 0 ? "" : `${total || "No"} ${total === 1 ? "result" : "results"} for ${search.value}`;
  }

  function find(query) {
    search.value = query;
    filter();
  }

  search.addEventListener("input", filter);
  document.addEventListener("click", ({ target }) => {
    const list = lists.find(({ more }) => more === target);
    if (list) {
      list.limit *= 4;
      show(list);
    } else if (target.matches(".name") && getSelection().isCollapsed) {
      const query = `"${target.textContent}"`;
      find(search.value === query ? "" : query);
      scrollTo(0, 0);
    } else if (target.matches("nav a") && !document.querySelector(target.hash).offsetParent) {
      find("");
    }
  });
  addEventListener("beforeprint", () => lists.forEach((list) => show(list, Infinity)));
  addEventListener("afterprint", () => lists.forEach((list) => show(list)));
  lists.forEach((list) => show(list));
});
