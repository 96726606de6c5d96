// A plane of a grid as a picture. The values are resampled to pixels once, so a frame of the
// animation costs the same for a million points as for a hundred.
import { h, themeColour } from "../ui/dom.js";
import * as format from "../ui/format.js";
import { acrossLabel, Axes, MARGIN, ticks, tickText, writeUpward } from "./axes.js";
import { DIVERGING, SEQUENTIAL, SHADES } from "./colours.js";
import { Outlines } from "./outlines.js";
import { circle, clamp, pathThrough, stroke, Surface, write } from "./surface.js";

/** @import { Scene } from "../job/scene.js" */
/** @import { Slice } from "./slice.js" */
/** @import { Pen } from "./surface.js" */

/** @typedef {keyof typeof QUANTITIES} Quantity */
/** @typedef {{slice: Slice, field: FieldName, quantity: Quantity, scene: Scene | null}} Subject */

export const QUANTITIES = { real: "Real part", magnitude: "Magnitude", db: "dB" };

const BAR = { gap: 12, width: 12, room: 84 };
const DEEPEST_DB = 60;
const PERIOD_MS = 1600;
const HINT = "Point at the map, or use the arrow keys on it, to read a value.";

/** @param {number} magnitude */
export const toDecibels = (magnitude) => 20 * Math.log10(magnitude);

export class FieldMap {
  #surface = new Surface(() => this.#prepare());
  #readout = h("output", "readout", HINT);
  element = h("figure", "field-map", this.#surface.element, this.#readout);
  /** @type {Subject | undefined} */
  #subject;
  /** @type {Picture | undefined} */
  #picture;
  /** @type {Pair | null} a column and a row of the slice */
  #cursor = null;
  #phase = 0;
  #frame = 0;

  constructor() {
    this.#surface.listen(
      (spot) => this.#pointAt(spot),
      (right, up) => this.#step(right, up),
    );
  }

  /** @param {Subject} subject */
  show(subject) {
    this.#subject = subject;
    this.#cursor = null;
    this.#surface.canvas.ariaLabel = `Map of ${barLabel(subject)}`;
    this.#prepare();
  }

  /** @param {boolean} playing */
  animate(playing) {
    cancelAnimationFrame(this.#frame);
    const start = performance.now();
    const advance = () => {
      this.#phase = playing ? (2 * Math.PI * (performance.now() - start)) / PERIOD_MS : 0;
      this.#draw();
      if (playing && this.element.isConnected) this.#frame = requestAnimationFrame(advance);
    };
    advance();
  }

  #prepare() {
    if (!this.#subject || this.#surface.width === 0) return;
    this.#picture = new Picture(this.#subject, fitAxes(this.#subject.slice, this.#surface.width));
    this.#moveCursor(this.#cursor);
  }

  /** @param {Pair | null} spot */
  #pointAt(spot) {
    if (!this.#picture) return;
    const { axes, slice } = this.#picture;
    if (!spot || !axes.holds(spot)) return this.#moveCursor(null);
    const [x, y] = axes.toWorld(spot);
    this.#moveCursor([Math.round(slice.across.locate(x)), Math.round(slice.up.locate(y))]);
  }

  /**
   * @param {number} right
   * @param {number} up
   */
  #step(right, up) {
    if (!this.#picture) return;
    const { slice } = this.#picture;
    const [columns, rows] = [slice.across.values.length, slice.up.values.length];
    const [column, row] = this.#cursor ?? [columns >> 1, rows >> 1];
    this.#moveCursor([clamp(column + right, 0, columns - 1), clamp(row + up, 0, rows - 1)]);
  }

  /** @param {Pair | null} cursor */
  #moveCursor(cursor) {
    this.#cursor = cursor;
    this.#readout.textContent = cursor && this.#subject ? reading(this.#subject, cursor) : HINT;
    this.#readout.classList.toggle("live", cursor !== null);
    this.#draw();
  }

