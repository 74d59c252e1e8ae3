// Follows what another tab, a text editor or the command line does to the folder.

import { call } from "./api.js";
import { bench } from "./bench.js";
import { showHome } from "./home.js";

// Milliseconds. An outdated result is marked before anyone has copied it.
const pollPause = 1000;
// In a large folder the pause is this many times as long as a look takes, which leaves the machine to the fits.
const restFactor = 5;

/** How the whole folder stood when it was last looked at. */
let folderState = "";

async function look() {
  const { path } = bench;
  if (document.hidden) return;
  /** @type {{stamp: string, isFitting: boolean} | null} */
  const now = await call("GET", "stamp", path === null ? {} : { path }).catch(() => null);
  if (!now || path !== bench.path) return;
  if (path === null) {
    if (folderState !== JSON.stringify(now)) await showHome();
    folderState = JSON.stringify(now);
  } else if (bench.experiment && (now.stamp !== bench.experiment.stamp || now.isFitting !== bench.experiment.isFitting))
    void bench.refresh();
}

async function keepLooking() {
  const begun = performance.now();
  await look();
  setTimeout(keepLooking, Math.max(pollPause, restFactor * (performance.now() - begun)));
}

addEventListener("focus", look);
document.addEventListener("visibilitychange", look);
void keepLooking();
