// The worker, which runs the library so that the page stays responsive. It answers each call in turn.

/** @import { Calls, Reply } from "../types.js" */

/** How many octets of a file are read at a time. */
const PIECE = 1 << 18;

/** @type {wasm_bindgen.Analysis | undefined} */
let analysis;

/** @param {Reply} message */
const reply = (message) => postMessage(message);

/**
 * Hands a file to the library piece by piece, so that it is never in memory whole.
 * @param {Blob} file
 */
function source(file) {
  let [piece, offset] = [new Uint8Array(), 0];
  /** @param {Uint8Array} buffer */
  const fill = (buffer) => {
    if (piece.length === 0 && offset < file.size) {
      reply({ progress: offset / file.size });
      piece = new Uint8Array(new FileReaderSync().readAsArrayBuffer(file.slice(offset, offset + PIECE)));
      offset += PIECE;
    }
    const taken = piece.subarray(0, buffer.length);
    buffer.set(taken);
    piece = piece.subarray(taken.length);
    return taken.length;
  };
  return { fill };
}

/** @type {Calls} */
const calls = {
  start: (module) => void (/** @type {any} */ (wasm_bindgen).initSync({ module })),
  vocabulary: () => JSON.parse(wasm_bindgen.vocabulary()),
  readCard: (file) => JSON.parse(wasm_bindgen.readCard(source(file))),
  fieldJson: wasm_bindgen.fieldJson,
  changeField: wasm_bindgen.changeField,
  analyse(input, name, question, changes) {
    analysis?.free();
    analysis = undefined;
    analysis = new wasm_bindgen.Analysis(source(input), name, JSON.stringify(question), JSON.stringify(changes));
    return JSON.parse(analysis.outcome());
  },
  list: (filter, from, count) => JSON.parse(analysis?.list(filter, from, count) ?? "null"),
  find: (frame, channel) => analysis?.find(frame, channel),
  inspect: (position) => JSON.parse(analysis?.inspect(position) ?? "null"),
};

/** @param {MessageEvent<[keyof Calls, ...unknown[]]>} event */
onmessage = ({ data: [name, ...values] }) => {
  try {
    reply({ result: Reflect.apply(calls[name], calls, values) });
  } catch (error) {
    // The library's own errors are text. After any other, such as a lack of memory, its state is in doubt.
    reply({ error: String(error), hasCrashed: typeof error !== "string" });
  }
};
