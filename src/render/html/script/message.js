// One message: its tree and its bits side by side, each highlighting the other.

import { part } from "./data.js";
import { button, element, fill, onKeys } from "./dom.js";
/** @import { Message } from "./data.js" */

/** @typedef {{ depth: number, name: string, value: string | null, remark: string | null, path: string, start: number, end: number }} Field */
/** @typedef {{ start: number, end: number, field: number, framing: string | null }} Segment */

/** How many messages have been opened, which keeps their elements' ids apart. */
let opened = 0;

/**
 * @param {Message} message
 * @returns {Field[]}
 */
function fieldsOf(message) {
  /** @type {string[]} */
  const paths = [];
  let start = 0;
  return message.fields.map(part).map(([depth, name, value, remark, step, length]) => {
    start += step;
    const joint = depth > 1 && !name.startsWith("[") ? "." : "";
    paths[depth] = depth === 0 ? "" : paths[depth - 1] + joint + name;
    return { depth, name, value, remark, path: paths[depth], start, end: start + length };
  });
}

/**
 * @param {Message} message
 * @returns {Segment[]}
 */
function segmentsOf(message) {
  let [end, field] = [0, 0];
  return message.segments.map(part).map(([length, step, framing]) => {
    end += length;
    field += step;
    return { start: end - length, end, field, framing };
  });
}

/**
 * @param {Field} field
 * @param {string} id
 */
function fieldRow({ depth, name, value, remark }, id) {
  return element(
    "div",
    { id, role: "treeitem", "aria-level": depth + 1, style: `--depth:${depth}` },
    name,
    value !== null && ": ",
    value !== null && element("b", {}, value),
    remark !== null && element("i", {}, ` ${remark}`),
  );
}

/**
 * An element for each bit, and the octets that hold them.
 * @param {Message} message
 * @param {Segment[]} segments
 */
function bitsOf({ hex, withheld }, segments) {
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
 * Shows a message in `host`, with the field at `path` picked, or the nearest one if it is absent.
 * @param {HTMLElement} host
 * @param {{ message: Message, frame: number | null, path: string }} cited
 * @param {() => void} close
 */
export function showMessage(host, { message, frame, path }, close) {
  const [fields, segments, prefix] = [fieldsOf(message), segmentsOf(message), `m${opened++}-`];
  const rows = fields.map((field, index) => fieldRow(field, prefix + index));
  const { bits, octets } = bitsOf(message, segments);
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

  const title = element("h4", {}, message.title, element("small", {}, ` frame ${frame} · ${message.channel}`));
  const head = element("header", {}, title, button("Close", close));
  const view = element("section", { class: "message", "aria-label": "Message" }, head, panes, status);
  onKeys(view, { Escape: close });
  fill(host, view);
  const nearest = fields.findLastIndex(
    (field) => field.path === "" || `${path}.`.startsWith(`${field.path}.`) || path.startsWith(`${field.path}[`),
  );
  const rest = path.slice(fields[nearest].path.length).replace(/^\./, "");
  pick(whole(nearest), rest && `, in which ${rest} is absent`);
  tree.focus({ preventScroll: true });
  view.scrollIntoView({ block: "nearest" });
}
