// Carries the hand's moves to the kernel: one message at a time, and always the latest values.

/** @import { Grip } from "./grip.js" */
/** @import { Zooms } from "./zoom.js" */

const PATIENCE = 3000; // milliseconds, after which an answer is taken to be lost

export class Courier {
  /** @type {Set<Grip>} Those in the message that is under way. */
  carried = new Set();
  /** @type {string | undefined} */
  #turn;
  #timer = 0;
  #resets = false;

  /** @param {any} model @param {() => Grip[]} grips @param {Zooms} zooms */
  constructor(model, grips, zooms) {
    this.model = model;
    this.grips = grips;
    this.zooms = zooms;
  }

  reset() {
    for (const grip of this.grips()) grip.isMoved = false;
    this.zooms.wanted.clear();
    this.#resets = true;
    this.send();
  }

  send() {
    const moved = this.grips().filter((grip) => grip.isMoved);
    if (this.#turn || !(moved.length || this.zooms.isMoved || this.#resets)) return;
    /** @type {ArrayBufferLike[]} */
    const buffers = [];
    /** @type {Record<string, number[] | number>} A buffer goes by its index. */
    const handles = {};
    for (const grip of moved) {
      const value = grip.report();
      handles[grip.facts.name] = Array.isArray(value) ? value : buffers.push(value.buffer) - 1;
      grip.isMoved = false;
    }
    const turn = Math.random().toString(36).slice(2);
    const zooms = this.zooms.isMoved ? Object.fromEntries(this.zooms.wanted) : {};
    this.model.send({ kind: "move", turn, reset: this.#resets, zooms, handles }, undefined, buffers);
    [this.#turn, this.carried, this.#resets, this.zooms.isMoved] = [turn, new Set(moved), false, false];
    this.#timer = setTimeout(() => this.answered(turn), PATIENCE);
  }

  /** @param {string | undefined} turn That of a scene which has come. */
  answered(turn) {
    if (turn !== this.#turn) return;
    clearTimeout(this.#timer);
    this.#turn = undefined;
    this.carried.clear();
    if (!this.zooms.isMoved) this.zooms.wanted.clear();
    this.send();
  }
}
