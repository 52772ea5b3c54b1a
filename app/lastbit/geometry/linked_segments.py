"""The segments of paths with their neighbours, and the pairs of them that may meet."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from lastbit.core import native, settings
from lastbit.core.arrays import Doubles, Indices
from lastbit.core.segments import BEGINS, DEGREE, ELLIPSE, OPEN, POINTS, WEIGHTS, WIDTH, check_segments, net_of
from lastbit.exact.curves import ExactCurve
from lastbit.geometry.curve_batch import CurveBatch

NONE = -1


class LinkedSegments:
    """Several tables as one, without the segments that are points. A contour that ends at its start is closed."""

    def __init__(self, tables: Sequence[Doubles]) -> None:
        sizes = [len(table) for table in tables]
        check_segments(sum(sizes))
        whole = np.concatenate([np.empty((0, WIDTH)), *tables])
        points = whole[:, POINTS].reshape(-1, 4, 2)
        kept = np.flatnonzero((points != points[:, :1]).any(axis=(1, 2)))
        self.table, self.points = whole[kept], points[kept]
        self.table[:1, BEGINS] = OPEN
        self.degrees = self.table[:, DEGREE].astype(np.int64)
        self.is_arc = self.table[:, ELLIPSE.start] != 0
        #: For each segment: which table has it, its row there, and a number for its contour.
        self.paths = np.repeat(np.arange(len(sizes)), sizes)[kept]
        self.rows = kept - np.cumsum([0, *sizes])[self.paths]
        self.contours = np.cumsum(whole[:, BEGINS] != 0)[kept]
        firsts = np.flatnonzero(np.diff(self.contours, prepend=NONE))
        lasts = np.flatnonzero(np.diff(self.contours, append=NONE))
        is_closed = (self.points[firsts, 0] == self.points[lasts, 3]).all(axis=1)
        self.following, self.preceding = np.arange(len(kept)) + 1, np.arange(len(kept)) - 1
        self.following[lasts] = np.where(is_closed, firsts, NONE)
        self.preceding[firsts] = np.where(is_closed, lasts, NONE)
        self.exact = lru_cache(maxsize=1024)(self._exact)

    def pairs(self, itself: bool, reach: float = 0.0) -> Indices:
        """Rows i <= j, ascending: any with `itself`, and otherwise from the first table to the rest."""
        split, limit = 0 if itself else int(np.searchsorted(self.paths, 1)), settings.current().max_span_pairs
        if not itself and not split:
            return np.empty((0, 2), dtype=np.int64)
        pairs = native.segment_pairs(self.table, self.following, split, reach, limit)
        settings.check_count(len(pairs), "the pairs of segments that come close", "max_span_pairs")
        return pairs

    def batches(self, pairs: Indices) -> tuple[CurveBatch, CurveBatch]:
        """A segment that is paired with itself has no second."""
        i, j = pairs.T
        return self._batch(i, self.degrees[i] + 1), self._batch(j, (self.degrees[j] + 1) * (i != j))

    def _batch(self, chosen: Indices, counts: Indices) -> CurveBatch:
        used = np.arange(4) < counts[:, None]
        weights = None
        if self.is_arc[chosen].any():
            weights = np.column_stack([self.table[chosen, WEIGHTS], np.ones(len(chosen))])[used]
        return CurveBatch(self.points[chosen][used], np.cumsum(np.append(0, counts)), weights)

    def _exact(self, i: int) -> ExactCurve:
        return ExactCurve.of(*net_of(self.table[i]))
