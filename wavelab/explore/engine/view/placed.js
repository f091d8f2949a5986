// Points, cursors and spans. The value of each is rows of coordinates: along x, along y or both.

import { Grip, least } from "./grip.js";
import { clamp, onStep, spoken } from "./panel.js";

/** @import { Key } from "./grip.js" */
/** @import { Point } from "./panel.js" */

class Placed extends Grip {
  /** @returns {("x" | "y")[]} */
  get axes() {
    return [...this.facts.along];
  }

  /** @param {number} column @returns {number[]} */
  range(column) {
    return this.facts.bounds?.[column] ?? this.panel[this.axes[column]].range;
  }

  /** @param {number} row @param {number} column */
  pixel(row, column) {
    return this.panel[this.axes[column]].toPixel(this.value[row * this.axes.length + column]);
  }

  /** @param {number} row @param {number} column @param {number} pixel */
  place(row, column, pixel) {
    const { origin, step } = this.facts;
    const value = this.panel[this.axes[column]].toValue(pixel);
    this.put(row * this.axes.length + column, onStep(value, this.range(column), origin[column], step[column]));
  }

  /** The pixels by which a key moves a coordinate: a step, or a hundredth of the panel.
   * @param {number} row @param {number} column @param {Key} key */
  stride(row, column, { dx, dy }) {
    const scale = this.panel[this.axes[column]];
    const count = this.axes.length === 1 ? (dx || dy) * (this.axes[0] === "x" ? 1 : -1) : [dx, -dy][column];
    const step = this.facts.step[column];
    if (!step) return (count * (scale.pixels[1] - scale.pixels[0])) / 100;
    const way = Math.sign(scale.toValue(scale.pixels[1]) - scale.toValue(scale.pixels[0]));
    const value = this.value[row * this.axes.length + column];
    return scale.toPixel(value + way * count * step) - scale.toPixel(value);
  }

  /** @param {number} row @param {Point} point */
  distanceOf(row, point) {
    return Math.hypot(...this.axes.map((axis, column) => this.pixel(row, column) - point[axis]));
  }

  /** A row follows the pointer, from where it was held or else from under it.
   * @param {number} row @param {Point} start @param {boolean} isHeld */
  carry(row, start, isHeld) {
    const offsets = this.axes.map((axis, column) => (isHeld ? this.pixel(row, column) - start[axis] : 0));
    const drag = (/** @type {Point} */ point) => {
      for (const [column, axis] of this.axes.entries()) this.place(row, column, point[axis] + offsets[column]);
    };
    if (!isHeld) drag(start);
    return drag;
  }

  /** @param {Key} key */
  key(key) {
    for (const column of this.axes.keys()) {
      const stride = this.stride(this.part, column, key);
      if (stride) this.place(this.part, column, this.pixel(this.part, column) + stride);
    }
    return Boolean(key.dx || key.dy);
  }

  reading() {
    const row = this.value.slice(this.part * this.axes.length).slice(0, this.axes.length);
    return { now: row[0] ?? 0, range: this.range(0), words: row.map(spoken).join(", ") };
  }
}

export class Cursor extends Placed {
  rank = this.facts.hover ? 7 : 5;
  verb = this.facts.hover ? "Point to move" : "Drag";

  /** @param {Point} point */
  distance(point) {
    return this.facts.hover ? Infinity : this.distanceOf(0, point);
  }

  /** @param {Point} point @param {number} reach */
  press(point, reach) {
    return this.carry(0, point, this.distance(point) <= reach);
  }

  /** @param {Point | null} point */
  hover(point) {
    if (point && this.facts.hover) this.carry(0, point, false);
  }

  markup() {
    const [left, top, width, height] = this.panel.box();
    const at = this.pixel(0, 0);
    if (this.axes.length === 2) return this.dot({ x: at, y: this.pixel(0, 1) }, 7);
    const [line, knob] =
      this.axes[0] === "x"
        ? [`M${at},${top}v${height}`, { x: at, y: top }]
        : [`M${left},${at}h${width}`, { x: left + width, y: at }];
    return `<path class="wavelab-line" d="${line}"/>${this.dot(knob)}`;
  }
}

export class Points extends Placed {
  isGrowing = this.facts.count[0] < this.facts.count[1];
  rank = this.isGrowing ? 6 : Infinity;
  verb = this.isGrowing ? "Drag, click to add or double-click to remove" : "Drag";
  keys = `Arrow keys move one, Space chooses the next${this.isGrowing ? ", + adds and Delete removes" : ""}.`;
  addedAt = -Infinity;

  get rows() {
    return Array.from({ length: this.value.length / 2 }, (_, row) => row);
  }

  /** @param {Point} point */
  distance(point) {
    return Math.min(...this.rows.map((row) => this.distanceOf(row, point)));
  }

  /** @param {Point} point @param {number} reach */
  press(point, reach) {
    const isHeld = this.distance(point) <= reach;
    if (isHeld) this.part = least(this.rows.map((row) => this.distanceOf(row, point)));
    else if (this.rows.length < this.facts.count[1]) [this.part, this.addedAt] = [this.rows.length, Date.now()];
    else return () => {};
    return this.carry(this.part, point, isHeld);
  }

  /** @param {Point} point @param {number} reach */
  doubleClick(point, reach) {
    // The first of the two clicks may have added this very point.
    if (this.distance(point) <= reach && Date.now() - this.addedAt > 600) this.remove();
  }

