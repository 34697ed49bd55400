"""`certify` on the multiwavelets of the catalogue, in the conventions that people hold them in."""

import itertools
import json
from fractions import Fraction

import numpy
import pytest

from support.multiwavelets import GHM_G, GHM_H, document, printed, rotation
from wavecert.oracle import build, certify
from wavecert.properties.published import stored_table
from wavecert.reference import InputError

CLOSED = {
    "H0": [["3/(5*sqrt(2))", "4/5"], ["-1/20", "-3/(10*sqrt(2))"]],
    "H1": [["3/(5*sqrt(2))", "0"], ["9/20", "1/sqrt(2)"]],
    "H2": [["0", "0"], ["9/20", "-3/(10*sqrt(2))"]],
    "H3": [["0", "0"], ["-1/20", "0"]],
    "G0": [["-1/20", "-3/(10*sqrt(2))"], ["1/(10*sqrt(2))", "3/10"]],
    "G1": [["9/20", "-1/sqrt(2)"], ["-9/(10*sqrt(2))", "0"]],
    "G2": [["9/20", "-3/(10*sqrt(2))"], ["9/(10*sqrt(2))", "-3/10"]],
    "G3": [["-1/20", "0"], ["-1/(10*sqrt(2))", "0"]],
}


def result_of(source, **options):
    (result,) = certify(source, **options).results
    return result


def wrong_taps(result):
    return [(fault.filter, fault.index, fault.kind) for fault in result.faults]


def built(spec, digits=None):
    return json.loads(build(spec, digits=digits).render("json"))


def test_closed_forms_are_certified_exactly():
    result = result_of(CLOSED)
    assert (result.verdict, result.match.spec, result.max_error) == ("certified", "ghm", 0)
    assert all(result.properties.values())
    assert result.properties["approximation_order"].details["order"] == 2
    assert result.properties["relation"].details["wavelets"] == "same"
    assert result.match.convention.sum == "sqrt(2)"


@pytest.mark.parametrize(("name", "text"), [("H1", "-1/sqrt(2)"), ("G1", "-1/sqrt(3)"), ("H2", "-3/14")])
def test_a_wrong_closed_form_is_named(name, text):
    row = int(name != "G1")
    table = json.loads(json.dumps(CLOSED))
    table[name][row][1] = text
    result = result_of(table)
    assert (result.verdict, result.match.spec) == ("faulty", "ghm")
    assert [(fault.filter, fault.index) for fault in result.faults] == [(name[0], (int(name[1]), row, 1))]


CONVENTIONS = list(itertools.product((False, True), repeat=4))


@pytest.mark.parametrize(("transposed", "reverse", "swapped", "flipped"), CONVENTIONS)
def test_every_convention_is_recognised_and_its_wrong_tap_named(transposed, reverse, swapped, flipped):
    change = numpy.diag([1, -1 if flipped else 1])[:: -1 if swapped else 1]
    scale = (1, 2**0.5, 2**-0.5)[(transposed + reverse + swapped) % 3]
    masks = numpy.array([change @ GHM_H @ change.T, GHM_G @ change.T])[:, :: -1 if reverse else 1] * scale
    masks = masks.transpose(0, 1, 3, 2) if transposed else masks
    result = result_of(masks)
    assert (result.verdict, result.match.spec) == ("certified", "ghm")
    assert result.match.convention.reversed == reverse
    assert result.properties["relation"].details["transposed"] == transposed
    assert abs(result.properties["relation"].details["functions"][0]) == 1 + swapped
    place = tuple(
        numpy.argwhere(masks)[(5 * CONVENTIONS.index((transposed, reverse, swapped, flipped))) % 23]
    )
    masks[place] *= -1
    assert [(f.index, f.kind) for f in result_of(masks).faults] == [(place[1:], "sign")]


