// A scene, as _scene.py packs it: drawing steps, the arrays that they name, and facts for the view.

/**
 * @typedef {{pixels: number[], values: number[], log: boolean}} AxisFacts
 * @typedef {{x: AxisFacts, y: AxisFacts, home: number[] | null}} PanelFacts
 * @typedef {{name: string, model: string, stop: number, trait: string,
 *   min: number, max: number, step: number}} Slider
 * @typedef {Record<string, any>} Step See _recorder.py.
 * @typedef {Record<string, any>} HandleFacts See _handles.py.
 * @typedef {{size: number[], alt: string, panels: Record<string, PanelFacts>,
 *   handles: HandleFacts[], sounds: string[], pixels: boolean, steps: Step[],
 *   arrays: Map<string, Uint8Array>, era?: number, turn?: string, error?: string,
 *   sliders?: Slider[]}} Scene
 * @typedef {{points: Float32Array, codes: Uint8Array}} Outline
 */

/** A copy, since floats can be read only from bytes that are aligned. @param {DataView} view */
export function bytesOf(view) {
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength).slice();
}

/** @param {DataView} view @returns {Scene} */
export function unpack(view) {
  const bytes = bytesOf(view);
  let place = 4;
  const take = (/** @type {number} */ length) => {
    const part = bytes.subarray(place, place + length);
    place += 4 * Math.ceil(length / 4);
    return part;
  };
  const head = JSON.parse(new TextDecoder().decode(take(view.getUint32(0, true))));
  const arrays = new Map();
  for (const [name, length] of head.arrays) arrays.set(name, take(length));
  return { ...head, arrays };
}

/** @param {Scene} scene @param {string} name */
export function arrayOf(scene, name) {
  return scene.arrays.get(name) ?? new Uint8Array();
}

/** @param {Uint8Array} bytes */
export function asFloats(bytes, count = bytes.length / 4) {
  return new Float32Array(bytes.buffer, bytes.byteOffset, count);
}

/** Points as pairs of floats, then a code for each. @param {Scene} scene @param {string} name */
export function outlineOf(scene, name) {
  const bytes = arrayOf(scene, name);
  const count = bytes.length / 9;
  return { points: asFloats(bytes, 2 * count), codes: bytes.subarray(8 * count) };
}

/**
 * The scene's images by name, decoded unless they are among the `earlier` ones.
 * @param {Scene} scene @param {Map<string, ImageBitmap>} earlier
 */
export async function imagesOf(scene, earlier) {
  /** @type {Map<string, ImageBitmap>} */
  const images = new Map();
  const decode = async (/** @type {Step} */ { image }) => {
    const file = new Blob([arrayOf(scene, image).slice()]);
    images.set(image, earlier.get(image) ?? (await createImageBitmap(file)));
  };
  await Promise.all(scene.steps.filter((step) => step.image).map(decode));
  return images;
}
