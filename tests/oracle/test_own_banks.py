"""Any kind of bank wherever one is taken, tables held against a user's bank, and the bank of a result."""

import json
import pickle
from dataclasses import replace
from fractions import Fraction as F

import mpmath
import numpy as np
import pytest
import pywt
import sympy as sp
from flint import arb

from support.command import wavecert
from wavecert import (
    FilterBank,
    build,
    certify,
    construct,
    explain,
    fix,
    fix_files,
    plot,
    properties,
    to_mpmath,
    to_numpy,
    to_sympy,
    vectors,
    verify,
)
from wavecert.reference import InputError, PrecisionError, lifting
from wavecert.reference.extension import with_wavelets
from wavecert.reference.interval import IntervalWavelets

z, ROOT3 = sp.Symbol("z"), sp.sqrt(3)
DB2 = [(1 + ROOT3) / 4, (3 + ROOT3) / 4, (3 - ROOT3) / 4, (1 - ROOT3) / 4]
# Beylkin's filter, as Wickerhauser (1994) prints it.
BEYLKIN = [
    *(".099305765374", ".424215360813", ".699825214057", ".449718251149", "-.110927598348", "-.264497231446"),
    *(".026900308804", ".155538731877", "-.017520746267", "-.088543630623", ".019679866044", ".042916387274"),
    *(
        "-.017460408696",
        "-.014365807969",
        ".010040411845",
        ".001484234782",
        "-.002736031626",
        ".000640485329",
    ),
]


def own(*filters, **options):
    return FilterBank.from_taps([[F(x) for x in each.split()] for each in filters], **options)


def anonymous(spec):
    bank = construct(spec)
    return bank.witnessed(bank.witness) if bank.witness else replace(bank)


OWN = with_wavelets(own("3/5 6/5 2/5 -1/5"))
DB3S = {
    "spec": lambda: "db3",
    "constructed": lambda: construct("db3"),
    "built": lambda: build("db3", digits=5, sum=1),
    "pywt": lambda: pywt.Wavelet("db3"),
    "pickled": lambda: pickle.loads(pickle.dumps(build("db3"))),
}


@pytest.mark.parametrize("kind", DB3S)
def test_every_kind_of_bank_goes_wherever_one_is_taken(kind):
    bank, peer = DB3S[kind](), pywt.Wavelet("db3")
    assert properties.vanishing_moments(bank).details["order"] == 3
    assert build(bank).arrays()["rec_lo"].tolist() == peer.rec_lo
    assert certify(peer.rec_lo, spec=bank)
    assert not certify(pywt.Wavelet("db4").rec_lo, spec=bank)
    assert properties.paraunitarity(with_wavelets(bank))
    assert properties.biorthogonality(lifting.factor(bank))
    assert IntervalWavelets(bank).edge().scaling.nrows() == 3


def test_a_wavelet_with_other_taps_than_its_name_says_is_taken_as_it_is():
    filters = [list(each) for each in pywt.Wavelet("db2").filter_bank]
    filters[2][1] += 1e-13
    assert not properties.perfect_reconstruction(pywt.Wavelet("db2", filter_bank=filters))
    assert build(pywt.Wavelet("db2", filter_bank=filters)).arrays()["rec_lo"].tolist() == filters[2]
    assert properties.orthogonality(pywt.Wavelet("dmey")).residual > 1e-4


def test_checks_of_other_kinds_take_their_specs():
    assert properties.quincunx_biorthogonality("quincunx:base=bior2.2")
    assert properties.symmetric_steps(build("lifting:base=bior2.2"))
    assert properties.tree_delay("common-factor3.3", "common-factor3.3:tree=b")
    with pytest.raises(InputError, match="no single bank"):
        properties.orthogonality("hilbert-pair:zeros=3,degree=3")
    with pytest.raises(InputError, match="from_taps"):
        properties.orthogonality([1, 1])


def test_parameters_may_be_keywords():
    assert construct("cardinal", order=3) is construct("cardinal:order=3")
    assert build("interval:edge=left", base="db2").spec == "interval:kind=cdv,base=db2,edge=left"
    with pytest.raises(InputError, match="built already"):
        build(OWN, order=3)


