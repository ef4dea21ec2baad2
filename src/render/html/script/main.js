// The list of cells, the restricted ones first.

import { LONG_AFTER, WORST_FIRST, beginning, data, isTimed, moment } from "./data.js";
import { badge, button, element, fill } from "./dom.js";
import { addCell } from "./cell.js";
import { signallingList } from "./signalling.js";
/** @import { CellData, Rank } from "./data.js" */

/** How many cells of a section are listed at a time. */
const BATCH = 200;
/** Up to this many cells, all start open. */
const FEW = 2;

/** @type {[string, Rank[]][]} */
const SECTIONS = [
  ["Restricted", ["barred", "conditional", "restricted"]],
  ["Unknown", ["unknown"]],
  ["Restricted for other devices only", ["spared"]],
  ["Open", ["allowed"]],
];

/**
 * Lists the next batch of cells, and a button for the one after. Returns the first one's line.
 * @param {HTMLElement} list
 * @param {CellData[]} cells
 */
function addCells(list, cells) {
  /** @param {CellData} cell */
  const isOpen = (cell) => data.cells.length <= FEW || (cell === data.cells[0] && cell.rank !== "allowed");
  const [first] = cells.slice(0, BATCH).map((cell) => addCell(list, cell, isOpen(cell)));
  const rest = cells.slice(BATCH);
  const more = button(`Show more (${rest.length} to go)`, () => {
    more.remove();
    addCells(list, rest).focus();
  });
  if (rest.length > 0) list.append(more);
  return first;
}

function legend() {
  const after = data.end - data.last >= LONG_AFTER ? " Times with + count from the last message, not to scale." : "";
  const hint = `Pick a stretch for its reasoning, by click or arrow keys. Short ones are widened.${after}`;
  const gap = data.cells.length > 1 ? [element("span", { class: "gap" }), "not followed"] : [];
  const verdicts = WORST_FIRST.map((outcome) => badge(outcome));
  return element("p", { class: "legend" }, ...verdicts, ...gap, element("span", {}, hint));
}

/** @param {HTMLElement} main */
function showCells(main) {
  fill(main, data.exchanges.length > 0 && signallingList(), data.cells.length > 0 && legend());
  for (const [name, ranks] of SECTIONS) {
    const cells = data.cells.filter((cell) => ranks.includes(cell.rank));
    if (cells.length === 0) continue;
    const ends = [beginning, data.end].map((time) => element("span", {}, moment(time)));
    const heading = element(
      "h2",
      { class: data.cells.length > 1 ? "" : "unseen" },
      element("span", {}, `${name}: ${cells.length} ${cells.length > 1 ? "cells" : "cell"}`),
      isTimed && element("small", { "aria-hidden": "true" }, ...ends),
    );
    const list = element("div", { class: "list" });
    main.append(heading, list);
    addCells(list, cells);
  }
}

showCells(document.getElementById("cells") ?? document.body);
