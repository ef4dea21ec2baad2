// The page's data, as the Rust files beside this folder write it, and a cell's history unpacked.

/**
 * The position of a value among the shared parts.
 * @template T
 * @typedef {number & { of?: T }} Id
 */
/** @typedef {"barred" | "conditional" | "unknown" | "allowed"} Outcome */
/** @typedef {Outcome | "restricted" | "spared"} Rank */
/** @typedef {[outcome: Outcome, words: string]} Answer */
/** @typedef {[depth: number, name: string, value: string | null, remark: string | null, step: number, length: number]} FieldData */
/** @typedef {[length: number, step: number, framing: string | null]} SegmentData */
/**
 * @typedef {object} Message
 * @property {string} title
 * @property {string} channel
 * @property {string} hex
 * @property {Id<FieldData>[]} fields
 * @property {Id<SegmentData>[]} segments
 * @property {{ start: number, end: number }[]} withheld
 */
/**
 * @typedef {object} Check
 * @property {string} status
 * @property {string} result
 * @property {[words: string, path: string][]} fields
 * @property {string | null} given
 * @property {string | null} caveat
 * @property {string} clause
 */
/**
 * @typedef {object} Reasoning
 * @property {string} reason
 * @property {string} network
 * @property {Id<Check>[]} steps
 * @property {string | null} lifts
 * @property {string[]} needs
 * @property {string[]} missing
 */
/** @typedef {[attempt: string, answer: Id<Answer>, reasoning: Id<Reasoning> | null, sources: Id<number[]>]} Verdict */
/** @typedef {{ kind: "followed" | "away" | "violation", trigger: string, verdicts: Verdict[] }} Change */
/** @typedef {[message: Id<Message> | null, frame: number]} Source */
/** @typedef {{ attempts: string[], rows: [Outcome, string[], string][], missing: string[] }} Table */
/**
 * @typedef {object} CellData
 * @property {number} number
 * @property {string} name
 * @property {Rank} rank
 * @property {string} brief
 * @property {string[]} attempts
 * @property {[ms: number, frames: number | null, change: Id<Change>, sources: Id<Source[]>][]} moments
 * @property {[moment: number, table: Id<Table>][]} tables
 * @property {Id<Table> | null} table
 */
/**
 * A request of the device, or an answer of the network.
 * @typedef {object} Said
 * @property {"request" | "refusal" | "accept"} kind
 * @property {string} word
 * @property {string} procedure
 * @property {string} message
 * @property {string | null} reason
 * @property {string} place
 * @property {string[]} details
 */
/** @typedef {[ms: number, frame: number, cell: number, said: Id<Said>]} Exchange */
/**
 * The time from one moment of a cell to its next.
 * @typedef {object} Slot
 * @property {number} index
 * @property {number} start In milliseconds.
 * @property {number} end
 * @property {number | null} frame The frame that began it.
 * @property {Change} change
 * @property {Id<Source[]>} sources
 * @property {Ruling[]} rulings The verdict in force for each of the cell's attempts.
 * @property {Outcome | null} worst Null while the cell is not followed.
 */
/**
 * A verdict, and the slot at whose start it was given.
 * @typedef {{ verdict: Verdict, slot: Slot } | undefined} Ruling
 */

/**
 * @typedef {object} Data
 * @property {number} last When the input ends, in milliseconds.
 * @property {number} end When the last timer or bar ends, if that is later.
 * @property {boolean} isLimited Whether only some attempts were asked about.
 * @property {CellData[]} cells
 * @property {Exchange[]} exchanges
 * @property {unknown[]} parts
 */

/** @type {Data} */
export const data = JSON.parse(document.getElementById("data")?.textContent ?? "");

/** When the first cell was heard. */
export const beginning = data.cells.reduce((least, cell) => Math.min(least, cell.moments[0][0]), data.end);

/** Whether any time passes. If not, frames stand in for times. */
export const isTimed = data.end > beginning;

/** A time that is at least this long after the last message counts from there. */
export const LONG_AFTER = 120_000;