@pytest.mark.parametrize(
    ("source", "spec"),
    [
        (lambda: DB2, "db2"),
        (lambda: sp.Matrix(DB2), "db2"),
        (lambda: sum(tap * z**k for k, tap in enumerate(DB2)), "db2"),
        (lambda: FilterBank.from_taps([DB2]), "db2"),
        (lambda: construct("db2").lowpass[0, 0].to_list(0, 3), "db2"),
        (
            lambda: {"rec_lo": (1 + z) ** 2 / (2 * z), "dec_lo": (1 + z) ** 2 * (4 - z - 1 / z) / (4 * z)},
            "bior2.2",
        ),
        (lambda: to_sympy(construct("ghm").lowpass), "ghm"),
        (lambda: to_sympy(build("complex-db:order=3"))["rec_lo"], "complex-db:order=3"),
        (lambda: construct("hermite:n=2,r=2"), "hermite:n=2,r=2"),
    ],
)
def test_exact_objects_are_certified_without_error(source, spec):
    (result,) = certify(source()).results
    assert (result.verdict, result.match.spec, result.max_error) == ("certified", spec, 0)


@pytest.mark.parametrize(
    "spec",
    [
        *(
            "db5",
            "bior2.4",
            "bior4.4",
            "cardinal:order=3",
            "box:m1=1,m2=1,m3=1",
            "ghm",
            "regular:bands=3,order=2",
        ),
        *("ron-shen:order=2", "complex-db:order=5", "deslauriers-dubuc:points=4"),
    ],
)
def test_a_bank_without_a_spec_is_certified_and_exported(spec):
    bank = anonymous(spec)
    assert build(bank).spec == "custom"
    assert certify(bank)
    assert certify(json.loads(build(bank).render("json")))


def test_further_shapes_of_own_banks():
    assert certify(lifting.Ladder.from_steps([("predict", 0, [-0.5, -0.5]), ("update", -1, [0.25, 0.25])]))
    assert certify(replace(construct("quincunx:base=bior2.2").masks))
    three = [[1, 1, 1], [1, -1, 0], [1, 1, -2]], [[1, 1, 1], [1.5, -1.5, 0], [0.5, 0.5, -1]]
    assert certify(FilterBank.from_taps(*three, dilation=3))
    frame = [[0.25, 0.5, 0.25], [0.5, 0, -0.5], [-0.25, 0.5, -0.25]]
    assert certify(FilterBank.from_taps(frame, [frame[0], [0.25, 0, -0.25], frame[2]]))
    assert certify(FilterBank.from_taps([pywt.Wavelet("db4").rec_lo])).results[0].match.spec == "db4"
    with pytest.raises(InputError, match="only against the catalogue"):
        certify(IntervalWavelets(OWN).edge())


def test_a_broken_bank_does_not_pass():
    (fault,) = certify(FilterBank.from_taps([[*DB2[:3], -DB2[3]]])).results[0].faults
    assert (fault.index, fault.kind) == ((3,), "sign")
    assert not certify(FilterBank.from_taps([[F(3, 5) + F(1, 10**30), F(6, 5), F(2, 5), F(-1, 5)]]))
    assert not certify(construct("db4").within(F(1, 100)))


def test_an_own_bank_is_exported_for_pywavelets_and_plotted():
    wavelet, signal = pywt.Wavelet("own", filter_bank=build(OWN)), np.arange(8.0) ** 2
    assert np.allclose(pywt.idwt(*pywt.dwt(signal, wavelet), wavelet), signal)
    assert build(OWN, closed_form=True, sum=2).to_dict()["filters"]["rec_lo"]["taps"] == [
        "3/5",
        "6/5",
        "2/5",
        "-1/5",
    ]
    assert "static const double custom_rec_lo[4]" in build(OWN).render("c")
    for bank in OWN, IntervalWavelets(OWN).edge(), anonymous("complex-db:order=3"):
        assert plot(bank).figure.axes[0].get_title("left").startswith("Scaling function")
    with pytest.raises(PrecisionError, match="too wide"):
        build(anonymous("db4"), digits=200)


def test_a_table_is_held_against_a_two_channel_bank():
    right, wrong = [0.4243, 0.8485, 0.2828, -0.1414], [0.4243, 0.8458, 0.2828, -0.1414]
    for table in right, right[::-1], build(OWN, digits=8):
        assert verify(certificate := certify(table, spec=OWN))
        assert certificate
    (fault,) = certify(wrong, spec=OWN).results[0].faults
    assert (fault.index, fault.expected, fault.kind) == ((1,), "0.8485", "transposed-digits")
    assert json.loads(fix(wrong, spec=OWN).text) == right
    assert certify(pywt.Wavelet("db2"), spec=OWN).verdict == "faulty"
    assert verify(certify(pywt.Wavelet("db2"), spec=FilterBank.from_taps([DB2])))


