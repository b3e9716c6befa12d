// Puts the price of a move into words.
import { h } from "./dom.js";
import { now } from "./server.js";

const plain = new Intl.NumberFormat("en", { maximumFractionDigits: 6, useGrouping: false });
const brief = new Intl.NumberFormat("en", { maximumSignificantDigits: 3, notation: "compact" });

// summary returns a price's tone, a mark of a few characters, a short line, and how many other rules it breaks.
export function summary({ refusal, breaks, mends, costs = [] }) {
  if (refusal) return { tone: "refused", mark: "–", line: refusal };
  if (breaks) return { tone: "breaks", mark: "✕", line: `✕ ${breaks[0].short}`, others: breaks.length - 1 };
  const level = costs.findIndex((cost) => cost !== 0);
  const mending = mends ? "✓ mends a rule, " : "";
  if (level < 0) return { tone: mends ? "better" : "same", mark: mends ? "✓" : "=", line: mends ? "✓ mends a rule" : "= no change" };
  const [arrow, word] = costs[level] < 0 ? ["▲", "better"] : ["▼", "worse"];
  const sign = arrow.repeat(level < costs.length - 1 ? 2 : 1); // any amount of it outweighs the lowest priority
  const size = Math.abs(costs[level]);
  const priority = costs.length > 1 ? ` at priority ${now.page.priorities[level]}` : "";
  return { tone: mends ? "better" : word, mark: (mends ? "✓" : "") + sign + brief.format(size), line: `${mending}${sign} ${word} by ${plain.format(size)}${priority}` };
}

// details returns all that a price says.
export function details(price) {
  if (!price) return h("p.note", null, "Working it out…");
  const { refusal, breaks = [], mends = [], goals = [] } = price;
  if (refusal) return h("p", null, `${refusal}.`);
  const { tone, line } = summary({ costs: price.costs });
  return h("ul.effects", null,
    breaks.map(({ rule, case: first, more }) => h("li", { "data-tone": "breaks" }, `✕ breaks “${rule}”`, h("small", null, first, more && ` and ${more} more`))),
    mends.map((rule) => h("li", { "data-tone": "better" }, `✓ mends “${rule}”`)),
    now.page.priorities && h("li", { "data-tone": tone }, line, h("small", null, goals.join(", "))));
}

// compare orders the prices of moves that break nothing, the best first.
export function compare(a, b) {
  const mended = (b.mends?.length ?? 0) - (a.mends?.length ?? 0);
  const differences = (now.page.priorities ?? []).map((_, level) => (a.costs?.[level] ?? 0) - (b.costs?.[level] ?? 0));
  return mended || (differences.find((difference) => difference !== 0) ?? 0);
}
