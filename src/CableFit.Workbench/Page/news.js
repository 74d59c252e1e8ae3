// The last thing that a part of the page has to say, shown only in the experiment that it is about.

import { bench } from "./bench.js";

/**
 * @param {(text: string, tone: string) => void} show Is given an empty text while another experiment is open.
 * @returns {(path: unknown, text: string, tone?: string) => void} Replaces the news.
 */
export function newsShownBy(show) {
  let news = { path: /** @type {unknown} */ (null), text: "", tone: "" };
  bench.watch(() => show(news.path === bench.path ? news.text : "", news.tone));
  return (path, text, tone = "") => {
    news = { path, text, tone };
    bench.changed();
  };
}
