// Changing the field that is picked in the inspector.

import { button, element, fill } from "../../../src/render/html/script/dom.js";
import { form } from "./device.js";
import { byId, the } from "./elements.js";
import { STOPPED, engine } from "./engine.js";
import { changes } from "./input.js";
/** @import { Inspection, Line } from "./types.js" */

const editor = the("#editor", HTMLFormElement);

/**
 * Files a message's new hex, or with `null` takes its change back, and has the input judged again.
 * @param {Inspection} message
 * @param {string | null} hex
 */
function change({ key }, hex) {
  if (hex === null || key.endsWith(` ${hex}`)) changes.delete(key);
  else changes.set(key, hex);
  form.dispatchEvent(new Event("input"));
}

/**
 * A field's control, what to call it, and what makes the message's new hex of its value.
 * @param {Inspection} message
 * @param {Line} field
 */
function controlFor({ channel, hex, error }, { name, path, value, control }) {
  if (error !== null) {
    /** @param {string} typed */
    const octets = async (typed) => {
      const digits = typed.replace(/\s/g, "").toLowerCase();
      if (!/^([0-9a-f]{2})+$/.test(digits)) throw "expected pairs of hex digits";
      return digits;
    };
    return { label: "Change the hex", input: element("input", { value: hex }), encode: octets };
  }
  /** @param {string} typed */
  const encode = (typed) => engine.call("changeField", channel, hex, path, typed);
  const label = `Change ${name}`;
  if (control.kind === "choice") {
    const input = element("select", {}, ...control.options.map((word) => new Option(word, word, false, word === value)));
    input.addEventListener("change", () => editor.requestSubmit());
    return { label, input, encode };
  }
  if (control.kind === "text") {
    return { label, input: element("input", { value: value === "(empty)" ? "" : (value ?? "") }), encode };
  }
  return { label: `${label} as JSON`, input: element("textarea", { rows: 10, wrap: "off" }), encode };
}

/**
 * Shows the control for a field. If the editor has the focus, it keeps it.
 * @param {Inspection} message
 * @param {Line} field
 */
export function showEditor(message, field) {
  const hadFocus = editor.contains(document.activeElement);
  const { label, input, encode } = controlFor(message, field);
  const fault = element("p", { class: "fault", role: "alert" });
  /** @param {unknown} why */
  const tell = (why) => why === STOPPED || fill(fault, String(why));
  const apply = !(input instanceof HTMLSelectElement) && element("button", {}, "Apply");
  editor.onsubmit = (event) => {
    event.preventDefault();
    fill(fault);
    encode(input.value).then((hex) => change(message, hex), tell);
  };
  const showControl = () => fill(editor, element("label", {}, element("span", {}, label), input), apply, fault);
  if (!(input instanceof HTMLTextAreaElement)) {
    showControl();
    return hadFocus && input.focus({ preventScroll: true });
  }
  // JSON takes much room, so it shows only when it is asked for.
  const showJson = () =>
    engine.call("fieldJson", message.channel, message.hex, field.path).then((json) => {
      input.value = json;
      showControl();
      input.setSelectionRange(0, 0);
      input.focus();
    }, tell);
  const hint = element("span", { class: "about" }, "Pick a value to change it. JSON can also add or remove fields.");
  const opener = button(label, showJson);
  fill(editor, opener, hint, fault);
  return hadFocus && opener.focus({ preventScroll: true });
}

/**
 * Shows a message's hex, with the digits marked that differ from the input's.
 * @param {Inspection} message
 */
export function showHex(message) {
  const { channel, hex, key, isChanged, copies } = message;
  const before = key.split(" ")[1];
  const octets = (hex.match(/../g) ?? []).map((octet, at) =>
    octet === before.slice(2 * at, 2 * at + 2) ? octet : element("mark", {}, octet),
  );
  const code = element("code", {}, `${channel} `, ...octets);
  const copy = button("Copy", () => {
    getSelection()?.selectAllChildren(code);
    // Where the clipboard is out of reach, the text is left selected.
    navigator.clipboard?.writeText(code.textContent).then(() => fill(copy, "Copied"), () => {});
  });
  const undo = button("Undo", () => {
    byId("rows").focus();
    change(message, null);
  });
  const heading = element("b", {}, isChanged ? "New hex" : "Hex");
  const scope = isChanged && copies > 1 && element("p", { class: "about" }, `All ${copies} copies of it are changed.`);
  fill(byId("encoded"), element("p", {}, heading, code, isChanged && undo, copy), scope);
}