  #draw() {
    if (!this.#picture || this.#surface.width === 0) return;
    const { axes, slice } = this.#picture;
    const pen = this.#surface.begin(axes.pageHeight);
    this.#picture.draw(pen, this.#phase);
    if (!this.#cursor) return;
    const [column, row] = this.#cursor;
    strokeWithHalo(
      pen,
      circle(axes.toPage([slice.across.values[column], slice.up.values[row]]), 5),
    );
  }
}

/**
 * True to scale, unless that would leave a sliver.
 * @param {Slice} slice
 * @param {number} pageWidth
 */
function fitAxes({ across, up }, pageWidth) {
  const room = pageWidth - MARGIN.left - BAR.room;
  const shape = clamp((up.span[1] - up.span[0]) / (across.span[1] - across.span[0]), 1 / 4, 4);
  const height = Math.min(room * shape, clamp(innerHeight - 400, 320, 720));
  const width = height / shape;
  return new Axes({ left: MARGIN.left + (room - width) / 2, width, height }, across.span, up.span);
}

/**
 * @param {Subject} subject
 * @param {Pair} cursor
 */
function reading({ slice, field, scene }, [column, row]) {
  /** @type {Pair} */
  const point = [slice.across.values[column], slice.up.values[row]];
  const place = slice.placeOf(column, row);
  const [re, im] = slice.grid[field].subarray(2 * place, 2 * place + 2);
  const [rho, z] = slice.toProfile(point);
  const where = [slice.across, slice.up].map(
    ({ name }, i) => `${name} = ${format.number(point[i])}`,
  );
  if (scene) where.push(format.region(scene.regionsAt(z)(rho).region));
  if (Number.isNaN(re)) return `${where.join(", ")}: no value`;
  const size = Math.hypot(re, im);
  const level = format.decibels(toDecibels(size));
  return `${where.join(", ")}: u = ${format.complex(re, im)}, |u| = ${format.number(size)}, ${level}`;
}

/** @param {{field: FieldName, quantity: Quantity}} subject */
export const barLabel = ({ field, quantity }) =>
  `${field} field, ${{ real: "Re u", magnitude: "|u|", db: "20 log₁₀|u| (dB)" }[quantity]}`;

/**
 * Shows on light and dark alike.
 * @param {Pen} pen
 * @param {Path2D} path
 */
function strokeWithHalo(pen, path) {
  stroke(pen, path, "#ffffffb0", 3.5);
  stroke(pen, path, "#10181f", 1.5);
}

/**
 * @param {Quantity} quantity
 * @param {Pair} magnitudes
 * @returns {Pair}
 */
function scaleOf(quantity, [least, largest]) {
  const top = largest || 1;
  if (quantity !== "db") return [quantity === "real" ? -top : 0, top];
  const high = toDecibels(top);
  return [clamp(toDecibels(least), high - DEEPEST_DB, high - 1), high];
}

/** A subject at one size. */
class Picture {
  /**
   * @param {Subject} subject
   * @param {Axes} axes
   */
  constructor(subject, axes) {
    const { slice, field, quantity, scene } = subject;
    const magnitudes = slice.magnitudes(field);
    this.subject = subject;
    this.slice = slice;
    this.axes = axes;
    this.isEmpty = !magnitudes;
    this.scale = scaleOf(quantity, magnitudes ?? [0, 1]);
    this.shades = quantity === "real" ? DIVERGING : SEQUENTIAL;
    this.outlines = scene && new Outlines(scene, slice.plane, axes);
    this.layers = layersOf(subject, axes);
    this.image = new ImageData(axes.width, axes.height);
    this.sheet = h("canvas", { width: axes.width, height: axes.height });
    this.paintedPhase = NaN;
  }

