// The report: the page that `cellbar timeline --html` writes, in a frame that is as tall as it is.

import { button, element, fill } from "../../../src/render/html/script/dom.js";
import { byId } from "./elements.js";
import { acceptDrops } from "./input.js";

/** Makes the report part of this page. The file that is saved is without it. */
const EMBEDDED = "html { overflow: hidden } body { max-width: none; padding: 1rem 4px 4px } footer { display: none }";

/** @typedef {{ frame: number, channel: string, path: string }} Citation */

let reportText = "";

/**
 * Shows a report. The one before stays until it is drawn, so that nothing flickers as the user types.
 * @param {string} text
 * @param {(citation: Citation) => void} inspect Opens a message that the report cites.
 */
export async function showReport(text, inspect) {
  const frame = element("iframe", { title: "Report", class: "loading" });
  frame.srcdoc = reportText = text;
  byId("report").append(frame);
  await new Promise((resolve) => frame.addEventListener("load", resolve, { once: true }));
  const inner = frame.contentDocument;
  if (!inner || text !== reportText) return frame.remove();

  inner.head.append(element("style", {}, EMBEDDED));
  const fit = () => (frame.style.height = `${Math.ceil(inner.body.getBoundingClientRect().height)}px`);
  fit();
  new ResizeObserver(() => requestAnimationFrame(fit)).observe(inner.body);
  byId("report").querySelectorAll("iframe:not(.loading)").forEach((old) => old.remove());
  frame.classList.remove("loading");

  acceptDrops(inner);
  inner.addEventListener("cited", (event) => {
    const { target, detail } = /** @type {CustomEvent<Citation>} */ (event);
    /** @type {Element} */ (target).after(button("Change it in the inspector", () => inspect(detail)));
  });
  // The inspector shows the answer too, so that a change and its effect are in view together.
  const sentences = [...inner.querySelectorAll("h1, #verdict")].map((sentence) => sentence.textContent).join(" ");
  byId("headline").className = [...inner.querySelectorAll(".answer")].at(-1)?.className ?? "";
  fill(byId("headline"), sentences);
  fill(byId("spoken"), sentences);
}

export function saveReport() {
  const address = URL.createObjectURL(new Blob([reportText], { type: "text/html" }));
  element("a", { href: address, download: "cellbar-report.html" }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}
