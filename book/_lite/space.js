// The browser's storage as a whole: what may be given up when it is full.

export const BYTECODE_CACHE = "lifespan-inequality-bytecode";

/** Delete what only saves time. @returns {Promise<boolean>} Whether there was any. */
export async function makeRoom() {
  try {
    return await caches.delete(BYTECODE_CACHE);
  } catch {
    return false;
  }
}

/** Ask the browser not to clear this site's storage when the disk runs low. It may refuse. */
export function askToPersist() {
  navigator.storage?.persist?.().catch(() => false);
}
