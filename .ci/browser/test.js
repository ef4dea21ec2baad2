// Tests the report in headless Chromium: node test.js PATH_TO_CELLBAR PATH_TO_SHARED

import assert from "node:assert/strict";
import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { colours, control, input, plain, press, startSuite, text } from "./suite.js";
import { CONGESTION, METER, ROOT, report } from "./support.js";
/** @import { BrowserContextOptions, Page } from "playwright-core" */

const [cellbar, shared] = process.argv.slice(2);
const suite = await startSuite();

/**
 * Runs `body` on the report that `timeline` writes with these options.
 * @param {string} name
 * @param {string[]} options
 * @param {(page: Page, file: URL) => Promise<void>} body
 * @param {BrowserContextOptions} settings
 */
const test = (name, options, body, settings = {}) => suite.test(name, () => report(cellbar, options), body, settings);

/** @param {Page} page @param {string} selector */
const labels = async (page, selector) =>
  (await page.locator(selector).evaluateAll((all) => all.map((one) => one.ariaLabel ?? ""))).map(plain);
/** @param {Page} page */
const selected = async (page) => (await labels(page, ".stretch[aria-pressed=true]")).join();
/** @param {Page} page @param {string} mark */
const bits = async (page, mark) => (await page.locator(`.bit.${mark}`).allTextContents()).join("");

/** @param {Page} page */
async function openSib14(page) {
  await control(page, /^attach: barred.*184/).click();
  await control(page, /^SIB14 eab-PerRSRP/).click();
}

const EXAMPLE = readFileSync(join(ROOT, "examples/congestion.hex"), "utf8").split("\n");
const MESSAGES = EXAMPLE.filter((line) => line.startsWith("@")).map((line) => line.replace(/^\S+\s+/, ""));
const [SIB1, SIB2, THRESH0, , , , , , THRESH3] = MESSAGES;
/** SIB1 of cell 0x202. */
const OTHER_SIB1 = SIB1.replace("0000101", "0000202");
const ATTACH = [...METER, "--rsrp", "-102", "--attempt", "attach"];

await test("a strip has each stretch, labelled and wide enough to click", CONGESTION, async (page) => {
  assert.deepEqual(await labels(page, "[aria-label^='attach:']"), [
    "attach: unknown, at 0 s",
    "attach: barred (eab), 0 s to 90 s",
    "attach: unknown, 90 s to 92 s",
    "attach: barred (eab), 92 s to 182 s",
    "attach: unknown, 182 s to 184 s",
    "attach: barred (eab), 184 s to 244 s",
    "attach: unknown, 244 s to 246 s",
    "attach: allowed, 246 s to 250 s",
  ]);
  const widths = await page.locator(".stretch").evaluateAll((all) => all.map((one) => one.clientWidth));
  assert.ok(Math.min(...widths) >= 16);
  assert.ok(Math.abs(widths[1] / widths[5] - 90 / 60) < 0.05);
});

await test("a click on a stretch shows its reasoning, and who is barred then", CONGESTION, async (page) => {
  await control(page, /^mo-data: unknown, 90/).click();
  assert.match(await text(page, ".reasoning"), /mo-data.*frame 4, Paging.*has not been read again/);
  await control(page, /^attach: barred.*184/).click();
  assert.match(await text(page, ".reasoning"), /-102 dBm is below -99 dBm.*TS 36.331 5.3.3.12.*Lifts when/);
  assert.match(await text(page, ".who-is-barred"), /at 184 s.*with EAB 0-9.*thresh2/);
  await control(page, "Show as last heard").click();
  assert.match(await text(page, ".who-is-barred"), /Nobody is barred/);
});

await test("a refinement gives a stretch a second reasoning", CONGESTION, async (page) => {
  await control(page, /^emergency: allowed/).click();
  assert.doesNotMatch(await text(page, ".reasoning"), /Missing/);
  await control(page, "Earlier reasoning").click();
  assert.match(await text(page, ".reasoning"), /Missing.*SIB2/);
});

await test("a cited field opens its message, picked in the tree and in the bits", CONGESTION, async (page) => {
  await openSib14(page);
  assert.match(await text(page, ".message h4"), /SIB14 frame 7/);
  assert.match(await text(page, ".tree .picked"), /^eab-PerRSRP-r15: thresh2/);
  assert.equal(await bits(page, "picked"), "10");
  const all = (await page.locator(".bit").allTextContents()).join("");
  assert.equal(all, 0x00410240101c0000n.toString(2).padStart(64, "0"));
  const [tree, pane] = await Promise.all([".tree", ".bits"].map((part) => page.locator(part).boundingBox()));
  assert.ok(tree && pane && tree.y === pane.y && tree.x + tree.width <= pane.x);
  await control(page, /^SIB2 rsrp-Thresholds/).click();
  assert.match(await text(page, ".message h4"), /SIB2 frame 2/);
  assert.equal(await bits(page, "picked"), (42).toString(2).padStart(7, "0"));
});