def test_no_table_passes_as_a_bank_that_is_none():
    broken = own("3/5 6/5 2/5 -1/4")
    assert not certify([0.6, 1.2, 0.4, -0.25], spec=broken)
    assert not certify([0.6, 1.2, 0.4, -0.2], spec=broken)
    blurred = FilterBank.from_taps([[arb(x, 1e-12) for x in (0.6, 1.2, 0.4, -0.21)]])
    assert not certify(["0.600000", "1.200000", "0.400000", "-0.210000"], spec=blurred)


@pytest.mark.parametrize(
    ("spec", "other"),
    [
        ("regular:bands=3,order=2", "regular:bands=3,order=3"),
        ("ghm", "alpert:order=2"),
        ("complex-db:order=3", "complex-db:order=4"),
        ("ron-shen:order=3", "ron-shen:order=2"),
    ],
)
def test_a_table_of_another_kind_is_held_against_its_bank(spec, other):
    bank, text = anonymous(spec), build(anonymous(spec), digits=9, sum="sqrt2").render("json")
    assert certify(json.loads(text), spec=bank)
    assert not certify(json.loads(text), spec=anonymous(other))
    at = next(n for n in range(len(text)) if text[n : n + 2] == "0." and text[n + 2 : n + 10].isdigit()) + 5
    slipped = json.loads(text[:at] + str((int(text[at]) + 4) % 10) + text[at + 1 :])
    (result,) = certify(slipped, spec=bank).results
    assert (result.verdict, len(result.faults)) == ("faulty", 1)


def test_lists_that_cannot_be_compared_with_the_bank_are_undecided():
    box = anonymous("box:m1=1,m2=1,m3=1")
    assert certify(pywt.Wavelet("db2").rec_lo, spec=box).verdict == "undecided"
    assert certify(build("lifting:base=bior2.2"), spec=anonymous("bior2.2")).verdict == "undecided"


def lag_defect(taps, step=2):
    return max(
        abs(mpmath.fdot(taps[k:], taps[: len(taps) - k]) - (k == 0)) for k in range(0, len(taps), step)
    )


def test_a_published_table_becomes_an_exact_bank_to_any_precision():
    bank = certify(BEYLKIN).results[0].bank(digits=30)
    assert properties.orthogonality(bank)
    with mpmath.workdps(130):
        taps = to_mpmath(build(pickle.loads(pickle.dumps(bank))), 120)["rec_lo"]
        assert max(abs(x - mpmath.mpf(y)) for x, y in zip(taps, BEYLKIN, strict=True)) < 1e-12
        assert lag_defect(taps) < mpmath.mpf(10) ** -118
        assert abs(mpmath.fsum((-1) ** k * k**2 * x for k, x in enumerate(taps))) < mpmath.mpf(10) ** -115
    edge = IntervalWavelets(bank).edge()
    assert properties.polynomial_reproduction(edge).details["order"] == 3
    rows = np.vstack([to_numpy(edge.scaling), to_numpy(edge.wavelets)])
    assert np.allclose(rows @ rows.T, 2 * np.eye(len(rows)))
    assert certify(BEYLKIN, spec=bank)


def test_a_whole_bank_with_three_bands_gets_more_digits():
    rows = to_numpy(build("regular:bands=3,order=2"))
    turn = np.array([[np.cos(1), np.sin(1), 0], [-np.sin(1), np.cos(1), 0], [0, 0, 1]])
    table = np.array([np.pad(each, (0, 6 - len(each))) for each in rows.values()]) / 3**0.5
    table = np.hstack([table[:, :3] @ turn, table[:, 3:] @ turn])
    table = [[f"{x:.10f}" for x in row] for row in table]
    (result,) = certify({"dilation": 3, "filters": table}).results
    assert result.match is None
    with mpmath.workdps(70):
        for taps in to_mpmath(build(result.bank(60), sum="sqrt2"), 60).values():
            assert lag_defect(taps, 3) < mpmath.mpf(10) ** -58


