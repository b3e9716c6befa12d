// Offers the plan's files, and the command that solves as the page does.
import { button, byId, capital, fill, h, speak, toast } from "./dom.js";
import { now, post } from "./server.js";

const mostSuggested = 2000; // names in the list under "For"; any other can still be typed
const fetchTime = 60_000; // milliseconds for which the browser can fetch a download from memory

const kinds = {
  workbook: ["Workbook", "For Excel or LibreOffice, by group and by name. It reads back as a plan, edited or not."],
  report: ["Report", "One web page to send or print, with a search, the goals and the workloads."],
  csv: ["CSV", "A row for each name in each place, with your own columns, for a mail merge."],
  calendar: ["Calendar", "An event for each dated group, for any calendar program."],
  pins: ["Pins", "The names that are pinned and the places that are barred, for --pin."],
};

async function download({ kind, name }) {
  const person = kind === "pins" ? "" : byId("person").value.trim();
  try {
    const url = URL.createObjectURL(await (await post("download", { kind, person })).blob());
    h("a", { href: url, download: person ? name.replace(/(?=\.\w+$)/, () => `-${person}`) : name }).click();
    setTimeout(() => URL.revokeObjectURL(url), fetchTime);
  } catch (error) {
    toast(error.message);
  }
}

async function copy(event) {
  const pressed = event.currentTarget;
  getSelection().selectAllChildren(byId("command").querySelector("code"));
  try {
    await navigator.clipboard.writeText(now.page.command);
    speak((pressed.textContent = "Copied"));
  } catch {
    toast("the browser did not let the page copy it; it is selected, so press Ctrl+C");
  }
}

export function drawHandOut() {
  const { files = [], command, board, broken, sound } = now.page;
  const pins = files.find(({ kind, reason }) => kind === "pins" && !reason);
  fill(byId("people"), board?.types.flatMap(({ ids }) => ids).slice(0, mostSuggested).map((id) => h("option", { value: id })));
  fill(byId("files"),
    sound && broken && h("p.warning.error", null, "This plan breaks ", h("a", { href: "#board" }, broken.map(({ rule }) => `“${rule}”`).join(", ")), "."),
    h("div.cards", null, files.map((file) => h("article.card.offer", null,
      h("h3", null, kinds[file.kind][0]),
      h("p", null, kinds[file.kind][1]),
      h("p.note", null, file.reason ? `${capital(file.reason)}.` : file.name),
      button("Download", () => download(file), { disabled: Boolean(file.reason), "data-key": file.kind })))),
    h("p.note", null, "The workbook, the report and the CSV show every column that the model reads, such as whom a guest avoids. Look through them first."));
  fill(byId("command"),
    command && h("div.row", null, h("code", null, command), button("Copy", copy)),
    h("p.note", null, "It solves afresh with the present settings, from the folder where asgc serve was started.", pins && ` Save the pins there as ${pins.name}.`));
}
