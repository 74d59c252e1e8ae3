import { cleared, find } from "./dom.js";

// At this zoom one pixel of HD footage is as large as a fingertip.
const mostZoom = 40;
// Screen pixels. Nearer to the edge, a marker's ring and number are cut off.
const edgeMargin = 30;
// Of the view. The picture can be panned until its edge is this far from the middle.
const edgeFromMiddle = 0.4;
// Of 255. With less between its channels, a pixel is grey and noise.
const leastChroma = 40;

/**
 * A picture that can be zoomed and panned, with a drawing over it.
 * Places are in the recording's coordinates, and spots in the screen's.
 */
export class Stage {
  zoom = 1;
  /** Radians. Places with a depth are turned about the upright through the pivot, and then seen from above. */
  turn = 0;
  tilt = 0;
  pivot = [0, 0, 0];
  /** @type {HTMLImageElement | null} */ picture = null;
  #extent = [0, 0, 1, 1];
  #center = [0.5, 0.5];
  #down = 1;

  /** @param {HTMLElement} element */
  constructor(element) {
    this.element = element;
    this.canvas = find("canvas", HTMLCanvasElement, element);
    this.overlay = find("svg", SVGSVGElement, element);
  }

  /** @returns {number} Screen pixels to one unit of the recording. */
  get scale() {
    return (
      this.zoom * Math.min(this.element.clientWidth / this.#extent[2], this.element.clientHeight / this.#extent[3])
    );
  }

  /** @returns {boolean} */
  get isTurned() {
    return this.turn !== 0 || this.tilt !== 0;
  }

  /** @type {(place: number[]) => number[]} As it is seen, without its depth. */
  #flat = ([x, y, z = this.pivot[2]]) => {
    if (!this.isTurned) return [x, y];
    const [across, up, near] = [x, y, z].map((value, axis) => value - this.pivot[axis]);
    const depth = across * Math.sin(this.turn) + near * Math.cos(this.turn);
    return [
      this.pivot[0] + across * Math.cos(this.turn) - near * Math.sin(this.turn),
      this.pivot[1] + up * Math.cos(this.tilt) - depth * Math.sin(this.tilt),
    ];
  };

  /** @returns {number[]} The place in the middle of the view. */
  get center() {
    return this.#center;
  }

  /** @type {(place: number[]) => number[]} The nearest place that is in the picture. */
  within = (place) =>
    place.map((value, axis) =>
      Math.max(this.#extent[axis], Math.min(this.#extent[axis] + this.#extent[axis + 2], value)),
    );

  /**
   * @param {number[]} extent Left, top, width and height.
   * @param {boolean} pointsDown Whether y does.
   */
  frame(extent, pointsDown) {
    this.#down = pointsDown ? 1 : -1;
    if (extent.join() === this.#extent.join()) return;
    this.#extent = extent;
    this.zoomBy(0);
  }

  /** @type {(place: number[]) => number[]} */
  spotOf = (place) => {
    const [x, y] = this.#flat(place);
    return [
      this.element.clientWidth / 2 + this.scale * (x - this.#center[0]),
      this.element.clientHeight / 2 + this.#down * this.scale * (y - this.#center[1]),
    ];
  };

  /** @type {(event: MouseEvent) => number[]} */
  placeOf = (event) => {
    const box = this.element.getBoundingClientRect();
    return this.moved(this.#center, event.clientX - box.left - box.width / 2, event.clientY - box.top - box.height / 2);
  };

  /** @type {(place: number[], right: number, down: number) => number[]} A place moved by some screen pixels. */
  moved = ([x, y], right, down) => [x + right / this.scale, y + (this.#down * down) / this.scale];

  /**
   * @param {number} factor 0 shows everything.
   * @param {number[]} [about] The place that stays where it is.
   */
  zoomBy(factor, about = this.#center) {
    const before = this.zoom;
    this.zoom = Math.max(1, Math.min(mostZoom, before * factor));
    this.#centerOn(about.slice(0, 2).map((value, axis) => value + ((this.#center[axis] - value) * before) / this.zoom));
  }

  /** @type {(right: number, down: number) => void} */
  pan = (right, down) => this.#centerOn(this.moved(this.#center, -right, -down));

  /** @param {number[]} place Is brought into view if it is not. */
  reveal(place) {
    const [x, y] = this.spotOf(place);
    if (Math.min(x, y, this.element.clientWidth - x, this.element.clientHeight - y) < edgeMargin)
      this.#centerOn(this.#flat(place));
  }

  /** @param {Node[]} shapes In screen coordinates. */
  draw(shapes) {
    const context = cleared(this.canvas);
    const [left, top, width, height] = this.#extent;
    const [x, y] = this.spotOf([left, top]);
    context.imageSmoothingQuality = "high";
    if (this.picture) context.drawImage(this.picture, x, y, this.scale * width, this.scale * height);
    this.overlay.replaceChildren(...shapes);
  }

  /**
   * The colour at a place, as #rrggbb: the most saturated pixel near it, since a click may land on a marker's edge.
   * @param {number[]} place
   * @returns {string}
   */
  colorAt([x, y]) {
    const side = 5;
    const context = /** @type {OffscreenCanvasRenderingContext2D} */ (new OffscreenCanvas(side, side).getContext("2d"));
    const factor = (this.picture?.naturalWidth ?? 0) / this.#extent[2];
    if (this.picture) context.drawImage(this.picture, 2 - Math.round(factor * x), 2 - Math.round(factor * y));
    const bytes = [...context.getImageData(0, 0, side, side).data];
    /** @type {(rgb: number[]) => number} */
    const chroma = (rgb) => Math.max(...rgb) - Math.min(...rgb);
    const pixels = Array.from({ length: side * side }, (_, i) => bytes.slice(4 * i, 4 * i + 3));
    const best = pixels.reduce(
      (chosen, rgb) => (chroma(rgb) > Math.max(leastChroma, chroma(chosen)) ? rgb : chosen),
      pixels[(side * side - 1) / 2],
    );
    return `#${best.map((value) => value.toString(16).padStart(2, "0")).join("")}`;
  }

  /** @param {number[]} place As near to it as keeps the recording in view. */
  #centerOn(place) {
    const seen = [this.element.clientWidth / this.scale, this.element.clientHeight / this.scale];
    this.#center = place.map((value, axis) => {
      const middle = this.#extent[axis] + this.#extent[axis + 2] / 2;
      const slack = this.zoom === 1 ? 0 : Math.max(0, this.#extent[axis + 2] / 2 - edgeFromMiddle * seen[axis]);
      return Math.max(middle - slack, Math.min(middle + slack, value));
    });
  }
}
