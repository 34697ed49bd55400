"""What a report says of a round trip, and of the filters that it has not seen."""

from itertools import product

import numpy
import pytest
import pywt

from support.tables import ROLES, named, only
from wavecert.oracle import certify

SIGNAL = numpy.arange(32.0) ** 2


def test_a_wavelet_object_passes_if_and_only_if_pywavelets_inverts_it():
    changes = {
        "as it is": lambda x: x,
        "reversed": lambda x: x[::-1],
        "negated": lambda x: -x,
        "doubled": lambda x: 2 * x,
        "halved": lambda x: x / 2,
        "early": lambda x: numpy.roll(x, -2),
        "late": lambda x: numpy.roll(x, 2),
    }
    passes = []
    for spec, (first, second) in product(("db3", "bior2.2"), product(changes, repeat=2)):
        padded = [numpy.pad(taps, 2) for taps in named(spec).values()]
        filters = [changes[first if n < 2 else second](taps) for n, taps in enumerate(padded)]
        wavelet = pywt.Wavelet("mine", filter_bank=filters)
        inverts = numpy.allclose(pywt.idwt(*pywt.dwt(SIGNAL, wavelet), wavelet), SIGNAL)
        result = only(wavelet)
        assert result.verdict == ("certified" if inverts else "faulty"), (spec, first, second)
        assert bool(result.properties["perfect_reconstruction"]) == inverts
        passes.append(inverts)
    assert 10 < sum(passes) < 30


@pytest.mark.parametrize(("factor", "gain"), [(1, None), (-1, "-1"), (2, "2"), (-0.5, "-0.5")])
def test_the_gain_of_a_round_trip_is_given(factor, gain):
    filters = {
        role: [tap * (factor if "rec" in role else 1) for tap in x] for role, x in named("db3").items()
    }
    certificate = certify(filters)
    assert (certificate.verdict, certificate.results[0].gain) == ("certified", gain)
    assert (f"gain {gain}" in certificate.render()) == (gain is not None)


@pytest.mark.parametrize(
    ("roles", "unseen"),
    [(ROLES[:2], "synthesis"), (ROLES[2:], "analysis"), (ROLES[:1], "synthesis"), (ROLES, None)],
)
def test_a_side_that_was_not_seen_is_named(roles, unseen):
    certificate = certify({role: named("db3")[role] for role in roles})
    assert certificate.to_dict()["results"][0]["unseen"] == unseen
    assert (f"{unseen} side was not seen" in certificate.render()) == (unseen is not None)
