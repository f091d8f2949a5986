// The brush and the clicks. Each has a tip, which the pointer or the arrow keys lead about the panel.

import { Grip } from "./grip.js";
import { clamp, spoken } from "./panel.js";
import { arrayOf } from "./scene.js";

/** @import { Key } from "./grip.js" */
/** @import { Point } from "./panel.js" */
/** @import { Scene } from "./scene.js" */

class Tipped extends Grip {
  /** @type {Point} */
  tip = { x: this.panel.box()[0] + this.panel.box()[2] / 2, y: this.panel.box()[1] + this.panel.box()[3] / 2 };

  /** @param {Point} point */
  aim({ x, y }) {
    const [left, top, width, height] = this.panel.box(-0.01);
    this.tip = { x: clamp(x, left, left + width), y: clamp(y, top, top + height) };
    return this.tip;
  }

  /** @param {Key} key */
  lead({ dx, dy }) {
    const [, , width, height] = this.panel.box();
    return this.aim({ x: this.tip.x + (dx * width) / 33, y: this.tip.y - (dy * height) / 33 });
  }

  /** The tip in the panel's values. */
  where({ x, y } = this.tip) {
    return [this.panel.x.toValue(x), this.panel.y.toValue(y)];
  }

  reading() {
    const [x, y] = this.where();
    return { now: x, range: this.panel.x.range, words: `at ${spoken(x)}, ${spoken(y)}` };
  }
}

export class Clicks extends Tipped {
  rank = 2;
  verb = "Click";
  keys = "Arrow keys aim, Space clicks.";
  pointer = "pointer";
  /** @type {number[]} Every click counts, so they queue while the kernel is busy. */
  queue = [];

  report() {
    return this.queue.splice(0);
  }

  /** @param {Point} point */
  press(point) {
    this.queue.push(...this.where(this.aim(point)));
    this.isMoved = true;
    return () => {};
  }

  /** @param {Key} key */
  key(key) {
    if (key.name === " " || key.name === "Enter") this.press(this.tip);
    else if (key.dx || key.dy) this.lead(key);
    else return false;
    return true;
  }

  markup() {
    const [x, y, width, height] = this.panel.box(1);
    const frame = `<rect class="wavelab-frame" x="${x}" y="${y}" width="${width}" height="${height}"/>`;
    return frame + this.dot(this.tip, 8, "wavelab-chosen");
  }
}

export class Brush extends Tipped {
  rank = 1;
  verb = "Paint, or start on paint to erase";
  keys = "Arrow keys aim, and with Shift paint. Space paints or erases.";
  isOver = false;
  /** @type {string | undefined} The painted cells, as a path. */
  runs;

  /** @param {Scene} scene */
  adopt(scene) {
    const [rows, columns] = this.facts.shape;
    const bits = arrayOf(scene, this.facts.value);
    this.value = new Uint8Array(rows * columns).map((_, k) => (bits[k >> 3] >> (7 - (k % 8))) & 1);
    this.runs = undefined;
  }

  report() {
    const bits = new Uint8Array(Math.ceil(this.value.length / 8));
    for (let k = 0; k < this.value.length; k++) bits[k >> 3] |= this.value[k] << (7 - (k % 8));
    return bits;
  }

  /** A point's column and row, with their fractions. @param {Point} point */
  cell(point) {
    const [[left, right, bottom, top], [rows, columns]] = [this.facts.extent, this.facts.shape];
    const [x, y] = this.where(point);
    return [((x - left) / (right - left)) * columns, ((y - top) / (bottom - top)) * rows];
  }

  /** The point at a column and a row. @param {number} column @param {number} row */
  corner(column, row) {
    const [[left, right, bottom, top], [rows, columns]] = [this.facts.extent, this.facts.shape];
    const x = this.panel.x.toPixel(left + (column / columns) * (right - left));
    return { x, y: this.panel.y.toPixel(top + (row / rows) * (bottom - top)) };
  }

  /** @param {Point} from @param {Point} to @param {number} paint 1, or 0 to erase. */
  stroke(from, to, paint) {
    const [[x0, y0], [x1, y1], [rows, columns]] = [this.cell(from), this.cell(to), this.facts.shape];
    const { radius } = this.facts;
    const dabs = Math.ceil((2 * Math.hypot(x1 - x0, y1 - y0)) / radius) || 1;
    for (let dab = 0; dab <= dabs; dab++) {
      const [x, y] = [x0 + ((x1 - x0) * dab) / dabs, y0 + ((y1 - y0) * dab) / dabs].map(Math.floor);
      for (let row = Math.max(Math.ceil(y - radius), 0); row <= Math.min(y + radius, rows - 1); row++) {
        const half = Math.floor(Math.sqrt(radius ** 2 - (row - y) ** 2));
        for (let column = Math.max(x - half, 0); column <= Math.min(x + half, columns - 1); column++) {
          this.put(row * columns + column, paint);
        }
      }
    }
    this.runs = undefined;
  }

  /** @param {Point} start @param {number} _reach @param {boolean} erases */
  press(start, _reach, erases) {
    const [column, row] = this.cell(this.aim(start)).map(Math.floor);
    const paint = erases || this.value[row * this.facts.shape[1] + column] ? 0 : 1;
    const drag = (/** @type {Point} */ point) => this.stroke(this.tip, this.aim(point), paint);
    drag(start);
    return drag;
  }

  /** @param {Point | null} point */
  hover(point) {
    this.isOver = point !== null;
    if (point) this.aim(point);
  }

  /** @param {Key} key */
  key(key) {
    if (key.name === " " || key.name === "Enter") this.press(this.tip, 0, false);
    else if (!key.dx && !key.dy) return false;
    else if (key.shift) this.stroke(this.tip, this.lead(key), 1);
    else this.lead(key);
    return true;
  }

  paintedRuns() {
    const [rows, columns] = this.facts.shape;
    let runs = "";
    for (let row = 0; row < rows; row++) {
      const cells = this.value.subarray(row * columns, (row + 1) * columns);
      for (let first = cells.indexOf(1), last; first >= 0; first = cells.indexOf(1, last)) {
        last = cells.includes(0, first) ? cells.indexOf(0, first) : columns;
        const [a, b] = [this.corner(first, row), this.corner(last, row + 1)];
        runs += `M${a.x},${a.y}H${b.x}V${b.y}H${a.x}Z`;
      }
    }
    return runs;
  }

  markup() {
    this.runs ??= this.paintedRuns();
    const [column, row] = this.cell(this.tip);
    const rim = this.corner(column + this.facts.radius, row + this.facts.radius);
    const size = `rx="${Math.abs(rim.x - this.tip.x)}" ry="${Math.abs(rim.y - this.tip.y)}"`;
    const look = this.isOver ? "wavelab-line" : "wavelab-chosen";
    return `<path class="wavelab-paint" d="${this.runs}"/><ellipse class="${look}" cx="${this.tip.x}" cy="${this.tip.y}" ${size}/>`;
  }
}
