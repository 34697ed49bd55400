"""Ladders beside the papers, a second route in mpmath, and the transform that they stand for."""

from fractions import Fraction

import mpmath
import numpy
import pytest
import pywt
from flint import fmpq
from hypothesis import given, settings

from wavecert import properties
from wavecert.oracle import InputError, build
from wavecert.properties.ladders import ladder_zeros, symmetric_steps
from wavecert.properties.strategies.ladders import ladders
from wavecert.reference import FilterBank, construct
from wavecert.reference.lifting import Ladder, factor

LEGALL = [("predict", 0, [-0.5, -0.5]), ("update", -1, [0.25, 0.25])]


def built(base, digits):
    """Its steps and its gains, in mpmath."""
    filters = build(f"lifting:base={base}", digits=digits).to_dict()["filters"]
    gains = list(map(mpmath.mpf, filters.pop("gains")["taps"]))
    return [(name[0], x["offset"][0], list(map(mpmath.mpf, x["taps"]))) for name, x in filters.items()], gains


def lifted(steps, gains, signal):
    """The steps as the manual defines them, on a periodic signal."""
    phases, size = {"u": list(signal[::2]), "p": list(signal[1::2])}, len(signal) // 2
    for kind, first, taps in steps:
        other = phases["u" if kind == "p" else "p"]
        for n in range(size):
            phases[kind][n] += sum(c * other[(n + first + k) % size] for k, c in enumerate(taps))
    return [[x * gain for x in phases[kind]] for kind, gain in zip("up", gains, strict=True)]


def responses(steps, gains, size):
    """The taps of both analysis filters, without the zeros around them."""
    outputs = [lifted(steps, gains, [int(k == n) for k in range(4 * size)]) for n in (2 * size, 2 * size + 1)]
    rows = ([outputs[e][band][-n] for n in range(1, 2 * size) for e in (0, 1)] for band in (0, 1))
    return [numpy.trim_zeros([x if abs(x) > 1e-45 else 0 for x in row]) for row in rows]


def test_the_nine_seven_constants_solve_their_cubic():
    with mpmath.workdps(70):
        a = mpmath.findroot(lambda x: 16 * x**3 + 36 * x**2 + 20 * x + 5, -1.5)
        b = -1 / (4 * (1 + 2 * a) ** 2)
        k = 1 + 2 * b * (1 + 2 * a)
        due = [a, b, -(1 + 2 * a) / (2 * k), k * (1 + 2 * b * (2 * a - 1)) / 4]
        steps, gains = built("bior4.4", 60)
        assert [step[:2] for step in steps] == [("p", 0), ("u", -1)] * 2
        found = [*(x for step in steps for x in step[2]), *gains, built("bior4.4,sum=sqrt2", 60)[1][0]]
        due = [*(x for x in due for _ in range(2)), 1 / k, k, mpmath.sqrt(2) / k]
        assert max(abs(x - y) for x, y in zip(found, due, strict=True)) < 1e-59


def test_db2_has_the_ladder_of_daubechies_and_sweldens():
    with mpmath.workdps(50):
        root, (steps, gains) = mpmath.sqrt(3), built("db2,sum=sqrt2", 45)
        assert [step[:2] for step in steps] == [("p", 0), ("u", 0), ("p", -1)]
        due = [-root, root / 4, (root - 2) / 4, 1, (root + 1) / mpmath.sqrt(2), (root - 1) / mpmath.sqrt(2)]
        found = [*(x for step in steps for x in step[2]), *gains]
        assert max(abs(x - y) for x, y in zip(found, due, strict=True)) < 1e-44


