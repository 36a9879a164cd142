// Saves the open notebook, one save at a time, in place of Jupyter's own saving.
// That one can overlap with itself, and asks "Overwrite?" in a dialog that her next space answers.
import { draftOf, readDraft, removeDraft, settleDraft, withDraft, writeDraft } from "./drafts.js";
import { modifiedAt } from "./drive.js";
import { saveUnlessOvertaken } from "./guarded-save.js";
import { charactersLost, download, textOf } from "./notebooks.js";
import { makeRoom } from "./space.js";
import { keepVersion, moveVersions } from "./versions.js";

const DELAY = 400; // milliseconds from a change to its save
const RETRY = 3000; // from a save that failed to the next
const TOO_LONG = 10_000; // for one save
const BETWEEN_VERSIONS = 5 * 60_000;
const LARGE_DELETION = 30; // characters

/** @typedef {import("./notebooks.js").Notebook} Notebook */
/**
 * @typedef {object} Listener
 * @property {() => void} changed There is something to save.
 * @property {() => void} saved Nothing is left to save.
 * @property {(error: Error) => void} failed
 * @property {() => void} overtaken Another tab has written the notebook, so saving has paused.
 */

export class Saver {
  /** Whether this tab may write. */
  active = false;
  /** What storage holds, as far as this tab knows. @type {{notebook: Notebook, modified: string | undefined}} */
  #stored;
  /** The text at the last change. */
  #typed = "";
  #unsaved = false;
  #lastVersion = 0;
  #queue = Promise.resolve();
  #timer;

  /** @param {any} contents Jupyter's files @param {any} context The open notebook @param {Listener} listener */
  constructor(contents, context, listener) {
    Object.assign(this, { contents, context, listener, path: context.path });
    this.#noteStored(context.contentsModel.last_modified);
    context.model.contentChanged.connect(() => this.#changed());
    context.save = () => this.save();
    // Jupyter's "Reload from disk" and "Revert to checkpoint".
    context.revert = () => this.#inTurn(() => this.#revert());
  }

  /** Whether some text is in this tab and not in storage. @returns {boolean} */
  get hasUnsavedText() {
    return textOf(draftOf(this.context.model)) !== textOf(this.#stored.notebook);
  }

  /** Save now. A failure goes to the listener. @returns {Promise<void>} */
  save() {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    return this.#inTurn(() => this.#saveAndReport());
  }

  /** Take up the newest version, with any draft that never reached it, and start saving. @returns {Promise<void>} */
  resume() {
    return this.#inTurn(async () => {
      if (await this.#isOvertaken()) {
        if (this.hasUnsavedText) await this.#setAside("other tab");
        await this.#load();
      }
      const [draft, shown] = [readDraft(this.path), this.context.model.toJSON()];
      if (draft && textOf(draft) !== textOf(shown)) {
        if (this.hasUnsavedText) await this.#setAside("other tab");
        else await keepVersion(this.path, shown, "editing").catch(() => {});
        this.context.model.fromJSON(withDraft(shown, draft));
      }
      this.active = true;
      await this.#saveAndReport();
    });
  }

  /** Stop saving, because another tab has the notebook. @returns {Promise<void>} */
  async pause() {
    this.active = false;
    if (this.hasUnsavedText) await keepVersion(this.path, this.context.model.toJSON(), "other tab").catch(() => {});
  }

