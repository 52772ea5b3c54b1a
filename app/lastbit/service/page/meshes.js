// Curved meshes of the unit square, and the shape functions of their elements.

// An element's nodes in Gmsh's order, in steps along its two sides from the first corner.
const TRIANGLE = {
  1: [[0, 0], [1, 0], [0, 1]],
  2: [[0, 0], [2, 0], [0, 2], [1, 0], [1, 1], [0, 1]],
  3: [[0, 0], [3, 0], [0, 3], [1, 0], [2, 0], [2, 1], [1, 2], [0, 2], [0, 1], [1, 1]],
};
const SQUARE = {
  1: [[0, 0], [1, 0], [1, 1], [0, 1]],
  2: [[0, 0], [2, 0], [2, 2], [0, 2], [1, 0], [2, 1], [1, 2], [0, 1], [1, 1]],
  3: [[0, 0], [3, 0], [3, 3], [0, 3], [1, 0], [2, 0], [3, 1], [3, 2], [2, 3], [1, 3], [0, 2], [0, 1], [1, 1], [2, 1], [2, 2], [1, 2]],
};
// At a bend of 1 or -1. No mesh that the view offers folds up to here.
const MOST_SHIFT = 0.09;

/** Of a mesh that has one shape of element. */
export const cellsOf = (mesh) => mesh.quadrilaterals ?? mesh.elements;

/** Keeps the curl command short. */
export const shortened = (x) => Number(x.toFixed(6));

/** cells² quadrilaterals, or twice as many triangles. The boundary stays in place, so any two of these meshes cover the same region. */
export function squareMesh(order, cells, bend, square) {
  const [side, shift] = [order * cells, MOST_SHIFT * bend];
  const wave = (x) => Math.sin(Math.PI * x);
  const nodes = [];
  for (let j = 0; j <= side; j++) {
    for (let i = 0; i <= side; i++) {
      const [x, y] = [i / side, j / side];
      nodes.push([x + shift * wave(x) * wave(2 * y), y + shift * wave(2 * x) * wave(y)].map(shortened));
    }
  }
  const elements = [];
  const element = (i, j, sign) => (square ? SQUARE : TRIANGLE)[order].map(([a, b]) => (j + sign * b) * (side + 1) + i + sign * a);
  for (let j = 0; j < side; j += order) {
    for (let i = 0; i < side; i += order) {
      elements.push(element(i, j, 1));
      if (!square) elements.push(element(i + order, j + order, -1));
    }
  }
  return square ? { nodes, quadrilaterals: elements } : { nodes, elements };
}

/** The weight of each of an element's nodes at (s, t). */
export function shapeFunctions(order, s, t, square) {
  function factor(steps, x) {
    let product = 1;
    for (let k = 0; k < steps; k++) product *= (order * x - k) / (k + 1);
    return product;
  }
  const along = (steps, x) => factor(steps, x) * factor(order - steps, 1 - x);
  if (square) return SQUARE[order].map(([a, b]) => along(a, s) * along(b, t));
  return TRIANGLE[order].map(([a, b]) => factor(order - a - b, 1 - s - t) * factor(a, s) * factor(b, t));
}