/** @type {Outcome[]} */
export const WORST_FIRST = ["barred", "conditional", "unknown", "allowed"];

/**
 * @template T
 * @param {Id<T>} id
 * @returns {T}
 */
export function part(id) {
  return /** @type {T} */ (data.parts[id]);
}

/**
 * @param {Outcome | null} a
 * @param {Outcome | null} b
 */
export function worse(a, b) {
  return a === null || (b !== null && WORST_FIRST.indexOf(b) < WORST_FIRST.indexOf(a)) ? b : a;
}

/** @param {Outcome | null} outcome */
export function restricts(outcome) {
  return outcome === "barred" || outcome === "conditional";
}

/**
 * A cell's slots, from when it was first followed to when it was last.
 * @param {CellData} cell
 */
export function slotsOf(cell) {
  /** @type {Slot[]} */
  const slots = [];
  let [start, frame] = [0, 0];
  for (const [ms, frames, changeId, sources] of cell.moments) {
    start += ms;
    frame += frames ?? 0;
    const [change, before] = [part(changeId), slots.at(-1)];
    /** @type {Slot} */
    const slot = {
      index: slots.length,
      start,
      end: data.end,
      frame: frames === null ? null : frame,
      change,
      sources,
      rulings: before?.rulings.slice() ?? cell.attempts.map(() => undefined),
      worst: null,
    };
    for (const verdict of change.kind === "violation" ? [] : change.verdicts) {
      slot.rulings[cell.attempts.indexOf(verdict[0])] = { verdict, slot };
    }
    for (const ruling of change.kind === "away" ? [] : slot.rulings) {
      if (ruling) slot.worst = worse(slot.worst, part(ruling.verdict[1])[0]);
    }
    if (before) before.end = start;
    slots.push(slot);
  }
  while (slots.length > 1 && slots.at(-1)?.change.kind === "away") slots.pop();
  return slots;
}

/**
 * What a strip shows in a slot. Row -1 is that of the violations.
 * @param {Slot | undefined} slot
 * @param {number} row
 * @returns {Ruling}
 */
export function rulingAt(slot, row) {
  if (!slot || slot.change.kind === "away") return undefined;
  if (row >= 0) return slot.rulings[row];
  const [verdict] = slot.change.verdicts;
  return slot.change.kind === "violation" ? { verdict, slot } : undefined;
}

/**
 * The first and last slot of the unbroken period in which a row has the answer that it has at `index`.
 * @param {Slot[]} slots
 * @param {number} row
 * @param {number} index
 */
export function stretchAt(slots, row, index) {
  const answer = rulingAt(slots[index], row)?.verdict[1];
  /** @param {number} other */
  const goesOn = (other) =>
    row >= 0 && other in slots && rulingAt(slots[other], row)?.verdict[1] === answer;
  let [first, last] = [index, index];
  while (goesOn(first - 1)) first--;
  while (goesOn(last + 1)) last++;
  return { first, last };
}

/** @param {number} ms */
export function seconds(ms) {
  return `${ms / 1000}\u00a0s`;
}

/**
 * A moment: `92 s`, or `+30 min` if it is long after the last message.
 * @param {number} ms
 */
export function moment(ms) {
  const after = ms - data.last;
  if (after < LONG_AFTER) return seconds(ms);
  const [length, unit] = after < 7_000_000 ? [60_000, "min"] : [3_600_000, "h"];
  return `+${Math.round((after / length) * 10) / 10}\u00a0${unit}`;
}

/**
 * When a slot begins: `92 s`, or `frame 5` if there are no times.
 * @param {Slot} slot
 */
export function when(slot) {
  return isTimed ? moment(slot.start) : `frame\u00a0${slot.frame}`;
}

/**
 * The time that some slots cover.
 * @param {Slot} first
 * @param {Slot} last
 */
export function period(first, last) {
  if (!isTimed) return `from ${when(first)}`;
  return first.start === last.end ? `at ${when(first)}` : `${when(first)} to ${moment(last.end)}`;
}
