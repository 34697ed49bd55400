"""Masks in two variables on the quincunx lattice."""

import json
import random
from dataclasses import replace
from itertools import product
from pathlib import Path

import mpmath
import numpy
import pytest
from hypothesis import given, settings

from support import second_routes
from support.certificates import as_if, rechecked, says
from wavecert.oracle import InputError, build, certify, fix, plot, verify
from wavecert.oracle.kernel import ProposalError, check
from wavecert.properties import quincunx_biorthogonality, quincunx_order
from wavecert.properties.strategies import quincunx_pairs
from wavecert.reference import FilterBank, construct

SAMPLE = Path(__file__).parents[1] / "samples" / "kinds" / "quincunx_pair.txt"
H = numpy.array([[0, 1, 0], [1, 4, 1], [0, 1, 0]])
G = numpy.array(
    [[0, 0, -1, 0, 0], [0, -2, 4, -2, 0], [-1, 4, 28, 4, -1], [0, -2, 4, -2, 0], [0, 0, -1, 0, 0]]
)


def only(source, **options):
    (result,) = certify(source, **options).results
    return result


def chequered(mask):
    return mask * (-1) ** numpy.add.outer(*map(numpy.arange, mask.shape))


def arrays(bank, write):
    masks = [side[0][0, 0] for side in bank.sides]
    axes = [range(each.box()[0][0], each.box()[1][0] + 1) for each in masks]
    return {
        name: [[write(x[i, j]) for j in axis] for i in axis]
        for name, x, axis in zip("hg", masks, axes, strict=True)
    }


def eight_taps():
    """The orthogonal mask of Kovacevic and Vetterli (1992), from their lattice."""
    a, b, c = -(3**0.5), -(3**0.5), 2 + 3**0.5
    mask = numpy.array([[0, -b, -a * b, 0], [-c, -a * c, -a, 1], [0, a * b * c, -b * c, 0]])
    return (mask / numpy.linalg.norm(mask)).round(10)


@pytest.mark.parametrize("base", ["bior2.2", "bior4.4", "rbio5.5", "bior6.8"])
def test_the_response_is_that_of_the_base_at_the_mean_cosine_to_35_digits(base):
    masks, filters = build(f"quincunx:base={base}", digits=45).mpf(), build(base, digits=45, sum=1).mpf()
    with mpmath.workdps(50):
        w = mpmath.acos((mpmath.cos(0.7) + mpmath.cos(2.1)) / 2)
        for name, mask in masks.items():
            due = mpmath.fsum(x * mpmath.expj(k * w) for k, x in enumerate(filters[name]))
            assert abs(abs(second_routes.response(mask, mpmath.mpf(0.7), mpmath.mpf(2.1))) - abs(due)) < 1e-35


@pytest.mark.parametrize(
    ("base", "cause"), [("bior3.3", "odd length"), ("db4", "base cannot be"), ("bior10.10", "limit")]
)
def test_another_base_is_refused(base, cause):
    with pytest.raises(InputError, match=cause):
        build(f"quincunx:base={base}")


def test_the_checks_reject_a_broken_pair():
    def bank(dual):
        return FilterBank.from_taps([H / 4], [dual / 16], dimension=2, offsets=[-1, -2])

    assert quincunx_biorthogonality(bank(G))
    assert quincunx_order(bank(G), 2).details["dual_order"] == 2
    assert quincunx_biorthogonality(bank(abs(G))).status == quincunx_order(bank(abs(G))).status == "refuted"
    assert quincunx_order(bank(G), 3).status == "refuted"
    assert (
        quincunx_order(construct("db2")).status
        == quincunx_biorthogonality(construct("db2")).status
        == "not-applicable"
    )


@settings(max_examples=6)
@given(quincunx_pairs())
def test_every_drawn_pair_is_certified_exactly_and_rounded(bank):
    assert quincunx_biorthogonality(bank)
    assert quincunx_order(bank, 2)
    for write in str, lambda x: f"{float(x):.11f}":
        certificate = certify(arrays(bank, write))
        assert certificate.results[0].properties["quincunx_order"].details["order"] >= 2
        assert verify(certificate)
        assert certificate


def test_the_pair_is_certified_and_fix_leaves_it():
    certificate = certify(SAMPLE)
    assert [(x.passed, x.match.spec) for x in certificate.results] == [(True, "quincunx:base=bior2.2")]
    assert verify(certificate)
    assert fix(SAMPLE).text == SAMPLE.read_text()


@pytest.mark.parametrize(
    ("right", "wrong"), [("28", "27"), ("-2 4 -2 0; -1", "-2 4 2 0; -1"), ("1 4 1", "1 4 11")]
)
def test_a_slip_is_mended(right, wrong, tmp_path):
    """With 27 the masks are still a pair, in an odd scale and without a zero at (pi, pi)."""
    (path := tmp_path / "pair.txt").write_text(SAMPLE.read_text().replace(right, wrong))
    assert len(only(path).faults) == 1
    assert fix(path).text == SAMPLE.read_text()


