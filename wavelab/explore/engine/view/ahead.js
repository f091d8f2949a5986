// Fetches the stops next to that of the slider under the hand, so that a step shows at once.
// The browser does the asking, one picture at a time and only while the kernel has caught up.

/** @import { Scene, Slider } from "./scene.js" */

const PAUSE = 80; // milliseconds of rest before fetching, so that a drag is never held up
const MOST_KEPT = 40;

/** @param {number[]} stops */
const keyOf = (stops) => stops.map((stop) => stop.toPrecision(9)).join();

export class Ahead {
  /** @type {Map<string, Scene | undefined>} Nothing, where the kernel would not draw one. */
  #scenes = new Map();
  /** @type {Slider[]} */
  #sliders = [];
  /** @type {Map<string, any>} The sliders' models, by their ids. */
  #models = new Map();
  /** @type {Slider | undefined} */
  #touched;
  /** @type {string | undefined} */
  #asked;
  /** @type {number | undefined} */
  #era;
  #answered = "";
  #timer = 0;
  #isAstray = false;

  /** @param {any} model @param {(scene: Scene) => void} show @param {AbortSignal} signal */
  constructor(model, show, signal) {
    this.model = model;
    this.show = show;
    this.signal = signal;
    const touch = (/** @type {Event} */ { target }) => {
      const control = target instanceof Element ? target.closest(".wavelab-control") : null;
      this.#touched = this.#sliders.find((slider) => control?.matches(`.wavelab-${slider.model}`));
      if (this.#touched) this.#rest();
    };
    for (const type of ["focusin", "pointerover", "keydown"]) addEventListener(type, touch, { capture: true, signal });
    signal.addEventListener("abort", () => clearTimeout(this.#timer));
  }

  /** Where the sliders stand in the browser. */
  #stops() {
    return this.#sliders.map(({ model, trait, stop }) => Number(this.#models.get(model)?.get(trait) ?? stop));
  }

  /** @param {string} id @param {string} trait */
  async #watch(id, trait) {
    this.#models.set(id, undefined);
    // A front end that hands out no models just fetches nothing ahead.
    const control = await this.model.widget_manager?.get_model(id);
    const moved = () => {
      clearTimeout(this.#timer);
      const scene = this.#scenes.get(keyOf(this.#stops()));
      if (scene) this.show(scene);
    };
    this.#models.set(id, control);
    control?.on(`change:${trait}`, moved);
    this.signal.addEventListener("abort", () => control?.off(`change:${trait}`, moved));
  }

  /** Take the kernel's scene. Returns false if a later stop is already on show. @param {Scene} scene */
  take(scene) {
    if (scene.era !== this.#era || scene.error) this.forget();
    this.#era = scene.era;
    this.#sliders = scene.sliders ?? [];
    for (const { model, trait } of this.#sliders)
      if (!this.#models.has(model)) this.#watch(model, trait).catch(() => {});
    this.#answered = keyOf(this.#sliders.map(({ stop }) => stop));
    if (!scene.error) this.#keep(this.#answered, scene);
    if (this.#touched) this.#rest();
    const key = keyOf(this.#stops());
    return key === this.#answered || !this.#scenes.get(key);
  }

  /** @param {Scene | undefined} scene The answer to what was asked. */
  receive(scene) {
    if (this.#asked === undefined) return;
    const isCurrent = scene && scene.era === this.#era;
    const key = isCurrent ? keyOf((scene.sliders ?? []).map(({ stop }) => stop)) : this.#asked;
    this.#keep(this.#asked, undefined);
    this.#keep(key, isCurrent ? scene : undefined);
    this.#asked = undefined;
    if (isCurrent && key === keyOf(this.#stops()) && key !== this.#answered) this.show(scene);
    this.#fetch();
  }

  forget() {
    this.#scenes.clear();
    this.#era = undefined;
  }

  /** @param {string} key @param {Scene | undefined} scene */
  #keep(key, scene) {
    this.#scenes.delete(key);
    this.#scenes.set(key, scene);
    if (this.#scenes.size > MOST_KEPT) this.#scenes.delete([...this.#scenes.keys()][0]);
  }

  #rest() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#fetch(), PAUSE);
  }

  #fetch() {
    const stops = this.#stops();
    if (this.#asked !== undefined || keyOf(stops) !== this.#answered) return;
    const index = this.#sliders.findIndex(({ name }) => name === this.#touched?.name);
    const slider = this.#sliders[index];
    for (const steps of slider && this.#models.get(slider.model) ? [1, -1, 2, -2] : []) {
      const stop = Number((stops[index] + steps * slider.step).toPrecision(12));
      const key = keyOf(stops.map((other, k) => (k === index ? stop : other)));
      if (stop < slider.min || stop > slider.max || this.#scenes.has(key)) continue;
      [this.#asked, this.#isAstray] = [key, true];
      return this.model.send({ kind: "ahead", name: slider.name, stop });
    }
    if (this.#isAstray) this.model.send({ kind: "settle" });
    this.#isAstray = false;
  }
}
