// A dark theme swaps ink and paper. Images, and whatever is drawn on them, keep their colours.

import { arrayOf, asFloats, outlineOf } from "./scene.js";
/** @import { Scene, Step } from "./scene.js" */

/** Whether the page writes light on dark here. @param {Element} element */
export function isDark(element) {
  const [red, green, blue] = getComputedStyle(element).color.match(/[\d.]+/g) ?? [];
  return Number(red) + Number(green) + Number(blue) > 1.5 * 255;
}

/** For CSS; if `turned`, with the same hue and the opposite lightness.
 * @param {ArrayLike<number>} rgba @param {boolean} turned */
export function tint(rgba, turned) {
  let rgb = [rgba[0], rgba[1], rgba[2]];
  if (turned) {
    const shift = 1 - Math.max(...rgb) - Math.min(...rgb);
    rgb = rgb.map((part) => 0.067 + 0.933 * (part + shift));
  }
  return `rgb(${rgb.map((part) => Math.round(255 * part)).join(" ")} / ${rgba[3]})`;
}

/** The box round some points, within a step's own. @param {ArrayLike<number>} points @param {Step} step */
function boxRound(points, step) {
  const box = [Infinity, Infinity, -Infinity, -Infinity];
  for (let k = 0; k < points.length; k++) {
    if (points[k] < box[k % 2]) box[k % 2] = points[k];
    if (points[k] > box[2 + (k % 2)]) box[2 + (k % 2)] = points[k];
  }
  return step.box ? box.map((edge, k) => (k < 2 ? Math.max : Math.min)(edge, step.box[k])) : box;
}

/** @param {Scene} scene @param {Step} step @param {Map<string, ImageBitmap>} images */
function extentOf(scene, step, images) {
  const image = images.get(step.image);
  if (image) {
    const [a, b, c, d, x, y] = step.matrix;
    const { width, height } = image;
    return boxRound([x, y, x + a * width + c * height, y + b * width + d * height], step);
  }
  if (step.letters) return boxRound(step.place.slice(0, 2), step);
  if (step.at && (step.path || step.matrices)) return boxRound(asFloats(arrayOf(scene, step.at)), step);
  const { points, codes } = outlineOf(scene, step.path ?? step.paths);
  return boxRound(
    points.filter((_, k) => codes[k >> 1] !== 79),
    step,
  );
}

/**
 * For each step, whether its colours turn in a dark theme, and the paper to lay under it first.
 * @param {Scene} scene @param {Map<string, ImageBitmap>} images
 * @returns {{turned: boolean, paper?: number[]}[]}
 */
export function darkPlan(scene, images) {
  /** @type {number[][]} */
  const covered = [];
  return scene.steps.map((step) => {
    const covers = step.image || (step.mapped && step.paths && !step.matrices && arrayOf(scene, step.fills).length);
    if (!covers && !covered.length) return { turned: !step.mapped };
    const box = extentOf(scene, step, images);
    const [x, y] = [(box[0] + box[2]) / 2, (box[1] + box[3]) / 2];
    const isOver = covered.some(([x0, y0, x1, y1]) => Math.min(x - x0, x1 - x, y - y0, y1 - y) > 1.5);
    if (covers) covered.push(box);
    return { turned: !isOver && !covers && !step.mapped, paper: step.image && !isOver ? box : undefined };
  });
}
