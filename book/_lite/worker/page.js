// What the worker tells the page, beside Jupyter's own messages. ../worker.js receives it.

/**
 * @typedef {object} News
 * @property {"waiting" | "arriving" | "failed" | "downloaded" | "interrupted" | "crashed"} kind
 * @property {string} [url] The download that is late, or has failed
 * @property {number} [status] The server's answer, if it gave one
 */

/** @param {News} news */
export function tellPage(news) {
  self.postMessage({ book: news });
}
