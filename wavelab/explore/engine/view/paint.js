// Paints the steps of _recorder.py on a canvas, at whatever resolution the canvas has.

import { arrayOf, asFloats, outlineOf } from "./scene.js";
import { darkPlan, tint } from "./theme.js";

/** @import { Outline, Scene, Step } from "./scene.js" */

// matplotlib's codes for the points of a path.
const [STOP, MOVE, QUADRATIC, CUBIC, CLOSE] = [0, 1, 3, 4, 79];
/** @type {Map<string, Path2D>} */
const knownLetters = new Map();

/**
 * The path of an outline under a matrix. With a `nudge`, its points go to whole pixels plus that.
 * @param {Outline} outline @param {number[]} matrix @param {number} [nudge]
 */
function trace({ points, codes }, [a, b, c, d, e, f], nudge) {
  const path = new Path2D();
  const settle = (/** @type {number} */ v) => (nudge === undefined ? v : Math.round(v) + nudge);
  const x = (/** @type {number} */ k) => settle(a * points[2 * k] + c * points[2 * k + 1] + e);
  const y = (/** @type {number} */ k) => settle(b * points[2 * k] + d * points[2 * k + 1] + f);
  let isBroken = false;
  for (let k = 0; k < codes.length && codes[k] !== STOP; k++) {
    if (codes[k] === CLOSE) path.closePath();
    else if (codes[k] === QUADRATIC) path.quadraticCurveTo(x(k), y(k), x(++k), y(k));
    else if (codes[k] === CUBIC) path.bezierCurveTo(x(k), y(k), x(++k), y(k), x(++k), y(k));
    else {
      if (codes[k] === MOVE || isBroken) path.moveTo(x(k), y(k));
      else path.lineTo(x(k), y(k));
      isBroken = !Number.isFinite(points[2 * k] + points[2 * k + 1]);
    }
  }
  return path;
}

/** Whether an outline only runs along and across, and so can be made crisp. @param {Outline} outline */
function isSquare({ points, codes }) {
  const stays = (/** @type {number} */ k) => Math.abs(points[k] - points[k - 2]) < 1e-4;
  const isStraight = (/** @type {number} */ code, /** @type {number} */ k) =>
    code === 2 ? stays(2 * k) || stays(2 * k + 1) : code !== QUADRATIC && code !== CUBIC;
  return codes.length <= 1024 && codes.every(isStraight);
}

class Painter {
  /** @param {CanvasRenderingContext2D} context @param {Scene} scene */
  constructor(context, scene) {
    this.context = context;
    this.scene = scene;
    this.scale = context.canvas.width / scene.size[0];
    this.turned = false;
  }

  /** From the figure's pixels, moved by (x, y), to the canvas's. */
  at(x = 0, y = 0) {
    const k = this.scale;
    return [k, 0, 0, -k, k * x, k * (this.scene.size[1] - y)];
  }

  /** @param {string} name */
  floats(name) {
    return asFloats(arrayOf(this.scene, name));
  }

  /** @param {number[]} box @returns {[number, number, number, number]} */
  rectangle([x0, y0, x1, y1]) {
    const [left, top] = this.at(x0, y1).slice(4).map(Math.round);
    const [right, bottom] = this.at(x1, y0).slice(4).map(Math.round);
    return [left, top, right - left, bottom - top];
  }

  /** @param {Step} step */
  clip({ box, mask }) {
    if (box) {
      this.context.beginPath();
      this.context.rect(...this.rectangle(box));
      this.context.clip();
    }
    if (mask) this.context.clip(trace(outlineOf(this.scene, mask), this.at()));
  }

  /** A crisp line of odd width runs through the middles of pixels. @param {Outline} outline @param {Step} ink */
  nudge(outline, { snap, stroke, width }) {
    if (!(snap ?? isSquare(outline))) return undefined;
    return stroke && Math.round(width * this.scale) % 2 ? 0.5 : 0;
  }

  /** @param {Path2D} path @param {Step} ink */
  ink(path, { fill, hatch, stroke, width, dash, cap, join, seamless }) {
    const { context, scale } = this;
    if (fill?.[3]) {
      context.fillStyle = tint(fill, this.turned);
      context.fill(path);
      // A second coat closes the pale seams that smoothing leaves between neighbours.
      if (seamless && fill[3] === 1) context.fill(path);
    }
    if (hatch) {
      context.fillStyle = this.hatching(hatch);
      context.fill(path);
    }
    if (stroke?.[3] && width) {
      const [offset = 0, ...pattern] = (dash ?? []).map((/** @type {number} */ n) => n * scale);
      context.strokeStyle = tint(stroke, this.turned);
      context.lineWidth = width * scale;
      context.lineCap = cap === "projecting" ? "square" : cap;
      context.lineJoin = join;
      context.miterLimit = 4;
      context.setLineDash(pattern);
      context.lineDashOffset = offset;
      context.stroke(path);
    }
  }

