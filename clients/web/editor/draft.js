// The job being edited. Its text is the truth and is what gets sent. The form changes one value of
// the parsed job at a time, so whatever the form does not know stays where it is.
import { isObject, layOut, mapLines, parentOf, unmarked } from "../job/text.js";
import { keep, recall } from "../ui/storage.js";

const UNDO_DEPTH = 50;

/** Tells of every `change`, and of each that may `reshape` the form. */
export class Draft extends EventTarget {
  text = "";
  /** @type {Json} null while the text is more than an object can hold: not JSON, or a key twice */
  job = null;
  /** @type {string[]} */
  #past = [];

  /** @param {string} typed may start with a byte-order mark, if it was pasted */
  type(typed) {
    const text = unmarked(typed);
    this.job = parseJob(text);
    this.#publish(text);
  }

  /** @param {string} text */
  replace(text) {
    this.reshape(() => this.type(text));
  }

  /**
   * Makes changes that Undo takes back as one.
   * @param {() => void} change
   */
  reshape(change) {
    if (this.text) this.#past = [...this.#past.slice(1 - UNDO_DEPTH), this.text];
    change();
    this.dispatchEvent(new Event("reshape"));
  }

  get canUndo() {
    return this.#past.length > 0;
  }

  undo() {
    this.type(this.#past.pop() ?? this.text);
    this.dispatchEvent(new Event("reshape"));
  }

  forget() {
    keep("sessionStorage", "draft", null);
  }

  /**
   * @param {string} pointer
   * @returns {Json}
   */
  get(pointer) {
    const keys = pointer.split("/").slice(1);
    return keys.reduce((value, key) => (isHolder(value) ? value[key] : undefined), this.job);
  }

  /**
   * @param {string} pointer
   * @param {Json} value undefined to remove it
   */
  set(pointer, value) {
    const parent = parentOf(pointer);
    const key = pointer.slice(parent.length + 1);
    const isIndex = /^\d+$/.test(key);
    if (!(isIndex ? Array.isArray : isObject)(this.get(parent))) {
      if (value === undefined) return;
      this.set(parent, isIndex ? [] : {});
    }
    const holder = this.get(parent);
    if (value !== undefined) holder[key] = value;
    else if (Array.isArray(holder)) holder.splice(Number(key), 1);
    else delete holder[key];
    this.#publish(`${layOut(this.job)}\n`);
  }

  /** @param {string} text */
  #publish(text) {
    this.text = text;
    keep("sessionStorage", "draft", text);
    this.dispatchEvent(new Event("change"));
  }
}

/** @param {Json} value */
const isHolder = (value) => isObject(value) || Array.isArray(value);

/** @param {string} text */
function parseJob(text) {
  try {
    const job = JSON.parse(text);
    return isObject(job) && !mapLines(text).repeats ? job : null;
  } catch {
    return null;
  }
}

export const draft = new Draft();
draft.type(recall("sessionStorage", "draft") ?? "");
