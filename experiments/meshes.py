"""Meshes for the experiments, the benchmarks and the tests, and integrals on them that owe nothing to the transfer."""

import math
from collections.abc import Callable

import numpy as np
from scipy.spatial import Delaunay

from lastbit import Mesh
from lastbit.core import reference_element
from lastbit.core.arrays import Doubles, Indices

Function = Callable[[Doubles, Doubles], Doubles]


def raised(corners: Doubles, triangles: Indices, order: int) -> tuple[Doubles, Indices]:
    """The nodes and elements of a straight mesh of this order."""
    weights = reference_element.barycentric(order)
    keys = np.sort(np.where(weights > 0, triangles[:, None] * 4 + weights, 0), axis=2).reshape(-1, 3)
    unique, inverse = np.unique(keys, axis=0, return_inverse=True)
    return (corners[unique // 4] * (unique % 4)[..., None]).sum(axis=1) / order, inverse.reshape(len(triangles), -1)


def square(order: int, cells: int, warp: float = 0.0, jitter: float = 0.0, seed: int = 0) -> Mesh:
    """The unit square in 2 cells² elements. `warp` bends inner edges; `jitter` moves corners by a share of a cell."""
    grid = np.stack(np.meshgrid(*[np.arange(cells + 1.0)] * 2, indexing="ij"), axis=-1)
    grid[1:-1, 1:-1] += np.random.default_rng(seed).uniform(-jitter, jitter, (cells - 1, cells - 1, 2))
    first = (np.arange(cells)[:, None] * (cells + 1) + np.arange(cells)).reshape(-1, 1, 1)
    triangles = (first + np.array([[0, cells + 1, cells + 2], [0, cells + 2, 1]])).reshape(-1, 3)
    nodes, elements = raised(grid.reshape(-1, 2), triangles, order)
    return Mesh(_warped(nodes / cells, warp), elements)


def _warped(nodes: Doubles, warp: float) -> Doubles:
    x, y = nodes.T
    bump = warp * np.sin(np.pi * np.minimum(x, 1 - x)) * np.sin(np.pi * np.minimum(y, 1 - y))
    return np.column_stack([x + bump * np.cos(3 * y), y + bump * np.cos(1 - 2 * x)])


def quadrilaterals(
    width: int, cells: int, warp: float = 0.0, jitter: float = 0.0, seed: int = 0, mixed: bool = False
) -> Mesh:
    """As `square`, in cells² quadrilaterals of `width` nodes. If `mixed`, every third is two triangles instead."""
    kind = reference_element.QUADRILATERALS[width]
    order, side = kind.order, kind.order * cells + 1
    grid = np.stack(np.meshgrid(*[np.arange(cells + 1.0)] * 2, indexing="ij"), axis=-1)
    grid[1:-1, 1:-1] += np.random.default_rng(seed).uniform(-jitter, jitter, (cells - 1, cells - 1, 2))
    first = order * (np.arange(cells)[:, None] * side + np.arange(cells)).reshape(-1, 1)
    corners = np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], axis=2).reshape(-1, 4, 2)
    nodes, elements = np.zeros((side * side, 2)), first + np.array(kind.lattice) @ [side, 1]
    nodes[elements] = reference_element.QUADRILATERALS[4].values(kind.points) @ corners
    cut = mixed & (np.arange(len(first)) % 3 == 0)
    half, triangle = np.array(reference_element.LATTICE[order]) @ [side, 1], reference_element.barycentric(order)
    triangles = np.concatenate([first[cut] + half, first[cut] + order * (side + 1) - half])
    nodes[triangles] = triangle @ np.concatenate([corners[cut][:, [0, 1, 3]], corners[cut][:, [2, 3, 1]]]) / order
    used = np.unique(np.concatenate([triangles.ravel(), elements[~cut].ravel()]))
    return Mesh(
        _warped(nodes[used] / cells, warp),
        np.searchsorted(used, triangles),
        quadrilaterals=np.searchsorted(used, elements[~cut]),
    )


def disc(order: int) -> Mesh:
    """The unit disc, with its boundary nodes on the circle."""
    rings = [
        radius * np.exp(2j * np.pi * (np.arange(count) + turn) / count)
        for radius, count, turn in ((0.03, 1, 0), (0.52, 7, 0.3), (1, 13, 0))
    ]
    corners = np.column_stack([np.concatenate(rings).real, np.concatenate(rings).imag])
    triangles = Delaunay(corners).simplices
    nodes, elements = raised(corners, triangles, order)
    inner_weight = (np.hypot(*corners.T) < 0.9)[triangles] @ reference_element.barycentric(order).T
    outer = np.unique(elements[inner_weight == 0])
    nodes[outer] /= np.hypot(*nodes[outer].T)[:, None]
    return Mesh(nodes, elements)


def sampled(mesh: Mesh, f: Function) -> Doubles:
    """At each element's nodes."""
    return f(*mesh.nodes[mesh.elements].transpose(2, 0, 1))


def _quadrature(mesh: Mesh) -> tuple[Doubles, Doubles, Doubles]:
    """The isoparametric shape functions at Gauss points, those points in each element, and their weights."""
    gauss, factors = np.polynomial.legendre.leggauss(8)
    s, along = (axis.ravel() for axis in np.meshgrid((gauss + 1) / 2, (gauss + 1) / 2))
    t, powers = along * (1 - s), np.array(reference_element.LATTICE[mesh.order]).T
    inverse = np.linalg.inv(np.prod((powers.T[..., None] / mesh.order) ** powers, axis=1))
    (i, j), s, t = powers, s[:, None], t[:, None]
    shapes, along_s, along_t = (m @ inverse for m in (s**i * t**j, i * s**i * t**j / s, j * s**i * t**j / t))
    own = mesh.nodes[mesh.elements]
    a, b = along_s @ (own - own[:, :1]), along_t @ (own - own[:, :1])
    jacobian = np.abs(a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0])
    return shapes, shapes @ own, np.outer(factors, factors).ravel() * (1 - s[:, 0]) / 4 * jacobian


def integral(mesh: Mesh, values: Doubles) -> float:
    """Of an isoparametric field given at each element's nodes."""
    shapes, _, weights = _quadrature(mesh)
    return math.fsum((values @ shapes.T * weights).ravel())


def relative_error(mesh: Mesh, values: Doubles, f: Function, shape_functions: str = "isoparametric") -> float:
    """In the L² norm."""
    shapes, points, weights = _quadrature(mesh)
    found = values @ shapes.T
    if shape_functions == "global":
        own, powers = mesh.nodes[mesh.elements], np.array(reference_element.LATTICE[mesh.order])
        size = np.ptp(own, axis=1, keepdims=True)
        at_nodes, at_points = (np.prod(((p - own[:, :1]) / size)[:, :, None] ** powers, axis=3) for p in (own, points))
        found = (at_points @ np.linalg.solve(at_nodes, values[..., None]))[..., 0]
    exact = f(*points.transpose(2, 0, 1))
    return math.sqrt(((found - exact) ** 2 * weights).sum() / (exact**2 * weights).sum())
