// The inspector: the list of all messages, and the one that is open.

import { badge, button, element, fill, onKeys } from "../../../src/render/html/script/dom.js";
import { inspector } from "../../../src/render/html/script/inspector.js";
import { showEditor, showHex } from "./editor.js";
import { byId, the } from "./elements.js";
import { engine, unlessStopped } from "./engine.js";
/** @import { Listing, Row } from "./types.js" */

/** How many messages are listed at a time. */
const PAGE_OF_ROWS = 200;

const filterBox = the("#filter", HTMLInputElement);

/** The position of the open message, and the path of the field that is picked in it. */
const place = { position: 0, path: "" };
/** @type {Listing | null} */
let listing = null;

/** @param {Row} row */
function messageRow({ position, frame, time, title, channel, hasFailed, isChanged }) {
  const flag = hasFailed ? badge("barred", "failed") : isChanged && element("mark", {}, "changed");
  const row = element(
    "div",
    { id: `row-${position}`, role: "option" },
    element("small", {}, String(frame)),
    element("span", {}, element("b", {}, title), " ", flag),
    element("small", {}, time > 0 && `${Math.round(time * 1000) / 1000} s`),
    element("small", { class: "channel" }, channel),
  );
  row.addEventListener("click", () => openMessage(position));
  return row;
}

/**
 * Lists the page of the matching messages that holds a position.
 * @param {number} position
 */
async function listAround(position) {
  listing = await engine.call("list", filterBox.value, position, PAGE_OF_ROWS);
  if (!listing) return;
  const { rows, previous, next, before, matching } = listing;
  fill(byId("rows"), ...rows.map(messageRow));
  /** @param {string} text @param {number | null} to */
  const turn = (text, to) => to !== null && button(text, () => (byId("rows").focus(), openMessage(to)));
  const range = `${before + 1} to ${before + rows.length} of ${matching.toLocaleString("en")}`;
  const words = matching === 0 ? "No message matches." : matching > rows.length && range;
  fill(byId("pages"), element("span", { class: "about" }, words), turn("Earlier", previous), turn("Later", next));
}

function markRow() {
  const [rows, row] = [byId("rows"), document.getElementById(`row-${place.position}`)];
  rows.querySelector("[aria-selected]")?.removeAttribute("aria-selected");
  if (!row) return;
  row.setAttribute("aria-selected", "true");
  rows.setAttribute("aria-activedescendant", row.id);
  const lowest = row.offsetTop + row.offsetHeight - rows.clientHeight;
  rows.scrollTop = Math.max(lowest, Math.min(rows.scrollTop, row.offsetTop));
}

async function showOpened() {
  const message = await engine.call("inspect", place.position);
  if (!message) return;
  const { title, frame, channel, error, fault, fields } = message;
  const { panes, tree, status, pickPath } = inspector({ ...message, withheld: [] }, (field) => {
    place.path = fields[field].path;
    showEditor(message, fields[field]);
  });
  onKeys(tree, { Enter: () => /** @type {HTMLElement} */ (byId("editor").querySelector("input, select, textarea, button")).focus() });
  const heading = element("h3", {}, title, element("small", {}, ` frame ${frame} · ${channel}`));
  const scrolled = document.querySelector("#opened .tree")?.scrollTop ?? 0;
  fill(byId("opened"), heading, error !== null && element("p", { class: "fault" }, error), panes, status);
  tree.scrollTop = place.path === "" ? 0 : scrolled;
  pickPath(place.path || (fault ?? ""));
  showHex(message);
}

/**
 * Opens the message at a position, with the field at `path` picked.
 * @param {number} position
 */
export function openMessage(position, path = "") {
  Object.assign(place, { position, path });
  const isListed = listing?.rows.some((row) => row.position === position);
  return (isListed ? Promise.resolve() : listAround(position)).then(markRow).then(showOpened).catch(unlessStopped);
}

/**
 * Shows the messages of a new analysis. While the input stays the same, so does the place in it.
 * @param {boolean} isSameInput
 */
export function showMessages(isSameInput) {
  listing = null;
  if (!isSameInput) filterBox.value = "";
  return isSameInput ? openMessage(place.position, place.path) : openMessage(0);
}

/** @param {import("./report.js").Citation} citation */
export async function openCited({ frame, channel, path }) {
  const position = await engine.call("find", frame, channel);
  [filterBox.value, listing] = ["", null];
  await openMessage(position ?? 0, path);
  the("#opened .tree", HTMLElement).focus();
}

export function connectMessages() {
  filterBox.addEventListener("input", () =>
    listAround(0).then(() => listing?.rows[0] && openMessage(listing.rows[0].position), unlessStopped),
  );
  /** @param {number} direction */
  const step = (direction) => {
    if (!listing) return;
    const at = listing.rows.findIndex((row) => row.position === place.position) + direction;
    const position = listing.rows[at]?.position ?? (direction < 0 ? listing.previous : listing.next);
    if (position !== null) openMessage(position);
  };
  onKeys(byId("rows"), { ArrowUp: () => step(-1), ArrowDown: () => step(1) });
}
