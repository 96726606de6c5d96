// Between what is typed in a field and its JSON value. Whatever is not a number stays a string, for
// the daemon to refuse beside that field: "1,500" is never guessed to be 1.5, 1500 or a list.
import { layOut } from "../job/text.js";

/** @typedef {{read: (text: string) => Json, write: (value: Json) => string}} Notation */

/** @param {string} text */
function readNumber(text) {
  const word = text.trim().replaceAll("−", "-");
  const decimal = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(word);
  return decimal && Number.isFinite(Number(word)) ? Number(word) : text.trim();
}

/** @param {Json} value */
const writeValue = (value) => (typeof value === "string" ? value : layOut(value, " "));

/** @param {Json} value */
const writeList = (value) => [value].flat().map(writeValue).join(", ");

/**
 * Commas part the cells only where nothing else does, since they may be decimal commas.
 * @param {string} line
 */
function readRow(line) {
  const cells = line.trim().split(/[\t;]/.test(line.trim()) ? /[\t;]+/ : /[\s,]+/);
  return cells.filter(Boolean).map(readNumber);
}

/** @type {Notation} */
export const TEXT = { read: (text) => text, write: writeValue };

/** @type {Notation} */
export const NUMBER = { read: readNumber, write: writeValue };

/** @type {Notation} One number, or several with a comma and a space between them. */
export const NUMBERS = {
  read(text) {
    const words = text.replace(/[\s,;]+$/, "").split(/,\s|;/);
    return words.length > 1 ? words.map(readNumber) : readNumber(words[0]);
  },
  write: writeList,
};

/** @type {Notation} The coordinates of a point. */
export const ROW = { read: readRow, write: writeList };

/** @type {Notation} A point to a line, as typed or as pasted from a spreadsheet. */
export const ROWS = {
  read: (text) =>
    text
      .split("\n")
      .map(readRow)
      .filter((row) => row.length > 0),
  write: (value) => [value].flat().map(writeList).join("\n"),
};
