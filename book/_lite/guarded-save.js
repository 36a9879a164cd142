// A save that cannot overwrite another tab's. A tab may fall asleep at any step, so the check and
// the write must be one transaction, which JupyterLite's own save does not offer.
import { inTransaction, resultOf } from "./database.js";

class Overtaken extends Error {}

/** For each notebook on its way to storage, the date of the version that it may replace. @type {WeakMap<object, string | undefined>} */
const mayReplace = new WeakMap();
const guarded = new WeakSet();

/**
 * @param {any} contents Jupyter's files
 * @param {string} path
 * @param {import("./notebooks.js").Notebook} notebook
 * @param {string | undefined} lastSeen When the stored notebook was modified, as far as this tab knows
 * @returns {Promise<string | undefined>} The new date, or undefined if another tab has saved since then
 */
export async function saveUnlessOvertaken(contents, path, notebook, lastSeen) {
  guard(await contents.defaultDrive.storage);
  mayReplace.set(notebook, lastSeen);
  try {
    return (await contents.save(path, { type: "notebook", format: "json", content: notebook })).last_modified;
  } catch (error) {
    if (error instanceof Overtaken) return undefined;
    throw error;
  }
}

/** @param {any} storage JupyterLite's localForage. Where IndexedDB is blocked, each tab has its own, in memory. */
function guard(storage) {
  if (guarded.has(storage) || storage.driver() !== storage.INDEXEDDB) return;
  guarded.add(storage);
  const setItem = storage.setItem.bind(storage);
  storage.setItem = (/** @type {string} */ path, /** @type {any} */ file) => {
    if (!mayReplace.has(file.content)) return setItem(path, file);
    return inTransaction(storage.config(), "readwrite", async (store) => {
      const stored = await resultOf(store.get(path));
      if (stored && stored.last_modified !== mayReplace.get(file.content)) throw new Overtaken();
      store.put(file, path);
    });
  };
}
