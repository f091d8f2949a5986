// An explorer's view in Jupyter. _screen.py is the other side of its messages.

import { Ahead } from "./ahead.js";
import { Courier } from "./courier.js";
import { Hands } from "./hands.js";
import { dress, make, Picture } from "./picture.js";
import { asFloats, bytesOf, unpack } from "./scene.js";
import { Speaker } from "./sound.js";

/** @import { Sound } from "./sound.js" */

/** What can be done in the picture, in a line. @param {Picture} picture */
function hintFor(picture) {
  /** @type {Map<string, string[]>} */
  const labels = new Map();
  for (const { verb, facts } of picture.grips.keys()) labels.set(verb, [...(labels.get(verb) ?? []), facts.label]);
  const hints = [...labels].map(([verb, names]) => `${verb}: ${names.join(", ")}.`);
  const zoomable = [...picture.panels.values()].filter((panel) => panel.home);
  const isTaken = [...picture.grips.keys()].some((grip) => zoomable.includes(grip.panel) && !grip.facts.hover);
  if (zoomable.length) hints.push(`Zoom: scroll, or drag out a range${isTaken ? " with Shift" : ""}.`);
  return hints.join(" ");
}

/** @param {string} text @param {string} title @param {() => void} onPress */
function button(text, title, onPress) {
  const made = make("button", { type: "button", title }, text);
  made.addEventListener("click", onPress);
  // The notebook has its own use for these keys.
  made.addEventListener(
    "keydown",
    (event) => ["Enter", " "].includes(event.key) && !event.shiftKey && event.stopPropagation(),
  );
  return made;
}

/** @param {{model: any, el: HTMLElement}} view */
function render({ model, el }) {
  const ending = new AbortController();
  const { signal } = ending;
  const picture = new Picture(signal);
  const hands = new Hands(picture, () => courier.send(), signal);
  const courier = new Courier(model, () => [...picture.grips.keys()], hands.zooms);
  const ahead = new Ahead(model, (scene) => picture.show(scene), signal);
  picture.isAhead = (grip) => grip === hands.held || grip.isMoved || courier.carried.has(grip);

  const alert = make("div", { class: "wavelab-alert", role: "alert" });
  const sounds = make("span", { class: "wavelab-sounds" });
  const hint = make("span", { class: "wavelab-hint" });
  const whole = button("Zoom out", "Show the whole range", () => {
    for (const [key, panel] of picture.panels) hands.zooms.home(key, panel);
    courier.send();
  });
  const reset = button("Reset", "Bring back the opening values", () => courier.reset());
  const tools = make("div", { class: "wavelab-tools" });
  tools.append(
    sounds,
    hint,
    whole,
    reset,
    button("Save", "Save the picture as a PNG", () => picture.save()),
  );
  picture.element.append(alert);
  el.classList.add("wavelab-view");
  el.append(picture.element, tools);

  /** @type {Map<string, (message: any, buffers: DataView[]) => void>} */
  const awaited = new Map();
  /** @param {string} version @returns {Promise<Sound>} */
  const fetchSound = (version) =>
    new Promise((resolve, reject) => {
      const turn = Math.random().toString(36).slice(2);
      awaited.set(turn, ({ error, rate }, [samples]) =>
        error ? reject(new Error(error)) : resolve({ samples: asFloats(bytesOf(samples)), rate }),
      );
      model.send({ kind: "sound", version, turn });
    });
  const showSound = (/** @type {string | undefined} */ error) => {
    for (const each of sounds.children) dress(each, { "aria-pressed": each.textContent === speaker.version });
    alert.textContent = error ?? picture.scene?.error ?? "";
  };
  const speaker = new Speaker(fetchSound, showSound, signal);

  const showHint = () => {
    const isByKeys = picture.element.matches(".wavelab-by-keys:focus-within");
    const text = (isByKeys && document.activeElement?.getAttribute("aria-description")) || hintFor(picture);
    if (hint.textContent !== text) hint.textContent = text;
  };
  picture.element.addEventListener("keyup", ({ key }) => {
    if (key === "Tab") picture.element.classList.add("wavelab-by-keys");
    showHint();
  });
  picture.element.addEventListener("focusout", showHint);

  let ratio = 1; // as the kernel knows it
  picture.onShown = () => {
    const { scene } = picture;
    if (!scene) return;
    hands.follow();
    showHint();
    dress(tools, { style: `max-width: ${scene.size[0]}px` });
    whole.hidden = ![...picture.panels].some(([key, panel]) => hands.zooms.isClose(key, panel));
    for (const version of scene.sounds.slice(sounds.children.length)) {
      sounds.append(button(version, "Play, or stop", () => speaker.toggle(version)));
    }
    showSound(undefined);
    if (scene.pixels && ratio !== devicePixelRatio) {
      ratio = devicePixelRatio;
      model.send({ kind: "ratio", ratio });
    }
  };

  const takeScene = () => {
    const packed = model.get("scene");
    if (!packed?.byteLength) return;
    const scene = unpack(packed);
    courier.answered(scene.turn); // first, so that the kernel draws while the browser paints
    if (ahead.take(scene)) picture.show(scene);
    speaker.refresh();
  };
  const takeMessage = (/** @type {any} */ message, /** @type {DataView[]} */ buffers) => {
    if (message.kind === "ahead") ahead.receive(buffers[0] && unpack(buffers[0]));
    if (message.kind === "forget") ahead.forget();
    awaited.get(message.turn)?.(message, buffers);
    awaited.delete(message.turn);
  };
  model.on("change:scene", takeScene);
  model.on("msg:custom", takeMessage);
  takeScene();
  return () => {
    ending.abort();
    model.off("change:scene", takeScene);
    model.off("msg:custom", takeMessage);
  };
}

export default { render };
