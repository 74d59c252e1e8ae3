import { call, failureOf, failureSaying, waitFor } from "./api.js";
import { split } from "./keys.js";
import { Tracks } from "./tracks.js";

/** @import { Changes, Clip, Experiment, Failure, Query, Replay, Setting } from "./api.js" */

/**
 * What clicks on the picture are for.
 * @typedef {object} Tool
 * @property {string} id Of the button that starts it.
 * @property {() => string} prompt
 * @property {string} [help]
 * @property {(place: number[]) => void} take
 * @property {number[]} [cursor] Where Enter clicks. It is not shown until a key has moved it.
 * @property {() => number[] | null} [likelyPlace] Where that cursor appears.
 * @property {{frame: number, places: number[][]}} [clicked] The clicks that are not saved yet.
 * @property {() => void} [finish] If the user says when there are enough of them.
 * @property {boolean} [isBox] Whether they are corners, so that a drag gives both.
 * @property {boolean} [takesArrows] Whether the arrow keys move its cursor, since any frame will do.
 * @property {boolean} [offersRings] Whether the candidates of a failed tracking can be picked.
 */

const steps = ["recording", "cable", "review", "fit", "campaign"];

/** The open experiment. Whatever changes it calls changed(), and each part of the page then draws itself from it. */
class Bench {
  /** @type {string | null} */ path = null;
  recording = 0;
  step = steps[0];
  frame = 0;
  /** The marker that keys and buttons act on. */
  marker = 0;
  /** @type {Experiment | null} */ experiment = null;
  /** @type {Clip | null} */ clip = null;
  /** @type {Tracks | null} */ tracks = null;
  /** @type {Replay | null} */ replay = null;
  /** @type {Failure | null} Why the experiment or its recording cannot be shown. */
  failure = null;
  /** @type {Failure | null} */ trackingFailure = null;
  /** @type {{rows: string[][], markers: string[]} | null} What is in a tracks file, even one that cannot be read. */
  table = null;
  /** What slow work is under way. */
  busy = "";
  /** @type {Tool | null} */ tool = null;
  /** @type {(() => void)[]} */ #watchers = [];
  /** @type {Promise<unknown>} */ #saving = Promise.resolve();
  #round = 0;
  /** The last address that was opened or written. */
  #address = "";

  /** @returns {Query} */
  get query() {
    return { path: this.path ?? "", recording: this.recording };
  }

  /** @returns {boolean} */
  get hasPictures() {
    return Boolean(this.clip?.width);
  }

  /** @returns {"footage" | "table" | "model" | null} What the open recording is; null while that is not known. */
  get input() {
    if (this.experiment?.isModel) return "model";
    if (this.hasPictures) return "footage";
    return this.clip || this.table ? "table" : null;
  }

  /** @returns {string[]} The recordings' files. */
  get files() {
    return this.experiment?.settings.filter((one) => one.key === "recording.file").map((one) => one.text) ?? [];
  }

  /** @param {() => void} watcher */
  watch(watcher) {
    this.#watchers.push(watcher);
  }

  changed() {
    for (const watcher of this.#watchers) watcher();
  }

  /** @type {(changes?: Query) => string} */
  link = (changes = {}) => {
    const place = { ...this.query, step: this.step, frame: this.frame, ...changes };
    return `#${new URLSearchParams(Object.entries(place).map(([name, value]) => [name, String(value)]))}`;
  };

  /** @type {(name: string) => Setting | undefined} */
  #find = (name) => {
    const { key, entry } = split(name);
    const wanted = entry ?? (key.startsWith("recording.") ? this.recording : 0);
    return this.experiment?.settings.find((one) => one.key === key && one.entry === wanted);
  };

  /** @type {(name: string) => string} A key's value as text; empty if it is not set. */
  setting = (name) => this.#find(name)?.text ?? "";

  /** @type {(name: string) => string[]} The files that it names. */
  filesIn = (name) => this.#find(name)?.files ?? [];

  /** @type {(name: string) => number | null} The same in SI units, if it is one number. */
  number = (name) => this.#find(name)?.number ?? null;

