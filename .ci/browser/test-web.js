// Tests the web page in headless Chromium: node test-web.js PATH_TO_CELLBAR PATH_TO_SHARED PATH_TO_PAGE

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { colours, control, input, plain, press, startSuite, text } from "./suite.js";
import { ROOT, report } from "./support.js";
/** @import { BrowserContextOptions, Page } from "playwright-core" */

const [cellbar, shared, built] = process.argv.slice(2);
const suite = await startSuite();

/** Waits until the page has answered the latest change. @param {Page} page */
const settled = (page) => page.locator("body[aria-busy=false]").waitFor({ timeout: 120_000 });

/**
 * @param {string} name
 * @param {(page: Page) => Promise<void>} body
 * @param {BrowserContextOptions} settings
 */
const test = (name, body, settings = {}) =>
  suite.test(name, () => pathToFileURL(built), (page) => settled(page).then(() => body(page)), settings);

/** @param {Page} page @param {string | RegExp} name */
const click = (page, name) => control(page, name).click().then(() => settled(page));
/** @param {Page} page @param {string} pasted */
const paste = (page, pasted) => page.locator("#text").fill(pasted).then(() => settled(page));
/** @param {Page} page */
const answer = async (page) => plain((await page.locator("#headline").textContent()) ?? "");
/** @param {Page} page */
const openInspector = (page) => page.getByRole("tab", { name: "Inspector" }).click();

/** Runs an action whose answer takes more than one step, and waits for it. @param {Page} page @param {() => Promise<unknown>} action */
async function andAnswer(page, action) {
  await page.evaluate(() => (document.body.ariaBusy = "true"));
  await action();
  await settled(page);
}

/** @param {Page} page @param {"input" | "card"} kind @param {string} path */
const choose = (page, kind, path) => andAnswer(page, () => page.locator(`#${kind}-file`).setInputFiles(path));

/** The text of the report that the page saves. @param {Page} page */
async function saved(page) {
  const [download] = await Promise.all([page.waitForEvent("download"), control(page, "Save the report").click()]);
  return readFileSync(await download.path(), "utf8");
}

/** A report's answer and every verdict in its data. The command words its advice with flags, so that is left out. @param {string} html */
function verdicts(html) {
  const { cells, exchanges, parts } = JSON.parse(html.split('id="data">')[1].split("</script>")[0]);
  /** @param {any[]} moment */
  const answers = ([ms, frames, change]) => [ms, frames, parts[change].verdicts.map((/** @type {any[]} */ v) => [v[0], parts[v[1]]])];
  return {
    opening: html.slice(html.indexOf("<body>"), html.indexOf("<dl")),
    cells: cells.map((/** @type {any} */ cell) => [cell.name, cell.rank, cell.brief, cell.moments.map(answers)]),
    exchanges: exchanges.map((/** @type {number[]} */ [ms, frame, , said]) => [ms, frame, parts[said]]),
  };
}

/** @param {Page} page @param {string[]} options */
async function assertSameAsCommand(page, options) {
  const expected = verdicts(readFileSync(report(cellbar, options), "utf8"));
  assert.ok(expected.cells.length > 0);
  assert.deepEqual(verdicts(await saved(page)), expected);
}

const CARD = 'hplmn = "001-01"\naccess_classes = [3]\n';
const METER = `${CARD}nas = { eab = true, low_priority = true }\n`;
const SIB1 = "lte-rrc.bcch.dl.sch 40400403000100001018013010ae80";

await test("each example has the command's verdicts", async (page) => {
  const examples = {
    "a barred meter": ["examples/cell.hex", "--usim", input("meter.toml", [METER]), "--rsrp", "-102"],
    "a refused attach": ["examples/refused.hex"],
    "congestion over time": ["examples/congestion.hex", "--usim", input("lte-m.toml", [METER, "device.lte_m = true"]), "--rsrp", "-102"],
    "a 2G cell": ["examples/gsm.hex", "--usim", input("card.toml", [CARD])],
    "a 3G cell": ["examples/umts.hex"],
  };
  assert.deepEqual(await page.locator("#examples button").allInnerTexts(), Object.keys(examples));
  for (const [name, options] of Object.entries(examples)) {
    await click(page, name);
    await assertSameAsCommand(page, options);
  }
  assert.match(await page.frameLocator("iframe").locator("h1").innerText(), /UTRAN cell.*some devices are restricted/);
});

const CAPTURES = ["corpus/captures/gsmtap2-rawip-lte-us-flight.pcapng", "corpus/refusals/lte-us-flight.qmdl"];
if (existsSync(join(shared, CAPTURES[0]))) {
  await test("real captures have the command's verdicts", async (page) => {
    for (const capture of CAPTURES.map((name) => join(shared, name))) {
      await choose(page, "input", capture);
      await assertSameAsCommand(page, [capture]);
    }
  });
} else {
  console.log("skipped the real captures, which need the corpus");
}

