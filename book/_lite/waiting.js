// Waiting for what gives no signal.

/** @param {number} milliseconds @returns {Promise<void>} */
export function pause(milliseconds) {
  return new Promise((done) => setTimeout(done, milliseconds));
}

/** @template T @param {() => T} find @returns {Promise<T>} What it finds, once it finds something. */
export async function until(find) {
  while (!find()) await pause(50);
  return find();
}
