// A message that a reasoning cites.

import { part } from "./data.js";
import { button, element, fill, onKeys } from "./dom.js";
import { inspector } from "./inspector.js";
/** @import { Message } from "./data.js" */
/** @import { Field, Segment } from "./inspector.js" */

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
 * Shows a message in `host`, with the field at `path` picked, or the nearest one if it is absent.
 * @param {HTMLElement} host
 * @param {{ message: Message, frame: number | null, path: string }} cited
 * @param {() => void} close
 */
export function showMessage(host, { message, frame, path }, close) {
  const decoded = { ...message, fields: fieldsOf(message), segments: segmentsOf(message) };
  const { panes, tree, status, pickPath } = inspector(decoded);
  const title = element("h4", {}, message.title, element("small", {}, ` frame ${frame} · ${message.channel}`));
  const head = element("header", {}, title, button("Close", close));
  const view = element("section", { class: "message", "aria-label": "Message" }, head, panes, status);
  onKeys(view, { Escape: close });
  fill(host, view);
  pickPath(path);
  tree.focus({ preventScroll: true });
  view.scrollIntoView({ block: "nearest" });
  // A page that embeds the report can offer more for this message.
  title.dispatchEvent(new CustomEvent("cited", { bubbles: true, detail: { frame, channel: message.channel, path } }));
}
