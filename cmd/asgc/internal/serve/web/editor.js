// Edits the model. An edit is a draft, which asgc remembers and checks, until it is saved to the file.
import { button, byId, diagnostic, fill, h, toast } from "./dom.js";
import { ask, change, now, post } from "./server.js";
import { highlight } from "./highlight.js";

const pause = 350; // milliseconds without a key, after which the draft is sent

const area = byId("source");
let file = null; // { text, digest, readOnly }, as last heard
let base = null; // the digest of the file that the text in the area came from
let drafted = false; // the area holds an edit
let diagnostics = [];
let [typed, sent] = [0, 0]; // counts of the changes to the area, and of those that asgc has
let timer = null;
let clashShown = false; // the two sides of the clash that is shown
let checking = null; // aborts the check of an older draft

const draft = () => ({ text: area.value, base });

function goTo({ line, column, length }) {
  const lines = area.value.split("\n");
  const before = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
  const at = (characters) => before + [...(lines[line - 1] ?? "")].slice(0, characters).join("").length;
  area.focus({ preventScroll: true });
  area.setSelectionRange(at(column - 1), at(column - 1 + length));
  byId("backdrop").children[line - 1]?.scrollIntoView({ block: "center" });
}

// clash shows what the file now has that the edit lacks, and asks which of the two is to count.
function clash() {
  const { text, digest, readOnly } = file;
  const mine = new Set(area.value.split("\n"));
  const lines = text.split("\n").map((line, i) => ({ line, number: i + 1, lacking: !mine.has(line) }));
  const listing = (some) => h("pre.theirs", null, some.map(({ line, number, lacking }) => h(lacking ? "div.doubts" : "div", { "data-number": number }, line)));
  const lacking = lines.filter((line) => line.lacking);
  return h("div.card.fault", null,
    h("h3", null, "The file has changed since you began this edit"),
    h("p", null, readOnly ?? (lacking.length > 0 ? "These of its lines are not in your edit:" : "Your edit has all its lines, so some may have been removed or moved.")),
    !readOnly && [lacking.length > 0 && listing(lacking), h("details", { open: lacking.length === 0 }, h("summary", null, "The whole file"), listing(lines))],
    h("div.row", null,
      button("Take the file, and drop my edit", discard),
      !readOnly && button("Replace the file with my edit", () => save(digest))));
}

function draw() {
  const clashing = drafted && base !== file.digest;
  highlight(byId("backdrop"), area.value, diagnostics);
  area.readOnly = Boolean(file.readOnly);
  byId("save").disabled = !drafted || clashing;
  byId("discard").disabled = !drafted;
  fill(byId("path"), now.page.path);
  fill(byId("saved"), file.readOnly ?? (drafted ? "Edited. The board follows once you save." : "As saved. You can edit it here or in any editor."));
  const sides = clashing && file.digest + area.value;
  if (sides !== clashShown) fill(byId("clash"), clashing && clash());
  clashShown = sides;
  fill(byId("diagnostics"), h("ul", null, diagnostics.map((d) => diagnostic(d, d.line > 0 && (() => goTo(d))))));
}

async function check() {
  checking?.abort();
  const [mine, version] = [(checking = new AbortController()), typed];
  try {
    const found = drafted ? await ask("check", draft(), { signal: mine.signal }) : now.page.diagnostics;
    if (version !== typed || mine.signal.aborted) return;
    diagnostics = found;
    draw();
  } catch (error) {
    if (!mine.signal.aborted) toast(error.message);
  }
}

// drawEditor takes over what asgc has, unless the user is ahead of it.
export async function drawEditor() {
  const [version, settled] = [typed, typed === sent];
  const heard = await ask("editor").catch((error) => now.connected && toast(error.message));
  if (!heard) return;
  file = heard;
  if (settled && version === typed) {
    const { text } = heard.draft ?? heard;
    drafted = Boolean(heard.draft) && text !== heard.text;
    base = drafted ? heard.draft.base : heard.digest;
    if (area.value !== text) area.value = text;
  }
  draw();
  check();
}

// send makes a request that settles all that has been typed so far.
async function send(name, body) {
  clearTimeout(timer);
  const version = typed;
  const taken = await change(name, body);
  if (taken) sent = Math.max(sent, version);
  await drawEditor();
  return taken;
}

const keepDraft = () => send("draft", { draft: drafted ? draft() : null });

function discard() {
  drafted = false;
  keepDraft();
}

async function save(over = base) {
  const { value: text } = area;
  const saved = await send("save", { text, base: over });
  // What was typed meanwhile is an edit of the file that has just been written.
  if (saved && drafted && file.text === text) {
    base = file.digest;
    keepDraft();
  }
}

area.addEventListener("input", () => {
  typed++;
  drafted = area.value !== file.text;
  if (!drafted) base = file.digest;
  if (byId("backdrop").children.length !== area.value.split("\n").length) diagnostics = []; // their lines have moved
  draw();
  clearTimeout(timer);
  timer = setTimeout(keepDraft, pause);
});
area.addEventListener("scroll", () => area.scrollTo(0, 0)); // the frame around it scrolls, with the backdrop
byId("save").addEventListener("click", () => save());
byId("discard").addEventListener("click", () => confirm("Drop your edit of the model?") && discard());
addEventListener("keydown", (event) => {
  if (byId("model-tab").hidden || !(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "s") return;
  event.preventDefault();
  if (!byId("save").disabled) save();
});

const mostKeptAlive = 15_000; // characters: a browser sends at most 64 kB for a page that has gone
addEventListener("beforeunload", (event) => {
  if (typed === sent) return;
  if (area.value.length > mostKeptAlive || !now.connected) event.preventDefault();
  else post("draft", { draft: drafted ? draft() : null }, { keepalive: true }).catch(() => {});
});
