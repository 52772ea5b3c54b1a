"""What splines, spline curves and surfaces, and tables of pieces have in common."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from copy import copy
from typing import Any, Self, cast

import numpy as np
from numpy.typing import ArrayLike

from lastbit.core.arrays import Doubles, frozen
from lastbit.core.errors import InputError
from lastbit.core.runtime import in_standard_mode
from lastbit.core.splines import KnotAxis, Outside, SplineForm, check_spans, checked_degree
from lastbit.evaluation.correct_rounding import RoundedEvaluator
from lastbit.evaluation.method_table import Method
from lastbit.evaluation.parameters import Parameters
from lastbit.evaluation.results import Evaluation, parse_extras
from lastbit.evaluation.spline_integrals import spline_integrals
from lastbit.evaluation.splines import spline_evaluator
from lastbit.formats.scipy_splines import as_b_spline
from lastbit.geometry.spline_rewriting import BezierPieces, Refinement, bezier_pieces, refined
from lastbit.shapes.evaluable import Derivative, Evaluable
from lastbit.shapes.polynomial import Exact

#: One rule, or for a surface one for each variable.
OutsideRule = str | Sequence[str] | None


class SplineShape(Evaluable):
    """Splines with the same knots, numbers, weights and rule for what is outside are equal."""

    form: SplineForm

    def __call__(self, at: ArrayLike, *, derivative: Derivative = None, outside: OutsideRule = None) -> Doubles:
        """The correctly rounded values at `at`, with no bounds. `derivative` and `outside` are as for `evaluate`.

        >>> Spline([0, 0, 4, 4], [0, 8], 1)([1, 5], outside="periodic").tolist()
        [2.0, 2.0]
        """
        return Evaluable.__call__(self if outside is None else self.with_outside(outside), at, derivative=derivative)

    def evaluate(
        self,
        at: ArrayLike,
        *,
        method: str | None = "auto",
        k: int | None = None,
        derivative: Derivative = None,
        include: Iterable[str] | None = None,
        outside: OutsideRule = None,
    ) -> Evaluation:
        """The correctly rounded values at `at`: parameters in any shape of array, or pairs of them on a surface.

        `derivative` is an order, or one per variable. `include` chooses among `error_bounds` and `condition_numbers`.
        `outside` overrules the spline's own. The only `method` is `auto`, which takes no `k`. On a Dask array the
        results are lazy.

        >>> from lastbit import Spline
        >>> result = Spline([0, 0, 1, 2, 2], [3, -1, 5], 1).evaluate([0.5, 1.5])
        >>> result.values.tolist(), result.condition_numbers.tolist()
        ([1.0, 2.0], [2.0, 1.5])
        """
        shape = self.with_outside(outside)
        return Evaluable.evaluate(shape, at, method=method, k=k, derivative=derivative, include=include)

    def with_outside(self, outside: OutsideRule) -> Self:
        """The same spline with another rule `outside` its range: "extend", "periodic" or "refuse". None keeps its own.

        >>> from lastbit import Spline
        >>> float(Spline([0, 0, 4, 4], [0, 8], 1).with_outside("periodic")(5))
        2.0
        """
        if outside is None:
            return self
        rules = _rules(outside, self._variables)
        if rules == tuple(axis.outside for axis in self.form.axes):
            return self
        if rules not in self._variants:
            variant = copy(self)
            variant.form = self.form.with_outside(rules)
            self._variants[rules] = variant
        return cast(Self, self._variants[rules])

    @in_standard_mode
    def to_scipy(self) -> Any:
        """SciPy's `BSpline` with the same numbers, or its `NdBSpline` for a surface. Rational splines are refused.

        >>> from lastbit import Spline
        >>> Spline([0, 0, 4, 4], [0, 8], 1).to_scipy().c.tolist()
        [0.0, 8.0]
        """
        return as_b_spline(self.form, self._has_axes)

    @in_standard_mode
    def _set_b_splines(
        self,
        knots: Sequence[ArrayLike],
        numbers: ArrayLike,
        degrees: Sequence[Any],
        weights: ArrayLike | None,
        outside: OutsideRule,
    ) -> None:
        """`knots` and `degrees` have an entry for each variable."""
        array = frozen(numbers, self._field, self._layout)
        self._net = array if self._has_axes else array[..., None]
        noun, is_surface, axes = self._field.replace("_", " "), len(knots) == 2, []
        for i, rule in enumerate(_rules(outside, len(knots))):
            degree = checked_degree(degrees[i], "degrees" if is_surface else "degree")
            loc: tuple[str | int, ...] = ("knots", i) if is_surface else ("knots",)
            counted = f"{noun} in {'xy'[i]}" if is_surface else noun
            axes.append(KnotAxis.checked(knots[i], degree, rule, array.shape[i], counted, *loc))
        check_spans(math.prod(axis.count - axis.degree for axis in axes), self._field)
        self._set_form(SplineForm(tuple(axes), self._net, None if weights is None else self._checked_weights(weights)))

    def _set_form(self, form: SplineForm) -> None:
        self.form, self._net, self._evaluators = form, form.net, {}
        self._variants: dict[tuple[Outside, ...], Any] = {}

    def _refinement(self, **knots: ArrayLike) -> Refinement[Self]:
        found, shape = refined(self.form, knots, self._has_axes), copy(self)
        shape._set_form(found.spline)
        return Refinement(shape, found.error_bounds, found.weight_error_bounds, found.distance_bound)

    @property
    def _variables(self) -> int:
        return len(self.form.axes)

    def _evaluate(
        self, at: Parameters, method: str | None, k: int | None, derivative: Derivative, include: Iterable[str] | None
    ) -> Evaluation:
        if k is not None or Method.parse(method or "auto", "method") is not Method.AUTO:
            raise InputError("splines go with the method auto only, which takes no k", "method" if k is None else "k")
        return self._rounded(at, derivative, parse_extras(include))

    @in_standard_mode
    def _new_evaluator(self, orders: tuple[int, ...] | None) -> RoundedEvaluator:
        return spline_evaluator(self.form, orders, self._has_axes)

    @in_standard_mode
    def _content(self) -> tuple[object, ...]:
        # Adding zero turns -0.0 into 0.0.
        form = self.form
        axes = tuple(((axis.knots + 0.0).tobytes(), axis.degree, axis.outside) for axis in form.axes)
        weights = None if form.weights is None else form.weights.tobytes()
        return type(self).__name__, axes, form.in_powers, self._has_axes, (form.net + 0.0).tobytes(), weights

    def _options(self) -> list[tuple[str, Doubles] | str]:
        """The constructor's last arguments, where they are not the default."""
        options: list[tuple[str, Doubles] | str] = (
            [] if self.form.weights is None else [("weights=", self.form.weights)]
        )
        rules = [axis.outside.value for axis in self.form.axes]
        if set(rules) != {Outside.EXTEND}:
            options.append(f"outside={rules[0] if len(set(rules)) == 1 else rules!r}")
        return options

    def __getstate__(self) -> dict[str, Any]:
        return super().__getstate__() | {"_variants": {}}


