"use strict";

/**
 * Makes a figure's slider and button play its frames in real time.
 * @param {HTMLElement} figure Has its frames as "time;model path;marker path|...".
 * @returns {void}
 */
function attachPlayer(figure) {
  /** @type {string[][]} */
  const frames = (figure.dataset.frames ?? "").split("|").map((frame) => frame.split(";"));
  const slider = /** @type {HTMLInputElement} */ (figure.querySelector("input"));
  const button = /** @type {HTMLButtonElement} */ (figure.querySelector("button"));
  const clock = /** @type {HTMLOutputElement} */ (figure.querySelector("output"));
  let request = 0;

  /** @type {(row: number) => void} */
  const show = (row) => {
    const [time, model, measured] = frames[row];
    figure.querySelector("path.model")?.setAttribute("d", model);
    figure.querySelector("path.measured")?.setAttribute("d", measured);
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
}

document.querySelectorAll(".player").forEach((figure) => attachPlayer(/** @type {HTMLElement} */ (figure)));
