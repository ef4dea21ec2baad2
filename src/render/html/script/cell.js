// One cell: a line that sums it up, and under it, once opened, its strips, reasoning and table.

import { beginning, data, isTimed, part, period, restricts, rulingAt, slotsOf, worse } from "./data.js";
import { badge, element } from "./dom.js";
import { showWhoIsBarred } from "./who-is-barred.js";
import { showReasoning } from "./reasoning.js";
import { Strips } from "./strips.js";
/** @import { CellData, Outcome, Slot } from "./data.js" */

/** Into how many parts an overview cuts the whole input. */
const BUCKETS = 80;
/** The most of those that the time after the last message gets. */
const BUCKETS_AFTER = 12;

/**
 * Where a time lies in an overview, in buckets.
 * @param {number} time
 */
function position(time) {
  const [during, after] = [Math.max(0, data.last - beginning), data.end - data.last];
  const forAfter = during > 0 ? Math.min((after / (during + after)) * BUCKETS, BUCKETS_AFTER) : BUCKETS;
  if (time > data.last) return BUCKETS - ((data.end - time) / after) * forAfter;
  return during > 0 ? ((time - beginning) / during) * (BUCKETS - forAfter) : 0;
}

/**
 * When, within the whole input, the cell was followed, and the worst verdict at each time.
 * @param {Slot[]} slots
 */
function overview(slots) {
  /** @type {(Outcome | null)[]} */
  const buckets = Array(BUCKETS).fill(null);
  for (const { start, end, worst } of slots) {
    if (start === end && !restricts(worst) && start < slots[slots.length - 1].start) continue;
    const first = Math.min(Math.floor(position(start)), BUCKETS - 1);
    const after = Math.max(Math.ceil(position(end)), first + 1);
    for (let at = first; at < after; at++) buckets[at] = worse(buckets[at], worst);
  }
  const title = `Followed ${period(slots[0], slots[slots.length - 1])}`;
  const bar = element("span", { class: "overview", title, role: "img", "aria-label": title });
  bar.style.setProperty("--buckets", String(BUCKETS));
  for (let first = 0, after = 1; first < BUCKETS; first = after++) {
    while (buckets[after] === buckets[first]) after++;
    const style = `grid-column:${first + 1}/${after + 1}`;
    if (buckets[first]) bar.append(element("span", { class: `ink ${buckets[first]}`, style }));
  }
  return bar;
}

/**
 * The slot that best shows why the cell has its rank.
 * @param {CellData} cell
 * @param {Slot[]} slots
 */
function telling(cell, slots) {
  const last = slots.findLast((slot) => slot.start <= data.last && slot.worst !== null) ?? slots[0];
  if (cell.rank === "barred" || cell.rank === "conditional") {
    return last.worst === cell.rank ? last : (slots.find((slot) => slot.worst === cell.rank) ?? last);
  }
  if (cell.rank !== "restricted") return last;
  const found = cell.tables.findLast(([, table]) => part(table).rows.some(([outcome]) => restricts(outcome)));
  return slots[found?.[0] ?? last.index];
}

/**
 * @param {HTMLElement} host
 * @param {CellData} cell
 * @param {Slot[]} slots
 */
function showCell(host, cell, slots) {
  const reasoning = element("section", { class: "reasoning", "aria-label": "Reasoning" });
  const whoIsBarred = element("section", { class: "who-is-barred", "aria-label": "Who is barred" });
  /** @type {Strips} */
  const strips = new Strips(cell, slots, (row, index) => {
    showReasoning(reasoning, slots, row, index, (other) => strips.select(row, other));
    showWhoIsBarred(whoIsBarred, cell, slots[index], (slots[index + 1]?.start ?? Infinity) > data.last);
  });
  host.append(element("div", { class: "body" }, strips.node, reasoning, whoIsBarred));
  const violation = slots.find((slot) => slot.change.kind === "violation");
  if (violation) return strips.select(-1, violation.index);
  const slot = telling(cell, slots);
  const row = cell.attempts.findIndex((_, row) => {
    const ruling = rulingAt(slot, row);
    return ruling && part(ruling.verdict[1])[0] === slot.worst;
  });
  strips.select(row, slot.index);
}

/**
 * Adds a cell to `list`.
 * @param {HTMLElement} list
 * @param {CellData} cell
 * @param {boolean} isOpen
 */
export function addCell(list, cell, isOpen) {
  const slots = slotsOf(cell);
  const summary = element(
    "summary",
    {},
    badge(cell.rank === "spared" ? "allowed" : cell.rank),
    element("b", {}, cell.name),
    element("span", { class: "brief" }, data.cells.length > 1 && cell.brief),
    isTimed && overview(slots),
  );
  const details = element("details", { class: "cell" }, summary);
  const showOnce = () => details.open && !summary.nextSibling && showCell(details, cell, slots);
  details.addEventListener("toggle", showOnce);
  list.append(details);
  details.open = isOpen;
  showOnce();
  return summary;
}
