// Making a lens file from pictures of a chessboard.

import { call, failureOf, waitFor } from "./api.js";
import { bench } from "./bench.js";
import { button, byId, counted, find, html } from "./dom.js";
import { newsShownBy } from "./news.js";
import { byName, chooseFiles, send } from "./transfer.js";
import { messageOf, tell } from "./words.js";

const photos = find("#photos", HTMLSelectElement);
const corners = find("#corners", HTMLInputElement);
const report = newsShownBy((text, tone) => tell(byId("lens-note"), text, tone));

let isBusy = false;
/** The experiment that the chosen photos lie beside. */
let photosFor = "";

/** @type {(path: string) => string} With a slash after it, unless it is the workbench's own. */
const folderOf = (path) => path.slice(0, path.lastIndexOf("/") + 1);

/** @type {(path: string, work: () => Promise<void>) => Promise<void>} */
async function attempt(path, work) {
  isBusy = true;
  try {
    await work();
  } catch (error) {
    report(path, messageOf(failureOf(error)), "none");
  }
  isBusy = false;
  bench.changed();
}

/** @type {(path: string, files: File[]) => Promise<void>} Copies them into a new folder beside the experiment. */
export const takePhotos = (path, files) =>
  attempt(path, async () => {
    const { path: folder } = await call("POST", "photos", { path });
    for (const file of byName(files)) await send("photo", { photos: folder }, file);
    const name = folder.slice(folderOf(path).length);
    photos.appendChild(html("option", { value: name }, name)).selected = true;
    photosFor = path;
    for (const id of ["lens", "lens-maker"]) byId(id).setAttribute("open", "");
    report(path, `${counted(files.length, "file")} copied. Check the number of corners, and make the lens file.`);
    corners.scrollIntoView({ block: "center" });
  });

/** @type {(path: string) => Promise<void>} */
const makeLens = (path) =>
  attempt(path, async () => {
    const query = { path, photos: folderOf(path) + photos.value, pattern: corners.value.replaceAll(" ", "") };
    /** @type {(stage: string) => boolean} */
    const goesOn = (stage) => {
      report(path, stage);
      return bench.path === path;
    };
    goesOn("Starting");
    /** @type {{file: string, views: number, rms: number, warnings: string[]} | null} */
    const lens = await waitFor("lens", query, goesOn, "POST");
    if (!lens || bench.path !== path) return report(path, "");
    const failure = await bench.change({ "camera.calibration": lens.file, "camera.lens_model": null });
    const made = `The lens file is made from ${lens.views} poses, which it matches to ${lens.rms.toFixed(2)} pixels.`;
    if (failure) report(path, failure.problem, "none");
    else report(path, [made, ...lens.warnings].join(" "), lens.warnings.length ? "limited" : "good");
  });

button("choose-photos").onclick = () => chooseFiles(true, (files) => takePhotos(bench.path ?? "", files));
button("make-lens").onclick = () => makeLens(bench.path ?? "");
photos.onchange = () => bench.changed();

bench.watch(() => {
  // Photos that were dropped on the start page are for the experiment that opens next.
  if (bench.path !== null && bench.path !== photosFor) [photos.value, photosFor] = ["", bench.path];
  button("make-lens").disabled = isBusy || !photos.value;
});