await test("the tree and the bits highlight each other", CONGESTION, async (page) => {
  await control(page, /^SIB1 cellBarred/).click();
  const identity = page.getByRole("treeitem", { name: /^cellIdentity/ });
  await identity.hover();
  assert.equal(await bits(page, "hovered"), (0x101).toString(2).padStart(28, "0"));
  await page.locator(".bit.picked").hover();
  assert.match(await text(page, ".tree .hovered"), /^cellBarred/);
  await identity.click();
  assert.equal((await bits(page, "picked")).length, 28);
  await page.locator(".bit").first().click();
  assert.equal(await text(page, ".tree .picked"), "message");
  assert.equal(await text(page, ".status"), "bit 0 message: choice index");
});

await test("a field that is absent opens at its parent", CONGESTION, async (page) => {
  await control(page, /^attach: allowed/).click();
  await control(page, /^SIB14 .* absent$/).click();
  assert.match(await text(page, ".status"), /sib14-v1130, in which eab-Param-r11 is absent/);
});

await test("the keyboard reaches a stretch, a field and its bits, and comes back", CONGESTION, async (page) => {
  await press(page, "Tab", "Tab", "ArrowRight");
  assert.equal(await selected(page), "attach: unknown, 90 s to 92 s");
  await press(page, "End", "ArrowLeft", "ArrowLeft", "ArrowDown");
  assert.deepEqual(await labels(page, ":focus"), ["mo-signalling: barred (eab), 184 s to 244 s"]);
  await press(page, "Tab", "Tab", "Enter");
  assert.match(await text(page, ".tree .picked"), /^cellBarred/);
  await press(page, "ArrowUp");
  assert.match(await text(page, ".tree .picked"), /^cellIdentity/);
  await press(page, "Tab", "ArrowLeft");
  assert.match(await text(page, ".tree .picked"), /^trackingAreaCode/);
  await press(page, "Escape");
  assert.equal(await page.locator(".message").count(), 0);
  assert.match(await text(page, ":focus"), /^SIB1 cellBarred/);
});

await test("a violation is marked and explained", ["examples/congestion.hex", ...METER, "--rsrp", "-110"], async (page) => {
  await control(page, /^attach: unknown/).click();
  await control(page, /^violation: RRCConnectionRequest.*250/).click();
  assert.match(await text(page, ".reasoning"), /sent while barred \(eab\).*frame 10.*below -107 dBm/);
});

for (const colorScheme of /** @type {const} */ (["light", "dark"])) {
  /** @param {Page} page */
  const body = async (page) => {
    await openSib14(page);
    const { page: lightness, contrast } = await colours(page);
    assert.ok(colorScheme === "dark" ? lightness < 0.05 : lightness > 0.8);
    assert.ok(contrast >= 4.5, `contrast ${contrast}`);
  };
  await test(`all text is legible in ${colorScheme} mode`, CONGESTION, body, { colorScheme });
}

await test("verdicts differ in symbol and in pattern", CONGESTION, async (page) => {
  const patterns = await page
    .locator(".legend .badge")
    .evaluateAll((all) => all.map((one) => getComputedStyle(one).backgroundImage));
  assert.equal(new Set(patterns).size, 4);
  assert.equal(new Set(await page.locator(".legend .symbol").allTextContents()).size, 4);
  assert.equal(await page.locator(".stretch .symbol:visible").count(), await page.locator(".stretch").count());
});

await test("a narrow screen needs no scrolling sideways", CONGESTION, async (page) => {
  await openSib14(page);
  await page.setViewportSize({ width: 320, height: 640 });
  await page.waitForFunction(() => document.documentElement.scrollWidth === 320);
  assert.equal(await selected(page), "attach: barred (eab), 184 s to 244 s");
});

await test(
  "without JavaScript the summary and its scope still show",
  CONGESTION,
  async (page) => assert.match(await text(page, "body"), /was barred.*congestion.hex.*need JavaScript/),
  { javaScriptEnabled: false },
);

await test("a single message has a strip and a reasoning", ["lte-sib14:4040", ...ATTACH], async (page) => {
  assert.equal(await selected(page), "attach: barred (eab), from frame 1");
  await control(page, /BarringBitmap/).click();
  assert.equal(await bits(page, "picked"), "0001000000");
});

await test("without times, frames order the stretches", [input("untimed.hex", MESSAGES), ...ATTACH], async (page) => {
  const all = await labels(page, ".stretch");
  assert.deepEqual([all.length, all.at(-1)], [8, "attach: allowed, from frame 9"]);
});

