// Mouse, touch and keyboard on a picture: which grip is meant, or else the zoom.

import { least } from "./grip.js";
import { dress, make } from "./picture.js";
import { Zooms } from "./zoom.js";

/** @import { Drag, Grip, Key } from "./grip.js" */
/** @import { Panel, Point } from "./panel.js" */
/** @import { Picture } from "./picture.js" */

/** @type {Record<string, number[]>} */
const ARROWS = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
  PageUp: [0, 10],
  PageDown: [0, -10],
};
const ZOOM_KEYS = "+ and − zoom, ← → slide, Home shows all.";

export class Hands {
  zooms = new Zooms();
  /** @type {Grip | undefined} */
  held;
  /** @type {{pointer: number, move: Drag, end?: Drag} | undefined} */
  #gesture;
  /** @type {Map<string, HTMLElement>} What the pointer meets over each panel. */
  #pads = new Map();
  #band = make("div", { class: "wavelab-band", hidden: "" });
  #scrolledAt = -Infinity;

  /** @param {Picture} picture @param {() => void} onMove @param {AbortSignal} signal */
  constructor(picture, onMove, signal) {
    this.picture = picture;
    this.onMove = onMove;
    const { element } = picture;
    element.append(this.#band);
    element.addEventListener("pointerdown", (event) => this.#down(event));
    element.addEventListener("pointermove", (event) => this.#move(event));
    element.addEventListener("pointerleave", () => this.#hover(null));
    element.addEventListener("pointerup", (event) => this.#up(event));
    element.addEventListener("pointercancel", (event) => this.#up(event));
    element.addEventListener("dblclick", (event) => this.#doubleClick(event));
    element.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    element.addEventListener("keydown", (event) => this.#key(event));
    // The notebook would take the focus for its cell, or select text.
    element.addEventListener("mousedown", (event) => this.#gesture && event.preventDefault());
    const note = (/** @type {Event} */ event) => {
      if (!event.defaultPrevented) this.#scrolledAt = event.timeStamp;
    };
    addEventListener("wheel", note, { passive: true, signal });
  }

  /** Fit to the picture's latest scene. */
  follow() {
    for (const [grip, drawing] of this.picture.grips) {
      dress(drawing, { tabindex: 0, role: "slider", "aria-description": grip.keys });
    }
    for (const [key, panel] of this.picture.panels) {
      const pad = this.#pads.get(key) ?? this.picture.element.appendChild(make("div", { class: "wavelab-pad" }));
      this.#pads.set(key, dress(pad, { style: this.picture.over(panel.box(10 * this.picture.unit)) }));
      pad.classList.toggle("wavelab-gripped", this.#gripsOn(panel).length > 0);
      if (panel.home) dress(pad, { tabindex: 0, role: "group", "aria-label": "Zoom", "aria-description": ZOOM_KEYS });
    }
  }

  /** @param {Panel} panel */
  #gripsOn(panel) {
    return [...this.picture.grips.keys()].filter((grip) => grip.panel === panel);
  }

  /** What an event is aimed at. A grip's own part comes first, then the grip that takes the panel.
   * @param {MouseEvent} event */
  #aim(event) {
    const { unit, element, panels } = this.picture;
    const { left, top } = element.getBoundingClientRect();
    const point = { x: (event.clientX - left) * unit, y: (event.clientY - top) * unit };
    const reach = ("pointerType" in event && event.pointerType === "touch" ? 22 : 11) * unit;
    const [key, panel] = [...panels][least([...panels.values()].map((each) => each.gap(point)))] ?? [];
    if (!panel || panel.gap(point) > reach) return { point, reach };
    const grips = this.#gripsOn(panel);
    const distances = grips.map((grip) => grip.distance(point));
    const isNear = Math.min(...distances) <= reach;
    const ranks = grips.map((grip, k) => grip.rank + Math.min(distances[k], 1e4) / 1e5);
    const chosen = grips[least(isNear ? distances : ranks)];
    const wantsZoom = panel.home && (event.shiftKey || chosen?.facts.hover);
    const isTaken = isNear || (chosen?.rank < Infinity && !wantsZoom && panel.gap(point) <= 2 * unit);
    return { point, reach, key, panel, isNear, grip: isTaken ? chosen : undefined };
  }

  /** @param {Grip} [grip] */
  #changed(grip) {
    if (grip) this.picture.draw(grip);
    this.onMove();
  }

  /** @param {PointerEvent} event */
  #down(event) {
    if (event.button || this.#gesture) return;
    const { point, reach, key, panel, grip } = this.#aim(event);
    if (grip) {
      this.held = grip;
      this.#gesture = { pointer: event.pointerId, move: grip.press(point, reach, event.shiftKey) };
      this.picture.grips.get(grip)?.focus({ preventScroll: true });
    } else if (panel?.home) {
      this.#hover(point, panel);
      this.#gesture = { pointer: event.pointerId, ...this.#box(key, panel, point) };
    } else return;
    this.picture.element.classList.remove("wavelab-by-keys");
    this.picture.element.setPointerCapture(event.pointerId);
    this.#changed(grip);
  }

  /** Drag out a range to zoom to. @param {string} key @param {Panel} panel @param {Point} start */
  #box(key, panel, start) {
    const [left, top, width, height] = panel.box();
    const ends = (/** @type {Point} */ { x }) => [
      Math.max(Math.min(x, start.x), left),
      Math.min(Math.max(x, start.x), left + width),
    ];
    const move = (/** @type {Point} */ point) => {
      const [from, to] = ends(point);
      dress(this.#band, { style: this.picture.over([from, top, to - from, height]) }).hidden = false;
    };
    const end = (/** @type {Point} */ point) => {
      const [from, to] = ends(point);
      if (to - from > 6 * this.picture.unit) this.zooms.frame(key, panel, (from - left) / width, (to - left) / width);
    };
    return { move, end };
  }

  /** @param {PointerEvent} event */
  #move(event) {
    const { point, panel, grip, isNear } = this.#aim(event);
    if (this.#gesture?.pointer === event.pointerId) {
      this.#gesture.move(point);
      this.#changed(this.held);
    } else if (!this.#gesture) {
      const pointer = isNear ? "grab" : (grip?.pointer ?? (panel?.home ? "zoom-in" : "auto"));
      dress(this.picture.element, { "data-pointer": pointer });
      this.#hover(point, panel);
    }
  }

  /** @param {Point | null} point @param {Panel} [panel] */
  #hover(point, panel) {
    for (const grip of this.picture.grips.keys()) {
      if (!grip.facts.hover && grip.facts.kind !== "brush") continue;
      grip.hover(point && grip.panel === panel && !panel.gap(point) ? point : null);
      this.#changed(grip);
    }
  }

  /** @param {PointerEvent} event */
  #up(event) {
    if (this.#gesture?.pointer !== event.pointerId) return;
    if (event.type === "pointerup") this.#gesture.end?.(this.#aim(event).point);
    this.#gesture = this.held = undefined;
    this.#band.hidden = true;
    this.#changed();
  }

  /** @param {MouseEvent} event */
  #doubleClick(event) {
    const { point, reach, key, panel, grip } = this.#aim(event);
    if (grip) grip.doubleClick(point, reach);
    else if (panel) this.zooms.home(key, panel);
    this.#changed(grip);
  }

  /** @param {WheelEvent} event */
  #wheel(event) {
    const { point, key, panel } = this.#aim(event);
    // A page that is being scrolled must not stop at each picture that passes under the pointer.
    if (!panel?.home || event.timeStamp - this.#scrolledAt < 400) return;
    const [left, , width] = panel.box();
    if (this.zooms.wheel(key, panel, event, (point.x - left) / width)) event.preventDefault();
    this.#changed();
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    if (event.ctrlKey || event.metaKey || event.altKey || (event.shiftKey && event.key === "Enter")) return;
    const [dx, dy] = ARROWS[event.key] ?? [0, 0];
    /** @type {Key} */
    const pressed = { name: event.key, dx, dy, shift: event.shiftKey };
    const [grip] = [...this.picture.grips].find(([, drawing]) => drawing === event.target) ?? [];
    const [key = ""] = [...this.#pads].find(([, pad]) => pad === event.target) ?? [];
    const panel = this.picture.panels.get(key);
    if (!(grip ? grip.key(pressed) : panel && this.zooms.key(key, panel, pressed))) return;
    event.preventDefault();
    event.stopPropagation();
    this.picture.element.classList.add("wavelab-by-keys");
    this.#changed(grip);
  }
}
