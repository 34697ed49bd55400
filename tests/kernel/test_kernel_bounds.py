"""Upper and lower bounds hold against distances that are known by a second route."""

import numpy
import pywt
from hypothesis import given, settings, strategies as st

from support import edges, multiband, two_channel
from support.handmade import listed, table_of
from support.multiwavelets import GHM_H, biorthogonal_bank, lattice_bank
from support.tables import only
from support.validity import array_of
from wavecert.oracle.kernel import check, refute
from wavecert.oracle.model.placement import Placement
from wavecert.oracle.model.proposal import NullVectors, Proposal

seeds, noises = st.integers(0, 2**32), st.sampled_from([1e-7, 1e-4, 1e-3, 1e-2])
briefly = settings(max_examples=settings().max_examples // 3)


def noisy(taps, noise, seed):
    """At the corners of the cube, where a lower bound is hardest to keep."""
    return taps + noise * numpy.random.default_rng(seed).choice([-1, 0, 1], numpy.shape(taps))


def assert_errors(judgement, due, room=1e-11):
    """`due` has the true taps of each filter in floats, as the table lays them out."""
    for each, taps in zip(judgement.filters, due, strict=True):
        errors = abs(array_of(each.strip.filter) - taps)
        found = [
            (float(tap.error), errors[k])
            for k, tap in zip(each.indices, each.taps, strict=True)
            if tap.found.text
        ]
        assert len(found) == errors.size
        assert all(abs(bound - error) < room for bound, error in found)


@briefly
@given(st.sampled_from(["db2", "bior2.2"]), noises, seeds)
def test_the_errors_of_two_channels_are_those_against_pywavelets(spec, noise, seed):
    masks = noisy(numpy.array(two_channel.MASKS[spec]), noise, seed)
    table, _ = two_channel.proposed(masks, *two_channel.ROLES, witness=spec)
    assert_errors(
        check(table, two_channel.proposed(spec, *two_channel.ROLES)[1]), pywt.Wavelet(spec).filter_bank
    )


@briefly
@given(noises, seeds, st.booleans(), st.sampled_from([1, -1]))
def test_the_errors_of_matrix_taps_are_those_against_strang_and_strela(noise, seed, transposed, direction):
    every = {"square": "1/2", "transposed": transposed, "direction": direction}
    judgement = multiband.judgement_of(multiband.GHM, 2, [noisy(GHM_H * 2**0.5, noise, seed)], every=every)
    assert_errors(judgement, [GHM_H[::direction].swapaxes(1, 1 + transposed)])


@briefly
@given(noises, seeds)
def test_the_errors_of_prewavelets_are_those_against_chui_and_wang(noise, seed):
    due = numpy.array([1, -6, 10, -6, 1]) / 12
    table = table_of(
        listed("q", [f"{x:.10f}" for x in noisy(due, noise, seed)]), claims={"name": "cardinal:order=2"}
    )
    assert_errors(
        check(table, Proposal("prewavelets", [Placement(0, "q1")], NullVectors("cardinal:order=2"))), [due]
    )


@settings(briefly, max_examples=briefly.max_examples // 5)
@given(st.sampled_from([1e-7, 1e-5]), seeds)
def test_the_largest_error_of_edges_is_that_against_the_papers_steps(noise, seed):
    due = [numpy.float64(row) for row in edges.printed("db2", digits=14)["H"]]
    rows = [noisy(row, noise, seed) for row in due]
    result = only({"H": [[f"{x:.14f}" for x in row] for row in rows]}, spec="interval:base=db2,edge=left")
    error = max(abs(a - b).max() for a, b in zip(rows, due, strict=True))
    assert error - 1e-13 <= result.max_error <= 1.02 * error + 1e-13


@given(
    st.sampled_from(["db1", "db2", "sym4", "coif1", "bior2.2", "bior3.1", "bior4.4"]),
    noises,
    seeds,
    st.data(),
)
def test_no_two_channel_bank_is_said_to_be_farther_than_it_is(spec, noise, seed, data):
    wavelet, scale = pywt.Wavelet(spec), 2 ** (data.draw(st.integers(-2, 2)) / 2)
    roles = data.draw(st.sampled_from([("rec_lo", "dec_lo"), ("dec_hi", "rec_hi"), ("rec_lo", "rec_hi")]))
    filters = [numpy.multiply(getattr(wavelet, x), scale) for x in roles[: 2 - wavelet.orthogonal]]
    table = table_of(*([f"{x:.12f}" for x in noisy(each, noise, seed + n)] for n, each in enumerate(filters)))
    refutation = refute(table, Proposal("two-channel", [Placement(n, "rec_lo") for n in range(len(filters))]))
    assert float(refutation.distance) <= noise + 1e-11
    assert refutation.fault is None or noise > 1e-4


@given(st.sampled_from([(3, 1), (4, 1), (2, 2)]), st.booleans(), noises, seeds, st.data())
def test_no_multiband_bank_is_said_to_be_farther_than_it_is(shape, is_pair, noise, seed, data):
    (dilation, size), count = shape, data.draw(st.integers(1, shape[0]))
    sides = biorthogonal_bank(dilation, size, 1, seed) if is_pair else [lattice_bank(dilation, size, 1, seed)]
    sides = noisy(numpy.array(sides)[:, :count], noise, seed)
    every = {
        "decimals": 12,
        "direction": data.draw(st.sampled_from([1, -1])),
        "transposed": size > 1 and seed % 2,
    }
    refutation = refute(
        *multiband.proposed(None, dilation, *(sides if size > 1 else sides[..., 0, 0]), every=every)
    )
    assert float(refutation.distance) <= noise + 1e-11
    assert refutation.fault is None or noise > 1e-4
