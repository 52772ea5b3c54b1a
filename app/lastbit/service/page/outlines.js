// The shapes of the Combine view, as SVG path data round a centre. Every number is a short binary fraction, so
// shapes that seem to touch on the grid do touch.

const disc = (x, y, r, sweep = 1) => `M${x + r} ${y}a${r} ${r} 0 0 ${sweep} ${-2 * r} 0a${r} ${r} 0 0 ${sweep} ${2 * r} 0z`;

export const OUTLINES = {
  Disc: (x, y) => disc(x, y, 1.5),
  Square: (x, y) => `M${x - 1.5} ${y - 1.5}h3v3h-3z`,
  Ring: (x, y) => disc(x, y, 1.75) + disc(x, y, 1, 0),
  Heart: (x, y) => `M${x} ${y - 1.75}c3.5 2.25 1.25 4.75 0 2.75c-1.25 2 -3.5 -0.5 0 -2.75z`,
  Star: (x, y) => `M${x} ${y + 2}l-1.25 -3.75l3.25 2.25h-4l3.25 -2.25z`,
};
