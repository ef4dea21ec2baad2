// Finding the page's elements.

/**
 * The element that `selector` picks, which must be of this `kind`.
 * @template {Element} Kind
 * @param {string} selector
 * @param {new () => Kind} kind
 */
export function the(selector, kind) {
  const found = document.querySelector(selector);
  if (found instanceof kind) return found;
  throw new Error(`the page has no ${selector}`);
}

/** @param {string} id */
export const byId = (id) => the(`#${id}`, HTMLElement);

/**
 * `1 message`, `1,200 messages`.
 * @param {number} number
 * @param {string} noun
 */
export const counted = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
