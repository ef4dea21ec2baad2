// Making elements. Text only ever becomes text nodes, so nothing in the data can be markup.

/** @typedef {Node | string | null | false | undefined} Child */

/** What tells verdicts apart without colour. @type {Record<string, string>} */
export const SYMBOLS = {
  allowed: "✓",
  ok: "✓",
  barred: "✕",
  conditional: "%",
  restricted: "%",
  unknown: "?",
  violation: "!",
  request: "↑",
  refusal: "✕",
  accept: "✓",
};

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number>} attributes
 * @param {...Child} children
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  fill(made, ...children);
  return made;
}

/**
 * Replaces an element's contents.
 * @param {Element} parent
 * @param {...Child} children
 */
export function fill(parent, ...children) {
  parent.replaceChildren(...children.flatMap((child) => (child ? [child] : [])));
}

/**
 * @param {string} text
 * @param {() => void} action
 * @param {Record<string, string | number>} attributes
 */
export function button(text, action, attributes = {}) {
  const made = element("button", { type: "button", ...attributes }, text);
  made.addEventListener("click", action);
  return made;
}

/** @param {string} kind */
export function symbol(kind) {
  return element("span", { class: "symbol", "aria-hidden": "true" }, SYMBOLS[kind] ?? "·");
}

/**
 * A verdict's symbol and words, on its colour and pattern.
 * @param {string} kind
 * @param {string} words
 */
export function badge(kind, words = kind) {
  return element("span", { class: `badge ink ${kind}` }, symbol(kind), words);
}

/**
 * A table whose rows turn into blocks on a narrow screen.
 * @param {string} name
 * @param {string[]} headings
 * @param {Child[][][]} rows
 */
export function grid(name, headings, rows) {
  const heads = headings.map((heading) => element("th", { scope: "col" }, heading));
  const lines = rows.map((row) =>
    element("tr", {}, ...row.map((cell, at) => element("td", { "data-name": headings[at] }, ...cell))),
  );
  const head = element("thead", {}, element("tr", {}, ...heads));
  return element("table", { class: name }, head, element("tbody", {}, ...lines));
}

/**
 * Runs the action of the key that is pressed in `target`, if it has one.
 * @param {HTMLElement} target
 * @param {Record<string, () => void>} actions
 */
export function onKeys(target, actions) {
  target.addEventListener("keydown", (event) => {
    if (!Object.hasOwn(actions, event.key) || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    actions[event.key]();
  });
}
