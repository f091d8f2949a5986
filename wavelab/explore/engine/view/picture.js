// The picture on the page: a canvas that stays sharp and follows the theme, and the grips over it.

import { Heights } from "./heights.js";
import { paint } from "./paint.js";
import { Panel } from "./panel.js";
import { Cursor, Points, Span } from "./placed.js";
import { imagesOf } from "./scene.js";
import { isDark } from "./theme.js";
import { Brush, Clicks } from "./tips.js";

/** @import { Grip } from "./grip.js" */
/** @import { Scene } from "./scene.js" */

/** @type {Record<string, typeof Grip>} */
const KINDS = { heights: Heights, points: Points, cursor: Cursor, span: Span, brush: Brush, clicks: Clicks };

/** Attributes that already have their value are left alone, which spares the page a new layout.
 * @template {Element} T @param {T} element @param {Record<string, unknown>} attributes */
export function dress(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (element.getAttribute(name) !== String(value)) element.setAttribute(name, String(value));
  }
  return element;
}

/** @template {keyof HTMLElementTagNameMap} T @param {T} tag @param {Record<string, unknown>} attributes */
export function make(tag, attributes, text = "") {
  return Object.assign(dress(document.createElement(tag), attributes), { textContent: text });
}

export class Picture {
  element = make("div", { class: "wavelab-picture" });
  canvas = make("canvas", { role: "img" });
  /** @type {Scene | undefined} */
  scene;
  /** @type {Map<string, Panel>} */
  panels = new Map();
  /** @type {Map<Grip, SVGSVGElement>} */
  grips = new Map();
  /** Whether a grip is ahead of the kernel, whose value it must then not take. */
  isAhead = (/** @type {Grip} */ _grip) => false;
  onShown = () => {};
  /** @type {Map<string, ImageBitmap>} */
  #images = new Map();
  #asked = 0;
  #shown = 0;
  #width = 0;
  #isDark = false;

  /** @param {AbortSignal} signal Ends its watch on the page. */
  constructor(signal) {
    this.element.append(this.canvas);
    const watch = new ResizeObserver(() => this.fit());
    watch.observe(this.element);
    signal.addEventListener("abort", () => watch.disconnect());
    // The style sheet gives the colour a transition, so that any change of theme ends in this event.
    this.element.addEventListener("transitionend", () => this.fit());
    // JupyterLab hides the page while it changes theme, and what is hidden has no transitions.
    const themes = new MutationObserver(() => setTimeout(() => this.fit(), 100));
    themes.observe(document.body, { attributes: true });
    signal.addEventListener("abort", () => themes.disconnect());
    addEventListener("resize", () => this.fit(), { signal });
    const watchRatio = () => {
      const query = matchMedia(`(resolution: ${devicePixelRatio}dppx)`);
      for (const answer of [() => this.fit(), watchRatio])
        query.addEventListener("change", answer, { once: true, signal });
    };
    watchRatio();
  }

  /** Take the page's width, pixel ratio and theme. */
  fit() {
    const [width, dark] = [this.element.getBoundingClientRect().width || this.#width, isDark(this.element)];
    const isSame = Math.round(width * devicePixelRatio) === this.canvas.width && dark === this.#isDark;
    if (!width || (isSame && width === this.#width)) return;
    [this.#width, this.#isDark] = [width, dark];
    this.element.classList.toggle("wavelab-dark", dark);
    this.#paint();
  }

  /** @param {Scene} scene */
  async show(scene) {
    const number = ++this.#asked;
    const images = await imagesOf(scene, this.#images);
    if (number < this.#shown) return;
    [this.#shown, this.scene, this.#images] = [number, scene, images];
    const [width, height] = scene.size;
    dress(this.element, { style: `--width: ${width}px; aspect-ratio: ${width} / ${height}` });
    dress(this.canvas, { "aria-label": scene.alt });
    this.panels = new Map(Object.entries(scene.panels).map(([key, facts]) => [key, new Panel(facts, height)]));
    for (const [k, facts] of scene.handles.entries()) {
      const panel = /** @type {Panel} */ (this.panels.get(String(facts.panel)));
      const grip = [...this.grips.keys()][k] ?? this.#add(new KINDS[facts.kind](facts, panel));
      Object.assign(grip, { facts, panel });
      if (!this.isAhead(grip)) grip.adopt(scene);
    }
    this.#paint();
    this.onShown();
    // For tests, and for a page's own scripts.
    Object.assign(this.element, { scene }).dispatchEvent(
      new CustomEvent("wavelab-shown", { bubbles: true, detail: scene }),
    );
  }

  /** @param {Grip} grip */
  #add(grip) {
    const drawing = document.createElementNS("http://www.w3.org/2000/svg", "svg");
    this.element.append(dress(drawing, { class: "wavelab-grip", "data-name": grip.facts.name }));
    this.grips.set(grip, drawing);
    return grip;
  }

  #paint() {
    if (!this.scene) return;
    const width = Math.round((this.#width || this.scene.size[0]) * devicePixelRatio);
    paint(this.canvas, width, this.scene, this.#images, this.#isDark);
    for (const grip of this.grips.keys()) this.draw(grip);
  }

  /** The figure's pixels to one of the page's. */
  get unit() {
    return this.scene && this.#width ? this.scene.size[0] / this.#width : 1;
  }

  /** The style that lays an element over a box of the figure's pixels. @param {number[]} box */
  over(box) {
    const size = this.scene?.size ?? [1, 1];
    return ["left", "top", "width", "height"].map((side, k) => `${side}: ${(100 * box[k]) / size[k % 2]}%`).join("; ");
  }

  /** @param {Grip} grip */
  draw(grip) {
    const drawing = /** @type {SVGSVGElement} */ (this.grips.get(grip));
    grip.unit = this.unit;
    const box = grip.panel.box(10 * Math.max(this.unit, 1));
    const { now, range, words } = grip.reading();
    dress(drawing, { viewBox: box.join(" "), style: `${this.over(box)}; --colour: ${grip.facts.colour}` });
    dress(drawing, { "aria-valuenow": now, "aria-valuemin": range[0], "aria-valuemax": range[1] });
    dress(drawing, { "aria-valuetext": words, "aria-label": grip.facts.label }).innerHTML = grip.markup();
  }

  /** Offer the picture as a PNG for print: on white, and at twice its size. */
  save() {
    if (!this.scene) return;
    const canvas = make("canvas", {});
    paint(canvas, Math.round(2 * this.scene.size[0]), this.scene, this.#images, false);
    make("a", { href: canvas.toDataURL(), download: "picture.png" }).click();
  }
}
