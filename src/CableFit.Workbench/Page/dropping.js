// Files may be dropped anywhere, or the browser would open them in place of the workbench.

import { attach } from "./attaching.js";
import { bench } from "./bench.js";
import { all, byId } from "./dom.js";
import { beginWith } from "./home.js";

/** @type {(event: DragEvent) => boolean} On the Recording step's panel they join the open experiment. */
const isForOpenExperiment = ({ target }) =>
  bench.path !== null && bench.step === "recording" && target instanceof Element && target.closest("aside") !== null;

/** @type {(zone: HTMLElement | null) => void} */
const highlight = (zone) => all(".drop").forEach((one) => one.classList.toggle("over", one === zone));

addEventListener("dragover", (event) => {
  event.preventDefault();
  highlight(byId(isForOpenExperiment(event) ? "adding" : "drop"));
});
addEventListener("dragleave", () => highlight(null));
addEventListener("drop", (event) => {
  event.preventDefault();
  highlight(null);
  const files = [...(event.dataTransfer?.files ?? [])];
  if (!files.length || !byId("upload").hidden) return;
  if (isForOpenExperiment(event)) return void attach(bench.query, files);
  location.hash = "";
  void beginWith(files);
});