def test_an_orthogonal_mask_is_proved_and_its_slip_located():
    mask = eight_taps()
    assert verify(certify({"h": mask}))
    mask[1, 1] += 0.001
    assert [each.index for each in only({"h": mask}).faults] == [(1, 1)]


def test_each_highpass_comes_from_the_lowpass_of_the_other_side():
    bank = {"rec_lo": H / 8, "dec_lo": G / 32}
    assert verify(certify(bank | {"dec_hi": chequered(H) / 8, "rec_hi": chequered(G) / 32}))
    assert only(bank | {"rec_hi": chequered(H) / 8, "dec_hi": chequered(G) / 32}).faults[0].kind == "role"


def test_a_highpass_must_run_against_its_lowpass():
    mask = eight_taps()
    assert verify(certify({"dec_lo": mask, "dec_hi": chequered(mask)[::-1, ::-1]}))
    assert [each.kind for each in only({"dec_lo": mask, "dec_hi": chequered(mask)}).faults] == ["reversed"]


def test_both_channels_must_have_one_gain():
    bank = {"rec_lo": H / 8, "dec_lo": G / 4, "dec_hi": chequered(H) / 8, "rec_hi": chequered(G) / 32}
    assert [each.kind for each in only(bank).faults] == ["gain"]
    assert says(rechecked(json.loads(certify(bank).render("json")), as_if("certified")), "two gains")


def test_a_ladder_pair_needs_no_zero_at_the_corner():
    """That of Phoong et al. (1995), with six weights."""
    weights, step = [0.0688, -0.1794, 0.6261, 0.6261, -0.1794, 0.0688], numpy.zeros((11, 11))
    for (i, x), (j, y) in product(enumerate(weights), repeat=2):
        step[i + j, i - j + 5] = x * y
    low, high = (step + numpy.pad([[1]], 5)) / 2, numpy.pad([[1.0]], 10)
    for (i, j), x in numpy.ndenumerate(step):
        high[i : i + 11, j : j + 11] -= x * low
    assert only({"h0": low.round(9), "h1": high.round(9)}).passed


@pytest.mark.parametrize("mask", [G, G * numpy.array([[1], [-1], [1], [-1], [1]]), numpy.pad(G, 20)])
def test_the_rows_of_a_lone_mask_are_no_filters(mask):
    with pytest.raises(InputError, match="without a quincunx dual"):
        certify({"g": mask / 32})


def test_arbitrary_arrays_never_pass_as_a_pair():
    chance = random.Random(2)
    for _ in range(30):
        masks = {
            name: [[str(chance.randrange(-3, 9)) for _ in range(n)] for _ in range(n)]
            for name, n in (("h", 3), ("g", 5))
        }
        assert not certify({"format": "wavecert-bank", "version": 1, "kind": "quincunx", "filters": masks})


@pytest.mark.parametrize("format", ["json", "c", "python", "matlab"])
def test_what_is_built_reads_back(format, tmp_path):
    path = tmp_path / f"pair.{ {'python': 'py', 'matlab': 'm'}.get(format, format) }"
    path.write_text(build("quincunx:base=bior4.4").render(format))
    result = only(path)
    assert (result.passed, result.match.spec) == (True, "quincunx:base=bior4.4")


def test_a_false_witness_is_refused_twice():
    certificate = certify({"h": eight_taps()})
    (result,) = certificate.results
    witness = result.proposal.witness
    with pytest.raises(ProposalError, match="Krawczyk"):
        check(result.table, replace(result.proposal, witness=replace(witness, gain=2 * witness.gain)))

    def other_gain(forged):
        forged["evidence"]["proof"]["gain"] = "2"

    def higher_order(forged):
        forged["evidence"]["proof"]["box"]["orders"] = [3]

    for change, words in (other_gain, "Krawczyk"), (higher_order, "sum rule"):
        assert says(rechecked(json.loads(certificate.render("json")), change), words)


def test_the_masks_and_their_responses_are_drawn():
    titles = [each.get_title("left") for each in plot("quincunx:base=bior2.2").figure.axes]
    assert "Mask rec_lo" in titles
    assert "Mask g0" in certify(SAMPLE).render("html")


def test_a_grid_of_results_that_one_number_outweighs_is_no_mask(tmp_path):
    rows = "[[2e-5, 1e9, 0.4493229730, 0.5506770269], [2e-9, 1e3, 0.9999999906, 9.38888884e-9]]"
    (tmp_path / "test_cdf.py").write_text(f"# wavelet\ncases = {rows}\n")
    assert not certify(tmp_path, discover=True).results


def test_an_array_of_one_number_is_no_dual_of_an_image(tmp_path):
    image, flat = [[1, 3, 5, 2], [3, 4, 8, 1], [3, 9, 2, 0], [1, 2, 3, 0]], [[11.75] * 4] * 4
    (tmp_path / "test_transform.py").write_text(f"# wavelet\nx = {image}\nlow = {flat}\n")
    assert not certify(tmp_path, discover=True).results
