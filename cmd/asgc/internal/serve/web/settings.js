// The fields of parameters and weights, the switches of rules, and the choice of back ends.
import { button, byId, fill, h, toast } from "./dom.js";
import { attempt, change, now, on, start } from "./server.js";
import { outcomeCard, progressCard } from "./outcome.js";

const usualContenders = ["tabu", "anneal", "genetic", "greedy"]; // they need no outside solver

let shape = null; // the names that the fields were made for
let refreshers = []; // each brings one field up to date
const typed = new WeakSet(); // the fields whose text has not been taken yet

// field returns a text field for a setting. Read gives its entry in the present page.
function field(kind, name, label, read) {
  const error = h("small.refusal", { role: "alert" });
  const send = async () => {
    const { value } = input;
    try {
      await attempt("setting", { kind, name, value });
      if (input.value === value) typed.delete(input);
      fill(error);
    } catch ({ message }) {
      fill(error, message);
    }
    input.ariaInvalid = String(error.hasChildNodes());
  };
  const input = h("input", { "aria-label": label, autocomplete: "off", onchange: send, oninput: () => typed.add(input) });
  refreshers.push(() => {
    const { value, usual, off } = read();
    if (!typed.has(input)) input.value = value;
    Object.assign(input, { placeholder: usual, title: usual, disabled: Boolean(off || now.progress) });
  });
  return [input, error];
}

function paramRow({ name }, index) {
  return h("li", null, h("span", null, name), field("set", name, name, () => now.page.params[index]));
}

function ruleRow({ name, verb, goal }, index) {
  const read = () => ({ ...now.page.rules[index], value: now.page.rules[index].weight });
  const toggle = h("input", { type: "checkbox", role: "switch", onchange: () => change("setting", { kind: toggle.checked ? "on" : "off", name }).then(refresh) });
  refreshers.push(() => Object.assign(toggle, { checked: !read().off, disabled: Boolean(now.progress) }));
  return h("li", null, h("label", null, toggle, h("span", null, name, " ", h("small", null, verb))), goal && field("weight", name, `The weight of ${name}`, read));
}

function makeFields({ params = [], rules = [], backends }) {
  refreshers = [];
  const rows = rules.map((rule, index) => ({ goal: rule.goal, row: ruleRow(rule, index) }));
  const card = (title, note, list) => list.length > 0 && h("div.card", null, h("h3", null, title, h("small", null, note)), h("ul.settings", null, list));
  const reset = button("Reset all to the model’s own", () => change("setting", { kind: "reset" }), { class: "link" });
  refreshers.push(() => (reset.hidden = !now.page.params?.some(({ value }) => value) && !now.page.rules?.some(({ off, weight }) => off || weight)));
  fill(byId("settings"),
    card("Parameters", "value", params.map(paramRow)),
    card("Rules", "", rows.filter(({ goal }) => !goal).map(({ row }) => row)),
    card("Goals", "weight", rows.filter(({ goal }) => goal).map(({ row }) => row)),
    h("p.note", null, "These count at once for the board and for every search. They do not change the model’s file. ", reset));
  if (byId("backend").hasChildNodes()) return;
  fill(byId("backend"), backends.map((name) => h("option", null, name)));
  fill(byId("contenders"), backends.map((name) => h("label", null, h("input", { type: "checkbox", value: name, checked: usualContenders.includes(name) }), " ", name)));
}

function refresh() {
  const { search, backends } = now.page;
  for (const refresher of refreshers) refresher();
  for (const [id, value] of Object.entries({ backend: search.backend ?? backends[0], seconds: search.seconds ?? "", seed: search.seed ?? "" })) {
    if (!typed.has(byId(id))) byId(id).value = value;
    byId(id).disabled = Boolean(now.progress);
  }
}

function drawResult() {
  const { page, progress } = now;
  fill(byId("result"), progress ? progressCard(progress) : page.outcome && outcomeCard(page.outcome, { plotted: true }));
}

export function drawSettings() {
  const { params = [], rules = [] } = now.page;
  const names = JSON.stringify([params.map(({ name }) => name), rules.map(({ name, verb }) => [name, verb])]);
  if (names !== shape) makeFields(now.page);
  shape = names;
  refresh();
  drawResult();
}

on("progress", () => byId("solve-tab").hidden || drawSettings());

for (const input of ["backend", "seconds", "seed"].map(byId)) {
  input.addEventListener("input", () => typed.add(input));
  input.addEventListener("change", async () => {
    if (!byId("seconds").reportValidity() || !byId("seed").reportValidity()) return;
    const number = (id) => (byId(id).value === "" ? undefined : Number(byId(id).value));
    const { value } = input;
    if ((await change("search", { backend: byId("backend").value, seconds: number("seconds"), seed: number("seed") })) && input.value === value) typed.delete(input);
  });
}

byId("compare").addEventListener("click", () => {
  const backends = [...byId("contenders").querySelectorAll(":checked")].map(({ value }) => value);
  if (backends.length === 0) toast("choose the back ends to compare");
  else if (byId("runs").reportValidity()) start("compare", { backends, runs: Number(byId("runs").value) });
});