  /**
   * With the time factor exp(-iωt), the pressure at phase ωt is Re u cos ωt + Im u sin ωt.
   * @param {number} phase
   */
  #colour(phase) {
    const [first, second] = this.layers;
    const [cos, sin] = [Math.cos(phase), Math.sin(phase)];
    const [low, high] = this.scale;
    const perUnit = SHADES / (high - low);
    const { shades } = this;
    const pixels = new Uint32Array(this.image.data.buffer);
    for (let i = 0; i < pixels.length; i++) {
      const value = second ? first[i] * cos + second[i] * sin : first[i];
      const shade = clamp(Math.floor((value - low) * perUnit), 0, SHADES - 1);
      pixels[i] = Number.isNaN(value) ? 0 : shades[shade];
    }
    this.sheet.getContext("2d")?.putImageData(this.image, 0, 0);
    this.paintedPhase = phase;
  }

  /**
   * @param {Pen} pen
   * @param {number} phase
   */
  draw(pen, phase) {
    const { axes, slice } = this;
    if (phase !== this.paintedPhase) this.#colour(phase);
    pen.fillStyle = themeColour("rigid");
    pen.fill(axes.border);
    pen.drawImage(this.sheet, axes.left, axes.top);
    this.outlines?.draw(pen, (path) => strokeWithHalo(pen, path));
    const turn = slice.grid.rotate_deg;
    const across = slice.across.name === "x" ? acrossLabel(turn) : "y (m)";
    const offset = `${slice.fixedName} = ${format.number(slice.plane.offset)}`;
    const throughAxis = !slice.plane.level && slice.plane.offset === 0;
    axes.draw(pen, throughAxis ? across : `${across}, at ${offset}`, `${slice.up.name} (m)`);
    if (!this.isEmpty) return this.#drawBar(pen);
    const middle = /** @type {Pair} */ ([axes.left + axes.width / 2, axes.top + axes.height / 4]);
    write(pen, "No values here", middle, "center", themeColour("text"));
  }

  /** @param {Pen} pen */
  #drawBar(pen) {
    const { top, height } = this.axes;
    const left = this.axes.left + this.axes.width + BAR.gap;
    const right = left + BAR.width;
    const bar = new Axes({ left, width: BAR.width, height }, [0, 1], this.scale);
    const strip = h("canvas", { width: 1, height: SHADES });
    const bytes = new Uint8ClampedArray(this.shades.toReversed().buffer);
    strip.getContext("2d")?.putImageData(new ImageData(bytes, 1), 0, 0);
    pen.drawImage(strip, left, top, BAR.width, height);
    stroke(pen, bar.border, themeColour("muted"));
    for (const value of ticks(this.scale, height / 36)) {
      const [, y] = bar.toPage([0, value]);
      stroke(
        pen,
        pathThrough([
          [right, y],
          [right + 3, y],
        ]),
        themeColour("muted"),
      );
      write(pen, tickText(value), [right + 6, y], "left");
    }
    writeUpward(pen, barLabel(this.subject), [left - BAR.gap + BAR.room - 7, top + height / 2]);
  }
}

/**
 * The quantity at each pixel; for the real part, the imaginary part too.
 * @param {Subject} subject
 * @param {Axes} axes
 */
function layersOf({ slice, field, quantity, scene }, { width, height }) {
  const values = slice.grid[field];
  const isSolid = scene && solidTest(scene, slice);
  /** @param {(place: number) => number} valueAt */
  const resample = (valueAt) => slice.resample(valueAt, width, height, isSolid);
  if (quantity === "real") return [0, 1].map((part) => resample((at) => values[2 * at + part]));
  const sizes = resample((at) => Math.sqrt(values[2 * at] ** 2 + values[2 * at + 1] ** 2));
  return [quantity === "db" ? sizes.map(toDecibels) : sizes];
}

/**
 * Pixels come row by row, so the regions at one height serve many of them.
 * @param {Scene} scene
 * @param {Slice} slice
 */
function solidTest(scene, slice) {
  let height = 0;
  let regionAt = scene.regionsAt(height);
  return (/** @type {Pair} */ point) => {
    const [rho, z] = slice.toProfile(point);
    if (z !== height) regionAt = scene.regionsAt((height = z));
    return "boundary" in regionAt(rho).medium;
  };
}