const VISITS = [`@0 ${OTHER_SIB1}`, `@10 ${SIB1}`, THRESH0, `@20 ${OTHER_SIB1}`, `@50 ${SIB1}`, `@55 ${OTHER_SIB1}`];
await test("a strip covers only the time in which its cell was followed", [input("visits.hex", [...VISITS, `@99 ${SIB2}`]), ...ATTACH], async (page) => {
  assert.deepEqual(await labels(page, ".cell:has(.barred.stretch) .stretch"), [
    "attach: unknown, at 10 s",
    "attach: barred (eab), 10 s to 20 s",
    "attach: barred (eab), 50 s to 55 s",
  ]);
  await control(page, /^attach: barred.*10/).click();
  await press(page, "ArrowRight");
  assert.deepEqual(await labels(page, ":focus"), ["attach: barred (eab), 50 s to 55 s"]);
});

const REFUSED = readFileSync(join(ROOT, "examples/refused.hex"), "utf8").split("\n");
await test("requests and answers are listed, and marked apart from the stretches", ["examples/refused.hex", ...ATTACH], async (page) => {
  assert.match(await text(page, ".signalling"), /request 2 s.*refused 2.4 s, frame 4 attach: no suitable cells.*request.*attached 40 s/);
  const cell = ".cell:has(.barred.stretch)";
  assert.match((await labels(page, `${cell} .mark`)).join("|"), /^request, attach, at 2 s, frame 3\|refused, attach: no suitable/);
  assert.equal((await labels(page, `${cell} .stretch`)).at(-1), "attach: barred (forbidden-area), 2.4 s to 38 s");
});

await test("a bar of a day leaves most of the strip to the input", [input("day.hex", REFUSED.slice(0, 7)), ...ATTACH], async (page) => {
  assert.match((await labels(page, ".stretch")).join("|"), /allowed, 0 s to 2.4 s\|attach: barred.*2.4 s to \+.*\+24 h/);
  const [first, all] = await Promise.all([".stretch", ".axis"].map((part) => page.locator(part).first().boundingBox()));
  assert.ok(first && all && first.width > all.width / 2);
});

const HOSTILE = `</script><script>alert(1)</script><!--<img src=x onerror="alert('2')">&amp;{{x}}.hex`;
await test("a hostile file name stays text", [input(HOSTILE, EXAMPLE), ...ATTACH], async (page) => {
  assert.ok((await text(page, "#scope")).includes(HOSTILE));
  assert.equal(await page.locator("img, script").count(), 2);
  assert.equal(await page.locator(".stretch").count(), 8);
});

const FLIGHT = join(shared, "corpus/captures/gsmtap2-rawip-lte-us-flight.pcapng");
if (existsSync(FLIGHT)) {
  await test("a drive test lists restricted cells first, and open ones on a line each", [FLIGHT], async (page) => {
    assert.match((await page.locator("summary .badge").allInnerTexts()).map((words) => words[0]).join(""), /^✕+✓{100,}$/);
    assert.equal(await page.locator(".strips").count(), 1);
    const last = page.locator(".cell").last();
    assert.ok(((await last.boundingBox())?.height ?? Infinity) < 32);
    await last.locator("summary").press("Enter");
    assert.match(await last.locator(".who-is-barred").innerText(), /Nobody is barred/);
  });
} else {
  console.log("skipped the drive test, which needs the corpus");
}

// The verdict flips with every frame, ten times a second, and frame n comes at n / 10 s.
const flips = Array.from({ length: 99_998 }, (_, n) => `@${(n + 3) / 10} ${n % 2 ? THRESH3 : THRESH0}`);
await test("100,000 flipping frames stay small and quick", [input("flips.hex", [SIB1, SIB2, ...flips]), ...ATTACH], async (page, file) => {
  const [{ size }, load] = [statSync(file), await page.evaluate(() => performance.getEntriesByType("navigation")[0].duration)];
  console.log(`        ${size} octets, loaded in ${Math.round(load)} ms`);
  assert.ok(size < 2e6);
  assert.ok((await page.locator("*").count()) < 1000);
  assert.match(await text(page, ".notice"), /tables only for the first changes/);
  await page.getByLabel("Go to second").fill("7777.7");
  await press(page, "Enter");
  assert.equal(await selected(page), "attach: barred (eab), 7777.7 s to 7777.8 s");
  await control(page, /^SIB14 eab-PerRSRP/).click();
  assert.match(await text(page, ".message h4"), /frame 77777 /);
  await control(page, "Next restriction").click();
  assert.equal(await selected(page), "attach: barred (eab), 7777.9 s to 7778 s");
  await page.locator(".stretch[aria-pressed=true]").press("End");
  assert.deepEqual(await labels(page, ":focus"), ["attach: allowed, at 10000 s"]);
});

await suite.finish();
