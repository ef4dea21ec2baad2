// A cell's time strips. All rows share one column for each slot. A column's width follows its
// duration but has a minimum, and a history with more slots than fit is shown a window at a time.
// The time after the last message, which may be a day, is not to scale.

import { data, isTimed, moment, part, period, restricts, rulingAt, when } from "./data.js";
import { button, element, fill, onKeys, symbol } from "./dom.js";
import { marks } from "./signalling.js";
/** @import { CellData, Slot } from "./data.js" */

/** The narrowest column, in pixels. */
const NARROWEST = 18;
/** The least share of the window for a slot that holds a final answer: the last, and those after the input. */
const LAST_SHARE = 0.11;

/** @typedef {{ row: number, first: number, last: number, node: HTMLElement }} Stretch */

export class Strips {
  /**
   * @param {CellData} cell
   * @param {Slot[]} slots
   * @param {(row: number, index: number) => void} onSelect
   */
  constructor(cell, slots, onSelect) {
    this.cell = cell;
    this.slots = slots;
    this.onSelect = onSelect;
    this.hasViolations = slots.some((slot) => slot.change.kind === "violation");
    const exchanges = data.exchanges.filter(([, , number]) => number === cell.number);
    this.requests = exchanges.filter(([, , , said]) => part(said).kind === "request");
    this.answers = exchanges.filter(([, , , said]) => part(said).kind !== "request");
    /** The selected row and slot. */
    this.row = 0;
    this.index = 0;
    /** The window: its first slot, and how many fit. */
    this.from = 0;
    this.size = 0;
    /** @type {Stretch[]} */
    this.stretches = [];
    this.axis = element("div", { class: "lane axis", "aria-hidden": "true" });
    this.rows = element("div", { class: "rows", role: "group", "aria-label": "Time strips" });
    this.range = element("span", { class: "about", "aria-live": "polite" });
    this.pager = this.makePager();
    this.node = element("div", { class: "strips" }, this.rows, this.pager);
    onKeys(this.rows, {
      ArrowLeft: () => this.step(-1),
      ArrowRight: () => this.step(1),
      ArrowUp: () => this.climb(-1),
      ArrowDown: () => this.climb(1),
      Home: () => this.seek(this.row, 0, 1),
      End: () => this.seek(this.row, slots.length - 1, -1),
      PageUp: () => this.turn(-1),
      PageDown: () => this.turn(1),
    });
    new ResizeObserver(() => requestAnimationFrame(() => this.fit())).observe(this.node);
  }

  /**
   * Selects a row's stretch at a slot, and moves the window there if need be.
   * @param {number} row
   * @param {number} index
   */
  select(row, index) {
    [this.row, this.index] = [row, index];
    if (this.size === 0) this.fit();
    else if (index < this.from || index >= this.from + this.size) this.draw();
    else this.mark();
    this.onSelect(row, index);
  }

  /** Fits the window and the axis's labels to the width at hand. */
  fit() {
    if (this.node.clientWidth === 0) return;
    if (this.size === 0) fill(this.rows, element("div", { class: "strip" }, element("span"), this.axis));
    const size = Math.max(4, Math.floor(this.axis.clientWidth / NARROWEST));
    if (size === this.size) return this.thin();
    this.size = size;
    this.draw();
  }

