/** @import { PointEdit, TracksAnswer } from "./api.js" */

// Of the tracks' size: room for the rings and their numbers.
const marginShare = 0.08;

/** A recording's markers with the user's corrections over them. Frames count through the whole file. */
export class Tracks {
  /** @param {TracksAnswer} answer */
  constructor(answer) {
    this.answer = answer;
    this.markers = answer.markers;
    this.first = answer.firstFrame;
    this.end = this.first + answer.points.length / (2 * answer.markers);
    this.isByHand = answer.method === "hand";
    this.jumps = new Set(answer.jumps);
    /** @type {Map<number, number[]>} */
    this.corrections = new Map();
    /** Rises with each correction. */
    this.revision = 0;
    for (const edit of answer.corrections) this.apply(edit);
  }

  /** @type {(frame: number) => boolean} */
  has = (frame) => frame >= this.first && frame < this.end;

  /** @type {(frame: number, marker: number) => number} */
  #index = (frame, marker) => (frame - this.first) * this.markers + marker;

  /**
   * The user's place for a point: empty for "not seen", null if there is none.
   * @type {(frame: number, marker: number) => number[] | null}
   */
  correction = (frame, marker) => this.corrections.get(this.#index(frame, marker)) ?? null;

  /** @param {PointEdit} edit */
  apply({ frame, marker, place }) {
    if (place) this.corrections.set(this.#index(frame, marker), place);
    else this.corrections.delete(this.#index(frame, marker));
    this.revision++;
  }

  /**
   * @param {number} frame
   * @param {number} marker
   * @returns {number[] | null} Null where it is not seen.
   */
  place(frame, marker) {
    if (!this.has(frame)) return null;
    const index = this.#index(frame, marker);
    const [x, y] = this.corrections.get(index) ?? this.answer.points.slice(2 * index, 2 * index + 2);
    if (typeof x !== "number" || typeof y !== "number") return null;
    const depth = this.answer.depths?.[index];
    return typeof depth === "number" ? [x, y, depth] : [x, y];
  }

  /**
   * Where a marker is, or else where it was last or next seen, so that there is always something to drag.
   * @param {number} frame
   * @param {number} marker
   * @returns {number[] | null}
   */
  handle(frame, marker) {
    for (let away = 0; this.has(frame - away) || this.has(frame + away); away++) {
      const place = this.place(frame - away, marker) ?? this.place(frame + away, marker);
      if (place) return place;
    }
    return null;
  }

  /**
   * @param {number} frame
   * @param {number} marker
   * @returns {"fixed" | "gap" | "jump" | ""}
   */
  state(frame, marker) {
    const index = this.#index(frame, marker);
    if (this.corrections.has(index)) return "fixed";
    if (this.answer.points[2 * index] === null) return "gap";
    return this.jumps.has(index) ? "jump" : "";
  }

  /** @returns {Set<number>} The frames in which the user has placed a point. */
  placedFrames() {
    const placed = [...this.corrections].filter(([, place]) => place.length);
    return new Set(placed.map(([index]) => this.first + Math.floor(index / this.markers)).filter(this.has));
  }

  /** @returns {{frame: number, marker: number, state: string}[]} Every point that is not plainly tracked, in order. */
  flagged() {
    const points = [];
    // By hand, most frames are left out on purpose.
    const placed = this.isByHand ? this.placedFrames() : null;
    for (let frame = this.first; frame < this.end; frame++) {
      if (placed && !placed.has(frame)) continue;
      for (let marker = 0; marker < this.markers; marker++)
        if (this.state(frame, marker)) points.push({ frame, marker, state: this.state(frame, marker) });
    }
    return points;
  }

  /** @returns {{middle: number[], extent: number[]}} With left, top, width and height, wide enough for any turn. */
  bounds() {
    const [low, high] = [Infinity, -Infinity].map((start) => [start, start, start]);
    /** @type {(value: number | null, axis: number) => void} */
    const include = (value, axis) => {
      if (value !== null) [low[axis], high[axis]] = [Math.min(low[axis], value), Math.max(high[axis], value)];
    };
    this.answer.points.forEach((value, i) => include(value, i % 2));
    this.answer.root?.forEach(include);
    for (const depth of this.answer.depths ?? [0]) include(depth, 2);
    const [middle, sizes] = [
      low.map((value, axis) => (value + high[axis]) / 2),
      low.map((value, axis) => high[axis] - value),
    ];
    const margin = marginShare * Math.max(...sizes);
    const [width, height] = [Math.hypot(sizes[0], sizes[2]) + 2 * margin, Math.max(sizes[1], sizes[2]) + 2 * margin];
    return { middle, extent: [middle[0] - width / 2, middle[1] - height / 2, width, height] };
  }
}
