"""The figures on evaluation."""

from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from experiments import delgado_pena, hermes_evaluation, lan_jiang_du
from experiments.drawing import MARKERS, error_axes, panels, plot_errors
from experiments.inputs import rounded
from lastbit.core.arrays import Doubles
from lastbit.evaluation import a_priori_bounds
from lastbit.evaluation.method_table import choose


def _noise(axes: Axes, at: Doubles, root: float, curves: hermes_evaluation.Curves, name: str, title: str) -> None:
    axes.plot(at - root, curves[name], linewidth=0.7, label=name)
    axes.plot(at - root, curves["auto"], "k--", linewidth=1, label="auto")
    axes.set(title=title, xlabel=f"s − {root}")
    axes.ticklabel_format(scilimits=(0, 0))
    axes.legend(loc="upper left")


def _near_roots() -> Figure:
    figure, axes = panels(2, 3)
    at, curves = hermes_evaluation.horner_and_de_casteljau()
    for panel, name in zip(axes, ("Horner", "de Casteljau"), strict=False):
        _noise(panel, at, 0.5, curves, name, "5.1: (2s − 1)³")
    at, curves = hermes_evaluation.compensated_breakdown()
    _noise(axes[2], at, 0.5, curves, "K = 2", "5.4: (2s − 1)³(s − 1)")
    at, curves = hermes_evaluation.near_the_sevenfold_root()
    for k, panel in enumerate(axes[3:], start=1):
        _noise(panel, at, 0.75, curves, f"K = {k}", "5.6: (s − 1)(s − ¾)⁷")
    return figure


def _k_fold() -> Figure:
    figure, axes = panels(1, 2)
    space = hermes_evaluation.SEVENFOLD_BERNSTEIN.space
    for panel, title, most in zip(axes, ("5.2: plain and compensated", "5.7: K-fold"), (2, 4), strict=True):
        for k, conditions, errors in list(hermes_evaluation.error_against_condition())[:most]:
            plot_errors(panel, conditions, errors, f"K = {k}", k - 1)
            of_value, of_terms = a_priori_bounds.factors(choose(space, "de_casteljau", k), space)
            panel.plot(conditions, of_value + of_terms * conditions, color=f"C{k - 1}", linewidth=0.7)
        error_axes(panel, title)
    return figure


def _tensor_products() -> Figure:
    figure, (axes,) = panels(1, 1)
    conditions, errors = lan_jiang_du.figure_1()
    for i, (name, found) in enumerate(errors.items()):
        plot_errors(axes, conditions, found, name, i)
    axes.plot(np.sort(conditions), lan_jiang_du.corollary_1(np.sort(conditions)), "k", linewidth=1, label="corollary 1")
    error_axes(axes, "Generated 6x7 surfaces")
    return figure


def _four_algorithms() -> Figure:
    figure, axes = panels(2, 3)
    for panel, (case, (_, points)) in zip(axes, delgado_pena.CASES.items(), strict=True):
        for marker, name in zip(MARKERS, delgado_pena.ALGORITHMS, strict=False):
            errors = delgado_pena.errors(case, name)
            shown = errors if case.islower() else np.median(errors, axis=1)
            panel.semilogy(
                rounded(points), np.maximum(shown, 1e-17), marker, markersize=4, fillstyle="none", label=name
            )
        panel.set(title=case if case.islower() else f"{case}, median over y", xlabel="t" if case.islower() else "x")
    axes[0].set(ylabel="relative error")
    axes[3].set(ylabel="relative error")
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=4)
    return figure


def figures() -> Iterator[tuple[str, Figure]]:
    yield "near-roots", _near_roots()
    yield "k-fold", _k_fold()
    yield "tensor-products", _tensor_products()
    yield "four-algorithms", _four_algorithms()
