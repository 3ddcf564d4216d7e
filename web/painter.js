// Paints a scene with Canvas 2D. cmd/wasm/frame.go says how it is packed.
/** @import { Frame } from "./types.js" */
import { font } from "./font.js";

/** @typedef {[x: number, y: number, width: number, height: number]} Rect */
/**
 * @typedef {object} Shape
 * @property {Rect} rect
 * @property {string} fill Empty for none, as is stroke.
 * @property {string} stroke
 * @property {number} width
 * @property {number} radius
 * @property {number} image
 * @property {Float32Array} points
 */

/** Reads a scene's numbers in order. */
class Reader {
  #numbers;
  #at = 0;

  /** @param {ArrayBuffer} buffer */
  constructor(buffer) {
    this.#numbers = new Float32Array(buffer);
  }

  number() {
    return this.#numbers[this.#at++];
  }

  /** @param {number} count */
  numbers(count) {
    return this.#numbers.subarray(this.#at, this.#at += count);
  }

  /** @returns {Rect} */
  rect() {
    return [this.number(), this.number(), this.number(), this.number()];
  }

  colour() {
    const [rgb, alpha] = [this.number(), this.number()];
    return alpha === 0 ? "" : `#${(rgb * 256 + alpha).toString(16).padStart(8, "0")}`;
  }
}

export class Painter {
  #context;
  #scale = 1;
  /** @type {Map<number, OffscreenCanvas>} */
  #images = new Map();
  /** @type {Set<number>} */
  #used = new Set();

  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.#context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d", { alpha: false }));
  }

  /** @param {Frame["images"]} images Those that later scenes will name. */
  addImages(images) {
    for (const { id, width, pixels } of images) {
      const data = new ImageData(new Uint8ClampedArray(pixels.buffer), width);
      const image = new OffscreenCanvas(data.width, data.height);
      image.getContext("2d")?.putImageData(data, 0, 0);
      this.#images.set(id, image);
    }
  }

  /**
   * @param {Frame} frame
   * @param {number} scale Device pixels to a CSS pixel.
   */
  paint(frame, scale) {
    const c = this.#context;
    const reader = new Reader(frame.numbers.buffer);
    this.#scale = scale;
    this.#used.clear();
    c.reset();
    c.fillStyle = reader.colour();
    c.fillRect(0, 0, c.canvas.width, c.canvas.height);
    c.scale(scale, scale);
    c.imageSmoothingEnabled = false;
    c.lineJoin = "round";
    const dash = reader.number();
    for (let layers = reader.number(); layers > 0; layers--) {
      c.save();
      c.beginPath();
      c.rect(...this.#snap(reader.rect()));
      c.clip();
      for (let shapes = reader.number(); shapes > 0; shapes--) this.#shape(reader, dash);
      c.restore();
    }
    let lastFont = "";
    for (const text of JSON.parse(frame.texts)) {
      const [x, middle, size, bold] = reader.numbers(4);
      const next = font(size, bold === 1);
      if (next !== lastFont) c.font = lastFont = next;
      c.fillStyle = reader.colour();
      c.fillText(text, x, Math.round((middle + 0.35 * size) * scale) / scale);
    }
    for (const id of this.#images.keys()) {
      if (!this.#used.has(id)) this.#images.delete(id);
    }
  }

  /**
   * Puts a rectangle on the device's pixel grid, which keeps its edges sharp.
   * @param {Rect} rect
   * @returns {Rect}
   */
  #snap([x, y, width, height]) {
    const [left, top, right, bottom] = [x, y, x + width, y + height].map((v) => Math.round(v * this.#scale));
    return [left / this.#scale, top / this.#scale, Math.max(right - left, 1) / this.#scale, Math.max(bottom - top, 1) / this.#scale];
  }

  /**
   * @param {Reader} reader
   * @param {number} dash
   */
  #shape(reader, dash) {
    const c = this.#context;
    const [kind, rect, fill, stroke] = [reader.number(), this.#snap(reader.rect()), reader.colour(), reader.colour()];
    const [width, radius, dashed, image, count] = reader.numbers(5);
    const shape = { rect, fill, stroke, width, radius, image, points: reader.numbers(2 * count) };
    c.beginPath();
    [this.#box, this.#line, this.#bars, this.#picture][kind].call(this, shape);
    if (fill) {
      c.fillStyle = fill;
      c.fill();
    }
    if (stroke && width > 0) {
      c.strokeStyle = stroke;
      c.lineWidth = width;
      c.setLineDash(dashed ? [dash, dash] : []);
      c.stroke();
    }
  }

  /** @param {Shape} shape */
  #box({ rect: [x, y, w, h], width, radius }) {
    const inset = Math.min(width, w, h) / 2;
    this.#context.roundRect(x + inset, y + inset, w - 2 * inset, h - 2 * inset, Math.max(radius - inset, 0));
  }

  /** @param {Shape} shape */
  #line({ points }) {
    for (let i = 0; i < points.length; i += 2) this.#context.lineTo(points[i], points[i + 1]);
  }

  /**
   * Traces the bars as one outline, along their tops and back along their
   * bottoms, so that no seam shows between them.
   * @param {Shape} shape
   */
  #bars({ rect: [x, y, w, h], points }) {
    const c = this.#context;
    const count = points.length / 2;
    const edge = (/** @type {number} */ i) => Math.round((x + (w * i) / count) * this.#scale) / this.#scale;
    const level = (/** @type {number} */ i) => (points[i] === 0 ? y + h : points[i]);
    for (let i = 0; i < count; i++) {
      c.lineTo(edge(i), level(2 * i));
      c.lineTo(edge(i + 1), level(2 * i));
    }
    for (let i = count - 1; i >= 0; i--) {
      c.lineTo(edge(i + 1), level(2 * i + 1));
      c.lineTo(edge(i), level(2 * i + 1));
    }
  }

  /** @param {Shape} shape */
  #picture({ rect, image }) {
    const source = this.#images.get(image);
    this.#used.add(image);
    if (source) this.#context.drawImage(source, ...rect);
  }
}
