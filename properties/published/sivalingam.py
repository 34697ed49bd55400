"""Recomputes the tables of Sivalingam (1994), and of Sivalingam and Bartels."""

from collections.abc import Mapping, Sequence
from functools import partial

from flint import fmpq

from ...reference.catalogue import bank_for, parse_spec
from ...reference.nullspace import ScaleRelation, System, interval_bank
from ...reference.splines import BoxSpline, SplineSpace
from .recipe import Recipe, Recomputed, label, labelled, matrix_rows


def _cardinal(order: int, dilation: int) -> ScaleRelation:
    return ScaleRelation.of_spline(BoxSpline.cardinal(order), dilation)


def _box(dilation: int) -> ScaleRelation:
    return ScaleRelation.of_spline(BoxSpline.standard(1, 1, 2), dilation)


def _up_to_scale(name: str, vector: Mapping[tuple[int, ...], fmpq]) -> Recomputed:
    first = vector[min(vector)]
    return Recomputed([labelled(name, {k: x / first for k, x in vector.items()})], is_scale_free=True)


def _closed_form(relation: ScaleRelation) -> Recomputed:
    return _up_to_scale("q", relation.closed_form().terms)


def _null_vector(order: int) -> Recomputed:
    (vector,) = _cardinal(order, 2).system().nullspace()
    return _up_to_scale("q", vector)


def _parametrised(system: System, free: Sequence[int], first_row: int = 0) -> Recomputed:
    """Entry [i, j] is the share of the free unknown number j, counted from 1, in unknown i."""
    basis = system.nullspace([system.unknowns[i] for i in free])
    rows = list(enumerate(system.unknowns))[first_row:]
    return Recomputed(
        [{label("Q1", (i, j)): x.get(k, fmpq()) for j, x in enumerate(basis, 1)} for i, k in rows]
    )


def _hexagon_entries() -> Recomputed:
    relation = _box(2)
    mask = relation.closed_form()
    return _up_to_scale("Q2", {(i,): mask[k] for i, k in enumerate(relation.unknowns())})


def _bezier_scale() -> Recomputed:
    rows = ScaleRelation.of_bernstein(2).mask.rows
    return Recomputed(matrix_rows("p", [[entry[(k,)] for k in (0, 1) for entry in row] for row in rows]))


def _bezier_wavelets() -> Recomputed:
    system = ScaleRelation.of_bernstein(2).system()
    rows = [[vector.get(k, fmpq()) for k in system.unknowns] for vector in system.nullspace()]
    return Recomputed(matrix_rows("q", rows), is_scale_free=True, is_basis=True)


def _interval_wavelets() -> Recomputed:
    coarse, fine = (SplineSpace.clamped([fmpq(k, cells) for k in range(cells + 1)], 3) for cells in (8, 16))
    rows = interval_bank(coarse, fine).wavelets.tolist()
    return Recomputed(matrix_rows("q", rows), is_scale_free=True, is_basis=True)


def _transposed(system: System) -> Recomputed:
    return Recomputed(matrix_rows("P", system.matrix.transpose().tolist()))


_THESIS: dict[str, Recipe] = {
    "appendixA-H": lambda: Recomputed(matrix_rows("H", _cardinal(4, 2).system().matrix.tolist())),
    "appendixA-Q": partial(_null_vector, 4),
    # Only the rows from 13 on survive in the scanned text.
    "appendixB-Q1": lambda: _parametrised(_cardinal(4, 4).system().with_symmetry(1), (14, 16, 18), 13),
    "appendixB-Q2": lambda: _closed_form(_cardinal(4, 4)),
    "appendixD-Q1": lambda: _parametrised(_box(2).system().with_symmetry(-1), (31, 32, 33)),
    "appendixD-Q2": _hexagon_entries,
    "daubechies-mask": lambda: Recomputed(
        [labelled("p", bank_for(parse_spec("db2"), 0).lowpass[0, 0].terms)]
    ),
    "table4.1-four-scale": lambda: _closed_form(_cardinal(4, 4)),
    "table4.1-two-scale": lambda: _closed_form(_cardinal(4, 2)),
    "table4.2": lambda: _closed_form(_cardinal(4, 8)),
    "table5.1": lambda: _closed_form(_box(2)),
    "table5.2": lambda: _closed_form(_box(4)),
}
_PAPER: dict[str, Recipe] = {
    "bezier-matrix": lambda: _transposed(ScaleRelation.of_bernstein(2).system()),
    "bezier-scale": _bezier_scale,
    "bezier-wavelets": _bezier_wavelets,
    "box-q": lambda: _closed_form(_box(2)),
    "fig5": _interval_wavelets,
    "linear-mask": lambda: Recomputed([labelled("p", BoxSpline.cardinal(2).mask().terms)]),
    "linear-matrix": lambda: _transposed(_cardinal(2, 2).paper_slice()),
    "linear-q": partial(_null_vector, 2),
}
RECIPES = {
    **{f"sivalingam-1994-{name}": recipe for name, recipe in _THESIS.items()},
    **{f"sivalingam-bartels-{name}": recipe for name, recipe in _PAPER.items()},
}
