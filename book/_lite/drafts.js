// What she has typed since the last save. It is written at each key, and takes no time to finish,
// so it survives a tab that is closed, frozen or killed before the save is done.
import { counterpart, sourceOf, textOf } from "./notebooks.js";
import { ROOT } from "./site.js";

/** @typedef {import("./notebooks.js").Notebook} Notebook */
/** @typedef {{cells: import("./notebooks.js").Cell[]}} Draft */

const keyOf = (/** @type {string} */ path) => `Lifespan Inequality draft - ${ROOT.pathname} - ${path}`;

/** The cells without their results and images, which are large. @param {any} model Jupyter's model @returns {Draft} */
export function draftOf(model) {
  const cells = [...model.cells].map(({ id, type, sharedModel }) => ({
    id,
    cell_type: type,
    source: sharedModel.getSource(),
    metadata: sharedModel.getMetadata(),
  }));
  return { cells };
}

/** @param {string} path @param {Draft} draft */
export function writeDraft(path, draft) {
  try {
    localStorage.setItem(keyOf(path), JSON.stringify(draft));
  } catch {
    removeDraft(path); // an older one must not be taken for the newest. The save still follows
  }
}

/** @param {string} path @returns {Draft | undefined} */
export function readDraft(path) {
  try {
    return JSON.parse(localStorage.getItem(keyOf(path))) ?? undefined;
  } catch {
    return undefined;
  }
}

/** @param {string} path */
export function removeDraft(path) {
  try {
    localStorage.removeItem(keyOf(path));
  } catch {
    // Storage is blocked, so there is none.
  }
}

/** Remove the draft if `saved` has all of it. @param {string} path @param {Notebook} saved */
export function settleDraft(path, saved) {
  const draft = readDraft(path);
  if (draft && textOf(draft) === textOf(saved)) removeDraft(path);
}

/** The stored notebook with the draft's text. A cell keeps its results only if its code is the same. @param {Notebook} stored @param {Draft} draft @returns {Notebook} */
export function withDraft(stored, draft) {
  const cells = draft.cells.map((cell) => {
    const old = counterpart(cell, stored.cells);
    if (cell.cell_type !== "code") return { ...cell, attachments: old?.attachments };
    const unchanged = old?.cell_type === "code" && sourceOf(old) === cell.source;
    return unchanged ? { ...old, ...cell } : { ...cell, outputs: [], execution_count: null };
  });
  return { ...stored, cells };
}
