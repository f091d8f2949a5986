// Zooming along x. Only the range on show changes: the kernel draws the same data in new limits.

import { clamp, Scale } from "./panel.js";

/** @import { Key } from "./grip.js" */
/** @import { Panel } from "./panel.js" */

const DEEPEST = 1e-6; // of the whole range

export class Zooms {
  /** @type {Map<string, number[]>} The ranges that are wanted, until the kernel shows them. */
  wanted = new Map();
  isMoved = false;

  /** From values to shares of a panel's whole range. @param {Panel} panel */
  #whole({ home, x }) {
    return new Scale({ values: home ?? [0, 1], log: x.log, pixels: [] }, [0, 1]);
  }

  /** The shares of the whole at which the view begins and ends. @param {string} key @param {Panel} panel */
  shares(key, panel) {
    const ends = this.wanted.get(key) ?? panel.x.pixels.map((pixel) => panel.x.toValue(pixel));
    return ends.map((end) => this.#whole(panel).toPixel(end));
  }

  /** @param {string} key @param {Panel} panel */
  isClose(key, panel) {
    const [first, last] = this.shares(key, panel);
    return panel.home !== null && last - first < 1 - 1e-9;
  }

  /**
   * Show what now lies between two shares of the panel's width, which may pass 0 and 1.
   * @param {string} key @param {Panel} panel @param {number} from @param {number} to
   */
  frame(key, panel, from, to) {
    const [first, last] = this.shares(key, panel);
    const width = clamp((to - from) * (last - first), DEEPEST, 1);
    const start = clamp(first + from * (last - first), 0, 1 - width);
    this.wanted.set(
      key,
      [start, start + width].map((share) => this.#whole(panel).toValue(share)),
    );
    this.isMoved = true;
  }

  /** @param {string} key @param {Panel} panel */
  home(key, panel) {
    if (this.isClose(key, panel)) this.frame(key, panel, -1 / DEEPEST, 1 / DEEPEST);
  }

  /** Whether the wheel did anything. @param {string} key @param {Panel} panel @param {WheelEvent} event @param {number} at */
  wheel(key, panel, { deltaX, deltaY, deltaMode }, at) {
    const [across, down] = [deltaX, deltaY].map((delta) => clamp(delta * (deltaMode ? 30 : 1), -240, 240));
    const slides = Math.abs(across) > Math.abs(down);
    if ((slides || down >= 0) && !this.isClose(key, panel)) return false;
    const factor = 2 ** (down / 240);
    if (slides) this.frame(key, panel, across / 800, 1 + across / 800);
    else this.frame(key, panel, at * (1 - factor), at + (1 - at) * factor);
    return true;
  }

  /** Whether the key was for zooming. @param {string} key @param {Panel} panel @param {Key} pressed */
  key(key, panel, { name, dx, dy }) {
    const closer = name === "+" ? 1 : name === "-" ? -1 : Math.sign(dy);
    if (name === "Home") this.home(key, panel);
    else if (closer) this.frame(key, panel, 0.5 - 0.5 / 2 ** closer, 0.5 + 0.5 / 2 ** closer);
    else if (dx) this.frame(key, panel, dx / 8, 1 + dx / 8);
    else return false;
    return true;
  }
}