def test_the_bank_of_a_catalogued_or_faulty_table_is_its_match():
    result = certify([0.48296291, 0.83651630, 0.22414837, -0.12940952]).results[0]
    assert to_sympy(result.bank().lowpass[0, 0].to_list(0, 3)) == [sp.expand(each) for each in DB2]
    assert certify(build("interval:base=db3,edge=left")).results[0].bank().scaling.nrows() == 3
    trees = certify(build("hilbert-pair:zeros=2,degree=2")).results[0].bank()
    assert properties.tree_delay(trees.a, trees.b)
    with pytest.raises(InputError, match="held against no exact bank"):
        certify([0.91234, 0.51234, 0.31234, -0.41234, 0.1234, 0.05]).results[0].bank()


def test_fix_nearest_writes_the_bank_of_the_proof(tmp_path):
    (path := tmp_path / "beylkin.txt").write_text("# Beylkin\n" + "\n".join(BEYLKIN) + "\n")
    assert "--nearest" in fix(path, digits=25).unrepaired[0].reason
    assert not fix(path, nearest=True).changes
    code, *_ = wavecert("fix", path, "--nearest", "--digits", 25, "--output", tmp_path / "moved.txt")
    text = (tmp_path / "moved.txt").read_text()
    assert (code, text.splitlines()[0]) == (0, "# Beylkin")
    with mpmath.workdps(40):
        taps = list(map(mpmath.mpf, text.split()[2:]))
        assert lag_defect(taps) < 1e-24
        due = to_mpmath(build(certify(path).results[0].bank()))["rec_lo"]
        assert max(abs(x - y) for x, y in zip(taps, due, strict=True)) < 1e-25
    assert fix_files(path, nearest=True, digits=25).files[0].new == text.encode()


def test_fix_nearest_mends_noise_and_slips_and_leaves_what_is_far_from_any_bank():
    noisy = [f"{float(x) + 3e-10 * np.sin(k * k):.12f}" for k, x in enumerate(BEYLKIN)]
    assert not fix(noisy)
    moved = fix(noisy, nearest=True)
    assert moved
    assert np.abs(np.array(json.loads(moved.text), float) - np.array(BEYLKIN, float)).max() < 1e-8
    slipped = [each.replace("927598", "927958") for each in BEYLKIN]
    assert [each.index for each in fix(slipped, nearest=True).changes] == [4]
    far = fix([0.91234, 0.51234, 0.31234, -0.41234, 0.1234, 0.05], nearest=True)
    assert (bool(far), far.changes) == (False, ())


H, G = [F(3, 5), F(6, 5), F(2, 5), F(-1, 5)], [F(-1, 5), F(-2, 5), F(6, 5), F(-3, 5)]
TENT, DUAL = [F(1, 2), 1, F(1, 2)], [F(k, 4) for k in (-1, 2, 6, 2, -1)]
from_taps = FilterBank.from_taps


def times(factor, taps):
    return [factor * each for each in taps]


@pytest.mark.parametrize(
    "bank",
    [
        from_taps([H, G], [H[::-1], G[::-1]]),
        from_taps([H, G], [times(2, H), times(2, G)]),
        from_taps([H, G], [times(-1, H), times(-1, G)]),
        from_taps([H], [H[::-1]]),
        from_taps([TENT], [DUAL]),
        from_taps([H, G], offsets=[0, 1]),
        from_taps([[F(1, 2) + F(1, 2**53), 1, F(1, 2)]], [DUAL], offsets=[-1, -2]),
    ],
    ids=["reversed", "doubled", "negated", "lowpasses reversed", "no offsets", "odd shift", "last bit"],
)
def test_a_bank_has_none_of_the_freedom_of_a_table(bank):
    (result,) = certify(bank).results
    assert not result
    assert not result.properties.get("perfect_reconstruction")


def test_a_frame_has_none_of_the_freedom_of_a_table():
    frame = [TENT, [1, 0, -1], [F(-1, 2), 1, F(-1, 2)]]
    dual = [TENT, [F(1, 2), 0, F(-1, 2)], frame[2]]
    assert certify(from_taps(frame, dual))
    turned = from_taps(frame, [each[::-1] for each in dual])
    assert properties.duality(turned).status == "refuted"
    (result,) = certify(turned).results
    assert not result
    assert not result.properties.get("duality")


