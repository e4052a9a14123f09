
// Draws a slice pixel by pixel, so that cells and lines are crisp at any zoom on either grid.

/**
 * @typedef {Object} Camera
 * @property {number} slice its place in the scan's `slices`
 * @property {number} x micrometres at the middle of the canvas
 * @property {number} y
 * @property {number} scale CSS pixels to the micrometre
 */

/**
 * @param {number} colour 0xRRGGBB
 * @returns {number} the same, opaque, as a little-endian word of ImageData
 */
function toPixel(colour) {
  return 0xff000000 | ((colour & 0xff) << 16) | (colour & 0xff00) | (colour >> 16);
}

/**
 * @param {number} pixel
 * @param {number} grey 0 to 255
 * @param {number} weight of the grey, 0 to 256
 * @returns {number}
 */
function mixGrey(pixel, grey, weight) {
  const outer = ((pixel & 0xff00ff) * (256 - weight) + grey * 0x10001 * weight) >>> 8;
  const inner = ((pixel & 0xff00) * (256 - weight) + grey * 0x100 * weight) >>> 8;
  return 0xff000000 | (outer & 0xff00ff) | (inner & 0xff00);
}

class Painter {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Scan} scan
   */
  constructor(canvas, scan) {
    this.canvas = canvas;
    this.scan = scan;
    this.context = canvas.getContext("2d");
  }

  /** Matches the canvas to the screen's pixels. */
  resize() {
    const ratio = Math.min(window.devicePixelRatio, 2);
    const width = Math.max(Math.round(this.canvas.clientWidth * ratio), 1);
    const height = Math.max(Math.round(this.canvas.clientHeight * ratio), 1);
    this.ratio = ratio;
    if (width !== this.image?.width || height !== this.image?.height) {
      Object.assign(this.canvas, { width, height });
      this.image = new ImageData(width, height);
      this.pixels = new Int32Array(this.image.data.buffer);
      this.grainAt = new Int32Array(width * height);
    }
  }

  /**
   * @param {Camera} camera
   * @param {Uint32Array} colours of the points
   * @param {boolean} withLines
   */
  paint(camera, colours, withLines) {
    this.resize();
    const { width, height } = this.image;
    const { pixels, grainAt, scan } = this;
    const grainOf = scan.points.grain;
    const pitch = 1 / (camera.scale * this.ratio);
    const left = camera.x + (0.5 - width / 2) * pitch;
    const points = new Int32Array(width);
    for (let y = 0, at = 0; y < height; y++) {
      scan.findPoints(camera.slice, left, camera.y + (y + 0.5 - height / 2) * pitch, pitch, points);
      for (let x = 0; x < width; x++, at++) {
        const point = points[x];
        pixels[at] = point < 0 ? 0 : toPixel(colours[point]);
        grainAt[at] = point < 0 ? 0 : grainOf[point];
      }
    }
    if (withLines) {
      this.drawLines(scan.typicalDiameter / pitch, scan.cell[0] / pitch);
    }
  }

  /**
   * Lines fade where they would hide the grains, and double where there is room.
   * @param {number} grainPixels across a typical grain
   * @param {number} cellPixels across a cell
   */
  drawLines(grainPixels, cellPixels) {
    const { width, height } = this.image;
    const { pixels, grainAt } = this;
    const region = this.scan.grains.region;
    const weight = Math.round(256 * Math.min(grainPixels / 20, 1) ** 2);
    const doubled = grainPixels > 50 && cellPixels > 4;
    const markEdge = (at, step) => {
      const before = grainAt[at - step];
      const after = grainAt[at];
      if (!before || !after) {
        return;
      }
      const grey = region[before] === region[after] ? 255 : 0;
      pixels[at] = mixGrey(pixels[at], grey, weight);
      if (doubled) {
        pixels[at - step] = mixGrey(pixels[at - step], grey, weight);
      }
      // A shadow lets a white line show on a pale grain.
      const beside = at - (doubled ? 2 : 1) * step;
      if (grey && grainAt[beside] === before && pixels[beside] !== toPixel(0xffffff)) {
        pixels[beside] = mixGrey(pixels[beside], 0, weight >> 2);
      }
    };
    for (let y = 1; y < height; y++) {
      for (let at = y * width + 1; at < (y + 1) * width; at++) {
        if (grainAt[at] !== grainAt[at - 1]) {
          markEdge(at, 1);
        }
        if (grainAt[at] !== grainAt[at - width]) {
          markEdge(at, width);
        }
      }
    }
  }

  /**
   * Puts the last painting on the canvas.
   * @param {number} held a grain that stands out from the faded rest, or 0
   */
  show(held) {
    let image = this.image;
    if (held) {
      const faded = this.pixels.map((pixel, at) => (pixel && this.grainAt[at] !== held ? mixGrey(pixel, 128, 150) : pixel));
      image = new ImageData(new Uint8ClampedArray(faded.buffer), image.width);
    }
    this.context.putImageData(image, 0, 0);
  }
}