await test("a profile fills the form, wherever it is opened, and the form overrides it", async (page) => {
  const profile = join(ROOT, "examples/meter.toml");
  await paste(page, "lte-sib14:4040");
  await page.locator("#input-file").setInputFiles(profile);
  await page.locator("#headline", { hasText: "this device is barred" }).waitFor({ state: "attached" });
  assert.equal(await page.getByLabel("Home network").inputValue(), "001-01");
  await assertSameAsCommand(page, ["lte-sib14:4040", "--usim", profile]);
  await page.getByLabel("extended access barring").uncheck();
  await settled(page);
  await assertSameAsCommand(page, ["lte-sib14:4040", "--usim", profile, "--no-eab"]);
  await choose(page, "card", join(ROOT, "examples/cell.hex"));
  assert.match(await text(page, "#card"), /cell.hex: .*expected a profile/);
});

await test("an AT log can be dropped", async (page) => {
  const log = join(ROOT, "examples/refused.log");
  const dataTransfer = await page.evaluateHandle((contents) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([contents], "modem.log"));
    return transfer;
  }, readFileSync(log, "utf8"));
  await andAnswer(page, () => page.dispatchEvent("body", "drop", { dataTransfer }));
  assert.match(await answer(page), /refused.*EMM cause 15/);
  await assertSameAsCommand(page, [log]);
});

await test("a pasted Wireshark tree has an answer", async (page) => {
  const tree = ["SystemInformationBlockType14-r11", "    eab-Param-r11: eab-Common-r11 (0)", "        eab-Common-r11"];
  const fields = ["eab-Category-r11: a (0)", "eab-BarringBitmap-r11: 1000 [bit length 10, 6 LSB pad bits, 0001 0000  00.. .... decimal value 64]"];
  await paste(page, [...tree, ...fields.map((field) => `            ${field}`)].join("\n"));
  assert.match(await answer(page), /some devices are restricted, by extended access barring/);
  assert.match(await text(page, "#remarks"), /rebuilt from decoded text/);
});

await test("a changed field gives new hex and a new verdict, and can be undone", async (page) => {
  await click(page, "a barred meter");
  const inner = page.frameLocator("iframe");
  await inner.getByRole("button", { name: /^SIB14 eab-PerRSRP/ }).click();
  await inner.getByRole("button", { name: "Change it in the inspector" }).click();
  await andAnswer(page, () => page.getByLabel("Change eab-PerRSRP-r15").selectOption("thresh3"));
  // The hex of thresh3 is that of examples/congestion.hex.
  assert.match(await text(page, "#encoded"), /New hex lte-rrc.bcch.dl.sch 00410240101e0000/);
  assert.doesNotMatch(await answer(page), /extended access barring/);
  assert.match(await saved(page), /pasted text, with 1 message changed/);
  await click(page, "Undo 1 change");
  assert.match(await answer(page), /barred.*extended access barring/);
});

await test("bits, numbers and JSON can be changed, and an illegal value is explained", async (page) => {
  await paste(page, `lte-sib14 4040\n${SIB1}`);
  await openInspector(page);
  /** @param {RegExp} field @param {string} typed */
  const type = async (field, typed) => {
    await page.getByRole("treeitem", { name: field }).click();
    await page.locator("#editor input").fill(typed);
    await press(page, "Enter");
  };
  await andAnswer(page, () => type(/^eab-BarringBitmap/, "0000100000"));
  assert.match(await text(page, "#encoded"), /lte-sib14 4020/);
  await page.getByRole("treeitem").first().click();
  await control(page, "Change SIB14 as JSON").click();
  await page.locator("#editor textarea").fill("{}");
  await andAnswer(page, () => control(page, "Apply").click());
  assert.match(await text(page, "#encoded"), /lte-sib14 00 /);
  await page.getByRole("option", { name: /SIB1 / }).click();
  await type(/^q-RxLevMin/, "5");
  await page.locator("#editor .fault", { hasText: "-70..-22" }).waitFor();
  await andAnswer(page, () => type(/^cellIdentity/, "0x202"));
  assert.match(await text(page, "#encoded"), /40400403000100002028013010ae80/);
});

await test("a NAS message inside RRC can be changed", async (page) => {
  await paste(page, `${SIB1}\nlte-rrc.dl.dcch 0800183a2078`);
  await openInspector(page);
  await page.getByRole("option", { name: /AttachReject/ }).last().click();
  await page.getByRole("treeitem", { name: /^cause/ }).click();
  await page.locator("#editor input").fill("11");
  await andAnswer(page, () => press(page, "Enter"));
  assert.match(await answer(page), /PLMN not allowed \(EMM cause 11\)/);
});

await test("a message that fails opens at its fault, and the rest is still judged", async (page) => {
  await paste(page, `${SIB1}\nlte-mib a87c0\nlte-sib14 40`);
  assert.match(await text(page, "#remarks"), /line 2: odd number.*frame \d \(lte-sib14\).*needs 10 bits/);
  await openInspector(page);
  await page.getByLabel("Filter the messages").fill("failed");
  await page.locator("#opened .fault").waitFor();
  assert.equal(await page.locator("#rows [role=option]").count(), 1);
  assert.equal(await page.locator(".bit").count(), 8);
  assert.match(await text(page, ".tree .picked"), /^eab-Common-r11/);
});