class SplineInOneVariable(SplineShape):
    @property
    def degree(self) -> int:
        """The degree of each span.

        >>> Piecewise([0, 1], [[3, 2, 1]]).degree
        2
        """
        return self.form.axes[0].degree

    @property
    def interval(self) -> tuple[float, float]:
        """The first and last knot of the range.

        >>> Spline([0, 1, 2, 3, 4, 5], [0, 4, 0], 2).interval
        (2.0, 3.0)
        """
        return self.form.axes[0].interval

    @property
    def outside(self) -> Outside:
        """The rule beyond the range, which equals "extend", "periodic" or "refuse".

        >>> Spline([0, 0, 4, 4], [0, 8], 1).outside == "extend"
        True
        """
        return self.form.axes[0].outside

    def integral(self, a: Exact | None = None, b: Exact | None = None, *, outside: str | None = None) -> Any:
        """The double nearest the integral from `a` to `b`, or an array of them if the values are vectors.

        The ends are taken exactly, as by `Polynomial.integral`, and are the range's unless given. `outside` overrules
        the spline's own. A rational spline is refused.

        >>> from lastbit import Spline
        >>> hat = Spline([0, 0, 1, 2, 2], [0, 1, 0], 1)
        >>> hat.integral(), hat.integral("0.1", 0), hat.integral(0, 101, outside="periodic")
        (1.0, -0.005, 50.5)
        """
        values = [value for value, _ in spline_integrals(self.with_outside(outside).form, a, b)]
        return np.array(values) if self._has_axes else values[0]

    def bezier_pieces(self) -> BezierPieces[Doubles]:
        """The Bézier form of each span that is not empty, correctly rounded and with bounds.

        >>> from lastbit import Piecewise
        >>> Piecewise([0, 2], [[1, 0, 3]]).bezier_pieces().coefficients.tolist()
        [[1.0, 1.0, 13.0]]
        """
        return bezier_pieces(self.form, self._has_axes)


class BSplineInOneVariable(SplineInOneVariable):
    def insert_knots(self, knots: ArrayLike) -> Self:
        """The same spline with these `knots` too, its numbers correctly rounded. `refinement` also gives bounds.

        The knots lie within the range, in any order, and may repeat.

        >>> from lastbit import Spline
        >>> Spline([0, 0, 4, 4], [0, 8], 1).insert_knots([3, 1]).coefficients.tolist()
        [0.0, 2.0, 6.0, 8.0]
        """
        return self.refinement(knots).spline

    def refinement(self, knots: ArrayLike) -> Refinement[Self]:
        """What `insert_knots` gives for these `knots`, with bounds on its numbers and its distance from this spline.

        >>> from lastbit import Spline
        >>> Spline([0, 0, 4, 4], [0, 8], 1).refinement([3, 1]).distance_bound
        0.0
        """
        return self._refinement(knots=knots)


def _rules(outside: OutsideRule, variables: int) -> tuple[Outside, ...]:
    if variables == 2 and isinstance(outside, list | tuple) and len(outside) == 2:
        return tuple(map(Outside.given, outside))
    return (Outside.given(outside),) * variables
