"""Splines by their definition, in fractions."""

import math
from fractions import Fraction
from functools import cache
from itertools import product


def clamped(breaks, degree):
    return [breaks[0]] * degree + list(breaks) + [breaks[-1]] * degree


def functions_at(axis, x, order, in_powers=False):
    """The derivatives of the functions that act at x, by the index of their coefficient."""
    knots, degree, x = [Fraction(knot) for knot in axis.knots], axis.degree, Fraction(x)
    spans = [i for i in range(degree, axis.count) if knots[i] < knots[i + 1]]
    if axis.outside == "periodic":
        x = knots[degree] + (x - knots[degree]) % (knots[axis.count] - knots[degree])
    span = max((i for i in spans if knots[i] <= x), default=spans[0])
    if in_powers:
        return {
            span - degree + i: math.perm(i, order) * (x - knots[span]) ** max(i - order, 0) for i in range(degree + 1)
        }

    @cache
    def function(i, p, k):
        if not span - p <= i <= span or k > p:
            return Fraction(0)
        if p == 0:
            return Fraction(1)
        left = function(i, p - 1, max(k - 1, 0)) / (knots[i + p] - knots[i] or 1)
        right = function(i + 1, p - 1, max(k - 1, 0)) / (knots[i + p + 1] - knots[i + 1] or 1)
        return p * (left - right) if k else (x - knots[i]) * left + (knots[i + p + 1] - x) * right

    return {i: function(i, degree, order) for i in range(span - degree, span + 1)}


def exact_values(shape, point, orders):
    """For each column, the value and the sum of its terms' sizes."""
    form = shape.form

    @cache
    def sums(orders, column):
        rows = [functions_at(*each, form.in_powers).items() for each in zip(form.axes, point, orders, strict=True)]
        terms = []
        for factors in product(*rows):
            index = tuple(i for i, _ in factors)
            weight = Fraction(form.weights[index]) if form.is_rational else 1
            terms.append(
                weight * math.prod(f for _, f in factors) * (1 if column is None else Fraction(form.net[index][column]))
            )
        return sum(terms), sum(map(abs, terms))

    @cache
    def ratio(orders, column):
        value, size = sums(orders, column)
        for taken in product(*(range(order + 1) for order in orders)):
            if any(taken):
                ways = math.prod(map(math.comb, orders, taken))
                weight, rest = (
                    sums(taken, None),
                    ratio(tuple(a - b for a, b in zip(orders, taken, strict=True)), column),
                )
                value, size = value - ways * weight[0] * rest[0], size + ways * weight[1] * rest[1]
        below = sums((0,) * len(orders), None)[0]
        return value / below, size / abs(below)

    return [(ratio if form.is_rational else sums)(tuple(orders), column) for column in range(shape.dimension)]