  remove() {
    if (this.rows.length <= this.facts.count[0]) return;
    this.value.splice(2 * this.part, 2);
    [this.part, this.isMoved] = [Math.max(this.part - 1, 0), true];
  }

  /** @param {Key} key */
  key(key) {
    const [left, top, width, height] = this.panel.box();
    this.part = clamp(this.part, 0, Math.max(this.rows.length - 1, 0));
    if (key.name === " " || key.name === "Enter") this.part = (this.part + 1) % (this.rows.length || 1);
    else if (key.name === "+") this.press({ x: left + 0.6 * width, y: top + 0.4 * height }, -1);
    else if (key.name === "Delete" || key.name === "Backspace") this.remove();
    else return this.rows.length > 0 && super.key(key);
    return true;
  }

  markup() {
    const dot = (/** @type {number} */ row) => {
      const place = { x: this.pixel(row, 0), y: this.pixel(row, 1) };
      return this.dot(place) + (row === this.part ? this.dot(place, 9, "wavelab-chosen") : "");
    };
    return this.rows.map(dot).join("");
  }

  reading() {
    const reading = super.reading();
    return { ...reading, words: `${this.part + 1} of ${this.rows.length}: ${reading.words}` };
  }
}

export class Span extends Placed {
  rank = 4;
  keys = "Arrow keys move it, and with Shift resize it.";

  /** How far outside the span the point lies along each axis; negative inside. @param {Point} point */
  outside(point) {
    return this.axes.map((axis, column) => {
      const ends = [this.pixel(0, column), this.pixel(1, column)];
      return Math.max(Math.min(...ends) - point[axis], point[axis] - Math.max(...ends));
    });
  }

  /** @param {Point} point */
  distance(point) {
    const gap = Math.max(...this.outside(point));
    return gap < 0 ? Math.min(-gap, 9 * this.unit) : gap;
  }

  /** The least and most pixels by which it can slide. @param {number} column */
  play(column) {
    const limits = this.range(column).map((end) => this.panel[this.axes[column]].toPixel(end));
    const ends = [this.pixel(0, column), this.pixel(1, column)];
    return [Math.min(...limits) - Math.min(...ends), Math.max(...limits) - Math.max(...ends)];
  }

  /** A function that slides it along one axis, by pixels from where it is now. @param {number} column */
  slider(column) {
    const [first, last] = [this.pixel(0, column), this.pixel(1, column)];
    const [back, forth] = this.play(column);
    return (/** @type {number} */ pixels) => {
      this.place(0, column, first + clamp(pixels, Math.min(back, 0), Math.max(forth, 0)));
      this.place(1, column, last + this.pixel(0, column) - first);
    };
  }

  /** @param {Point} start @param {number} reach */
  press(start, reach) {
    const gaps = this.outside(start);
    const isNear = Math.max(...gaps) <= reach;
    const edges = this.axes.flatMap((axis, column) => {
      const offsets = [this.pixel(0, column) - start[axis], this.pixel(1, column) - start[axis]];
      const row = least(offsets.map(Math.abs));
      // The middle of a narrow span must stay free to move it by.
      const isHeld = isNear && gaps[column] >= -Math.min(reach, Math.abs(offsets[1] - offsets[0]) / 4);
      return isHeld ? [{ axis, row, column, offset: offsets[row] }] : [];
    });
    const slides = isNear && this.axes.some((_, column) => this.play(column).some((n) => Math.abs(n) > 1));
    const sliders = this.axes.map((_, column) => this.slider(column));
    let hasBegun = false;
    return (/** @type {Point} */ point) => {
      hasBegun ||= Math.hypot(point.x - start.x, point.y - start.y) > 3 * this.unit;
      for (const { axis, row, column, offset } of edges) this.place(row, column, point[axis] + offset);
      if (edges.length || !hasBegun) return;
      for (const [column, axis] of this.axes.entries()) {
        if (slides) sliders[column](point[axis] - start[axis]);
        else for (const [row, end] of [start, point].entries()) this.place(row, column, end[axis]);
      }
    };
  }

  /** @param {Key} key */
  key(key) {
    for (const column of this.axes.keys()) {
      const stride = this.stride(Number(key.shift), column, key);
      if (stride && key.shift) this.place(1, column, this.pixel(1, column) + stride);
      else if (stride) this.slider(column)(stride);
    }
    return Boolean(key.dx || key.dy);
  }

  markup() {
    const ends = { x: this.panel.x.pixels, y: this.panel.y.pixels };
    const knobs = { x: [(ends.x[0] + ends.x[1]) / 2], y: [(ends.y[0] + ends.y[1]) / 2] };
    for (const [column, axis] of this.axes.entries()) {
      ends[axis] = knobs[axis] = [this.pixel(0, column), this.pixel(1, column)];
    }
    const dots = knobs.x.flatMap((x) => knobs.y.map((y) => this.dot({ x, y })));
    const box = `M${ends.x[0]},${ends.y[0]}H${ends.x[1]}V${ends.y[1]}H${ends.x[0]}Z`;
    return `<path class="wavelab-line wavelab-area" d="${box}"/>${dots.join("")}`;
  }

  reading() {
    const count = this.axes.length;
    const ranges = this.axes.map((_, k) => `${spoken(this.value[k])} to ${spoken(this.value[count + k])}`);
    return { ...super.reading(), words: ranges.join(", by ") };
  }
}