  /** Draws the window that holds the selected slot. */
  draw() {
    const { cell, slots, size } = this;
    const hadFocus = this.rows.contains(document.activeElement);
    this.from = Math.max(0, Math.min(this.index - (this.index % size), slots.length - size));
    const shown = slots.slice(this.from, this.from + size);
    const [first, last] = [shown[0], shown[shown.length - 1]];
    const lengths = shown.map((slot) =>
      slot.change.kind === "away" ? 0 : Math.max(0, Math.min(slot.end, data.last) - slot.start),
    );
    const total = lengths.reduce((sum, length) => sum + length);
    const shares = lengths.map((length, at) => {
      const isFinal = shown[at] === slots.at(-1) || shown[at].end > data.last;
      if (total > 0) return Math.max(length / total, isFinal ? LAST_SHARE : 0);
      // Without times, the answer to all the messages gets more room than the steps on the way to it.
      return shown[at].change.kind === "away" ? 0 : isFinal ? 1 : LAST_SHARE;
    });
    const columns = shares.map((share) => `minmax(${NARROWEST}px,${(share * 1000).toFixed(3)}fr)`);
    this.rows.style.setProperty("--columns", columns.join(" "));

    const ticks = shown.map((slot) =>
      element("span", { class: "tick" }, slot.change.kind !== "away" && element("span", {}, when(slot))),
    );
    if (isTimed && last.end > last.start) {
      ticks[ticks.length - 1].append(element("span", { class: "end" }, moment(last.end)));
    }
    fill(this.axis, ...ticks);
    this.stretches = [];
    fill(
      this.rows,
      element("div", { class: "strip" }, element("span"), this.axis),
      this.requests.length > 0 && marks("requests", this.requests, slots, shown),
      this.answers.length > 0 && marks("answers", this.answers, slots, shown),
      this.hasViolations && this.strip(-1, "violations", shown),
      ...cell.attempts.map((attempt, row) => this.strip(row, attempt, shown)),
    );
    this.pager.hidden = slots.length <= size;
    const place = `${first.index + 1} to ${last.index + 1} of ${slots.length.toLocaleString("en")}`;
    fill(this.range, `Changes ${place}, ${period(first, last)}`);
    this.mark(hadFocus);
  }

  /**
   * @param {number} row
   * @param {string} name
   * @param {Slot[]} shown
   */
  strip(row, name, shown) {
    const lane = element("div", { class: "lane" });
    for (let first = 0, last = 0; first < shown.length; first = last = last + 1) {
      const answer = rulingAt(shown[first], row)?.verdict[1];
      if (answer === undefined) {
        if (shown[first].change.kind !== "away") continue;
        const title = `Not followed, ${period(shown[first], shown[first])}`;
        lane.append(element("span", { class: "gap", title, style: `grid-column:${first + 1}` }));
        continue;
      }
      while (row >= 0 && rulingAt(shown[last + 1], row)?.verdict[1] === answer) last++;
      const [outcome, words] = part(answer);
      const [kind, text] = row < 0 ? ["violation", shown[first].change.trigger] : [outcome, words];
      const time = row < 0 ? `at ${when(shown[first])}` : period(shown[first], shown[last]);
      const label = `${row < 0 ? kind : name}: ${text}, ${time}`;
      const style = `grid-column:${first + 1}/${last + 2}`;
      const attributes = { type: "button", class: `stretch ink ${kind}`, title: label, "aria-label": label, style };
      const node = element("button", attributes, symbol(kind), element("span", { class: "words" }, text));
      const stretch = { row, first: shown[first].index, last: shown[last].index, node };
      node.addEventListener("click", (event) => this.select(row, this.slotFor(stretch, event)));
      this.stretches.push(stretch);
      lane.append(node);
    }
    return element("div", { class: "strip" }, element("span", { class: "name" }, name), lane);
  }

  /**
   * The slot of a stretch that a click means: the one under the pointer, or else the selected one.
   * @param {Stretch} stretch
   * @param {MouseEvent} event
   */
  slotFor({ first, last }, event) {
    const begun = [...this.axis.children].findLastIndex((tick) => tick.getBoundingClientRect().left <= event.clientX);
    return Math.max(first, Math.min(event.detail > 0 ? this.from + begun : this.index, last));
  }

  /** Marks the selection. It is the strips' one tab stop. */
  mark(takesFocus = this.rows.contains(document.activeElement)) {
    for (const { row, first, last, node } of this.stretches) {
      const isSelected = row === this.row && first <= this.index && this.index <= last;
      node.tabIndex = isSelected ? 0 : -1;
      node.setAttribute("aria-pressed", String(isSelected));
      if (isSelected && takesFocus) node.focus();
    }
    [...this.axis.children].forEach((tick, at) => tick.classList.toggle("now", this.from + at === this.index));
    this.thin();
  }

