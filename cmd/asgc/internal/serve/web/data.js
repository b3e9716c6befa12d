// Shows each table as it was understood, with the warnings on their cells.
import { button, byId, diagnostic, fill, h, toast } from "./dom.js";
import { ask, now } from "./server.js";

const moreFactor = 5; // "Show more" shows this many times as many rows
let rows = 100;

function tableOf({ name, summary, notes, columns, rows: shown, total, diagnostics }) {
  const cell = ({ marks }, text, i) => h("td", { class: [columns[i].numeric && "numeric", marks?.[i] && "marked"].filter(Boolean).join(" ") },
    text, marks?.[i]?.map((message) => h("small", null, message)));
  const more = () => {
    rows *= moreFactor;
    drawData();
  };
  return h("section", null,
    h("h2", null, name, " ", h("small", null, [summary, ...notes].join(" · "))),
    h("ul", null, diagnostics.map((d) => diagnostic(d))),
    h("div.scroll", null, h("table.data", null,
      h("thead", null, h("tr", null, columns.map(({ heading, use, numeric }) => h(numeric ? "th.numeric" : "th", { scope: "col" }, heading, h("small", null, use))))),
      h("tbody", null, shown.map((row) => h("tr", null, row.cells.map((text, i) => cell(row, text, i))))))),
    shown.length < total && button(`Show more (${shown.length} of ${total} shown)`, more, { class: "more", "data-key": name }));
}

export async function drawData() {
  const { page } = now;
  try {
    const { tables, others } = await ask("data", { rows });
    if (page !== now.page) return;
    fill(byId("data-tab"),
      h("ul", null, others.map((d) => diagnostic(d))),
      h("p.note", null, !page.sound && tables.length > 0 && "These are the tables as they last could be read. ",
        "To change a table, edit its file in a spreadsheet program and save it. This page follows at once."),
      page.sound && tables.length === 0 && h("p", null, "The model reads no table."),
      tables.map(tableOf));
  } catch (error) {
    if (now.connected) toast(error.message);
  }
}
