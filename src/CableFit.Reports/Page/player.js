"use strict";

// Radians: seen a little from above, so that the floor has depth. Dragging by 100 pixels tilts by one more.
const [firstTilt, tiltPerPixel] = [0.35, 0.01];

/**
 * Makes a figure's slider and button play its frames in real time.
 * @param {HTMLElement} figure Has its frames as "time;x,y x,y ...;x,y ...|...": the cable and then the markers,
 *   with y down and perhaps a z. An M breaks the line.
 * @returns {void}
 */
function attachPlayer(figure) {
  /** @type {string[][]} */
  const frames = (figure.dataset.frames ?? "").split("|").map((frame) => frame.split(";"));
  const slider = /** @type {HTMLInputElement} */ (figure.querySelector("input"));
  const button = /** @type {HTMLButtonElement} */ (figure.querySelector("button"));
  const clock = /** @type {HTMLOutputElement} */ (figure.querySelector("output"));
  const drawing = /** @type {SVGSVGElement} */ (figure.querySelector("svg"));
  const turn = /** @type {HTMLInputElement | null} */ (figure.querySelector(".turn"));
  let request = 0;
  let tilt = turn ? firstTilt : 0;

  /** @type {(list: string) => number[][]} */
  const points = (list) => (list ? list.split(" ").map((point) => point.split(",").map(Number)) : []);

  /** @type {(list: string) => number[][][]} */
  const lines = (list) => list.split(" M ").map(points);

  /** @type {(point: number[]) => number[]} */
  const project = ([x, y, z = 0]) => {
    const angle = ((turn?.valueAsNumber ?? 0) * Math.PI) / 180;
    const near = x * Math.sin(angle) + z * Math.cos(angle);
    return [x * Math.cos(angle) - z * Math.sin(angle), y * Math.cos(tilt) + near * Math.sin(tilt)];
  };

  /** @type {(line: number[][]) => string} */
  const pathOf = (line) => `M${line.map(project).join(" ")}`;

  const floor = turn
    ? frames.reduce(
        (lowest, frame) =>
          Math.max(
            lowest,
            ...lines(frame[1])
              .flat()
              .map((point) => point[1]),
          ),
        0,
      )
    : 0;

  /** @type {(tag: string, attributes: Record<string, string | number>, text?: string) => SVGElement} */
  const shape = (tag, attributes, text = "") => {
    const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
    element.textContent = text;
    return element;
  };

  /** @type {(cable: number[][][]) => void} The shadow and the two level axes give the picture its depth. */
  const showFloor = (cable) => {
    const { width, height } = drawing.viewBox.baseVal;
    const size = width / 4;
    const axes = Object.entries({ x: [size, floor, 0], z: [0, floor, size] }).flatMap(([name, [x, y, z]]) => {
      const [left, top] = project([1.15 * x, y, 1.15 * z]);
      return [
        shape("path", {
          d: pathOf([
            [-x, y, -z],
            [x, y, z],
          ]),
        }),
        shape("text", { x: left, y: Math.min(top, 0.49 * height), "font-size": size / 5 }, name),
      ];
    });
    const shadow = cable.map((line) => pathOf(line.map(([x, , z]) => [x, floor, z]))).join("");
    figure.querySelector(".floor")?.replaceChildren(...axes, shape("path", { class: "shadow", d: shadow }));
  };

  /** @type {(row: number) => void} */
  const show = (row) => {
    const [time, model, measured] = frames[row];
    const cable = lines(model);
    figure.querySelector("path.root")?.setAttribute("d", `M${project(cable[0][0])}h0`);
    figure.querySelector("path.model")?.setAttribute("d", cable.map(pathOf).join(""));
    figure.querySelector("path.measured")?.setAttribute(
      "d",
      points(measured)
        .map((point) => `M${project(point)}h0`)
        .join(""),
    );
    if (turn) showFloor(cable);
    clock.value = `${Number(time).toFixed(2)} s`;
    slider.valueAsNumber = row;
  };

  /** @type {() => void} */
  const pause = () => {
    cancelAnimationFrame(request);
    request = 0;
    button.textContent = "Play";
  };

  /** @type {() => void} */
  const play = () => {
    let row = slider.valueAsNumber < frames.length - 1 ? slider.valueAsNumber : 0;
    const offset = Number(frames[row][0]) - performance.now() / 1000;
    /** @type {() => void} */
    const tick = () => {
      while (row < frames.length - 1 && Number(frames[row + 1][0]) <= offset + performance.now() / 1000) row++;
      show(row);
      if (row < frames.length - 1) request = requestAnimationFrame(tick);
      else pause();
    };
    button.textContent = "Pause";
    tick();
  };

  button.addEventListener("click", () => (request ? pause() : play()));
  slider.addEventListener("input", () => {
    pause();
    show(slider.valueAsNumber);
  });
  if (!turn) return;
  turn.addEventListener("input", () => show(slider.valueAsNumber));
  drawing.addEventListener("pointerdown", (event) => drawing.setPointerCapture(event.pointerId));
  drawing.addEventListener("pointermove", (event) => {
    if (!drawing.hasPointerCapture(event.pointerId)) return;
    turn.valueAsNumber = ((turn.valueAsNumber - event.movementX + 540) % 360) - 180;
    tilt = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, tilt + tiltPerPixel * event.movementY));
    show(slider.valueAsNumber);
  });
  show(0);
}

document.querySelectorAll(".player").forEach((figure) => attachPlayer(/** @type {HTMLElement} */ (figure)));
