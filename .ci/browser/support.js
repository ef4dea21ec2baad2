// What the tests and the screenshot share: making a report, and a browser to look at it.

import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const METER = ["--usim", "examples/meter.toml", "--coverage", "enhanced"];
/** A cell that eases extended access barring step by step, and a device that it bars until 244 s. */
export const CONGESTION = ["examples/congestion.hex", ...METER, "--rsrp", "-102"];

/** A folder that goes when the process ends. */
export const scratch = mkdtempSync(join(tmpdir(), "cellbar-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));
let reports = 0;

/**
 * Runs `cellbar timeline --html` from the top of the repository, and returns the page's address.
 * @param {string} cellbar
 * @param {string[]} options
 */
export function report(cellbar, options) {
  const out = join(scratch, `report-${reports++}.html`);
  const run = spawnSync(resolve(cellbar), ["timeline", ...options, "--html", out], {
    cwd: ROOT,
    stdio: ["ignore", "ignore", "pipe"],
  });
  if (run.status !== 0) throw run.error ?? new Error(`cellbar exits with ${run.status}: ${run.stderr}`);
  return pathToFileURL(out);
}

export function launch() {
  const found = execFileSync("sh", ["-c", 'command -v "${CHROMIUM:-chromium}"'], { encoding: "utf8" });
  return chromium.launch({
    executablePath: found.trim(),
    args: [
      "--disable-gpu",
      "--disable-lcd-text",
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
    ],
  });
}
