"""Bézier triangles."""

from __future__ import annotations

import numpy as np
from flint import fmpq_mat
from numpy.typing import ArrayLike

from lastbit.core import settings
from lastbit.core.arrays import Doubles
from lastbit.core.errors import InputError, ResultOverflowError, renamed
from lastbit.core.runtime import in_standard_mode
from lastbit.core.spaces import Basis, Cuts, Space
from lastbit.exact import effort
from lastbit.exact.rounding import nearest
from lastbit.exact.triangle_nets import degree_of, matrix_of, node_matrix, quarters
from lastbit.geometry.regions import TriangleIntersection, intersect_triangles
from lastbit.geometry.triangle_maps import Validity, locate, orientation, validate
from lastbit.shapes.base import Shape
from lastbit.shapes.layout import warn_if_transposed


class Triangle(Shape):
    """A Bézier triangle with `control_points[i][axis]`, row by row from the edge t = 0.

    For degree 2 the order is p200, p110, p020, p101, p011, p002, with barycentric coordinates (1 - s - t, s, t).

    The only `basis` is "bernstein".

    >>> Triangle([[0, 0], [4, 0], [0, 2]])([0.25, 0.5]).tolist()
    [1.0, 1.0]
    """

    _field, _layout = "control_points", "[i][axis]"

    def __init__(self, control_points: ArrayLike, *, basis: str | None = "bernstein") -> None:
        super().__init__(control_points, basis, None)
        warn_if_transposed(self._numbers, self._field)

    def _make_space(self, basis: str | None, cuts: Cuts | None) -> Space:
        if basis is not None and Basis.parse(basis, "basis") is not Basis.BERNSTEIN:
            raise InputError("a triangle takes the bernstein basis only", "basis")
        count = len(self._net)
        space = Space(Basis.BERNSTEIN, (degree_of(count),), triangular=True)
        if space.terms != count:
            raise InputError(f"a triangle has 1, 3, 6, 10, 15, ... control points, not {count}", self._field)
        return space

    @property
    def control_points(self) -> Doubles:
        """Read-only, row by row from the edge t = 0.

        >>> Triangle([[0, 0], [4, 0], [0, 2]]).control_points.shape
        (3, 2)
        """
        return self._numbers

    @property
    def degree(self) -> int:
        """1 for three control points, 2 for six, 3 for ten, and so on.

        >>> Triangle([[0, 0], [4, 0], [0, 2]]).degree
        1
        """
        return self.space.degrees[0]

    @classmethod
    @in_standard_mode
    def from_nodes(cls, nodes: ArrayLike) -> Triangle:
        """The triangle through `nodes` at (s, t) = (j / n, k / n), row by row. Control points are correctly rounded.

        >>> bulging = Triangle.from_nodes([[0, 0], [2, -1], [4, 0], [0, 2], [2, 2], [0, 4]])
        >>> bulging.control_points[1].tolist()
        [2.0, -2.0]
        """
        with renamed(1, "nodes"):
            given = cls(nodes)
            warn_if_transposed(given.control_points, "nodes", stacklevel=3)
            return cls(_rounded(given._node_matrix().solve(matrix_of(given.control_points))))

    @in_standard_mode
    def nodes(self) -> Doubles:
        """The points at (s, t) = (j / n, k / n), row by row, correctly rounded.

        >>> Triangle([[0, 0], [2, -2], [4, 0], [0, 2], [2, 2], [0, 4]]).nodes()[1].tolist()
        [2.0, -1.0]
        """
        return _rounded(self._node_matrix() * matrix_of(self._numbers))

    @in_standard_mode
    def subdivide(self) -> list[Triangle]:
        """The quarters at (0, 0), (1, 0) and (0, 1), then the middle one, with correctly rounded control points.

        >>> Triangle([[0, 0], [4, 0], [0, 2]]).subdivide()[0].control_points.tolist()
        [[0.0, 0.0], [2.0, 0.0], [0.0, 1.0]]
        """
        settings.check_degree(self.degree, "max_intersection_degree", self._field)
        return [Triangle(net) for net in quarters(self._numbers)]

    @in_standard_mode
    def validate(self) -> Validity:
        """Whether a planar triangle's Jacobian has a positive determinant throughout.

        >>> Triangle([[0, 0], [4, 0], [0, 2]]).validate()
        Validity(valid=True, witness=None)
        """
        return validate(self._numbers)

    @in_standard_mode
    def locate(self, points: ArrayLike) -> Doubles:
        """The correctly rounded (s, t) of each of the `points`, or NaN outside. The boundary counts as inside.

        >>> Triangle([[0, 0], [4, 0], [0, 2]]).locate([[1, 1], [9, 9]]).tolist()
        [[0.25, 0.5], [nan, nan]]
        """
        return locate(self._numbers, points)

    @in_standard_mode
    def intersect(self, other: Triangle | ArrayLike) -> TriangleIntersection:
        """The regions of positive area that this planar triangle shares with `other`.

        Refusals call the two `first` and `second`.

        >>> Triangle([[0, 0], [4, 0], [0, 4]]).intersect([[1, 1], [5, 1], [1, 5]]).area
        2.0
        """
        with renamed(1, "second"):
            nets = [self._numbers, (other if isinstance(other, Triangle) else Triangle(other)).control_points]
        orientations = [orientation(nets[0], "first"), orientation(nets[1], "second")]
        with effort.limited("first"):
            return intersect_triangles(nets, orientations)

    def _node_matrix(self) -> fmpq_mat:
        settings.check_degree(self.degree, "max_intersection_degree", self._field)
        return node_matrix(self.degree)


def _rounded(matrix: fmpq_mat) -> Doubles:
    points = np.array([[*map(nearest, row)] for row in matrix.tolist()])
    if np.isinf(points).any():
        raise ResultOverflowError("a control point overflows a double", "control_points")
    return points
