// The browser's storage, which may be full or forbidden. The page then works on without it.

/** @typedef {"sessionStorage" | "localStorage"} Area */

/**
 * @param {Area} area
 * @param {string} key
 */
export function recall(area, key) {
  try {
    return window[area].getItem(`axiscat.${key}`);
  } catch {
    return null;
  }
}

/**
 * @param {Area} area
 * @param {string} key
 * @param {string | null} value null to forget it
 */
export function keep(area, key, value) {
  try {
    window[area].removeItem(`axiscat.${key}`);
    if (value !== null) window[area].setItem(`axiscat.${key}`, value);
  } catch {
    // It lasts until the page is left.
  }
}
