"""Finds the order of a view's element-node values, and brings them to that order's nodes."""

from __future__ import annotations

from typing import NamedTuple

from lastbit.core.arrays import Doubles, Indices
from lastbit.core.reference_element import QUADRILATERALS, TRIANGLES, ElementType
from lastbit.formats.meshes import msh_layout
from lastbit.formats.meshes.msh_numbering import Shape
from lastbit.formats.meshes.msh_schemes import Basis, Scheme, at_nodes, nodal_basis
from lastbit.formats.meshes.naming import field_error


class Piece(NamedTuple):
    """`values[i, function, component]` belong to the shape's cell `places[i]`."""

    shape: Shape
    places: Indices
    values: Doubles
    scheme: Scheme | None


def geometry(shape: Shape) -> ElementType:
    return _family(shape)[shape.cells.nodes.shape[1]]


def in_one_space(
    name: str, pieces: list[Piece], shapes: list[Shape], noted: int | None
) -> tuple[list[Piece], int | None, list[int], str]:
    """The pieces at the nodes of an order that holds them all; that order; each shape's width; and any flaw."""
    bases = [_basis(name, piece) for piece in pieces]
    # A scheme of low degree is raised to the geometry's order. Without a scheme, the number of values is the order's.
    plain = [piece for piece in pieces if not (piece.scheme and piece.scheme.basis(geometry(piece.shape).corners))]
    orders = [None, 1, 2, 3]
    counted = [o for o in orders if all(_space(piece.shape, o).width == piece.values.shape[1] for piece in plain)]
    for order in [noted] * bool(noted) + counted + orders:
        if all(basis.fits(_space(piece.shape, order)) for piece, basis in zip(pieces, bases, strict=True)):
            found = [
                piece._replace(values=at_nodes(piece.values, basis, _space(piece.shape, order)))
                for piece, basis in zip(pieces, bases, strict=True)
            ]
            return found, order, [_space(shape, order).width for shape in shapes], ""
    return [], None, [geometry(shape).width for shape in shapes], "has an interpolation scheme of a degree above 3"


def _family(shape: Shape) -> dict[int, ElementType]:
    return TRIANGLES if shape.type in msh_layout.TRIANGLES else QUADRILATERALS


def _space(shape: Shape, order: int | None) -> ElementType:
    return geometry(shape).of_order(order)


def _basis(name: str, piece: Piece) -> Basis:
    own, given = geometry(piece.shape), piece.values.shape[1]
    basis = piece.scheme.basis(own.corners) if piece.scheme else None
    if basis is None:
        basis = nodal_basis(_family(piece.shape).get(given, own))
    if given != len(basis.coefficients):
        tag = piece.shape.cells.tags[piece.places[0]]
        raise field_error(name, f"has {given} values on element {tag}, not {len(basis.coefficients)}")
    return basis
