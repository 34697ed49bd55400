import numpy
import pytest
from hypothesis import given, strategies as st

from support.tables import ROLES, located, named, only, printed
from wavecert.oracle import certify

SPECS = ["haar", "db3", "coif1", "bior2.2", "rbio3.3", "bior1.3"]


def reconstructs(filters):
    """By running the bank on a signal, with convolution or with correlation."""
    signal = numpy.random.default_rng(0).normal(size=40)
    for step in (1, -1):
        size = max(map(len, filters.values()))
        output = numpy.zeros(40 + 2 * size - 2)
        for band in ("lo", "hi"):
            dec, rec = (
                numpy.pad(filters[name], (0, size - len(filters[name])))
                for name in (f"dec_{band}", f"rec_{band}")
            )
            channel = numpy.convolve(signal, dec[::step])
            channel[::2] = 0
            output += numpy.convolve(channel, rec)
        for delay in range(2 * size - 1):
            gain = output[delay] / signal[0]
            expected = numpy.pad(signal, (delay, 2 * size - 2 - delay)) * gain
            if (
                abs(gain) > 1e-3
                and numpy.allclose(output, expected)
                and numpy.isclose(2 ** round(numpy.log2(abs(gain))), abs(gain))
            ):
                return True
    return False


changes = st.tuples(
    st.sampled_from([1, 1, -1]), st.sampled_from([1, 1, -1, 2]), st.sampled_from([0, 0, 1, 2])
)


@given(st.sampled_from(SPECS), st.lists(changes, min_size=1, max_size=2), st.data())
def test_four_filters_are_certified_if_and_only_if_they_reconstruct(spec, palette, data):
    filters = {}
    for role, taps in named(spec).items():
        step, factor, shift = data.draw(st.sampled_from([(1, 1, 0), *palette]))
        filters[role] = [0.0] * shift + [factor * tap for tap in taps[::step]]
    result = only(filters)
    assert result.verdict == ("certified" if reconstructs(filters) else "faulty")
    assert bool(result.properties["perfect_reconstruction"]) == reconstructs(filters)


@pytest.mark.parametrize("spec", ["db3", "bior2.2"])
@pytest.mark.parametrize(
    ("change", "kind"),
    [
        (lambda taps: [-tap for tap in taps], "sign"),
        (lambda taps: [0, 0, *taps], "alignment"),
        (lambda taps: [2 * tap for tap in taps], "gain"),
    ],
)
def test_a_highpass_that_does_not_fit(spec, change, kind):
    filters = named(spec)
    result = only(filters | {"rec_hi": change(filters["rec_hi"])})
    assert [fault.kind for fault in result.faults] == [kind]
    assert result.properties["perfect_reconstruction"].status == "refuted"


def test_a_highpass_that_was_not_reversed():
    filters = named("db3")
    assert located(only(filters | {"dec_hi": filters["dec_hi"][::-1]})) == [("dec_hi", "reversed")]
    assert located(only({"lo": filters["rec_lo"], "hi": filters["dec_hi"]})) == [("hi", "reversed")]


def test_a_label_is_a_claim():
    filters = named("db3")
    assert only(filters["dec_hi"]).verdict == "certified"
    assert located(only({"lowpass": filters["dec_hi"]})) == [("lowpass", "role")]


def test_highpasses_on_the_wrong_sides():
    filters = named("bior2.4")
    result = only(filters | {"dec_hi": filters["rec_hi"], "rec_hi": filters["dec_hi"]})
    assert [fault.kind for fault in result.faults] == ["role"]
    assert not result.properties["perfect_reconstruction"]


def test_two_filters_may_be_shifted():
    filters = named("bior2.4")
    assert only({"dec_lo": [0, 0, 0, *filters["dec_lo"]], "rec_lo": filters["rec_lo"]}).verdict == "certified"


def test_filters_centred_on_zero_may_sample_the_channels_at_opposite_phases():
    taps = [[-1, 2, 6, 2, -1], [-4, 8, -4], [4, 8, 4], [-1, -2, 6, -2, -1]]
    centred = {
        role: {"offset": [-(len(each) // 2)], "taps": each} for role, each in zip(ROLES, taps, strict=True)
    }
    assert only({"format": "wavecert-bank", "version": 1, "filters": centred}).verdict == "certified"
    padded = {role: [0] * (2 - len(each) // 2) + each for role, each in zip(ROLES, taps, strict=True)}
    assert [fault.kind for fault in only(padded).faults] == ["alignment"]


def test_sides_from_two_different_banks():
    result = only(named("db4") | {role: named("sym4")[role] for role in ("rec_lo", "rec_hi")})
    assert result.verdict == "faulty"


def test_unlabelled_lowpasses_of_different_banks_stand_alone():
    results = certify([named("db2")["rec_lo"], named("coif1")["rec_lo"]]).results
    assert [(each.verdict, each.match.spec) for each in results] == [
        ("certified", "db2"),
        ("certified", "coif1"),
    ]
    factor = printed("db6:roots=ioo")
    assert only([factor[::-1], factor]).verdict == "certified"
    assert only([named("db2")["rec_lo"]] * 4).verdict == "faulty"


def test_lowpasses_do_not_serve_as_highpasses():
    low = named("db3")["rec_lo"]
    assert not certify({"h0": low[::-1], "h1": low, "f0": low, "f1": low[::-1]})
    assert not certify({"h": low, "g": [*low[::-1]], "analysis": low})
    assert only(named("db3")["rec_hi"]).match.convention.role.endswith("hi")
