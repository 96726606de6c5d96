// The draft as text, with the lines at fault marked.
import { mapLines, nearest } from "../job/text.js";
import { fill, h } from "../ui/dom.js";

/** @import { Draft } from "./draft.js" */

export class JsonView {
  #text = h("textarea", { "aria-label": "The job as JSON", wrap: "off", spellcheck: "false" });
  #numbers = h("pre", { "aria-hidden": "true" });
  #marks = h("div");
  element = h("div", "card json", h("div", "sheet", this.#marks, this.#numbers, this.#text));

  /** @param {Draft} draft */
  constructor(draft) {
    this.draft = draft;
    this.#text.addEventListener("input", () => {
      draft.type(this.#text.value);
      this.#numberLines();
    });
  }

  render() {
    this.#text.value = this.draft.text;
    this.#numberLines();
  }

  /** @param {Fault[]} faults */
  showFaults(faults, syntaxLine = 0) {
    const lines = syntaxLine ? [syntaxLine] : this.#linesOf(faults.map(({ pointer }) => pointer));
    const marks = [...new Set(lines)].map((line) => {
      const mark = h("div", "mark");
      mark.style.setProperty("--row", String(line));
      return mark;
    });
    fill(this.#marks, marks);
    this.#text.ariaInvalid = String(marks.length > 0);
  }

  /** @param {string | number} place a pointer, or a line */
  focus(place) {
    const line = typeof place === "number" ? place : this.#linesOf([place])[0];
    const lines = this.#text.value.split("\n").slice(0, line);
    const end = lines.join("\n").length;
    this.#text.focus({ preventScroll: true });
    this.#text.setSelectionRange(end - lines[lines.length - 1].trimStart().length, end);
    const marks = /** @type {HTMLElement[]} */ ([...this.#marks.children]);
    const mark = marks.find(({ style }) => style.getPropertyValue("--row") === String(line));
    mark?.scrollIntoView({ block: "center" });
  }

  /** @param {string[]} pointers */
  #linesOf(pointers) {
    if (pointers.length === 0) return [];
    try {
      const { lines } = mapLines(this.draft.text);
      return pointers.map((pointer) => nearest(lines, pointer) ?? 1);
    } catch {
      return [1]; // The text has been broken since it was checked.
    }
  }

  #numberLines() {
    const lines = this.#text.value.split("\n");
    this.#text.rows = Math.max(lines.length + 1, 20);
    this.#numbers.textContent = lines.map((_, index) => index + 1).join("\n");
  }
}
