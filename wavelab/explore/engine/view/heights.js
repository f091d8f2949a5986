// Values that are dragged up and down one by one, or drawn in a stroke across many.

import { Grip, least } from "./grip.js";
import { clamp, onStep, spoken } from "./panel.js";
/** @import { Key } from "./grip.js" */
/** @import { Point } from "./panel.js" */

export class Heights extends Grip {
  rank = 3;
  keys = "← → choose one, ↑ ↓ change it.";

  /** @returns {Point[]} */
  places() {
    const { x, y } = this.panel;
    return this.facts.at.map((/** @type {number} */ at, /** @type {number} */ k) => ({
      x: x.toPixel(at),
      y: y.toPixel(this.value[k]),
    }));
  }

  /** The page's pixels for each. @param {Point[]} places */
  room(places) {
    const across = places.map(({ x }) => x);
    return (Math.max(...across) - Math.min(...across)) / places.length / this.unit || Infinity;
  }

  /** @param {Point} point */
  distance(point) {
    return Math.min(...this.places().map(({ x, y }) => Math.hypot(x - point.x, y - point.y)));
  }

  /** @param {number} index @param {number} value */
  lift(index, value) {
    const { low, high, step } = this.facts;
    this.put(index, onStep(value, [low, high], low, step));
  }

  /** @param {Point} start @param {number} reach */
  press(start, reach) {
    const places = this.places();
    const room = this.room(places);
    let isSingle = room >= 7 && this.distance(start) <= reach;
    const column = (/** @type {Point} */ point, weight = 1e-3) =>
      least(places.map(({ x, y }) => Math.hypot(x - point.x, weight * (y - point.y))));
    this.part = column(start, isSingle ? 1 : 1e-3);
    const offset = places[this.part].y - start.y;
    let last = start;
    const drag = (/** @type {Point} */ point) => {
      // A hand that pulls one value wavers, so a stroke begins only well to the side.
      isSingle &&= Math.abs(point.x - start.x) < Math.max(0.8 * room, 24) * this.unit;
      if (isSingle) {
        last = { x: places[this.part].x, y: point.y + offset };
        return this.lift(this.part, this.panel.y.toValue(last.y));
      }
      for (const [k, { x }] of places.entries()) {
        const share = (x - last.x) / (point.x - last.x);
        if (share >= 0 && share <= 1) this.lift(k, this.panel.y.toValue(last.y + share * (point.y - last.y)));
      }
      this.part = column(point);
      this.lift(this.part, this.panel.y.toValue(point.y));
      last = point;
    };
    if (!isSingle) drag(start);
    return drag;
  }

  /** @param {Key} key */
  key({ dx, dy }) {
    const { low, high, step } = this.facts;
    this.part = clamp(this.part + dx, 0, this.value.length - 1);
    if (dy) this.lift(this.part, this.value[this.part] + dy * (step ?? (high - low) / 50));
    return Boolean(dx || dy);
  }

  markup() {
    const places = this.places();
    const room = this.room(places);
    const radius = clamp(0.42 * room, 2.5, 6);
    const chosen = this.dot(places[this.part], radius + 3, "wavelab-chosen");
    if (room >= 7) return places.map((place) => this.dot(place, radius)).join("") + chosen;
    return `<polyline class="wavelab-line" points="${places.map(({ x, y }) => `${x},${y}`).join(" ")}"/>${chosen}`;
  }

  reading() {
    const now = this.value[this.part];
    const words = `${this.part + 1} of ${this.value.length}: ${spoken(now)}`;
    return { now, range: [this.facts.low, this.facts.high], words };
  }
}
