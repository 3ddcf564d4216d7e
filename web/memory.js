// Small things that the browser remembers. It may refuse to, and nothing depends on it.

/** @typedef {"localStorage" | "sessionStorage"} Place */

/**
 * @param {Place} place
 * @param {string} key
 */
export function recall(place, key) {
  try {
    return window[place].getItem(`crosstalk ${key}`);
  } catch {
    return null;
  }
}

/**
 * @param {Place} place
 * @param {string} key
 * @param {string} value
 */
export function remember(place, key, value) {
  try {
    window[place].setItem(`crosstalk ${key}`, value);
  } catch {
    // It is then forgotten at the next load.
  }
}