  /** Hides the labels of the axis that would repeat, collide or stick out. The selected one stays. */
  thin() {
    const labels = [...this.axis.querySelectorAll(".now > :first-child"), ...this.axis.querySelectorAll(".tick > *")];
    const { right } = this.axis.getBoundingClientRect();
    labels.forEach((label) => label.classList.remove("flush"));
    const overflowing = labels.filter((label) => label.getBoundingClientRect().right > right + 1);
    overflowing.forEach((label) => label.classList.add("flush"));
    /** @type {{ label: Element, box: DOMRect }[]} */
    const kept = [];
    for (const label of labels) {
      const box = label.getBoundingClientRect();
      const clashes = kept.some(
        (other) =>
          other.label.textContent === label.textContent ||
          (box.left < other.box.right + 10 && other.box.left < box.right + 10),
      );
      if (!clashes) kept.push({ label, box });
    }
    labels.forEach((label) => label.classList.toggle("crowded", !kept.some((other) => other.label === label)));
  }

  /**
   * Selects the first slot from `index` on, in a direction, in which the row has a stretch.
   * @param {number} row
   * @param {number} index
   * @param {number} direction
   */
  seek(row, index, direction) {
    while (index in this.slots && !rulingAt(this.slots[index], row)) index += direction;
    if (index in this.slots) this.select(row, index);
    return index in this.slots;
  }

  /** @param {number} direction */
  step(direction) {
    const own = this.stretches.find(({ node }) => node.tabIndex === 0);
    if (own) this.seek(this.row, direction < 0 ? own.first - 1 : own.last + 1, direction);
  }

  /** @param {number} direction */
  climb(direction) {
    const row = this.row + direction;
    if (row >= (this.hasViolations ? -1 : 0) && row < this.cell.attempts.length) this.near(row, this.index);
  }

  /** @param {number} direction */
  turn(direction) {
    const index = Math.max(0, Math.min(this.index + direction * this.size, this.slots.length - 1));
    this.near(Math.max(this.row, 0), index);
  }

  /**
   * Selects the row's stretch at a slot, or else its next, or else its last.
   * @param {number} row
   * @param {number} index
   */
  near(row, index) {
    if (!this.seek(row, index, 1)) this.seek(row, index, -1);
  }

  /** Selects the next stretch of any row in which the device is restricted, starting over at the end. */
  nextRestriction() {
    const { slots } = this;
    for (let step = 1; step <= slots.length; step++) {
      const index = (this.index + step) % slots.length;
      const row = this.cell.attempts.findIndex((_, row) => {
        const [now, before] = [index, index - 1].map((at) => rulingAt(slots[at], row)?.verdict[1]);
        return now !== undefined && now !== before && restricts(part(now)[0]);
      });
      if (row >= 0) return this.select(row, index);
    }
  }

  makePager() {
    const input = element("input", { type: "number", min: 0, step: "any" });
    input.addEventListener("change", () => {
      const wanted = input.valueAsNumber;
      /** @param {Slot} slot */
      const hasBegun = (slot) => (isTimed ? slot.start / 1000 : (slot.frame ?? 0)) <= wanted;
      if (!Number.isNaN(wanted)) this.near(Math.max(this.row, 0), Math.max(0, this.slots.findLastIndex(hasBegun)));
    });
    return element(
      "div",
      { class: "pager" },
      button("Earlier", () => this.turn(-1)),
      button("Later", () => this.turn(1)),
      this.slots.some((slot) => restricts(slot.worst)) && button("Next restriction", () => this.nextRestriction()),
      this.hasViolations && button("Next violation", () => this.seek(-1, this.index + 1, 1) || this.seek(-1, 0, 1)),
      element("label", {}, `Go to ${isTimed ? "second" : "frame"} `, input),
      this.range,
    );
  }
}
