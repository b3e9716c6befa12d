"use strict";
// This is set before the body is read, so that long lists are never laid out whole.
document.documentElement.classList.add("scripted");

document.addEventListener("DOMContentLoaded", () => {
  const search = document.getElementById("search");
  if (!search) return;
  const found = document.getElementById("found");

  // A search ignores case and accents.
  const fold = (text) => text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase().trim();

  // A list shows as many entries at first as the page was written with.
  const lists = [...document.querySelectorAll(".list")].map((section) => {
    const entries = [...section.querySelectorAll(".entry")];
    const first = entries.findIndex((entry) => entry.classList.contains("later"));
    const step = first < 0 ? Infinity : first;
    return { section, entries, step, limit: step, matches: entries, more: section.querySelector(".more") };
  });

  // An entry's searchable parts are read when the first search needs them.
  const parts = new Map();
  function partsOf(entry) {
    if (!parts.has(entry)) {
      const elements = [...entry.querySelectorAll(".name, dd, td:not(.place)")];
      parts.set(entry, elements.map((element) => ({ element, text: fold(element.textContent) })));
    }
    return parts.get(entry);
  }

  // Each word must be somewhere in an entry. Text in quotes must be a whole name or value.
  function testsOf(query) {
    const whole = /^"(.+)"$/s.exec(query);
    if (whole) return [(text) => text === whole[1]];
    return query.split(/["\s]+/).filter(Boolean).map((word) => (text) => text.includes(word));
  }

  let tests = [];

  function show(list) {
    list.matches.forEach((entry, i) => {
      entry.classList.toggle("later", i >= list.limit);
      if (tests.length === 0 || i >= list.limit) return;
      for (const { element, text } of partsOf(entry)) element.classList.toggle("hit", tests.some((test) => test(text)));
    });
    for (const round of list.section.querySelectorAll(".round")) {
      round.classList.toggle("empty", !round.querySelector(".entry:not([hidden])"));
      round.classList.toggle("later", !round.querySelector(".entry:not([hidden], .later)"));
    }
    list.section.classList.toggle("empty", tests.length > 0 && list.matches.length === 0);
    if (!list.more) return;
    list.more.hidden = list.matches.length <= list.limit;
    list.more.textContent = `Show more (${list.limit} of ${list.matches.length} shown)`;
  }

  function filter() {
    tests = testsOf(fold(search.value));
    for (const element of document.querySelectorAll(".hit")) element.classList.remove("hit");
    let total = 0;
    for (const list of lists) {
      list.matches = list.entries.filter((entry) => {
        const matches = tests.every((test) => partsOf(entry).some((part) => test(part.text)));
        if (entry.hidden === matches) entry.hidden = !matches;
        return matches;
      });
      list.limit = list.step;
      total += list.matches.length;
      show(list);
    }
    document.body.classList.toggle("searching", tests.length > 0);
    found.textContent = tests.length === 0 ? "" : `${total || "No"} ${total === 1 ? "result" : "results"} for ${search.value}`;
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
  lists.forEach(show);
});
