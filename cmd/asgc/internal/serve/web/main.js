// Starts the page, and draws what all its tabs share: the head, the notices and the buttons in the bar.
import { button, byId, count, factList, fill, h, verdictLine } from "./dom.js";
import { act, change, follow, now, on, start } from "./server.js";
import { drawBoard } from "./board.js";
import { drawData } from "./data.js";
import { drawEditor } from "./editor.js";
import { drawExamples } from "./examples.js";
import { drawHandOut } from "./handout.js";
import { drawSettings } from "./settings.js";
import "./keyboard.js";
import "./pointer.js";

const tabs = { board: drawBoard, solve: drawSettings, data: drawData, model: drawEditor, "hand-out": drawHandOut };

function presentTab() {
  const named = location.hash.slice(1);
  if (Object.hasOwn(tabs, named)) return named;
  if (now.page.board) return "board";
  // Without a board, the page opens where the first error is, and stays there once that is mended.
  history.replaceState(null, "", now.page.diagnostics[0]?.line > 0 ? "#model" : "#data");
  return presentTab();
}

function drawTab() {
  const present = presentTab();
  for (const name of Object.keys(tabs)) {
    byId(`${name}-tab`).hidden = name !== present;
    document.querySelector(`.tabs [href="#${name}"]`).ariaCurrent = name === present ? "page" : null;
  }
  tabs[present]();
}

function drawHead() {
  const { title, verdict, facts, diagnostics, broken } = now.page;
  document.title = `${title} – asgc`;
  fill(byId("title"), title);
  fill(byId("verdict"), verdictLine(verdict));
  fill(byId("facts"), [...(factList(facts).childNodes ?? [])]);
  fill(byId("board-count"), broken?.length);
  for (const [id, inModel] of [["model-count", true], ["data-count", false]]) {
    const own = diagnostics.filter((d) => d.line > 0 === inModel);
    fill(byId(id), own.length > 0 && own.length);
    byId(id).className = own.some((d) => !d.warning) ? "badge bad" : "badge doubtful";
  }
}

function drawNotices() {
  const { page, connected } = now;
  const errors = page?.diagnostics.filter((d) => !d.warning) ?? [];
  const first = errors[0];
  const elsewhere = first && (first.line > 0 ? "model" : "data");
  fill(byId("notices"),
    !connected && h("p.warning.error", null, "asgc serve has stopped. What you did until then is saved: start it again, and open the address that it prints."),
    page?.trouble?.map((text) => h("p.warning.error", null, text)),
    first && elsewhere !== presentTab() && h("p.warning.error", null,
      h("a", { href: `#${elsewhere}` }, count(errors.length, "error")), " to mend. ", first.where && `${first.line > 0 ? "In the model, " : ""}${first.where}: `, `${first.message}.`,
      page.board && " The board shows the last version that worked."),
    page?.drafted && presentTab() !== "model" && h("p.warning", null, h("a", { href: "#model" }, "Your edit of the model"), " is not saved, and does not count yet."),
    page?.misfits && presentTab() === "board" && h("p.warning", null,
      `No longer in the data, and so left out: ${page.misfits}. They come back if the data does. `, button("Forget them", () => act("forget"), { class: "link" })));
}

function drawButtons() {
  const { page, progress, connected } = now;
  const busy = Boolean(progress) || !connected;
  for (const name of ["undo", "redo"]) {
    byId(name).disabled = busy || !page[name];
    byId(name).title = page[name] && `${byId(name).textContent}: ${page[name]}`;
  }
  fill(byId("run"), progress ? "Stop" : "Solve");
  fill(byId("doing"), progress && `${progress.doing}…`);
  byId("run").disabled = !progress && (busy || !page.sound);
  byId("compare").disabled = busy || !page.sound;
  for (const element of document.querySelectorAll("[data-mode]")) {
    element.disabled = busy || !page.sound || (page.blank && element.dataset.mode !== "solve");
  }
  document.body.classList.toggle("busy", Boolean(progress));
}

function draw() {
  if (!now.page) return;
  byId("examples").hidden = true;
  document.querySelector("nav").hidden = false;
  drawHead();
  drawNotices();
  drawButtons();
  drawTab();
}

on("page", draw);
on("progress", drawButtons);
on("no model", drawExamples);
on("connection", () => (now.page ? draw() : drawNotices()));
addEventListener("hashchange", () => {
  draw();
  scrollTo(0, 0);
});
byId("undo").addEventListener("click", () => act("undo"));
byId("redo").addEventListener("click", () => act("redo"));
byId("run").addEventListener("click", () => {
  if (now.progress) return change("stop");
  if (presentTab() !== "solve") location.hash = "#board"; // only those two tabs show a search
  start("solve");
});
for (const element of document.querySelectorAll("[data-mode]")) element.addEventListener("click", () => start(element.dataset.mode));
follow();
