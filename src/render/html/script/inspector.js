// A message's tree and its bits side by side, each highlighting the other. The report and the web page
// share this.

import { element, fill, onKeys } from "./dom.js";

/** @typedef {{ depth: number, name: string, value: string | null, remark: string | null, path: string, start: number, end: number }} Field */
/** @typedef {{ start: number, end: number, field: number, framing: string | null }} Segment */
/**
 * @typedef {object} Decoded
 * @property {string} hex
 * @property {Field[]} fields In wire order, the whole message first.
 * @property {Segment[]} segments
 * @property {{ start: number, end: number }[]} withheld The bits that are not shown.
 */

/** How many messages have been opened, which keeps their elements' ids apart. */
let opened = 0;

/**
 * How far each field is indented. In a chain of `nonCriticalExtension`, each stands under the one before.
 * @param {Field[]} fields
 */
function indentsOf(fields) {
  /** @type {{ indent: number, isLink: boolean }[]} */
  const above = [];
  return fields.map(({ depth, name }) => {
    const [parent, isLink] = [above[depth - 1], /(^n|N)onCriticalExtensions?$/.test(name)];
    above[depth] = { indent: parent ? parent.indent + (isLink && parent.isLink ? 0 : 1) : 0, isLink };
    return above[depth].indent;
  });
}

/**
 * @param {Field} field
 * @param {number} indent
 * @param {string} id
 */
function fieldRow({ depth, name, value, remark }, indent, id) {
  return element(
    "div",
    { id, role: "treeitem", "aria-level": depth + 1, style: `--depth:${indent}` },
    name,
    value !== null && ": ",
    value !== null && element("b", {}, value),
    remark !== null && element("i", {}, ` ${remark}`),
  );
}

/**
 * An element for each bit, and the octets that hold them.
 * @param {Decoded} message
 */
function bitsOf({ hex, withheld, segments }) {
  /** @param {number} start @param {number} end */
  const isWithheld = (start, end) => withheld.some((span) => span.start < end && start < span.end);
  const bits = segments.flatMap(({ start, end, framing }, index) =>
    Array.from({ length: end - start }, (_, offset) => {
      const at = start + offset;
      const digit = String((parseInt(hex[at >> 2], 16) >> (3 - (at % 4))) & 1);
      const kind = `bit ${framing === null ? "value" : "framing"} ${index % 2 ? "odd" : "even"}`;
      return element("span", { class: kind, "data-segment": index }, isWithheld(at, at + 1) ? "·" : digit);
    }),
  );
  const octets = document.createDocumentFragment();
  for (let at = 0; at < bits.length; at += 8) {
    const digits = isWithheld(at, at + 8) ? "··" : hex.slice(at / 4, at / 4 + 2);
    const caption = element("small", {}, digits);
    octets.append(element("div", { class: "octet" }, caption, ...bits.slice(at, at + 8)));
  }
  return { bits, octets };
}

/**
 * Scrolls a pane, and not the page, until it shows `target`.
 * @param {HTMLElement} pane
 * @param {HTMLElement | undefined} target
 */
function reveal(pane, target) {
  if (!target) return;
  const [outer, inner] = [pane.getBoundingClientRect(), target.getBoundingClientRect()];
  if (inner.top >= outer.top && inner.bottom <= outer.bottom) return;
  pane.scrollTop += inner.top - outer.top - (outer.height - inner.height) / 2;
}

/** @param {{ start: number, end: number }} span */
function bitRange({ start, end }) {
  if (end - start > 1) return `bits ${start} to ${end - 1}`;
  return end > start ? `bit ${start}` : "no bits";
}

/**
 * Makes the two panes, and the line that says what is picked. `onPick` gets the position of each field picked.
 * @param {Decoded} message
 * @param {(field: number) => void} onPick
 */
