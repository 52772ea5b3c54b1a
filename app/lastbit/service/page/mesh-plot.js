// Paints a field on a curved mesh of the unit square, in bands of colour.

import { svg, through } from "./dom.js";
import { cellsOf, shapeFunctions } from "./meshes.js";

const PIXELS = 720;
const STOPS = [[16, 32, 64], [17, 78, 112], [18, 133, 138], [110, 183, 140], [240, 210, 120], [246, 140, 66], [200, 60, 40]];
const BANDS = 24;

const PALETTE = Array.from({ length: BANDS }, (_, band) => {
  const place = (band / (BANDS - 1)) * (STOPS.length - 1);
  const i = Math.min(Math.floor(place), STOPS.length - 2);
  return Uint8ClampedArray.of(...STOPS[i].map((x, channel) => x + (place - i) * (STOPS[i + 1][channel] - x)), 255);
});

function show(canvas, image) {
  Object.assign(canvas, { width: image.width, height: image.height });
  canvas.getContext("2d").putImageData(image, 0, 0);
}

export function drawScale(canvas) {
  const image = new ImageData(BANDS, 1);
  PALETTE.forEach((colour, i) => image.data.set(colour, 4 * i));
  show(canvas, image);
}

/** A straight triangle whose corners are [x, y, level], with levels from 0 to 1. A canvas cannot shade one itself. */
function shade(image, [ax, ay, a], [bx, by, b], [cx, cy, c]) {
  const area = (bx - ax) * (cy - ay) - (cx - ax) * (by - ay);
  const span = (...xs) => [Math.max(Math.floor(Math.min(...xs)), 0), Math.min(Math.ceil(Math.max(...xs)), PIXELS)];
  const [[left, right], [top, bottom]] = [span(ax, bx, cx), span(ay, by, cy)];
  for (let y = top; y < bottom; y++) {
    for (let x = left; x < right; x++) {
      const s = ((x + 0.5 - ax) * (cy - ay) - (cx - ax) * (y + 0.5 - ay)) / area;
      const t = ((bx - ax) * (y + 0.5 - ay) - (x + 0.5 - ax) * (by - ay)) / area;
      if (!(s >= -1e-9 && t >= -1e-9 && s + t <= 1 + 1e-9)) continue;
      const band = Math.floor((a + s * (b - a) + t * (c - a)) * BANDS);
      image.data.set(PALETTE[Math.min(Math.max(band, 0), BANDS - 1)], 4 * (y * PIXELS + x));
    }
  }
}

/** `valueAt(element, node of it)` gives the field, and [low, high] the ends of the colour scale. */
export function drawMesh(plot, mesh, order, valueAt, [low, high]) {
  const [nodes, elements, square] = [mesh.nodes, cellsOf(mesh), "quadrilaterals" in mesh];
  const image = new ImageData(PIXELS, PIXELS);
  // Each element is cut n times each way into straight pieces, about as large in any mesh.
  const n = Math.ceil(110 / Math.sqrt(elements.length));
  const upTo = (last) => [...Array(last + 1).keys()];
  const weights = upTo(n).map((j) => upTo(square ? n : n - j).map((i) => shapeFunctions(order, i / n, j / n, square)));
  const outlines = elements.map((element, e) => {
    const own = element.map((node, k) => [nodes[node][0] * PIXELS, (1 - nodes[node][1]) * PIXELS, (valueAt(e, k) - low) / (high - low)]);
    const mixed = (shares) => [0, 1, 2].map((axis) => shares.reduce((sum, share, k) => sum + share * own[k][axis], 0));
    const rows = weights.map((row) => row.map(mixed));
    for (let j = 0; j < n; j++) {
      for (let i = 0; i < rows[j].length - 1; i++) {
        shade(image, rows[j][i], rows[j][i + 1], rows[j + 1][i]);
        if (rows[j + 1][i + 1]) shade(image, rows[j][i + 1], rows[j + 1][i + 1], rows[j + 1][i]);
      }
    }
    return through([...rows[0], ...rows.map((row) => row.at(-1)), ...[...rows[n]].reverse(), ...rows.map((row) => row[0]).reverse()]);
  });
  show(plot.querySelector("canvas"), image);
  plot.querySelector("svg").setAttribute("viewBox", `0 0 ${PIXELS} ${PIXELS}`);
  plot.querySelector("svg").replaceChildren(svg("path", { d: outlines.join("") }));
}
