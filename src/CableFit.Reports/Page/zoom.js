"use strict";

// Draws a figure again from its points, in its picture's place, so that it can be zoomed and read off.
// The picture itself is what is printed. Curves.cs has the same types.

/** @typedef {{label: string, isLogarithmic: boolean, low: number, high: number}} CurveAxis */
/** @typedef {{label: string, color: string, width: number, dots: number, points: string, isLevel: boolean}} Curve */
/** @typedef {{x: CurveAxis, y: CurveAxis, series: Curve[]}} Curves */

// In the picture's own units.
const plotArea = { left: 76, top: 30, width: 450, height: 258 };
// One press of a key or a button, and the turn of the wheel that zooms by a factor of e.
const [zoomStep, wheelTurn] = [1.5, 400];
// The points have seven digits, so a closer view would show their rounding.
const mostZoom = 1e4;
// About this many labels fit on an axis.
const usualTicks = 5;
// A shorter drag is a click.
const leastDrag = 6;
const readDigits = 5;

/** @type {(tag: string, attributes?: Record<string, string | number>, ...children: (Node | string)[]) => SVGElement} */
function drawn(tag, attributes = {}, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/** @type {(encoded: string) => number[][]} */
function pointsOf(encoded) {
  const numbers = new Float32Array(Uint8Array.from(atob(encoded), (letter) => letter.charCodeAt(0)).buffer);
  return Array.from({ length: numbers.length / 2 }, (_, i) => [numbers[2 * i], numbers[2 * i + 1]]);
}

/** @type {(axis: CurveAxis, place: number, digits: number) => string} */
const valueAt = (axis, place, digits) => {
  const value = Number((axis.isLogarithmic ? 10 ** place : place).toPrecision(digits));
  return value !== 0 && Math.abs(value) < 1e-4 ? value.toExponential() : String(value);
};

/** @type {(axis: CurveAxis, range: number[]) => number[]} Round values, or whole decades if there are several. */
function ticksOf(axis, range) {
  const byDecades = axis.isLogarithmic && range[1] - range[0] > 1.5;
  const isConverted = axis.isLogarithmic && !byDecades;
  const [low, high] = isConverted ? range.map((place) => 10 ** place) : range;
  const rough = Math.max((high - low) / usualTicks, byDecades ? 1 : 0);
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * ([1, 2, 5].find((multiple) => multiple * unit >= rough) ?? 10);
  const first = Math.ceil(low / step);
  const ticks = Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
  return isConverted ? ticks.map(Math.log10) : ticks;
}

/** One figure, while it is being explored. */
class ZoomedChart {
  /** @type {{curve: number, point: number} | null} The point that is read off. */
  #picked = null;

  /**
   * @param {Curves} curves
   * @param {HTMLElement} readout
   */
  constructor({ x, y, series }, readout) {
    this.axes = [x, y];
    this.series = series.map((curve) => ({ ...curve, places: pointsOf(curve.points) }));
    this.readout = readout;
    this.ranges = this.axes.map((axis) => [axis.low, axis.high]);
    const help = "Drag a box or press plus and minus to zoom. The arrows go from point to point; 0 shows all.";
    this.element = drawn("svg", {
      class: "zoomed",
      viewBox: "0 0 540 340",
      tabindex: 0,
      role: "application",
      "aria-label": help,
    });
    this.marks = drawn("g");
    this.element.onpointerdown = (down) => this.#drag(down);
    this.element.onpointermove = (event) => this.#pickNear(this.#spotOf(event));
    this.element.onkeydown = (event) => this.#press(event);
    this.element.ondblclick = () => this.zoomBy(0);
    this.element.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    this.#draw();
  }

  /**
   * @param {number} factor 0 shows everything.
   * @param {number[]} [about] The place that stays where it is.
   */
  zoomBy(factor, about = this.#pickedPlace() ?? this.ranges.map(([low, high]) => (low + high) / 2)) {
    this.#show(
      this.ranges.map((range, axis) => range.map((end) => about[axis] + (end - about[axis]) / (factor || 1e-9))),
    );
  }

  /** @param {number[][]} ranges Are kept within the whole, and no smaller than the points can tell. */
  #show(ranges) {
    this.ranges = ranges.map(([from, to], index) => {
      const { low, high } = this.axes[index];
      const size = Math.min(high - low, Math.max(to - from, (high - low) / mostZoom));
      const start = Math.max(low, Math.min(high - size, (from + to - size) / 2));
      return [start, start + size];
    });
    this.#draw();
  }

  /** @type {(place: number[]) => number[]} */
  #toSpot = ([x, y]) => {
    const [[left, right], [bottom, top]] = this.ranges;
    return [
      plotArea.left + (plotArea.width * (x - left)) / (right - left),
      plotArea.top + (plotArea.height * (top - y)) / (top - bottom),
    ];
  };

  /** @type {(spot: number[]) => number[]} */
  #toPlace = ([x, y]) => {
    const [[left, right], [bottom, top]] = this.ranges;
    return [
      left + ((x - plotArea.left) / plotArea.width) * (right - left),
      top - ((y - plotArea.top) / plotArea.height) * (top - bottom),
    ];
  };

  /** @type {(event: MouseEvent) => number[]} */
  #spotOf = (event) => {
    const box = this.element.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top].map((pixels) => (pixels * 540) / box.width);
  };

  /** @type {() => number[] | undefined} */
  #pickedPlace = () => (this.#picked ? this.series[this.#picked.curve].places[this.#picked.point] : undefined);

  /** @param {WheelEvent} event */
  #wheel(event) {
    // Until it is clicked, the wheel scrolls the page.
    if (document.activeElement !== this.element) return;
    event.preventDefault();
    this.zoomBy(Math.exp(-event.deltaY / wheelTurn), this.#toPlace(this.#spotOf(event)));
  }

  /** @param {PointerEvent} down */
  #drag(down) {
    const [from, box] = [this.#spotOf(down), drawn("path", { class: "box" })];
    const stop = new AbortController();
    this.#pickNear(from);
    this.element.append(box);
    this.element.setPointerCapture(down.pointerId);
    /** @type {(event: PointerEvent) => void} */
    const stretch = (event) => {
      const [x, y] = this.#spotOf(event);
      box.setAttribute("d", `M${from}H${x}V${y}H${from[0]}Z`);
    };
    /** @type {(event: PointerEvent) => void} A box with no height zooms only across, and so on. */
    const end = (event) => {
      stop.abort();
      box.remove();
      const to = event.type === "pointerup" ? this.#spotOf(event) : from;
      const corners = [from, to].map(this.#toPlace);
      /** @type {(axis: number) => number[]} */
      const between = (axis) => corners.map((corner) => corner[axis]).sort((one, other) => one - other);
      this.#show(
        this.ranges.map((range, axis) => (Math.abs(to[axis] - from[axis]) < leastDrag ? range : between(axis))),
      );
    };
    this.element.addEventListener("pointermove", stretch, stop);
    this.element.addEventListener("pointerup", end, stop);
    this.element.addEventListener("pointercancel", end, stop);
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    /** @type {Record<string, (() => void) | undefined>} */
    const actions = {
      "+": () => this.zoomBy(zoomStep),
      "=": () => this.zoomBy(zoomStep),
      "-": () => this.zoomBy(1 / zoomStep),
      0: () => this.zoomBy(0),
      ArrowLeft: () => this.#step(0, event.shiftKey ? -10 : -1),
      ArrowRight: () => this.#step(0, event.shiftKey ? 10 : 1),
      ArrowUp: () => this.#step(-1, 0),
      ArrowDown: () => this.#step(1, 0),
    };
    const action = event.ctrlKey || event.metaKey || event.altKey ? undefined : actions[event.key];
    if (action) event.preventDefault();
    action?.();
  }

  /** @type {(curves: number, points: number) => void} The view follows a point that leaves it. */
  #step = (curves, points) => {
    const count = this.series.length;
    const curve = ((this.#picked?.curve ?? 0) + curves + count) % count;
    const last = this.series[curve].places.length - 1;
    this.#picked = { curve, point: this.#picked ? Math.max(0, Math.min(last, this.#picked.point + points)) : 0 };
    const place = this.#pickedPlace() ?? [];
    this.#show(
      this.ranges.map(([low, high], axis) =>
        place[axis] < low || place[axis] > high
          ? [-0.5, 0.5].map((side) => place[axis] + side * (high - low))
          : [low, high],
      ),
    );
  };

  /** @param {number[]} spot */
  #pickNear(spot) {
    let least = Infinity;
    this.series.forEach(({ places, isLevel }, curve) =>
      (isLevel ? [] : places).map(this.#toSpot).forEach(([x, y], point) => {
        const distance = Math.hypot(x - spot[0], y - spot[1]);
        if (distance < least) [least, this.#picked] = [distance, { curve, point }];
      }),
    );
    this.#drawPicked();
  }

  #drawPicked() {
    const place = this.#pickedPlace();
    this.marks.replaceChildren();
    if (!this.#picked || !place) return;
    const { label, isLevel } = this.series[this.#picked.curve];
    const isSeen = place.every(Number.isFinite);
    const values = this.axes.map((axis, i) => `${axis.label}: ${valueAt(axis, place[i], readDigits)}`);
    this.readout.textContent = [label, ...(isSeen ? values.slice(isLevel ? 1 : 0) : ["no point"])]
      .filter(Boolean)
      .join(", ");
    const [cx, cy] = this.#toSpot(place);
    if (isSeen && !isLevel) this.marks.append(drawn("circle", { class: "picked", cx, cy, r: 6 }));
  }

  /** @type {(curve: Curve & {places: number[][]}) => SVGElement[]} A dot is a line of no length with round ends. */
  #shapesOf = ({ places, color: stroke, width, dots, isLevel }) => {
    const spots = places
      .map(this.#toSpot)
      .map((spot) => (spot.every(Number.isFinite) ? spot.map((value) => value.toFixed(1)) : null));
    if (isLevel) return [drawn("path", { d: `M0 ${spots[0]?.[1]}h540`, stroke, "stroke-dasharray": "6 5" })];
    const line = spots.map((spot, i) => (spot ? `${spots[i - 1] ? "L" : "M"}${spot}` : ""));
    return [
      drawn("path", { d: width ? line.join("") : "", stroke, "stroke-width": width }),
      drawn("path", {
        d: dots ? spots.map((spot) => (spot ? `M${spot}h0` : "")).join("") : "",
        stroke,
        "stroke-width": dots,
      }),
    ];
  };

  #draw() {
    const { left, top, width, height } = plotArea;
    const [across, up] = this.axes.map((axis, i) =>
      ticksOf(axis, this.ranges[i]).map((tick) => ({
        at: this.#toSpot([tick, tick])[i],
        text: valueAt(axis, tick, 7),
      })),
    );
    const grid = [
      ...across.map(({ at }) => `M${at} ${top}v${height}`),
      ...up.map(({ at }) => `M${left} ${at}h${width}`),
    ];
    const legend = this.series
      .filter((curve) => curve.label)
      .map((curve) => drawn("tspan", {}, drawn("tspan", { fill: curve.color, dx: 12 }, "● "), curve.label));
    this.element.replaceChildren(
      drawn("path", { class: "grid", d: grid.join("") }),
      drawn("path", { class: "frame-line", d: `M${left} ${top}v${height}h${width}` }),
      drawn("text", { x: left + width / 2, y: 18 }, ...legend),
      ...across.map(({ at, text }) => drawn("text", { x: at, y: top + height + 18 }, text)),
      ...up.map(({ at, text }) => drawn("text", { class: "beside", x: left - 6, y: at + 4 }, text)),
      drawn("text", { x: left + width / 2, y: 330 }, this.axes[0].label),
      drawn("text", { transform: `translate(14 ${top + height / 2}) rotate(-90)` }, this.axes[1].label),
      drawn(
        "svg",
        { x: left, y: top, width, height, viewBox: [left, top, width, height].join(" ") },
        ...this.series.flatMap(this.#shapesOf),
        this.marks,
      ),
    );
    this.#drawPicked();
  }
}

