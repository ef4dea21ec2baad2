// Makes docs/report.png and docs/web.png: node .ci/browser/screenshot.js PATH_TO_CELLBAR PATH_TO_WEB_PAGE
// It needs what `run` installs, and pngquant.

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT, launch, report } from "./support.js";

const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1216, height: 600 } });

/** @param {string} name */
async function save(name) {
  await page.mouse.move(0, 0);
  const input = await page.screenshot({ fullPage: true });
  execFileSync("pngquant", ["--force", "--nofs", "--output", join(ROOT, "docs", name), "-"], { input });
}

await page.goto(report(process.argv[2], ["examples/congestion.hex", "--usim", "examples/meter.toml", "--rsrp", "-102"]).href);
await page.getByRole("button", { name: /^attach: barred.*184/ }).click();
await page.getByRole("button", { name: /eab-PerRSRP/ }).last().click();
await save("report.png");

await page.goto(pathToFileURL(process.argv[3]).href);
await page.locator("body[aria-busy=false]").waitFor();
await page.getByRole("button", { name: "a barred meter" }).click();
await page.getByRole("tab", { name: "Inspector" }).click();
await page.locator("#rows").getByRole("option", { name: "SIB14" }).click();
await page.getByRole("treeitem", { name: /^eab-PerRSRP/ }).click();
await save("web.png");
await browser.close();
