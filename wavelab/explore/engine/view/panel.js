// Between a panel's values and the figure's pixels, which are counted here from the top left.

/** @import { AxisFacts, PanelFacts } from "./scene.js" */
/** @typedef {{x: number, y: number}} Point */

/** @param {number} value @param {number} low @param {number} high */
export function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}

/** The nearest of the steps from `origin` that lies within the range.
 * @param {number} value @param {number[]} range @param {number} origin @param {number | null} step */
export function onStep(value, [low, high], origin, step) {
  if (!step) return clamp(value, low, high);
  const [first, last] = [Math.ceil((low - origin) / step - 1e-9), Math.floor((high - origin) / step + 1e-9)];
  const count = clamp(Math.round((value - origin) / step), first, last);
  return Math.abs(origin + count * step) < 1e-9 * step ? 0 : Number((origin + count * step).toPrecision(13));
}

/** For a screen reader. @param {number} value */
export function spoken(value) {
  return String(Number(value.toPrecision(4)));
}

export class Scale {
  /** @param {AxisFacts} facts @param {number[]} ends The pixels of its first and last value. */
  constructor({ values, log }, ends) {
    this.log = log;
    this.ends = ends;
    this.marks = log ? values.map(Math.log) : values;
    this.range = [Math.min(...values), Math.max(...values)];
    this.pixels = [Math.min(...ends), Math.max(...ends)];
  }

  /** @param {number} value */
  toPixel(value) {
    const { marks, ends } = this;
    const mark = this.log ? Math.log(Math.max(value, 1e-300)) : value;
    let k = 0;
    while (k < marks.length - 2 && (mark - marks[k + 1]) * (marks[1] - marks[0]) > 0) k++;
    const share = (k + (mark - marks[k]) / (marks[k + 1] - marks[k])) / (marks.length - 1);
    return ends[0] + share * (ends[1] - ends[0]);
  }

  /** @param {number} pixel */
  toValue(pixel) {
    const { marks, ends } = this;
    const place = ((pixel - ends[0]) / (ends[1] - ends[0])) * (marks.length - 1);
    const k = clamp(Math.floor(place), 0, marks.length - 2);
    const mark = marks[k] + (place - k) * (marks[k + 1] - marks[k]);
    return this.log ? Math.exp(mark) : mark;
  }
}

export class Panel {
  /** @param {PanelFacts} facts @param {number} height The figure's. */
  constructor({ x, y, home }, height) {
    this.x = new Scale(x, x.pixels);
    this.y = new Scale(
      y,
      y.pixels.map((pixel) => height - pixel),
    );
    this.home = home;
  }

  /** Left, top, width and height, with a margin all round. */
  box(margin = 0) {
    const [[left, right], [top, bottom]] = [this.x.pixels, this.y.pixels];
    return [left - margin, top - margin, right - left + 2 * margin, bottom - top + 2 * margin];
  }

  /** How far a point lies outside. @param {Point} point */
  gap({ x, y }) {
    const [[left, right], [top, bottom]] = [this.x.pixels, this.y.pixels];
    return Math.max(left - x, x - right, top - y, y - bottom, 0);
  }
}