@pytest.mark.parametrize("decimals", [4, 8, 12])
def test_every_single_slip_is_located(decimals):
    for place in itertools.islice(numpy.ndindex(2, 4, 2, 2), decimals // 4, None, 3):
        masks = numpy.array([GHM_H, GHM_G])
        masks[place] += 3 * 10.0 ** (2 - decimals)
        result = result_of({"H": printed(masks[0], decimals), "G": printed(masks[1], decimals)})
        assert (result.verdict, result.match.spec) == ("faulty", "ghm")
        assert [(f.filter, f.index) for f in result.faults] == [("HG"[place[0]], place[1:])]
        assert float(result.faults[0].expected) == pytest.approx(
            (GHM_H, GHM_G)[place[0]][place[1:]], abs=10.0**-decimals
        )


@pytest.mark.parametrize(
    "source",
    [
        GHM_H,
        -GHM_H,
        GHM_H.astype(numpy.float32),
        GHM_H.transpose(1, 2, 0),
        printed(GHM_H * 7.3, 9),
        numpy.rint(GHM_H * 2**15).astype(int),
        numpy.concatenate([numpy.zeros((1, 2, 2)), GHM_H]),
        [GHM_G.tolist(), GHM_H.tolist()],
        document([printed(GHM_H, 10), printed(GHM_G, 10)], 2, offsets=[-1, 3]),
        {"dec_lo": GHM_H[::-1], "dec_hi": GHM_G[::-1], "rec_lo": GHM_H, "rec_hi": GHM_G},
        {"dec_lo": GHM_H, "rec_lo": GHM_H.transpose(0, 2, 1)},
    ],
)
def test_other_ways_to_hold_ghm(source):
    for options in ({}, {"spec": "ghm"}):
        result = result_of(source, **options)
        assert (result.verdict, result.match.spec) == ("certified", "ghm"), result.reason


def mixed_with_a_delay(wavelets):
    first = rotation(0.4) @ wavelets
    delayed = numpy.zeros((6, 2, 2))
    delayed[:4, 0], delayed[2:, 1] = first[:, 0], first[:, 1]
    return rotation(1.1) @ delayed


@pytest.mark.parametrize(
    ("wavelets", "relation"),
    [
        (GHM_G[:, ::-1], "same"),
        (rotation(0.3) @ GHM_G, "rotated"),
        (mixed_with_a_delay(GHM_G), "paraunitary"),
    ],
)
@pytest.mark.parametrize("decimals", [6, 14])
def test_any_valid_completion_is_accepted_and_related_to_ours(wavelets, relation, decimals):
    table = {"H": printed(GHM_H, decimals), "G": printed(wavelets, decimals)}
    result = result_of(table)
    assert (result.verdict, result.match.spec) == ("certified", "ghm")
    assert result.properties["relation"].details["wavelets"] == relation
    assert result.properties["paraunitarity"]
    assert result.properties["vanishing_moments"].details["order"] == 2
    assert bool(result.properties["symmetry"]) == (relation == "same")
    table["G"][2][1][0] = f"{-wavelets[2, 1, 0]:.{decimals}f}"
    assert wrong_taps(result_of(table)) == [("G", (2, 1, 0), "sign")]


def test_the_reported_factor_takes_our_wavelets_to_the_table():
    wavelets = rotation(0.3) @ GHM_G
    (factor,) = result_of([GHM_H, wavelets]).properties["relation"].details["factor"]
    ours = numpy.array(built("ghm", 17)["filters"]["q1"]["taps"], dtype=float) / 2**0.5
    assert numpy.array(factor, dtype=float) @ ours == pytest.approx(wavelets, abs=1e-9)


def test_an_exact_rotation_of_the_wavelets_is_certified():
    table = dict(CLOSED)
    for k in range(4):
        one, other = CLOSED[f"G{k}"]
        pairs = list(zip(one, other, strict=True))
        table[f"G{k}"] = [
            [f"(3*({a})+4*({b}))/5" for a, b in pairs],
            [f"(3*({b})-4*({a}))/5" for a, b in pairs],
        ]
    result = result_of(table)
    assert (result.verdict, result.properties["relation"].details["wavelets"]) == ("certified", "rotated")


@pytest.mark.parametrize(
    "wavelets",
    [GHM_G[:, [0, 0]], GHM_H, GHM_G[::-1], GHM_G.transpose(0, 2, 1), GHM_G * [[1], [1.2]], GHM_G * 1.1],
)
def test_wavelets_that_complete_nothing_are_faulty(wavelets):
    result = result_of(document([printed(GHM_H, 10), printed(wavelets, 10)], 2))
    assert result.verdict == "faulty"
    assert result.properties["paraunitarity"].status == "refuted"


def test_labels_places_and_names_are_claims():
    assert [f.kind for f in result_of({"rec_lo": GHM_G, "rec_hi": GHM_H}).faults] == ["role", "role"]
    assert [f.kind for f in result_of(document([GHM_H, GHM_G], 2, offsets=[0, 1])).faults] == ["alignment"]
    assert [f.kind for f in result_of(built("cho-lai:order=3", 12), spec="cho-lai:order=4").faults] == [
        "name"
    ]
    with pytest.raises(InputError, match="3 x 3 matrices"):
        certify(GHM_H, spec="cho-lai:order=3")


@pytest.mark.parametrize(
    ("factor", "offset", "kind"), [(-1, 0, "sign"), (2, 0, "gain"), (1, 1, "alignment"), (1, 2, "alignment")]
)
def test_both_sides_must_reconstruct_as_given(factor, offset, kind):
    masks = {"rec_lo": GHM_H, "rec_hi": GHM_G, "dec_lo": GHM_H, "dec_hi": GHM_G * factor}
    filters = {name: {"offset": [offset * (name == "dec_hi")], "taps": x} for name, x in masks.items()}
    result = result_of(document([GHM_H], 2) | {"filters": filters})
    assert [(fault.filter, fault.kind) for fault in result.faults] == [("dec_hi", kind)]


def test_a_flat_list_is_cut_into_matrices_once_it_is_named():
    assert result_of({"p": GHM_H.ravel(), "q1": GHM_G.ravel()}, spec="ghm").verdict == "certified"


def test_a_slip_in_one_of_two_sides_is_named():
    analysis = GHM_H.copy()
    analysis[1, 1, 0] = 0.54
    result = result_of({"rec_lo": GHM_H, "rec_hi": GHM_G, "dec_lo": analysis, "dec_hi": GHM_G})
    assert (result.match.spec, [(f.filter, f.index) for f in result.faults]) == (
        "ghm",
        [("dec_lo", (1, 1, 0))],
    )


def test_one_lowpass_twice_is_no_bank():
    assert result_of([GHM_H, GHM_H]).verdict == "faulty"
    assert result_of(GHM_G, spec="ghm").verdict == "undecided"


def test_accuracy_decides_between_the_verdicts():
    noise = numpy.random.default_rng(1).uniform(-1e-7, 1e-7, GHM_H.shape)
    assert result_of(printed(GHM_H + noise, 12)).verdict == "imprecise"
    assert result_of(printed(GHM_H + noise, 12), digits=6).verdict == "certified"
    assert result_of(printed(GHM_H, 2)).verdict == "undecided"
    assert result_of(printed(GHM_H * 1.005, 10)).verdict == "faulty"
    assert {kind for *_, kind in wrong_taps(result_of(printed(GHM_H[:3], 10)))} == {"missing"}


@pytest.mark.parametrize(
    ("spec", "digits"),
    [
        ("ghm", None),
        ("ghm", 30),
        ("cho-lai:order=2", None),
        ("cho-lai:order=3", 17),
        ("cho-lai:order=4,roots=oooo", 10),
        ("hermite:n=2,r=2", None),
        ("hermite:n=3,r=2", 12),
        ("hermite:n=2,r=1", None),
        ("cardinal:order=3,dilation=3", 12),
    ],
)
def test_what_build_prints_is_read_back(spec, digits):
    result = result_of(built(spec, digits))
    assert (result.verdict, result.match.spec) == ("certified", spec)


@pytest.mark.parametrize("order", [2, 4])
def test_cho_and_lais_printed_masks_are_certified(order):
    """Their p_j holds two taps side by side. Its digits are good to 3e-8, but order 3 has an erratum."""
    entries = stored_table(f"cho-lai-2005-m{order}-p")["printed"]
    taps = [
        [[float(entries[f"p{j}[{row},{3 * half + column}]"]) for column in range(3)] for row in range(3)]
        for j in range(len(entries) // 18)
        for half in range(2)
    ]
    result = result_of({"P": printed(taps, 6)})
    assert (result.verdict, result.match.spec) == ("certified", f"cho-lai:order={order}")


@pytest.mark.parametrize("dilation", [2, 3])
def test_the_hermite_mask_from_its_cubics_is_certified(dilation):
    """A tap holds the values and the slopes of the two cubics at a fine knot."""

    def tap(x):
        size, sign = abs(x), 1 if x >= 0 else -1
        values = 1 - 3 * size**2 + 2 * size**3, x * (1 - size) ** 2
        slopes = sign * 6 * size * (size - 1), (1 - size) * (1 - 3 * size)
        return [[str(value), str(slope / dilation)] for value, slope in zip(values, slopes, strict=True)]

    mask = [tap(Fraction(k, dilation)) for k in range(1 - dilation, dilation)]
    result = result_of({"p": mask}, spec=f"hermite:n=2,r=2,dilation={dilation}")
    assert (result.verdict, result.max_error) == ("certified", 0)


@pytest.mark.parametrize("order", [2, 3, 4])
def test_cho_lai_is_known_by_its_numbers_with_other_wavelets_and_without_its_tail(order):
    p, q = (
        numpy.array(x["taps"], dtype=float) for x in built(f"cho-lai:order={order}", 17)["filters"].values()
    )
    turn = numpy.linalg.qr(numpy.random.default_rng(order).normal(size=(3, 3)))[0]
    table = {"P": printed(p[:10] / 2**0.5, 9), "Q": printed(turn @ q / 2**0.5, 9)}
    result = result_of(table)
    assert (result.verdict, result.match.spec) == ("certified", f"cho-lai:order={order}")
    assert result.properties["approximation_order"].details["order"] == order
    table["Q"][-1][0][1] = table["P"][1][2][0] = "0.123456789"
    assert sorted((f.filter, f.index) for f in result_of(table).faults) == [
        ("P", (1, 2, 0)),
        ("Q", (len(q) - 1, 0, 1)),
    ]


def test_the_hermite_mask_is_known_by_its_numbers_and_the_papers_wavelets_are_refused():
    mask = [
        [["1/2", "3/4"], ["-1/8", "-1/8"]],
        [["1", "0"], ["0", "1/2"]],
        [["1/2", "-3/4"], ["1/8", "-1/8"]],
    ]
    assert result_of(mask).match.spec == "hermite:n=2,r=2"
    first = [
        (-1.710338101, -22.68855657),
        (1, -20.97919376),
        (1.420676202, 0),
        (1, 20.97919376),
        (-1.710338101, 22.68855657),
    ]
    second = [
        (-0.8761451744, -11.62564164),
        (1, -12.74040107),
        (0, -4.777599069),
        (-1, -12.74040107),
        (0.8761451744, -11.62564164),
    ]
    wavelets = [[list(map(str, a)), list(map(str, b))] for a, b in zip(first, second, strict=True)]
    result = result_of({"p": mask, "q1": wavelets}, spec="hermite:n=2,r=2")
    assert (result.verdict, result.faults[0].kind) == ("faulty", "not-orthogonal")
