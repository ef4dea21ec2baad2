// Makes docs/report.png: node .ci/browser/screenshot.js PATH_TO_CELLBAR
// It needs what `run` installs, and pngquant.

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { CONGESTION, ROOT, launch, report } from "./support.js";

const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1216, height: 600 } });
await page.goto(report(process.argv[2], CONGESTION).href);
await page.getByRole("button", { name: /^attach: barred.*184/ }).click();
await page.getByRole("button", { name: /eab-PerRSRP/ }).last().click();
await page.mouse.move(0, 0);
const input = await page.screenshot({ fullPage: true });
await browser.close();
execFileSync("pngquant", ["--force", "--nofs", "--output", join(ROOT, "docs/report.png"), "-"], { input });