  /** Put another notebook in place of hers, which becomes an earlier version. @param {Notebook} notebook @returns {Promise<void>} */
  replace(notebook) {
    return this.#inTurn(async () => {
      await this.#setAside("replaced");
      this.context.model.fromJSON(notebook);
      this.#unsaved = true;
      await this.#saveAndReport();
    });
  }

  /** Follow the notebook to its new name. @returns {Promise<void>} */
  renamed() {
    return this.#inTurn(async () => {
      const oldPath = this.path;
      this.path = this.context.path;
      this.#stored.modified = await modifiedAt(this.contents, this.path);
      await this.#saveAndReport();
      removeDraft(oldPath);
      await moveVersions(oldPath, this.path);
    });
  }

  /** @param {() => Promise<void>} work @returns {Promise<void>} */
  #inTurn(work) {
    const turn = this.#queue.then(work);
    this.#queue = turn.catch(() => {});
    return turn;
  }

  #changed() {
    this.#unsaved = true;
    if (!this.active) return;
    const draft = draftOf(this.context.model);
    if (textOf(draft) !== this.#typed) {
      this.#typed = textOf(draft);
      writeDraft(this.path, draft);
      this.listener.changed();
    }
    this.#timer ??= setTimeout(() => this.save(), DELAY);
  }

  async #saveAndReport() {
    if (!this.active) return;
    const slow = setTimeout(() => this.listener.failed(new DOMException("", "TimeoutError")), TOO_LONG);
    try {
      if (this.#unsaved) await this.#write().catch((error) => this.#writeWithMoreRoom(error));
      if (!this.active) return;
      settleDraft(this.path, this.#stored.notebook);
      this.context.model.dirty = this.#unsaved;
      if (!this.hasUnsavedText) this.listener.saved();
    } catch (error) {
      this.#unsaved = true;
      this.listener.failed(error);
      this.#timer ??= setTimeout(() => this.save(), RETRY);
    } finally {
      clearTimeout(slow);
    }
  }

  /** @param {Error} firstError */
  async #writeWithMoreRoom(firstError) {
    if (!(await makeRoom())) throw firstError;
    await this.#write();
  }

  async #write() {
    if (await this.#isOvertaken()) return this.#giveWay();
    const notebook = this.context.model.toJSON();
    this.#unsaved = false;
    // Merely opening a notebook changes its metadata, and must not make it her latest work.
    if (JSON.stringify(notebook.cells) === JSON.stringify(this.#stored.notebook.cells)) return;
    await this.#keepVersionIfDue(notebook);
    const modified = await saveUnlessOvertaken(this.contents, this.path, notebook, this.#stored.modified);
    if (!modified) return this.#giveWay();
    this.#stored = { notebook, modified };
  }

  /** Another tab has written the notebook, so what is unsaved here becomes an earlier version. */
  async #giveWay() {
    this.active = false;
    if (this.hasUnsavedText) await this.#setAside("other tab");
    settleDraft(this.path, this.context.model.toJSON()); // or it would undo the other tab's work
    this.listener.overtaken();
  }

  /** Keep what `next` is about to overwrite, now and then, and before a large deletion. @param {Notebook} next */
  async #keepVersionIfDue(next) {
    const { notebook } = this.#stored;
    if (textOf(notebook) === textOf(next)) return;
    const deleted = charactersLost(notebook, next) >= LARGE_DELETION;
    if (!deleted && Date.now() - this.#lastVersion < BETWEEN_VERSIONS) return;
    this.#lastVersion = Date.now();
    // With no room for both, the newest text matters more.
    await keepVersion(this.path, notebook, deleted ? "deletion" : "editing").catch(() => {});
  }

  /** Keep what is on the screen, as a version, or failing that as a download. @param {import("./versions.js").Reason} reason */
  async #setAside(reason) {
    const notebook = this.context.model.toJSON();
    await keepVersion(this.path, notebook, reason).catch(() => download(this.path, notebook));
  }

  /** @returns {Promise<boolean>} */
  async #isOvertaken() {
    const modified = await modifiedAt(this.contents, this.path);
    return modified !== undefined && modified !== this.#stored.modified;
  }

  async #revert() {
    await this.#setAside("replaced");
    await this.#load();
  }

  async #load() {
    const file = await this.contents.get(this.path, { content: true, format: "json" });
    this.context.model.fromJSON(file.content);
    this.#noteStored(file.last_modified);
  }

  /** @param {string} modified */
  #noteStored(modified) {
    this.#stored = { notebook: this.context.model.toJSON(), modified };
    this.#typed = textOf(this.#stored.notebook);
  }
}
