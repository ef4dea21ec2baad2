// The device's requests and the network's answers: a list of all, and marks above a cell's strips.

import { data, isTimed, part, seconds } from "./data.js";
import { badge, button, element, fill, grid, symbol } from "./dom.js";
/** @import { Exchange, Slot } from "./data.js" */

/** How many more the list shows at a time. */
const LISTED = 200;
/** Up to this many, the list starts open. */
const SHORT_LIST = 8;

/** @param {Exchange} exchange */
function occasion([ms, frame]) {
  return isTimed && data.last > 0 ? `${seconds(ms)}, frame\u00a0${frame}` : `frame\u00a0${frame}`;
}

/** @param {Exchange} exchange */
function exchangeRow(exchange) {
  const { kind, word, procedure, message, reason, place, details } = part(exchange[3]);
  // With few exchanges, the top of the page has said all of this.
  const effects = data.exchanges.length > SHORT_LIST && details.length > 0 && element("span", { class: "given" }, details.join(" "));
  const what = reason === null ? procedure : `${procedure}: ${reason}`;
  return [[badge(kind, word)], [occasion(exchange)], [what, element("small", {}, ` · ${message}`), effects], [place]];
}

/** The list of all requests and answers. */
export function signallingList() {
  const { exchanges } = data;
  const counts = ["request", "refusal", "accept"].flatMap((name) => {
    const count = exchanges.filter(([, , , said]) => part(said).kind === name).length;
    return count > 0 ? [`${count} ${name}${count > 1 ? "s" : ""}`] : [];
  });
  const body = element("div", { class: "body" });
  /** @param {number} shown */
  const show = (shown) => {
    const rows = exchanges.slice(0, shown).map(exchangeRow);
    const more = button(`Show more (${exchanges.length - shown} to go)`, () => {
      show(shown + LISTED);
      body.querySelector("button")?.focus({ preventScroll: true });
    });
    fill(body, grid("exchanges", ["Event", "When", "What", "Where"], rows), shown < exchanges.length && more);
  };
  const brief = element("span", { class: "brief" }, counts.join(" · "));
  const summary = element("summary", {}, element("b", {}, "Requests and answers"), brief);
  const details = element("details", { class: "list signalling" }, summary, body);
  details.open = exchanges.length <= SHORT_LIST;
  show(LISTED);
  return details;
}

/**
 * A row of marks for the exchanges that fall in the `shown` slots, each at its time within its slot's column.
 * @param {string} name
 * @param {Exchange[]} exchanges
 * @param {Slot[]} slots All of the cell's.
 * @param {Slot[]} shown
 */
export function marks(name, exchanges, slots, shown) {
  const columns = shown.map(() => element("span", { class: "marks" }));
  const taken = new Set();
  let index = 0;
  for (const exchange of exchanges) {
    const [ms, frame, , said] = exchange;
    /** @param {Slot | undefined} slot */
    const hasBegun = (slot) => slot && (slot.start < ms || (slot.start === ms && (slot.frame ?? 0) <= frame));
    while (hasBegun(slots[index + 1])) index++;
    const [slot, { kind, word, procedure, reason }] = [slots[index], part(said)];
    const length = Math.min(slot.end, data.last) - slot.start;
    const percent = length > 0 ? Math.round(Math.max(0, Math.min((ms - slot.start) / length, 1)) * 100) : 0;
    // Marks that would hide each other are drawn once.
    const place = `${index} ${percent} ${kind}`;
    if (taken.has(place)) continue;
    taken.add(place);
    const title = `${word}, ${procedure}${reason === null ? "" : `: ${reason}`}, at ${occasion(exchange)}`;
    const attributes = { class: `mark ink ${kind}`, role: "img", title, "aria-label": title, style: `--at:${percent}%` };
    columns[index - shown[0].index]?.append(element("span", attributes, symbol(kind)));
  }
  const lane = element("div", { class: "lane" }, ...columns);
  return element("div", { class: "strip" }, element("span", { class: "name about" }, name), lane);
}