def test_a_bank_may_be_in_the_scale_of_a_table_and_have_long_dyadic_taps():
    peer, step = pywt.Wavelet("db3"), F(1, 2**18)
    assert certify(from_taps([peer.rec_lo, peer.rec_hi], [peer.dec_lo[::-1], peer.dec_hi[::-1]]))
    assert certify(from_taps([times(F(1, 2), H), times(F(1, 2), G)]))
    steps = [
        ("predict", 0, [step - F(1, 2), -step - F(1, 2)]),
        ("update", -1, [F(1, 4) + step, F(1, 4) - step]),
    ]
    assert certify(lifting.Ladder.from_steps(steps).bank()).results[0].max_error == 0


def test_the_highpasses_and_the_dilation_of_a_given_bank_count():
    for bank in from_taps([DB2, [1, 0, 0, 0]]), from_taps([[1, 5, 7], DB2]), from_taps([DB2], dilation=3):
        assert not certify(build("db2"), spec=bank)
    regular = construct("regular:bands=3,order=2").synthesis
    shifted = FilterBank([regular[0], regular[1].map(lambda x: x.shifted(1)), regular[2]], dilation=3)
    assert not certify(build("regular:bands=3,order=2", digits=9), spec=shifted)
    scaled = from_taps([H, times(2, G)], [H, times(F(1, 2), G)])
    assert certify(scaled, spec=scaled)


def test_a_lone_lowpass_in_any_scale_speaks_only_of_itself():
    peer = pywt.Wavelet("db2")
    for taps in peer.rec_lo, times(1 / sp.sqrt(2), DB2), times(F(1, 2), DB2):
        assert certify(peer, spec=from_taps([taps]))
    assert certify(pywt.Wavelet("bior2.2"), spec=from_taps([TENT]))
    assert not certify(pywt.Wavelet("bior3.1"), spec=from_taps([TENT]))


def test_fix_writes_no_given_bank_over_another_valid_one():
    db4, sym4 = ([f"{x:.8f}" for x in pywt.Wavelet(name).rec_lo] for name in ("db4", "sym4"))
    floats, coarse = (from_taps([[round(float(x), n) for x in db4]]) for n in (8, 4))
    for table, bank in (sym4, floats), (db4, coarse), (sym4, anonymous("db4")):
        repair = fix(table, spec=bank)
        assert (bool(repair), repair.changes) == (False, ())
    prewavelet = from_taps([[1, 1], [2, -2, 1, -1]])
    assert not fix(prewavelet, spec=prewavelet).changes
    assert not fix(prewavelet).changes


def test_taps_that_are_exact_by_design_stay():
    # The lowpass of Kingsbury (2001), and the pair of Burt and Adelson as Daubechies (1992) gives it.
    q_shift = ["0.03516384", "0", "-0.08832942", "0.23389032", "0.76027237", "0.58751830", "0", "-0.11430184"]
    moved = fix(q_shift, nearest=True, digits=20)
    assert moved
    assert {each.index for each in moved.changes} == {0, 2, 3, 4, 5, 7}
    assert certify(q_shift).results[0].bank().lowpass[0, 0][1] == 0
    half = ["-0.0107143", "-0.0535714", "0.2607143"]
    burt = {"dec_lo": ["-0.05", "0.25", "0.6", "0.25", "-0.05"], "rec_lo": [*half, "0.6071429", *half[::-1]]}
    assert "may be meant exactly" in fix(burt, nearest=True, digits=14).unrepaired[0].reason


def test_a_bank_of_the_catalogue_stands_for_its_name():
    assert construct("lifting", base=pywt.Wavelet("db2")) is construct("lifting:base=db2")
    output = {"signal": [1, 2, 3, 4], "approx": [2.1213, 4.9497], "detail": [-0.7071, -0.7071]}
    assert explain(output, wavelet=build("haar")).results[0].wavelet == "haar"
    with pytest.raises(InputError, match="a bank of the catalogue"):
        vectors(wavelet=OWN)


def test_floats_of_sympy_are_read_as_they_print():
    assert certify([sp.N(each, 10) for each in DB2]).results[0].match.spec == "db2"
    assert certify([sp.Float(each, 12) for each in BEYLKIN])
    assert certify(to_sympy(construct("db4").lowpass[0, 0])).results[0].match.spec == "db4"
