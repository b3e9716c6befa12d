// Offers the examples while no model is open.
import { button, byId, fill, h, toast } from "./dom.js";
import { ask, change, now } from "./server.js";

export async function drawExamples() {
  if (!now.connected) return;
  try {
    const { folder, examples } = await ask("examples");
    if (now.page) return;
    fill(byId("title"), "Start from an example");
    fill(byId("verdict"), "Choose the one that is closest to your problem, and make it yours.");
    fill(byId("examples"),
      h("div.cards.wide", null, examples.map(({ name, summary, copied }) =>
        h("article.card.offer", null,
          h("h3.capital", null, name),
          h("p", null, summary),
          button(copied ? "Open your copy" : "Copy and open", () => change("example", { name }), { "data-key": name })))),
      h("p.note", null, `The example is copied with its tables into a folder of its own in ${folder}. No file is replaced.`));
    byId("examples").hidden = false;
  } catch (error) {
    toast(error.message);
  }
}
