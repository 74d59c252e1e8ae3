// Sending files to the folder, with one bar for all of them.

import { upload } from "./api.js";
import { byId, find, html } from "./dom.js";

/** @import { Query } from "./api.js" */

const bar = find("#upload progress", HTMLProgressElement);

export const transfers = { /** In bytes. */ limit: Infinity };

/** @type {(route: string, query: Query, file: File) => Promise<any>} Throws if it is cancelled. */
export async function send(route, query, file) {
  if (file.size > transfers.limit)
    throw new Error(`${file.name} is past the limit. Copy it into the folder yourself, and pick it from the list.`);
  const stop = new AbortController();
  find("#upload button", HTMLButtonElement).onclick = () => stop.abort();
  byId("upload-name").textContent = file.name;
  [bar.value, byId("upload").hidden] = [0, false];
  try {
    const answer = await upload(route, query, file, (share) => (bar.value = share), stop.signal);
    if (!answer) throw new Error(`Copying ${file.name} was cancelled.`);
    return answer;
  } finally {
    byId("upload").hidden = true;
  }
}

/**
 * Opens the browser's own dialogue.
 * @param {boolean} takesSeveral
 * @param {(files: File[]) => unknown} use
 */
export function chooseFiles(takesSeveral, use) {
  const picker = html("input", { type: "file" });
  picker.multiple = takesSeveral;
  picker.onchange = () => use([...(picker.files ?? [])]);
  picker.click();
}

/** @type {(file: File) => boolean} A TIFF may be a whole stack of frames. */
export const isPhoto = (file) => file.type.startsWith("image/") && file.type !== "image/tiff";

/** @type {(files: File[]) => File[]} */
export const byName = (files) =>
  files.toSorted((one, other) => one.name.localeCompare(other.name, "en", { numeric: true }));
