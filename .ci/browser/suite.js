// What the tests of the report and of the web page share.

import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { launch, scratch } from "./support.js";
/** @import { BrowserContextOptions, Page } from "playwright-core" */

export async function startSuite() {
  const browser = await launch();
  const score = { passed: 0, failed: 0 };

  /**
   * Opens a page and runs `body` on it. Any request, dialog or line on the console fails the test.
   * `$ONLY` picks the tests whose names match it.
   * @param {string} name
   * @param {() => URL} address
   * @param {(page: Page, file: URL) => Promise<void>} body
   * @param {BrowserContextOptions} settings
   */
  async function test(name, address, body, settings = {}) {
    if (!new RegExp(process.env.ONLY ?? "").test(name)) return;
    const page = await browser.newPage({ viewport: { width: 1200, height: 800 }, ...settings });
    try {
      const file = address();
      /** @type {string[]} */
      const incidents = [];
      // A blob is something that the page has made itself.
      page.on("request", (it) => it.url() === file.href || it.url().startsWith("blob:") || incidents.push(it.url()));
      page.on("console", (line) => incidents.push(line.text()));
      page.on("pageerror", (error) => incidents.push(String(error.stack)));
      page.on("dialog", (dialog) => dialog.dismiss().then(() => incidents.push("a dialog")));
      await page.goto(file.href);
      await body(page, file);
      assert.deepEqual(incidents, []);
      score.passed++;
      console.log(`ok      ${name}`);
    } catch (error) {
      score.failed++;
      console.log(`FAILED  ${name}\n${error instanceof Error ? error.stack : error}`);
    }
    await page.close();
  }

  async function finish() {
    await browser.close();
    console.log(`${score.passed} passed, ${score.failed} failed`);
    process.exitCode = score.failed > 0 ? 1 : 0;
  }
  return { test, finish };
}

/** @param {string} name @param {string[] | Buffer} lines */
export function input(name, lines) {
  const path = join(scratch, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, Array.isArray(lines) ? lines.join("\n") : lines);
  return path;
}

/** @param {string} words */
export const plain = (words) => words.replace(/\s+/g, " ");
/** @param {Page} page @param {string} selector */
export const text = async (page, selector) => plain((await page.locator(selector).allInnerTexts()).join(" "));
/** @param {Page} page @param {string | RegExp} name */
export const control = (page, name) => page.getByRole("button", { name }).first();
/** @param {Page} page @param {string[]} keys */
export async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

/**
 * The lightness of the page, and the least contrast of any text with its background (WCAG 2).
 * @param {Page} page
 */
export function colours(page) {
  return page.evaluate(() => {
    /** @param {string} colour */
    const luminance = (colour) => {
      const levels = (colour.match(/[\d.]+/g) ?? []).map((level) => Number(level) / 255);
      const [r, g, b] = levels.map((level) => (level < 0.04045 ? level / 12.92 : ((level + 0.055) / 1.055) ** 2.4));
      return 0.2126 * r + 0.7152 * g + 0.0722 * b;
    };
    /** @param {Element} node @returns {number} */
    const behind = (node) => {
      const colour = getComputedStyle(node).backgroundColor;
      return colour.startsWith("rgba") && node.parentElement ? behind(node.parentElement) : luminance(colour);
    };
    const contrasts = [...document.body.querySelectorAll("*")]
      .filter((node) => node.checkVisibility() && [...node.childNodes].some((child) => child instanceof Text))
      .map((node) => [luminance(getComputedStyle(node).color) + 0.05, behind(node) + 0.05])
      .map(([a, b]) => Math.max(a / b, b / a));
    return { page: behind(document.body), contrast: Math.min(...contrasts) };
  });
}
