// The form that describes the device, and the profile or card dump that may fill it.

import { button, element, fill } from "../../../src/render/html/script/dom.js";
import { byId, the } from "./elements.js";
import { engine } from "./engine.js";
/** @import { Card, Question } from "./types.js" */

export const form = the("#question", HTMLFormElement);

/** The profile that the form overrides. @type {Card | null} */
let card = null;

/** @param {string} name */
const box = (name) => the(`input[name=${name}]`, HTMLInputElement);
/** @param {string} name */
const menu = (name) => the(`select[name=${name}]`, HTMLSelectElement);

/** @param {Record<string, string[]>} vocabulary */
export function offer(vocabulary) {
  for (const [name, words] of Object.entries(vocabulary)) menu(name).append(...words.map((word) => new Option(word)));
}

/**
 * A box that is not ticked says nothing, unless it overrides a profile.
 * @param {string} name
 */
function setting(name) {
  const { checked, indeterminate } = box(name);
  return indeterminate || (card === null && !checked) ? null : checked;
}

/**
 * What the form asks. It throws a sentence if the signal level is not legal.
 * @returns {Question}
 */
export function question() {
  const rsrp = box("rsrp");
  if (!rsrp.validity.valid) throw `RSRP: give a number from ${rsrp.min} to ${rsrp.max}`;
  return {
    channel: menu("channel").value,
    profile: card?.profile ?? null,
    home: box("home").value,
    classes: box("classes").value,
    eab: setting("eab"),
    lowPriority: setting("lowPriority"),
    lteM: box("lteM").checked,
    rsrp: rsrp.value === "" ? null : rsrp.valueAsNumber,
    attempt: menu("attempt").value,
    plmn: box("plmn").value,
    coverage: menu("coverage").value,
    core: menu("core").value,
    broadcastOnly: box("broadcastOnly").checked,
  };
}

/**
 * Empties the form, and then fills it. A box that is named is ticked.
 * @param {URLSearchParams} values
 */
export function describe(values) {
  useCard(null, "");
  for (const select of form.querySelectorAll("select")) select.selectedIndex = 0;
  for (const input of byId("device").querySelectorAll("input")) {
    if (input.type === "checkbox") input.checked = values.has(input.name);
    else input.value = values.get(input.name) ?? "";
  }
}

/**
 * @param {Card | null} read
 * @param {string} name
 */
function useCard(read, name) {
  card = read;
  box("home").value = read?.home ?? "";
  box("classes").value = read?.classes?.join(", ") ?? "";
  for (const flag of /** @type {const} */ (["eab", "lowPriority", "lteM"])) {
    Object.assign(box(flag), { checked: read?.[flag] === true, indeterminate: read?.[flag] === null });
  }
  if (!read) return fill(byId("card"));
  const remove = button("Remove", () => {
    useCard(null, "");
    byId("open-card").focus();
    form.dispatchEvent(new Event("input"));
  });
  const notes = read.notes.map((note) => element("p", { class: "about" }, note));
  fill(byId("card"), element("p", {}, element("b", {}, name), remove), ...notes);
}

/**
 * Fills the form from a profile or a card dump. It is rejected with a sentence if the file is neither.
 * @param {Blob} file
 * @param {string} name
 */
export async function openCard(file, name) {
  useCard(await engine.call("readCard", file), name);
}

/** @param {File} file */
export async function openCardOrSayWhy(file) {
  try {
    await openCard(file, file.name);
  } catch (why) {
    if (typeof why !== "string") return;
    useCard(null, "");
    fill(byId("card"), element("p", { class: "fault" }, `${file.name}: ${why}`));
  }
  form.dispatchEvent(new Event("input"));
}
