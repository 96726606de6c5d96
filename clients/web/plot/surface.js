// A canvas that is as wide as its place on the page, and sharp on any screen.
import { h, themeColour, watchWidth } from "../ui/dom.js";

/** @typedef {CanvasRenderingContext2D} Pen */

export const FONT = '12px system-ui, -apple-system, "Segoe UI", Roboto, Arial, sans-serif';

/** @type {Record<string, Pair>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };

export class Surface {
  canvas = h("canvas", { role: "img" });
  element = h("div", "surface", this.canvas);
  width = 0;

  /** @param {() => void} resized */
  constructor(resized) {
    watchWidth(this.element, (width) => {
      this.width = width;
      resized();
    });
  }

  /**
   * Clears it, and returns a pen that measures in CSS pixels.
   * @param {number} height
   */
  begin(height) {
    const { canvas } = this;
    const [columns, rows] = [this.width, height].map((side) => Math.round(side * devicePixelRatio));
    if (canvas.width !== columns || canvas.height !== rows) {
      Object.assign(canvas, { width: columns, height: rows });
      Object.assign(canvas.style, { width: `${this.width}px`, height: `${height}px` });
    }
    const pen = /** @type {Pen} */ (canvas.getContext("2d"));
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, this.width, height);
    pen.font = FONT;
    pen.lineJoin = "round";
    return pen;
  }

  /**
   * Lets the pointer and the arrow keys pick a place.
   * @param {(spot: Pair | null) => void} point null when it is let go
   * @param {(right: number, up: number) => void} step
   */
  listen(point, step) {
    const { canvas } = this;
    canvas.tabIndex = 0;
    /** @param {PointerEvent} event */
    const follow = (event) => point([event.offsetX, event.offsetY]);
    canvas.addEventListener("pointermove", follow);
    canvas.addEventListener("pointerdown", follow);
    canvas.addEventListener("pointerleave", ({ pointerType }) => {
      if (pointerType === "mouse") point(null);
    });
    canvas.addEventListener("blur", () => point(null));
    canvas.addEventListener("keydown", (event) => {
      const arrow = ARROWS[event.key];
      if (!arrow || event.altKey || event.metaKey) return;
      event.preventDefault();
      const stride = event.shiftKey ? 10 : 1;
      step(stride * arrow[0], stride * arrow[1]);
    });
  }
}

/**
 * @param {Pen} pen
 * @param {string} text
 * @param {Pair} spot
 * @param {CanvasTextAlign} align
 */
export function write(pen, text, [x, y], align = "center", colour = themeColour("muted")) {
  pen.fillStyle = colour;
  pen.textAlign = align;
  pen.textBaseline = "middle";
  pen.fillText(text, x, y);
}

/** @param {...Pair[]} lines */
export function pathThrough(...lines) {
  const path = new Path2D();
  for (const line of lines) {
    line.forEach(([x, y], index) => (index ? path.lineTo(x, y) : path.moveTo(x, y)));
  }
  return path;
}

/**
 * @param {Pair} centre
 * @param {number} radius
 */
export function circle([x, y], radius) {
  const path = new Path2D();
  path.arc(x, y, radius, 0, 2 * Math.PI);
  return path;
}

/**
 * @param {Pair} tail
 * @param {Pair} tip
 */
export function arrow(tail, tip) {
  const heading = Math.atan2(tip[1] - tail[1], tip[0] - tail[0]);
  /** @type {(turn: number) => Pair} */
  const barb = (turn) => [
    tip[0] - 8 * Math.cos(heading + turn),
    tip[1] - 8 * Math.sin(heading + turn),
  ];
  return pathThrough([tail, tip], [barb(0.45), tip, barb(-0.45)]);
}

/**
 * @param {Pen} pen
 * @param {Path2D} path
 * @param {string} colour
 * @param {number[]} dashes
 */
export function stroke(pen, path, colour, width = 1, dashes = []) {
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.setLineDash(dashes);
  pen.stroke(path);
}

/**
 * @param {Pen} pen
 * @param {Path2D} path
 * @param {string} colour
 */
export function paint(pen, path, colour) {
  pen.fillStyle = colour;
  pen.fill(path, "evenodd");
}

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
