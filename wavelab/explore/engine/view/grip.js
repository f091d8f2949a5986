// A grip is the browser's half of a handle: it looks like one, and moves at once under the hand.

/** @import { Panel, Point } from "./panel.js" */
/** @import { HandleFacts, Scene } from "./scene.js" */
/** @typedef {{name: string, dx: number, dy: number, shift: boolean}} Key An arrow gives dx or dy, upwards. */
/** @typedef {(point: Point) => void} Drag */

export class Grip {
  /** The lowest takes a press that is near no grip's own parts. */
  rank = Infinity;
  verb = "Drag";
  keys = "Arrow keys move it.";
  pointer = "crosshair";
  /** @type {any} Flat, as the kernel sends it. */
  value = [];
  /** Which of its parts the keys move. */
  part = 0;
  /** The figure's pixels to one of the page's. */
  unit = 1;
  /** Whether the kernel has yet to be told of its value. */
  isMoved = false;

  /** @param {HandleFacts} facts @param {Panel} panel */
  constructor(facts, panel) {
    this.facts = facts;
    this.panel = panel;
  }

  /** Take the kernel's value. @param {Scene} _scene */
  adopt(_scene) {
    this.value = [...this.facts.value];
  }

  /** What to tell the kernel. @returns {number[] | Uint8Array} */
  report() {
    return [...this.value];
  }

  /** @param {number} index @param {number} value */
  put(index, value) {
    this.isMoved ||= this.value[index] !== value;
    this.value[index] = value;
  }

  /** To the nearest part that can be taken hold of. @param {Point} _point */
  distance(_point) {
    return Infinity;
  }

  /** @param {Point} _point @param {number} _reach @param {boolean} _shift @returns {Drag} */
  press(_point, _reach, _shift) {
    return () => {};
  }

  /** The pointer is over its panel with no button down, or has left. @param {Point | null} _point */
  hover(_point) {}

  /** @param {Point} _point @param {number} _reach */
  doubleClick(_point, _reach) {}

  /** Whether the key was its own. @param {Key} _key */
  key(_key) {
    return false;
  }

  /** Its look, in SVG. */
  markup() {
    return "";
  }

  /** Its value for a screen reader: a number within a range, and words. */
  reading() {
    return { now: 0, range: [0, 1], words: "" };
  }

  /** @param {Point} point @param {number} radius In the page's pixels. */
  dot({ x, y }, radius = 6, look = "") {
    const size = radius * Math.max(this.unit, Math.sqrt(this.unit));
    return `<circle class="wavelab-dot ${look}" cx="${x}" cy="${y}" r="${size}"/>`;
  }
}

/** The index of the least. @param {number[]} values */
export function least(values) {
  return values.reduce((best, value, k) => (value < values[best] ? k : best), 0);
}