export function inspector(message, onPick = () => {}) {
  const { fields, segments } = message;
  const [indents, prefix] = [indentsOf(fields), `m${opened++}-`];
  const rows = fields.map((field, index) => fieldRow(field, indents[index], prefix + index));
  const { bits, octets } = bitsOf(message);
  const tree = element("div", { class: "tree", role: "tree", tabindex: 0, "aria-label": "Fields" });
  rows.forEach((row) => tree.append(row));
  const label = "Bits; the arrow keys go through them";
  const pane = element("div", { class: "bits", role: "group", tabindex: 0, "aria-label": label }, octets);
  const status = element("p", { class: "status", "aria-live": "polite" });
  const picked = { field: 0, segment: 0 };
  /** @type {Record<string, HTMLElement[]>} */
  const marked = { picked: [], hovered: [] };

  /** @param {string} mark @param {Segment | null} segment */
  function highlight(mark, segment) {
    marked[mark].forEach((old) => old.classList.remove(mark));
    marked[mark] = segment ? [rows[segment.field], ...bits.slice(segment.start, segment.end)] : [];
    marked[mark].forEach((now) => now.classList.add(mark));
  }

  /** @param {number} field @returns {Segment} */
  const whole = (field) => ({ ...fields[field], field, framing: null });

  /** @param {Segment} segment @param {string} aside */
  function pick(segment, aside = "") {
    const [row, field] = [rows[segment.field], fields[segment.field]];
    rows[picked.field].removeAttribute("aria-selected");
    row.setAttribute("aria-selected", "true");
    tree.setAttribute("aria-activedescendant", row.id);
    picked.field = segment.field;
    picked.segment = segments.findLastIndex(({ start }) => start <= segment.start);
    highlight("picked", segment);
    const value = field.value === null ? "" : ` = ${field.value}`;
    const purpose = segment.framing === null ? value : `: ${segment.framing}`;
    fill(status, element("b", {}, bitRange(segment)), ` ${field.path || field.name}${purpose}${aside}`);
    reveal(tree, row);
    reveal(pane, bits[segment.start]);
    onPick(segment.field);
  }

  /** @param {Event} event */
  function under({ target }) {
    if (!(target instanceof HTMLElement)) return null;
    const row = target.closest("[role=treeitem]");
    if (row) return whole(Number(row.id.slice(prefix.length)));
    return target.dataset.segment ? segments[Number(target.dataset.segment)] : null;
  }

  /** @param {number} index */
  const pickField = (index) => index in fields && pick(whole(index));
  /** @param {number} index */
  const pickSegment = (index) => index in segments && pick(segments[index]);
  const parent = () =>
    fields.findLastIndex(({ depth }, at) => at < picked.field && depth < fields[picked.field].depth);
  onKeys(tree, {
    ArrowUp: () => pickField(picked.field - 1),
    ArrowDown: () => pickField(picked.field + 1),
    ArrowLeft: () => pickField(parent()),
    Home: () => pickField(0),
    End: () => pickField(fields.length - 1),
  });
  onKeys(pane, {
    ArrowLeft: () => pickSegment(picked.segment - 1),
    ArrowRight: () => pickSegment(picked.segment + 1),
    Home: () => pickSegment(0),
    End: () => pickSegment(segments.length - 1),
  });
  const panes = element("div", { class: "panes" }, tree, pane);
  panes.addEventListener("click", (event) => {
    const segment = under(event);
    if (segment) pick(segment);
  });
  panes.addEventListener("mouseover", (event) => highlight("hovered", under(event)));
  panes.addEventListener("mouseleave", () => highlight("hovered", null));

  /**
   * Picks the field at `path`, or the nearest one if it is absent.
   * @param {string} path
   */
  function pickPath(path) {
    const nearest = fields.findLastIndex(
      (field) => field.path === "" || `${path}.`.startsWith(`${field.path}.`) || path.startsWith(`${field.path}[`),
    );
    const rest = path.slice(fields[nearest].path.length).replace(/^\./, "");
    pick(whole(nearest), rest && `, in which ${rest} is absent`);
  }
  return { panes, tree, status, pickPath };
}
