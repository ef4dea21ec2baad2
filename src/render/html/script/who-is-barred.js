// The who-is-barred table.

import { data, part, when } from "./data.js";
import { badge, button, element, fill, grid } from "./dom.js";
/** @import { CellData, Slot, Table } from "./data.js" */

/** @param {Table} table */
function groups({ attempts, rows, missing }) {
  const lines = rows.map(([outcome, [answer, ...who], because]) => [
    [badge(outcome, answer)],
    ...who.map((words) => [words]),
    [because],
  ]);
  const every = attempts.length > 1 ? "every attempt" : attempts[0];
  const leavesNobody = rows.some(([, [, ...who]]) => who.join() === `all,all,${every}`);
  const after = [
    rows.length === 0 ? "Nobody is barred by what the cell broadcasts." : !leavesNobody && "Any other device or attempt is allowed.",
    data.isLimited && `This table looks only at ${attempts.join(", ")}.`,
    missing.length > 0 && `Missing, and could bar: ${missing.join(", ")}.`,
  ];
  return [
    rows.length > 0 && grid("groups", ["Verdict", "Devices", "Classes", "Attempts", "Because"], lines),
    element("p", { class: "after" }, after.filter(Boolean).join(" ")),
  ];
}

/**
 * Shows in `host` who is barred at the start of a slot. Without a table for then, or if
 * `wantsLast`, it shows the cell as last heard.
 * @param {HTMLElement} host
 * @param {CellData} cell
 * @param {Slot} slot
 * @param {boolean} wantsLast
 */
export function showWhoIsBarred(host, cell, slot, wantsLast) {
  const own = cell.tables.find(([moment]) => moment === slot.index)?.[1] ?? null;
  const [then, last] = [`at ${when(slot)}`, "as last heard"];
  const isLast = own === null || (wantsLast && cell.table !== null);
  const id = isLast ? cell.table : own;
  const flip = () => {
    showWhoIsBarred(host, cell, slot, !isLast);
    host.querySelector("button")?.focus();
  };
  const hasOther = own !== null && cell.table !== null && own !== cell.table;
  fill(
    host,
    element(
      "header",
      {},
      element("h3", {}, `Who is barred ${isLast ? last : then}`),
      hasOther && button(`Show ${isLast ? then : last}`, flip),
    ),
    ...(id === null ? [element("p", {}, "This page has no table for that.")] : groups(part(id))),
  );
}
