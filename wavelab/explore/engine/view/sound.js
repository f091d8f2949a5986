// Plays one version of a sound in a loop, and keeps its place when the samples or the version change.

/** @typedef {{samples: Float32Array, rate: number}} Sound */

const FADE = 0.012; // seconds, so that no change clicks
const LONGEST_ALONE = 40_000; // milliseconds for which a sound goes on when nothing is touched

export class Speaker {
  /** @type {string | undefined} The version that is playing. */
  version;
  /** @type {AudioContext | undefined} */
  #audio;
  /** @type {{source: AudioBufferSourceNode, volume: GainNode} | undefined} */
  #voice;
  #startedAt = 0;
  #timer = 0;
  #isFetching = false;
  #isStale = false;

  /**
   * @param {(version: string) => Promise<Sound>} fetchSound
   * @param {(error?: string) => void} onChange @param {AbortSignal} signal
   */
  constructor(fetchSound, onChange, signal) {
    this.fetchSound = fetchSound;
    this.onChange = onChange;
    // Each explorer has its own copy of this script, so they hear of each other through the window.
    const yieldTo = (/** @type {Event} */ event) => "detail" in event && event.detail !== this && this.stop();
    addEventListener("wavelab-sound", yieldTo, { signal });
    signal.addEventListener("abort", () => this.stop());
  }

  /** Only a press of a button comes here, so no sound starts by itself. @param {string} version */
  toggle(version) {
    if (version === this.version) return this.stop();
    dispatchEvent(new CustomEvent("wavelab-sound", { detail: this }));
    this.#audio ??= new AudioContext();
    this.version = version;
    this.onChange();
    return this.refresh();
  }

  /** Fetch the sound anew, if it is playing. */
  async refresh() {
    this.#isStale = true;
    if (this.#isFetching) return;
    this.#isFetching = true;
    try {
      while (this.#isStale && this.version !== undefined) {
        this.#isStale = false;
        this.#play(await this.fetchSound(this.version));
      }
    } catch (error) {
      this.stop(error instanceof Error ? error.message : String(error));
    }
    this.#isFetching = false;
  }

  /** @param {Sound} sound */
  #play({ samples, rate }) {
    const audio = this.#audio;
    if (!audio) return;
    const buffer = audio.createBuffer(1, samples.length, rate);
    const edge = (/** @type {number} */ k) => Math.min(Math.min(k, samples.length - 1 - k) / (0.003 * rate), 1);
    buffer.getChannelData(0).set(samples.map((sample, k) => sample * edge(k)));
    if (!this.#voice) this.#startedAt = audio.currentTime;
    this.#voice?.volume.gain.setTargetAtTime(0, audio.currentTime, FADE);
    this.#voice?.source.stop(audio.currentTime + 8 * FADE);
    const [source, volume] = [
      new AudioBufferSourceNode(audio, { buffer, loop: true }),
      new GainNode(audio, { gain: 0 }),
    ];
    volume.gain.setTargetAtTime(1, audio.currentTime, FADE);
    source.connect(volume).connect(audio.destination);
    source.start(0, (audio.currentTime - this.#startedAt) % buffer.duration);
    this.#voice = { source, volume };
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.stop(), LONGEST_ALONE);
  }

  /** @param {string} [error] */
  stop(error) {
    if (this.version === undefined) return;
    clearTimeout(this.#timer);
    this.#audio?.close();
    this.version = this.#audio = this.#voice = undefined;
    this.onChange(error);
  }
}
