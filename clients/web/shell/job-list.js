// The user's jobs, kept up to date by polling. The poll is also what notices a daemon's return.
import { jobEvents, listJobs } from "../api/jobs.js";
import * as status from "../job/status.js";
import { button, iconButton, messageOf, placeholder, select } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import * as format from "../ui/format.js";

const PAGE = 30;
const BUSY_POLL_MS = 700;
const IDLE_POLL_MS = 3000;

/** It lasts as long as its job is listed, so that a poll never takes away the keyboard's focus. */
class Row {
  #state = h("span", "state");
  #bar = h("progress", { "aria-label": "Progress" });
  #cancel;

  /** @param {JobStatus} job */
  constructor(job) {
    const name = status.nameOf(job);
    const title = h("span", { class: "name", title: name }, name);
    this.link = h("a", { href: status.jobLink(job.id) }, title, this.#state, this.#bar);
    this.#cancel = iconButton("stop", `Cancel ${name}`, () => status.cancel(job));
    const tools = [
      iconButton("pencil", `Edit ${name} and run it again`, () => status.edit(job)),
      iconButton("cross", `Delete ${name}`, () => status.remove(job)),
      this.#cancel,
    ];
    this.element = h("li", {}, this.link, h("div", "tools", tools));
  }

  /** @param {JobStatus} job */
  show(job) {
    const active = status.isActive(job);
    const place = job.queue_position && `no. ${job.queue_position}`;
    const detail = active ? place || status.progressText(job) : format.time(job.created);
    const badge = status.badge(job);
    if (this.#state.textContent !== badge.textContent + detail) fill(this.#state, badge, detail);
    this.#cancel.hidden = !active;
    this.#bar.hidden = job.status !== "running";
    this.#bar.value = job.progress;
  }
}

export class JobList {
  /** @type {Map<string, Row>} */
  #rows = new Map();
  #list = h("ul");
  #note = h("div");
  #wanted = PAGE;
  #filter = "";
  /** @type {string | undefined} */
  #current;
  #timer = 0;
  /** Counts polls, so that a slow answer cannot replace a later one. */
  #poll = 0;
  #stopped = false;

  #older = button("Show older jobs", () => {
    this.#wanted += PAGE;
    this.refresh();
  });

  constructor() {
    const filter = select([["", "All"], ...Object.entries(status.STATE_NAMES)], "", (state) => {
      this.#filter = state;
      this.refresh();
    });
    filter.ariaLabel = "Jobs to show";
    this.#older.hidden = true;
    const header = h("header", {}, h("h2", {}, "Jobs"), filter);
    const content = [header, this.#list, this.#note, this.#older];
    this.element = h("nav", { class: "jobs", "aria-label": "Jobs" }, content);
    const wake = () => this.#stopped || document.hidden || this.refresh();
    jobEvents.addEventListener("change", wake);
    document.addEventListener("visibilitychange", wake);
  }

  async refresh() {
    clearTimeout(this.#timer);
    this.#stopped = false;
    const poll = ++this.#poll;
    let delay = IDLE_POLL_MS;
    try {
      const { jobs, more } = await listJobs(this.#wanted, this.#filter);
      if (poll !== this.#poll) return;
      this.#show(jobs);
      this.#older.hidden = !more;
      if (jobs.some(status.isActive)) delay = BUSY_POLL_MS;
    } catch (error) {
      if (poll !== this.#poll) return;
      if (this.#rows.size === 0) this.#explain("No list of jobs", messageOf(error));
    }
    if (!document.hidden) this.#timer = setTimeout(() => this.refresh(), delay);
  }

  stop() {
    clearTimeout(this.#timer);
    this.#stopped = true;
    this.#poll++;
    this.#show([]);
  }

  /** @param {string | undefined} id */
  markCurrent(id) {
    this.#current = id;
    for (const [rowId, row] of this.#rows) row.link.ariaCurrent = rowId === id ? "page" : null;
  }

  /**
   * @param {string} title
   * @param {string} text
   */
  #explain(title, text) {
    fill(this.#note, placeholder(title, h("p", {}, text)));
  }

  /** @param {JobStatus[]} jobs */
  #show(jobs) {
    const before = this.#rows;
    this.#rows = new Map(jobs.map((job) => [job.id, before.get(job.id) ?? new Row(job)]));
    for (const [id, row] of before) if (!this.#rows.has(id)) row.element.remove();
    [...this.#rows.values()].forEach((row, index) => {
      row.show(jobs[index]);
      const occupant = this.#list.children[index] ?? null;
      if (occupant !== row.element) this.#list.insertBefore(row.element, occupant);
    });
    this.markCurrent(this.#current);
    if (jobs.length > 0) fill(this.#note);
    else if (this.#filter) this.#explain(`No ${this.#filter} jobs`, "Choose All to see the rest.");
    else
      this.#explain("No jobs yet", "Run the example, or post a job with curl. Both show up here.");
  }
}
