// Why a stretch has its verdict: the checks, with the fields that they cite.

import { isTimed, part, period, restricts, rulingAt, stretchAt, when } from "./data.js";
import { badge, button, element, fill, grid } from "./dom.js";
import { showMessage } from "./message.js";
/** @import { Reasoning, Slot, Source } from "./data.js" */

/**
 * A cited field, which opens its message in `host`.
 * @param {HTMLElement} host
 * @param {[string, string]} field
 * @param {Source} source
 * @param {Slot} slot
 */
function citation(host, [words, path], [message, frame], slot) {
  if (message === null) {
    const why = ` (frame ${frame || slot.frame}, left out of this page)`;
    return element("span", { class: "field" }, words, element("small", {}, why));
  }
  const close = () => {
    fill(host);
    opener.setAttribute("aria-expanded", "false");
    opener.focus();
  };
  const open = () => {
    host.parentElement?.querySelector("[aria-expanded=true]")?.setAttribute("aria-expanded", "false");
    opener.setAttribute("aria-expanded", "true");
    showMessage(host, { message: part(message), frame: frame || slot.frame, path }, close);
  };
  const opener = button(words, open, { class: "field", "aria-expanded": "false" });
  return opener;
}

/**
 * The checks, what follows from them, and the place for a message.
 * @param {Reasoning} reasoning
 * @param {number[]} positions For each cited field in turn, its place among the slot's sources.
 * @param {Slot} slot
 */
function checks({ steps, lifts, needs, missing }, positions, slot) {
  const host = element("div");
  const sources = positions.map((position) => part(slot.sources)[position]);
  let cited = 0;
  const rows = steps.map(part).map(({ status, result, fields, given, caveat, clause }) => [
    [badge(status, status === "conditional" ? "draw" : status)],
    [result, caveat !== null && element("small", {}, ` [${caveat}]`)],
    [
      ...fields.map((field) => citation(host, field, sources[cited++], slot)),
      given !== null && element("span", { class: "given" }, given),
    ],
    [clause],
  ]);
  const after = [
    ...(lifts === null ? [] : [`Lifts when ${lifts}.`]),
    ...needs,
    ...(missing.length > 0 ? [`Missing, and could bar it: ${missing.join(", ")}.`] : []),
  ];
  return [
    rows.length > 0 && grid("steps", ["Result", "Finding", "Grounds", "Clause"], rows),
    after.length > 0 && element("p", { class: "after" }, after.join(" ")),
    host,
  ];
}

/**
 * Shows in `host` the reasoning that holds for one row in one slot.
 * @param {HTMLElement} host
 * @param {Slot[]} slots
 * @param {number} row
 * @param {number} index
 * @param {(index: number) => void} select Moves to another slot of the row.
 */
export function showReasoning(host, slots, row, index, select) {
  const ruling = rulingAt(slots[index], row);
  if (!ruling) return fill(host);
  const { slot, verdict } = ruling;
  const [attempt, answer, reasoningId, positions] = verdict;
  const [outcome, words] = part(answer);
  const reasoning = reasoningId === null ? null : part(reasoningId);
  const { first, last } = stretchAt(slots, row, index);

  // Within a stretch the reasoning changes when a message that was missing arrives.
  const versions = slots
    .slice(first, last + 1)
    .filter((other) => other.index === first || rulingAt(other, row)?.slot === other);
  const version = versions.findLastIndex((other) => other.index <= index);
  /** @param {string} text @param {number} step */
  const stepper = (text, step) => {
    const move = () => {
      select(versions[version + step].index);
      const buttons = [...host.querySelectorAll("button[data-step]")];
      const next = buttons.find((other) => other.textContent === text) ?? buttons[0];
      if (next instanceof HTMLElement) next.focus();
    };
    return version + step in versions && button(text, move, { "data-step": step });
  };

  const reason = reasoning && `${restricts(outcome) ? "," : ":"} ${reasoning.reason}`;
  const title =
    row < 0
      ? [badge("violation"), ` ${slot.change.trigger}, sent while ${words}`]
      : [badge(outcome), ` ${attempt}${reason ?? ""}`];
  const occasion = [isTimed && slot.frame !== null && `frame ${slot.frame}`, row >= 0 && slot.change.trigger]
    .filter(Boolean)
    .join(", ");
  const about = [
    row >= 0 && period(slots[first], slots[last]),
    `judged ${row < 0 ? `as ${attempt} ` : ""}at ${when(slot)}${occasion && ` (${occasion})`}`,
    reasoning?.network,
  ];
  const head = element(
    "header",
    {},
    element("h3", {}, ...title),
    element("p", { class: "about" }, about.filter(Boolean).join(" · ")),
    stepper("Earlier reasoning", -1),
    stepper("Later reasoning", 1),
  );

  const absent = `This reasoning is left out to keep the page small. A check at ${slot.start / 1000} s gives it.`;
  const body = reasoning ? checks(reasoning, part(positions), slot) : [element("p", { class: "notice" }, absent)];
  fill(host, head, ...body);
}