  /** @param {Step} hatch */
  hatching({ path, tile, colour, width }) {
    const side = Math.round(tile * this.scale);
    const context = contextOf(Object.assign(document.createElement("canvas"), { width: side, height: side }));
    const lines = trace(outlineOf(this.scene, path), [side / tile, 0, 0, -side / tile, 0, side]);
    context.fillStyle = context.strokeStyle = tint(colour ?? [0, 0, 0, 0], this.turned);
    context.lineWidth = width * this.scale;
    context.fill(lines);
    context.stroke(lines);
    return this.context.createPattern(context.canvas, "repeat") ?? "transparent";
  }

  /** A line or a patch; or a marker, at each of its places. @param {Step} step */
  path(step) {
    const outline = outlineOf(this.scene, step.path);
    const nudge = this.nudge(outline, step);
    if (!step.at) return this.ink(trace(outline, this.at(), nudge), step);
    const marker = trace(outline, [this.scale, 0, 0, -this.scale, 0, 0], nudge);
    const places = this.floats(step.at);
    for (let k = 0; k < places.length; k += 2) {
      const place = this.at(places[k], places[k + 1]).slice(4);
      const [x, y] = nudge === undefined ? place : place.map(Math.round);
      if (!Number.isFinite(x + y)) continue;
      this.context.setTransform(1, 0, 0, 1, x, y);
      this.ink(marker, step);
    }
  }

  /** A collection: each of its lists is gone through in a cycle. @param {Step} step */
  paths(step) {
    const { points, codes } = outlineOf(this.scene, step.paths);
    const names = [step.ends, step.at, step.matrices, step.fills, step.strokes, step.widths];
    const [ends, places, matrices, fills, strokes, widths] = names.map((name) => this.floats(name));
    const row = (/** @type {Float32Array} */ rows, /** @type {number} */ size, /** @type {number} */ k) =>
      rows.length ? rows.subarray((size * k) % rows.length).subarray(0, size) : undefined;
    for (let k = 0; k < Math.max(ends.length, places.length / 2); k++) {
      const [first, last] = [ends[(k % ends.length) - 1] ?? 0, ends[k % ends.length]];
      const outline = { points: points.subarray(2 * first, 2 * last), codes: codes.subarray(first, last) };
      const [x, y] = row(places, 2, k) ?? [0, 0];
      const [a, b, c, d, e, f] = row(matrices, 6, k) ?? [1, 0, 0, 1, 0, 0];
      const [s, , , , left, top] = this.at(x + e, y + f);
      const [fill, stroke, width] = [row(fills, 4, k), row(strokes, 4, k), row(widths, 1, k)?.[0]];
      const ink = { ...step, fill, stroke, width, dash: step.dashes[k % step.dashes.length] };
      const matrix = [s * a, -s * b, s * c, -s * d, left, top];
      if (Number.isFinite(x + y)) this.ink(trace(outline, matrix, this.nudge(outline, ink)), ink);
    }
  }

  /** @param {Step} step */
  text({ letters, place: [x, y, angle], fill }) {
    if (!fill) return;
    const [k, , , , left, top] = this.at(x, y);
    const [cos, sin] = [Math.cos, Math.sin].map((turn) => k * turn((angle * Math.PI) / 180));
    const [x0, y0] = [Math.round(left), Math.round(top)];
    this.context.fillStyle = tint(fill, this.turned);
    for (const [name, along, up, size] of letters) {
      const letter = knownLetters.get(name) ?? trace(outlineOf(this.scene, name), [1, 0, 0, 1, 0, 0]);
      knownLetters.set(name, letter);
      const [c, s] = [cos * size, sin * size];
      this.context.setTransform(c, -s, -s, -c, x0 + cos * along - sin * up, y0 - sin * along - cos * up);
      this.context.fill(letter);
    }
  }

  /** @param {Step} step @param {ImageBitmap} image */
  image({ matrix: [a, b, c, d, x, y], smooth, alpha }, image) {
    const [k, , , , left, top] = this.at(x, y);
    this.context.setTransform(k * a, -k * b, k * c, -k * d, left, top);
    this.context.imageSmoothingEnabled = smooth;
    this.context.imageSmoothingQuality = k * Math.abs(a) < 0.7 ? "medium" : "low";
    this.context.globalAlpha = alpha;
    this.context.drawImage(image, 0, 0);
  }
}

/** @param {HTMLCanvasElement} canvas */
function contextOf(canvas) {
  return /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
}

/**
 * @param {HTMLCanvasElement} canvas @param {number} width In the screen's own pixels.
 * @param {Scene} scene @param {Map<string, ImageBitmap>} images @param {boolean} dark
 */
export function paint(canvas, width, scene, images, dark) {
  const height = Math.round((width * scene.size[1]) / scene.size[0]);
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = contextOf(canvas);
  const painter = new Painter(context, scene);
  const plan = dark ? darkPlan(scene, images) : [];
  context.clearRect(0, 0, width, height);
  context.fillStyle = "white";
  for (const [k, step] of scene.steps.entries()) {
    const { turned = false, paper } = plan[k] ?? {};
    const image = images.get(step.image);
    if (paper) context.fillRect(...painter.rectangle(paper));
    context.save();
    painter.turned = turned;
    painter.clip(step);
    if (image) painter.image(step, image);
    else if (step.letters) painter.text(step);
    else if (step.paths) painter.paths(step);
    else if (step.path) painter.path(step);
    context.restore();
  }
}