@pytest.mark.parametrize(
    "base",
    ["haar", "db3", "db4", "db12", "sym5", "coif2", "bior1.5", "bior3.3", "bior5.5", "bior6.8", "rbio3.7"],
)
def test_a_ladder_applies_the_filters_of_its_bank(base):
    """To 40 digits beside `build`, whose taps have their own second routes, and beside PyWavelets."""
    with mpmath.workdps(70):
        own, peer = build(base, digits=60).mpf(), pywt.Wavelet(base)
        found = responses(*built(f"{base},sum=sqrt2", 55), len(own["dec_lo"]) + 4)
        for taps, role in zip(found, ("dec_lo", "dec_hi"), strict=True):
            due = numpy.trim_zeros(own[role][::-1])
            sign = 1 if role == "dec_lo" else mpmath.sign(taps[0] * due[0])
            assert max(abs(x - sign * y) for x, y in zip(taps, due, strict=True)) < 1e-40
            theirs = numpy.trim_zeros(getattr(peer, role)[::-1])
            assert max(abs(x - sign * y) for x, y in zip(taps, theirs, strict=True)) < 1e-9


@pytest.mark.parametrize("base", ["bior2.8", "bior4.4", "bior5.5", "rbio6.8", "bior6.6"])
def test_a_symmetric_pair_has_symmetric_steps(base):
    steps, _ = built(base, 20)
    assert all(
        taps == taps[::-1] and 2 * first + len(taps) == 2 * (kind == "p") for kind, first, taps in steps
    )


@pytest.mark.parametrize("base", ["db20", "sym12", "coif4"])
def test_long_orthogonal_filters_get_small_numbers(base):
    steps, gains = built(base, 10)
    assert max(abs(x) for x in [*gains, *(x for step in steps for x in step[2])]) < 3


def test_a_spec_has_one_ladder_at_every_precision():
    assert [x[:2] for x in built("sym6", 5)[0]] == [x[:2] for x in built("sym6", 300)[0]]


@settings(max_examples=40)
@given(ladders())
def test_any_ladder_reconstructs_and_is_factored_again(ladder):
    sides = ladder.bank().sides
    assert properties.perfect_reconstruction(FilterBank(*sides))
    again = factor(FilterBank(*sides))
    for one, other in zip(ladder.filters(), again.filters(), strict=True):
        assert [x for _, x in sorted(one.terms.items())] == [x for _, x in sorted(other.terms.items())]


@settings(max_examples=20)
@given(ladders(symmetric=True))
def test_symmetric_steps_make_a_symmetric_bank(ladder):
    assert symmetric_steps(ladder)
    assert properties.symmetry(ladder.bank())


def test_an_orthogonal_lowpass_alone_is_factored():
    steps = factor(FilterBank.from_taps([[1, 1]])).steps
    assert [(x.kind, list(x.coefficients)) for x in steps] == [("predict", [-1]), ("update", [fmpq(1, 2)])]


def test_the_checks_reject_broken_ladders():
    assert symmetric_steps(Ladder.from_steps(LEGALL))
    assert ladder_zeros(Ladder.from_steps(LEGALL))
    for broken in (("update", 0, [0.25, 0.25]), ("update", -1, [0.125, 0.375]), ("update", -1, [0.5])):
        assert symmetric_steps(Ladder.from_steps([LEGALL[0], broken])).status == "refuted"
    wrong = ladder_zeros(Ladder.from_steps([LEGALL[0], ("update", -1, [0.375, 0.375])]))
    assert (wrong.status, float(wrong.residual)) == ("refuted", pytest.approx(Fraction(1, 2)))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Ladder.from_steps(LEGALL, (1, 0)), "two gains that are not zero"),
        (lambda: Ladder.from_steps([("scale", 0, [1])]), "step 0 needs predict or update"),
        (lambda: factor(construct("ghm")), "only a real two-channel bank"),
        (
            lambda: factor(FilterBank.from_taps([[0.683, 1.183, 0.317, -0.183]])),
            "does not reconstruct exactly",
        ),
        (lambda: build("lifting:base=db101"), "202 taps, and the limit for a ladder is 200"),
        (lambda: build("lifting:base=meyer"), "no finite two-channel bank"),
        (lambda: build("lifting:base=ghm"), "no finite two-channel bank"),
        (lambda: symmetric_steps(construct("db2")), "takes a Ladder"),
    ],
)
def test_bad_input_is_refused(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
