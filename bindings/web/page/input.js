// Where the messages come from: the text box, a file, or an example.

import { element, fill } from "../../../src/render/html/script/dom.js";
import { describe, form, openCard, openCardOrSayWhy } from "./device.js";
import { byId, the } from "./elements.js";

/** A text file up to this size may be a profile, which is tried when it comes together with another file. */
const SMALL_FILE = 1 << 20;

const textBox = the("#text", HTMLTextAreaElement);

/** The file that stands in place of the text box. @type {File | null} */
let inputFile = null;

/** The new hex of each message that was changed in the inspector, by its key. @type {Map<string, string>} */
export const changes = new Map();

/** The input, unless there is none. */
export function currentInput() {
  if (inputFile) return { blob: inputFile, name: inputFile.name };
  return textBox.value.trim() === "" ? null : { blob: new Blob([textBox.value]), name: "pasted text" };
}

/** @param {number} octets */
const size = (octets) => (octets < 1e6 ? `${Math.ceil(octets / 1e3)} kB` : `${(octets / 1e6).toFixed(1)} MB`);

/**
 * Makes a file the input, or with `null` the text box.
 * @param {File | null} file
 */
function useFile(file) {
  inputFile = file;
  changes.clear();
  textBox.hidden = file !== null;
  byId("file").hidden = file === null;
  if (file) fill(byId("file"), element("b", {}, file.name), element("span", { class: "about" }, size(file.size)));
  form.dispatchEvent(new Event("input"));
}

/** The file that was the input before the present one. @type {File | null} */
let fileBefore = null;

/**
 * If a file that holds no message is a profile or a card dump, it fills the form and the input before it returns.
 * @returns {Promise<boolean>}
 */
export async function takeInputForCard() {
  const file = inputFile;
  const isCard = file !== null && (await openCard(file, file.name).then(() => true, () => false));
  if (isCard && file === inputFile) useFile(fileBefore === file ? null : fileBefore);
  return isCard;
}

/** @param {File[]} files */
async function openFiles(files) {
  const [largest, ...others] = files.toSorted((a, b) => b.size - a.size);
  if (others.length > 1 || others[0]?.size > SMALL_FILE) {
    const advice = "Drop one input at a time, with at most one profile or card dump.";
    return fill(byId("remarks"), element("p", { class: "fault", role: "alert" }, advice));
  }
  // Of two files, the smaller is tried as the card first.
  let input = largest;
  if (others[0] && !(await openCard(others[0], others[0].name).then(() => true, () => false))) {
    await openCardOrSayWhy(largest);
    input = others[0];
  }
  fileBefore = inputFile;
  useFile(input);
}

/**
 * @param {string} name The two elements are `open-NAME` and `NAME-file`.
 * @param {(file: File) => void} open
 */
function connectChooser(name, open) {
  const chooser = the(`#${name}-file`, HTMLInputElement);
  byId(`open-${name}`).addEventListener("click", () => chooser.click());
  chooser.addEventListener("input", (event) => event.stopPropagation());
  chooser.addEventListener("change", () => {
    const [file] = chooser.files ?? [];
    chooser.value = "";
    if (file) open(file);
  });
}

/** Files can be dropped anywhere in `target`, which is the page or the report in it. @param {Document} target */
export function acceptDrops(target) {
  /** @param {DragEvent} event */
  const zone = (event) => (byId("device").contains(/** @type {Node} */ (event.target)) ? "device" : "input");
  /** @param {string | null} active */
  const mark = (active) => ["input", "device"].forEach((id) => byId(id).classList.toggle("dropping", id === active));
  target.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    mark(zone(event));
  });
  target.addEventListener("dragleave", () => mark(null));
  target.addEventListener("drop", (event) => {
    mark(null);
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0) return;
    event.preventDefault();
    if (zone(event) === "device" && files.length === 1) openCardOrSayWhy(files[0]);
    else openFiles(files);
  });
}

export function connectInput() {
  connectChooser("input", (file) => openFiles([file]));
  connectChooser("card", openCardOrSayWhy);
  acceptDrops(document);
  textBox.addEventListener("input", () => changes.clear());
  byId("clear").addEventListener("click", () => {
    textBox.value = "";
    useFile(null);
    textBox.focus();
  });
  for (const example of byId("examples").querySelectorAll("button")) {
    example.addEventListener("click", () => {
      textBox.value = byId(`example-${example.dataset.example}`).textContent;
      describe(new URLSearchParams(example.dataset.form));
      useFile(null);
    });
  }
}
