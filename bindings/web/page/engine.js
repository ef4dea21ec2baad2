// The page's side of the worker.

import { byId } from "./elements.js";
/** @import { Calls, Reply } from "./types.js" */

/** What a call is rejected with when the worker was stopped before it answered. */
export const STOPPED = Symbol("stopped");

const workerScript = URL.createObjectURL(new Blob([byId("worker").textContent], { type: "text/javascript" }));
const packedModule = Uint8Array.from(atob(byId("module").textContent), (letter) => letter.charCodeAt(0));
const wasmModule = await new Response(
  new Blob([packedModule]).stream().pipeThrough(new DecompressionStream("gzip")),
).arrayBuffer();

class Engine {
  /** @type {Worker | undefined} */
  worker;
  /** The calls that wait for an answer, the oldest first. @type {{ resolve(result: any): void, reject(why: unknown): void }[]} */
  waiting = [];
  /** Gets the share of a file that has been read. @type {(share: number) => void} */
  onProgress = () => {};

  /**
   * It is rejected with a sentence for the user, or with `STOPPED`.
   * @template {keyof Calls} Name
   * @param {Name} name
   * @param {Parameters<Calls[Name]>} values
   * @returns {Promise<ReturnType<Calls[Name]>>}
   */
  call(name, ...values) {
    const worker = this.worker ?? this.start();
    worker.postMessage([name, ...values]);
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  /** Ends the work at once. The next call starts a new worker. */
  stop() {
    this.worker?.terminate();
    this.worker = undefined;
    this.waiting.splice(0).forEach(({ reject }) => reject(STOPPED));
  }

  start() {
    const worker = (this.worker = new Worker(workerScript));
    worker.onmessage = ({ data }) => worker === this.worker && this.receive(data);
    worker.onerror = () => this.receive({ error: "the browser did not start its worker", hasCrashed: true });
    // If this fails, so does the call after it, which tells the user.
    this.call("start", wasmModule).catch(() => {});
    return worker;
  }

  /** @param {Reply} reply */
  receive(reply) {
    if ("progress" in reply) return this.onProgress(reply.progress);
    if ("result" in reply) return this.waiting.shift()?.resolve(reply.result);
    if (!reply.hasCrashed) return this.waiting.shift()?.reject(reply.error);
    this.waiting.splice(0).forEach(({ reject }) => reject(`cellbar could not go on: ${reply.error}`));
    this.stop();
  }
}

export const engine = new Engine();

/**
 * For a call whose answer is of no use once the worker is stopped.
 * @param {unknown} why
 */
export function unlessStopped(why) {
  if (why !== STOPPED) throw why;
}
