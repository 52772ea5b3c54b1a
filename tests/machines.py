"""Runs a call as it would run on other processors and in a hostile floating-point mode."""

from contextlib import contextmanager

import numpy as np

import lastbit
from lastbit.core import native
from oracle import assert_correctly_rounded, truth

HOSTILE = native.STANDARD_MODE | native.FLUSH_TO_ZERO | native.ROUND_UPWARD


@contextmanager
def floating_point_mode(mode):
    saved = native.read_mode()
    native.write_mode(mode)
    try:
        yield
        # The low six bits are x86's sticky flags, not part of the mode.
        assert native.read_mode() >> 6 == mode >> 6
    finally:
        native.write_mode(saved)


def everywhere(call):
    """The call's result on each instruction set, with and without flush-to-zero and upward rounding."""
    results = []
    for simd in native.instruction_sets():
        for mode in (native.STANDARD_MODE, HOSTILE):
            with lastbit.settings.override(simd=simd), floating_point_mode(mode):
                results.append(call())
    return results


def check_auto(shape, at, exact=None, **options):
    """Holds `auto` to exact arithmetic everywhere, and returns the widest instruction set's result."""
    exact = list(truth(shape, at) if exact is None else exact)
    results = everywhere(lambda: shape.evaluate(at, **options))
    for result in results:
        assert_correctly_rounded(result, exact)
        assert np.asarray(result.values).tobytes() == np.asarray(results[0].values).tobytes()
    return results[-1]