await test("a value that the form cannot take leaves no verdict standing", async (page) => {
  await click(page, "a 2G cell");
  await page.getByLabel("Access class").fill("10");
  await settled(page);
  assert.match(await text(page, "#remarks"), /^Access class: give one of/);
  assert.ok(await page.locator("#result").isHidden());
});

await test("pasted text and file names stay text", async (page) => {
  const markup = "<img src=x onerror=alert(1)><b id=bold>";
  await paste(page, `${markup} 4040\n+CEER: ${markup}\nlte-sib14 ${markup}`);
  await choose(page, "input", input(`${markup}.log`, ["AT+CEER", `+CEER: ${markup}`, "OK"]));
  await openInspector(page);
  assert.ok((await text(page, ".tree")).includes(markup) && (await text(page, "#file")).includes(markup));
  for (const frame of page.frames()) assert.equal(await frame.locator("img, #bold").count(), 0);
});

await test("the keyboard reaches an example, a message and a field, and changes it", async (page) => {
  await page.locator("#text").focus();
  await andAnswer(page, () => press(page, "Tab", "Enter"));
  await page.getByRole("tab", { name: "Report" }).focus();
  await press(page, "ArrowRight", "Tab", "Tab", "Tab", "ArrowDown", "ArrowDown");
  await page.locator("#opened h3", { hasText: "SIB14" }).waitFor();
  await andAnswer(page, () => press(page, "Tab", "End", "Enter", "ArrowDown"));
  assert.match(await text(page, ".tree .picked"), /^eab-PerRSRP-r15: thresh3/);
  assert.equal(await page.locator("#editor select:focus").count(), 1);
});

for (const colorScheme of /** @type {const} */ (["light", "dark"])) {
  /** @param {Page} page */
  const body = async (page) => {
    await click(page, "a refused attach");
    const width = () => document.documentElement.scrollWidth - document.documentElement.clientWidth;
    for (const frame of page.frames()) assert.equal(await frame.evaluate(width), 0);
    await openInspector(page);
    assert.equal(await page.evaluate(width), 0);
    const { page: lightness, contrast } = await colours(page);
    assert.ok(colorScheme === "dark" ? lightness < 0.05 : lightness > 0.8);
    assert.ok(contrast >= 4.5, `contrast ${contrast}`);
  };
  await test(`it fits a phone, and is legible in ${colorScheme} mode`, body, { colorScheme, viewport: { width: 360, height: 700 } });
}

await test("a capture of 50 MB shows progress, leaves the page responsive, and can be stopped", async (page) => {
  const small = input("small.pcapng", []);
  const json = spawnSync(resolve(cellbar), ["decode", "examples/cell.hex", "--format", "json"], { cwd: ROOT }).stdout;
  assert.equal(spawnSync(resolve(cellbar), ["encode", "-", "--pcap", small], { input: json }).status, 0);
  // A pcapng file may have any number of sections.
  const section = readFileSync(small);
  const large = input("large.pcapng", Buffer.alloc(Math.ceil(50e6 / section.length) * section.length, section));
  await page.locator("#input-file").setInputFiles(large);
  await page.locator("#working", { hasText: /Reading: \d\d? %/ }).waitFor();
  await page.getByText("More", { exact: true }).click();
  assert.ok((await page.getByLabel("Core network").isVisible()) && (await page.locator("#working").isVisible()));
  await click(page, "Stop");
  await choose(page, "input", input("medium.pcapng", Buffer.alloc(1000 * section.length, section)));
  await openInspector(page);
  await control(page, "Later").click();
  await page.locator("#pages", { hasText: "201 to 400 of 3,000" }).waitFor();
  await page.getByLabel("Filter the messages").fill("3000");
  await page.locator("#opened h3", { hasText: "SIB14 frame 3000" }).waitFor();
});

// The page is served from this machine, and tries to reach its own server.
/** @type {string[]} */
const served = [];
const server = createServer((request, response) => {
  served.push(String(request.url));
  response.setHeader("Content-Type", "text/html").end(readFileSync(built));
});
await new Promise((ready) => server.listen(0, "127.0.0.1", () => ready(null)));
const hosted = new URL(`http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}/`);
await suite.test("it works on a static host, and its policy lets nothing out", () => hosted, async (page) => {
  await settled(page);
  await click(page, "a refused attach");
  assert.match(await answer(page), /refused/);
  page.removeAllListeners("console").removeAllListeners("request");
  /** @param {string} address */
  const send = (address) => fetch(address, { mode: "no-cors" }).then(() => "sent", () => "refused");
  const senders = [...page.frames(), ...page.workers()];
  assert.equal(senders.length, 3);
  for (const sender of senders) assert.equal(await /** @type {Page} */ (/** @type {unknown} */ (sender)).evaluate(send, `${hosted}out`), "refused");
  assert.deepEqual(served, ["/"]);
});
server.close();

await suite.finish();
