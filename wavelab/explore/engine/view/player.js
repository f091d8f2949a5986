// An explorer on a page with no kernel: the same picture, moved through the frames of _film.py.
// A film is a script that announces itself, since a page opened from a file can fetch nothing.

import { dress, make, Picture } from "./picture.js";
import { asFloats } from "./scene.js";
import { Speaker } from "./sound.js";

/** @import { Scene, Step } from "./scene.js" */
/**
 * @typedef {{arrays: Record<string, string>, steps: Step[], frames: any[],
 *   reels: {labels: string[], frames: number[], opening: number}[],
 *   sounds: Record<string, {samples: string, rate: number}>}} Film The first frame is the opening one.
 */

const forever = new AbortController().signal;
/** @type {WeakMap<Element, Promise<Player>>} */
const players = new WeakMap();

/** @param {string} text */
const fromBase64 = (text) => Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));

class Player {
  picture = new Picture(forever);
  #timer = 0;

  /** @param {HTMLElement} figure @param {Film} film */
  constructor(figure, film) {
    this.figure = figure;
    this.film = film;
    this.arrays = new Map(Object.entries(film.arrays).map(([name, text]) => [name, fromBase64(text)]));
    const fetchSound = async (/** @type {string} */ version) => {
      const { samples, rate } = film.sounds[version];
      return { samples: asFloats(fromBase64(samples)), rate };
    };
    this.speaker = new Speaker(fetchSound, () => this.#showSound(), forever);
    figure.querySelector(".wavelab-picture")?.remove(); // of a slide that was copied
    figure.querySelector(".screen")?.append(this.picture.element);
    this.#show(0);
  }

  #showSound() {
    for (const each of this.figure.querySelectorAll("[data-sound]")) {
      dress(each, { "aria-pressed": each.getAttribute("data-sound") === this.speaker.version });
    }
  }

  /** @param {number} index */
  #show(index) {
    const frame = this.film.frames[index];
    const steps = frame.steps.map((/** @type {number} */ k) => this.film.steps[k]);
    this.picture.show(/** @type {Scene} */ ({ ...frame, steps, arrays: this.arrays }));
  }

  /** Put one control at a stop. The others go back to their opening, as they were filmed.
   * @param {number} moved @param {number} stop */
  move(moved, stop) {
    clearTimeout(this.#timer);
    for (const control of this.figure.querySelectorAll("input[data-reel], select[data-reel]")) {
      const reel = Number(control.getAttribute("data-reel"));
      const { labels, opening } = this.film.reels[reel];
      const place = reel === moved ? stop : opening;
      dress(Object.assign(control, { value: place }), { "aria-valuetext": labels[place] });
      control.parentElement?.querySelector("output")?.replaceChildren(labels[place]);
    }
    this.#show(this.film.reels[moved].frames[stop]);
  }

  /** Play the gesture of a handle. @param {number} reel */
  gesture(reel, stop = 0) {
    const { frames } = this.film.reels[reel];
    this.move(reel, stop);
    if (stop + 1 < frames.length) this.#timer = setTimeout(() => this.gesture(reel, stop + 1), 2400 / frames.length);
  }
}

/** @param {HTMLElement} figure */
function playerOf(figure) {
  const load = (/** @type {(player: Player) => void} */ resolve) => {
    const script = make("script", { src: figure.dataset.film });
    script.addEventListener("wavelab-film", (event) =>
      resolve(new Player(figure, /** @type {CustomEvent} */ (event).detail)),
    );
    document.head.append(script);
  };
  const player = players.get(figure) ?? new Promise(load);
  players.set(figure, player);
  return player;
}

for (const type of ["input", "click"]) {
  document.addEventListener(type, async ({ target }) => {
    const figure = target instanceof HTMLElement && target.closest("[data-film]");
    if (!(figure instanceof HTMLElement && target instanceof HTMLElement)) return;
    const player = await playerOf(figure);
    const control = target.closest(".screen") ? figure.querySelector("button[data-reel]") : target;
    const { reel, sound } = control instanceof HTMLElement ? control.dataset : {};
    if (type === "input" && "value" in target) player.move(Number(reel), Number(target.value));
    else if (sound !== undefined) player.speaker.toggle(sound);
    else if (reel !== undefined && !target.matches("input, select")) player.gesture(Number(reel));
  });
}

// A film is loaded when its figure comes into sight. Slides are dealt after the page has loaded.
const sight = new IntersectionObserver((entries) => {
  for (const { isIntersecting, target } of entries)
    if (isIntersecting && target instanceof HTMLElement) playerOf(target);
});
for (const type of ["DOMContentLoaded", "ready"]) {
  document.addEventListener(type, () => {
    for (const figure of document.querySelectorAll("[data-film]:not(#draft *)")) sight.observe(figure);
  });
}
