"""How shapes read their numbers, compare and print."""

import pickle
import warnings
from collections import deque
from fractions import Fraction

import numpy as np
import pytest

import lastbit
from lastbit import Bivariate, Curve, Polynomial, Surface, Triangle
from lastbit.core.arrays import doubles

MASKED = np.ma.masked_equal([1.0, 2.0], 2)


def objects(*items):
    array = np.empty(len(items), dtype=object)
    for i, item in enumerate(items):
        array[i] = item
    return array


@pytest.mark.parametrize(
    "numbers",
    [[MASKED], ([[0, 1], MASKED],), [1.0, np.ma.masked], deque([MASKED]), objects(1, np.ma.masked), [objects(MASKED)]],
)
def test_a_mask_is_refused_at_any_depth(numbers):
    with pytest.raises(lastbit.InputError, match="at: has masked entries"):
        Polynomial([0, 1])(numbers)


@pytest.mark.parametrize(
    "item", [np.complex128(1 + 2j), np.complex64(1), 1j, np.array(1 + 2j), np.array("1"), np.timedelta64(1), np.True_]
)
def test_what_is_no_real_number_is_refused_among_objects(item):
    for numbers in (objects(1, item), [objects(1, item)], [[Fraction(1, 2), item]]):
        with pytest.raises(lastbit.InputError, match="at: must hold real numbers only"):
            Polynomial([0, 1])(numbers)


@pytest.mark.parametrize(
    "numbers",
    [
        -1,
        [2**53 + 1, 2**53 + 3, -(2**70) - 1, 0.1],
        ([1, 2.5], (np.float64(3), -0.0)),
        [[1, np.float32(0.1)], np.ma.array([1.0, 2.0])],
        objects(np.array(0.5), Fraction(1, 3)),
        [[], []],
        np.ones((1,) * 12).tolist(),
    ],
)
def test_numbers_are_read_as_numpy_reads_them(numbers):
    found, expected = doubles(numbers, "at"), np.array(numbers, dtype=float)
    assert (found.shape, found.tobytes()) == (expected.shape, expected.tobytes())


def test_ragged_and_endless_lists_are_refused():
    endless = []
    endless.append(endless)
    for numbers in ([[1, 2], 3], [1, [2]], [[1], [2, 3]], [[0.0] * 200_000, *[0.0] * 200_000], endless):
        with pytest.raises(lastbit.InputError, match="ragged"):
            doubles(numbers, "at")


@pytest.mark.parametrize("include", [False, True, 3, np.array(1)])
def test_include_must_be_names(include):
    with pytest.raises(lastbit.InputError, match="include: must list names from error_bounds, condition_numbers"):
        Polynomial([1]).evaluate(0, include=include)


@pytest.mark.parametrize(
    ("make", "size"),
    [(Curve, (2, 4)), (Curve, (3, 5)), (Surface, (3, 4, 4)), (Triangle, (3, 6)), (Triangle.from_nodes, (3, 6))],
)
def test_a_net_that_looks_transposed_warns_once_at_the_callers_line(make, size):
    with pytest.warns(UserWarning, match=f"points in {size[-1]} dimensions; .* transpose") as caught:
        make(np.ones(size))
    assert [warning.filename for warning in caught] == [__file__]


def test_other_nets_and_derived_shapes_do_not_warn():
    with warnings.catch_warnings(action="ignore"):
        line, triangle = Curve(np.eye(2, 4)), Triangle(np.eye(3, 4))
    with warnings.catch_warnings(action="error"):
        assert line.restrict([0, 1]) == pickle.loads(pickle.dumps(line))
        assert len(triangle.subdivide()) == 4
        assert [Curve(np.ones(size)).dimension for size in ((3, 3), (4, 4), (1, 5))] == [3, 4, 5]


def different_shapes(zero):
    net = [[zero], [1], [2]]
    return [
        Polynomial([zero, 1, 2]),
        Polynomial([zero, 1, 3]),
        Polynomial([zero, 1, 2], "monomial"),
        Polynomial([zero, 1, 2], "pruned", cuts=[["t"], ["t", "t"]]),
        Polynomial([zero, 1, 2], "pruned", cuts=[["t"], ["t", "1"]]),
        Bivariate(net),
        Bivariate([[zero, 1, 2]]),
        Curve(net),
        Curve(net, [1, 1, 2]),
        Curve(net, [1, 2, 1]),
        Surface([net]),
        Triangle(net),
    ]


def test_shapes_are_equal_and_hash_alike_by_content():
    for i, one in enumerate(different_shapes(0)):
        for j, other in enumerate(different_shapes(-0.0)):
            assert (one == other) is (i == j)
        assert one != "text"
    assert len({*different_shapes(0), *different_shapes(-0.0)}) == len(different_shapes(0))


def test_a_repr_shows_the_numbers():
    assert repr(Polynomial([1, -2, 4])) == "Polynomial([ 1., -2.,  4.], basis='bernstein')"
    assert all(eval(repr(shape)) == shape for shape in different_shapes(0))
    assert len(repr(Polynomial(np.ones(2000)))) < 100