/** @param {HTMLElement} picture */
function offerZoom(picture) {
  const [controls, readout] = [document.createElement("div"), document.createElement("output")];
  /** @type {ZoomedChart | null} */
  let chart = null;
  /** @type {(text: string, label: string, onclick: () => void) => HTMLButtonElement} */
  const button = (text, ariaLabel, onclick) =>
    Object.assign(document.createElement("button"), { textContent: text, ariaLabel, onclick });
  const zooms = [
    button("+", "Zoom in", () => chart?.zoomBy(zoomStep)),
    button("−", "Zoom out", () => chart?.zoomBy(1 / zoomStep)),
    button("All", "Show all", () => chart?.zoomBy(0)),
  ];
  const open = () => {
    chart = new ZoomedChart(JSON.parse(picture.dataset.curves ?? ""), readout);
    picture.after(chart.element);
    picture.classList.add("only-printed");
    readout.textContent = "Point at a curve to read it. Drag a box to zoom.";
    controls.replaceChildren(...zooms, readout);
    chart.element.focus({ preventScroll: true });
  };
  controls.className = "controls zooming";
  controls.append(button("Zoom and read off", "Zoom and read off", open));
  picture.onclick = open;
  picture.after(controls);
}

document.querySelectorAll("[data-curves]").forEach((picture) => offerZoom(/** @type {HTMLElement} */ (picture)));

// The workbench passes its own theme on in the address. Otherwise the system's is followed.
if (["#light", "#dark"].includes(location.hash)) document.documentElement.dataset.theme = location.hash.slice(1);
