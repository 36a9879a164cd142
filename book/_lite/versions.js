// Earlier versions of each notebook, without their results, in a database of their own.
import { inTransaction, resultOf } from "./database.js";
import { textOf, withoutResults } from "./notebooks.js";
import { ROOT } from "./site.js";

/** @typedef {"editing" | "deletion" | "replaced" | "other tab"} Reason */
/** @typedef {{time: number, reason: Reason, notebook: import("./notebooks.js").Notebook}} Version */

const KEPT = { newest: 10, replaced: 5, days: 5 };
const PLACE = { name: `Lifespan Inequality versions - ${ROOT.pathname}`, storeName: "versions" };

/** Newest first. It fails where the browser blocks storage. @param {string} path @returns {Promise<Version[]>} */
export function versionsOf(path) {
  return inTransaction(PLACE, "readonly", async (store) => (await resultOf(store.get(path))) ?? []);
}

/** @param {string} path @param {import("./notebooks.js").Notebook} notebook @param {Reason} reason @returns {Promise<void>} */
export function keepVersion(path, notebook, reason) {
  const version = { time: Date.now(), reason, notebook: withoutResults(notebook) };
  return inTransaction(PLACE, "readwrite", async (store) => {
    /** @type {Version[]} */
    const earlier = (await resultOf(store.get(path))) ?? [];
    const same = earlier.find((each) => textOf(each.notebook) === textOf(notebook));
    if (same && isReplaced(same) && !isReplaced(version)) return;
    store.put(worthKeeping([version, ...earlier.filter((each) => each !== same)]), path);
  });
}

/** After a notebook is renamed. @param {string} path @param {string} newPath @returns {Promise<void>} */
export function moveVersions(path, newPath) {
  return inTransaction(PLACE, "readwrite", async (store) => {
    store.put((await resultOf(store.get(path))) ?? [], newPath);
    store.delete(path);
  });
}

/** Whether the whole notebook gave way to another. @param {Version} version @returns {boolean} */
export function isReplaced({ reason }) {
  return reason === "replaced" || reason === "other tab";
}

/** An hour of small changes must not push out yesterday's work, or what Clean copy replaced. @param {Version[]} versions Newest first @returns {Version[]} */
export function worthKeeping(versions) {
  const dayOf = (/** @type {Version} */ version) => new Date(version.time).toDateString();
  const firstOfEachDay = versions.filter((version, i) => i === versions.length - 1 || dayOf(version) !== dayOf(versions[i + 1]));
  const kept = new Set([
    ...versions.slice(0, KEPT.newest),
    ...versions.filter(isReplaced).slice(0, KEPT.replaced),
    ...firstOfEachDay.slice(0, KEPT.days),
  ]);
  return versions.filter((version) => kept.has(version));
}