  /**
   * @param {string | null} path
   * @param {number} recording
   * @param {string} step
   * @param {number} frame
   */
  async open(path, recording, step, frame) {
    this.#address = location.hash;
    if (path !== this.path) this.experiment = null;
    if (path !== this.path || recording !== this.recording) this.#forgetRecording();
    Object.assign(this, {
      path,
      recording,
      step: steps.includes(step) ? step : steps[0],
      frame: Math.max(0, Math.floor(frame) || 0),
      tool: null,
    });
    this.changed();
    await this.refresh();
  }

  /** @param {Query} changes To the address. It has been opened when this ends. */
  async goTo(changes) {
    if (this.link(changes) === this.link()) return;
    location.hash = this.link(changes);
    await new Promise((resolve) => addEventListener("hashchange", resolve, { once: true }));
  }

  #forgetRecording() {
    this.clip = this.table = this.tracks = this.replay = this.failure = this.trackingFailure = null;
    this.busy = "";
  }

  /** Puts the frame into the address, unless a link has just changed that and has not been opened yet. */
  updateAddress() {
    if (this.path === null || location.hash !== this.#address) return;
    history.replaceState(null, "", this.link());
    this.#address = location.hash;
  }

  /** @param {number} frame */
  show(frame) {
    this.frame = Math.max(0, Math.min((this.clip?.times.length ?? 1) - 1, frame));
    this.changed();
  }

  /**
   * Runs a request that changes files, after those before it.
   * @template T
   * @param {() => Promise<T>} request
   * @returns {Promise<T>}
   */
  inTurn(request) {
    const done = this.#saving.then(request);
    this.#saving = done.catch(() => null);
    return done;
  }

  /**
   * @param {Changes} changes
   * @returns {Promise<Failure | null>} Why the first that was refused was.
   */
  async change(changes) {
    const query = this.query;
    try {
      /** @type {Record<string, string>} */
      const refusals = await this.inTurn(() => call("POST", "settings", query, changes));
      const [first] = Object.values(refusals);
      return first ? failureSaying(first) : null;
    } catch (error) {
      return failureOf(error);
    } finally {
      void this.refresh();
    }
  }

  /** Waits until all is saved, and reads the keys again. */
  async reread() {
    const { path, query } = this;
    const experiment = await this.inTurn(() => call("GET", "experiment", query));
    if (path === this.path) this.experiment = experiment;
  }

  /** Reads everything again from the files. The server does no work twice, so this is cheap if nothing has changed. */
  async refresh() {
    const round = ++this.#round;
    /** @type {(update: Partial<Bench>) => boolean} */
    const apply = (update) => {
      if (round === this.#round) Object.assign(this, update).changed();
      return round === this.#round;
    };
    /** @type {(route: string) => Promise<any>} */
    const load = (route) => waitFor(route, this.query, (busy) => apply({ busy }));
    if (this.path === null) return;
    const saved = this.#saving;
    try {
      await saved;
      const file = this.setting("recording.file");
      /** @type {Experiment} */
      const experiment = await call("GET", "experiment", this.query);
      if (saved !== this.#saving && round === this.#round) return void this.refresh();
      if (round !== this.#round) return;
      this.experiment = experiment;
      if (experiment.isModel || file !== this.setting("recording.file")) this.#forgetRecording();
      if (!apply({}) || experiment.isModel || this.step === "campaign") return;
      /** @type {Clip | null} */
      const clip = await load("clip");
      if (!clip || !apply({ clip, frame: Math.min(this.frame, clip.times.length - 1), failure: null, busy: "" }))
        return;
    } catch (error) {
      apply({ failure: failureOf(error), busy: "" });
    }
    if (this.step === "recording" && !this.hasPictures && !this.table && this.experiment)
      apply({ table: await call("GET", "table", this.query).catch(() => null) });

    // Footage is not tracked while it is still being trimmed.
    if (round !== this.#round || this.failure || (this.step === "recording" && this.hasPictures)) return;
    try {
      const answer = await load("tracks");
      // An edit made meanwhile may be missing from this answer, which would then put back what was there before.
      if (saved !== this.#saving && round === this.#round) return void this.refresh();
      if (answer)
        apply({
          tracks: new Tracks(answer),
          marker: Math.min(this.marker, answer.markers - 1),
          trackingFailure: null,
          busy: "",
        });
    } catch (error) {
      apply({ tracks: null, trackingFailure: failureOf(error), busy: "" });
    }
  }
}

export const bench = new Bench();
