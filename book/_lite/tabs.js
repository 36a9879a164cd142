// One tab edits a notebook at a time: the one that holds its lock.
import { ROOT } from "./site.js";

const TIME_TO_HAND_OVER = 3000; // milliseconds. A tab that is asleep never answers

/**
 * @typedef {object} Holder
 * @property {() => Promise<boolean>} finish Save and stop editing. Says whether all was saved.
 * @property {() => void} robbed The lock was taken without asking.
 * @property {() => void} otherCouldNotSave
 */

export class NotebookLock {
  /** Set while this tab holds the lock. @type {(() => void) | undefined} */
  #release;

  /** @param {string} path @param {Holder} holder */
  constructor(path, holder) {
    this.name = `Lifespan Inequality - ${ROOT.pathname} - ${path}`;
    this.holder = holder;
    this.channel = new BroadcastChannel(this.name);
    this.channel.onmessage = ({ data }) => this.#receive(data);
  }

  /** @returns {Promise<boolean>} */
  takeIfFree() {
    return this.#request({ ifAvailable: true });
  }

  /** Ask the other tab to save and let go. If it does not, take the lock anyway. @returns {Promise<void>} */
  async takeOver() {
    if (this.#release) return;
    const handedOver = this.#request({ signal: AbortSignal.timeout(TIME_TO_HAND_OVER) });
    this.channel.postMessage("hand over");
    if (!(await handedOver)) await this.#request({ steal: true });
  }

  release() {
    this.#release?.();
    this.#release = undefined;
  }

  close() {
    this.release();
    this.channel.close();
  }

  /** @param {string} message */
  async #receive(message) {
    if (message === "could not save") this.holder.otherCouldNotSave();
    if (message !== "hand over" || !this.#release) return;
    if (!(await this.holder.finish())) this.channel.postMessage("could not save");
    this.release();
  }

  /** @param {LockOptions} options @returns {Promise<boolean>} Whether this tab now holds the lock. */
  #request(options) {
    return new Promise((answer) => {
      let granted = false;
      const hold = (/** @type {unknown} */ lock) => {
        granted = Boolean(lock);
        const held = granted ? new Promise((release) => (this.#release = release)) : undefined;
        answer(granted);
        return held;
      };
      // There are no locks over plain HTTP, or with storage blocked. The saver still notices another tab.
      if (!navigator.locks) return hold(true);
      navigator.locks.request(this.name, options, hold).catch((error) => {
        if (error.name === "SecurityError") return hold(true);
        if (!granted) return answer(false);
        this.#release = undefined;
        this.holder.robbed();
      });
    });
  }
}
