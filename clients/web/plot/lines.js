// Line plots, by uPlot.
import { h, themeColour, watchWidth } from "../ui/dom.js";
import * as format from "../ui/format.js";
import uPlot from "../vendor/uplot/uPlot.esm.js";
import { tickText } from "./axes.js";
import { clamp, FONT } from "./surface.js";

/**
 * @typedef {object} Chart
 * @property {string} xLabel
 * @property {string} yLabel
 * @property {ArrayLike<number>} x rising
 * @property {boolean} [logarithmic] along x
 * @property {{label: string, y: (number | null)[], marksDoubt?: boolean}[]} lines
 * @property {(index: number) => void} [pick] is told of a click or Enter at a value of x
 */

export const MOST_LINES = 6;

export class LinePlot {
  element = h("figure", { class: "lines", tabindex: 0 });
  /** @type {Chart | undefined} */
  #chart;
  /** @type {uPlot | undefined} */
  #plot;
  #width = 0;
  #marked = NaN;

  constructor() {
    watchWidth(this.element, (width) => {
      this.#width = width;
      this.#draw();
    });
    this.element.addEventListener("keydown", (event) => this.#press(event));
  }

  /** @param {Chart} chart */
  show(chart) {
    this.#chart = chart;
    this.element.ariaLabel = `${chart.yLabel} against ${chart.xLabel}`;
    this.#draw();
  }

  /** @param {number} x where to draw an upright line */
  mark(x) {
    this.#marked = x;
    if (this.#plot?.status) this.#plot.redraw(false);
  }

  /** @param {uPlot} plot */
  #drawMark(plot) {
    const { left, top, width, height } = plot.bbox;
    const x = plot.valToPos(this.#marked, "x", true);
    if (!(x >= left - 1 && x <= left + width + 1)) return;
    plot.ctx.save();
    plot.ctx.fillStyle = themeColour("faint");
    plot.ctx.fillRect(x - devicePixelRatio, top, 2 * devicePixelRatio, height);
    plot.ctx.restore();
  }

  #draw() {
    this.#plot?.destroy();
    this.#plot = undefined;
    const chart = this.#chart;
    if (!chart || this.#width === 0) return;
    const data = /** @type {uPlot.AlignedData} */ ([chart.x, ...chart.lines.map(({ y }) => y)]);
    const hooks = { drawAxes: [this.#drawMark.bind(this)] };
    this.#plot = new uPlot({ ...optionsFor(chart, this.#width), hooks }, data, this.element);
    this.#plot.over.addEventListener("click", () => this.#pick());
  }

  #pick() {
    const index = this.#plot?.cursor.idx;
    if (typeof index === "number") this.#chart?.pick?.(index);
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    if (event.key === "Enter") return this.#pick();
    const direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!direction || event.altKey || event.metaKey || !this.#plot) return;
    event.preventDefault();
    const [x] = this.#plot.data;
    const moved = (this.#plot.cursor.idx ?? -1) + direction * (event.shiftKey ? 10 : 1);
    const left = this.#plot.valToPos(x[clamp(moved, 0, x.length - 1)], "x");
    this.#plot.setCursor({ left: Math.max(left, 0), top: 0 });
  }
}

/**
 * @param {Chart} chart
 * @param {number} width
 * @returns {uPlot.Options}
 */
function optionsFor({ x, xLabel, yLabel, logarithmic, lines }, width) {
  const rule = { stroke: themeColour("line"), width: 1 };
  /** @type {uPlot.Axis} */
  const axis = {
    stroke: themeColour("muted"),
    font: FONT,
    labelFont: FONT,
    labelSize: 18,
    grid: rule,
    ticks: { ...rule, size: 4 },
    values: (_, splits) => splits.map((value) => (value === null ? "" : tickText(value))),
  };
  /** @type {uPlot.Series.Value} */
  const value = (_, reading) => format.number(reading, 5);
  /** @type {uPlot.Series[]} */
  const series = lines.map(({ label, marksDoubt }, index) => {
    const stroke = themeColour(marksDoubt ? "error" : `series-${index}`);
    const line = { label, value, stroke, width: 2, points: { show: x.length < 50, size: 5 } };
    const rings = { class: "doubt", paths: () => null, points: { show: true, size: 9, width: 2 } };
    return marksDoubt ? { ...line, ...rings } : line;
  });
  /** @type {uPlot.Scale} */
  const logScale = { distr: 3, range: (_, low, high) => [low, high] };
  return {
    width,
    height: clamp(Math.round(0.55 * width), 240, 400),
    padding: [10, 20, 0, 0],
    scales: { x: { time: false, ...(logarithmic && logScale) } },
    axes: [
      { ...axis, label: xLabel, size: 28 },
      { ...axis, label: yLabel, size: 48 },
    ],
    series: [{ label: xLabel, value }, ...series],
  };
}
