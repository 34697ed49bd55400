"""Each warning, for every kind that can have it, and what `--strict` makes of one."""

import json
import math
from xml.etree import ElementTree

import numpy
import pytest
import pywt

from support import edges
from support.certificates import two_sides
from support.multiwavelets import GHM_G, GHM_H, biorthogonal_bank, document, lattice_bank, printed as rounded
from support.strangers import lattice
from support.tables import named, only, printed
from wavecert.oracle import build, certify, verify

THREE_BANDS = lattice_bank(3, 1, 1, 1)[..., 0, 0]
DB3_EDGE = "interval:base=db3,edge=left"
# The outer taps of bior1.3. Any other number gives a valid pair too.
A = 0.0883883476483184


def codes(*sources, **options):
    result = only(*sources, **options)
    assert result.verdict == "certified", result.reason
    return [warning.code for warning in result.warnings]


def times(taps, factor):
    return (numpy.array(taps, float) * factor).tolist()


def haar_dual(a):
    h = math.sqrt(0.5)
    return {"rec_lo": [h, h], "dec_lo": [-a, a, h, h, a, -a]}


def test_right_ordinary_tables_have_none():
    tables = [
        *(pywt.Wavelet(name) for name in ("haar", "db7", "coif3", "bior2.4", "rbio3.5")),
        *(build(spec) for spec in ("ghm", "cardinal:order=3", "box:m1=1,m2=1,m3=1", DB3_EDGE, "meyer")),
        {"db4_lo": printed("db4")},
        {"daub4": printed("db2")},
        [round(tap * 32767) for tap in named("db3")["rec_lo"]],
        [round(tap * 10**6) for tap in named("db3")["rec_lo"]],
        lattice([0.3, -0.8, 1.1], 12),
        document(rounded(THREE_BANDS, 9), 3),
        haar_dual(A),
    ]
    assert [codes(table) for table in tables] == [[]] * len(tables)


@pytest.mark.parametrize(
    "table", [times(named("db3")["rec_lo"], 1.3), [0.77, 0.77, 0.0], rounded(GHM_H * 1.3, 9)], ids=str
)
def test_a_fitted_scale(table):
    assert codes(table, digits=6 if table[0] == 0.77 else None) == ["fitted-scale"]


def test_a_channel_with_another_gain():
    high = edges.matrices(DB3_EDGE)
    high["G"] = [rounded(times(row, 0.5), 11) for row in high["G"]]
    high["H"] = [rounded(times(row, 1), 11) for row in high["H"]]
    scalar = {"dec_lo": named("db3")["dec_lo"], "dec_hi": times(named("db3")["dec_hi"], 2)}
    for table, spec, name in [
        (scalar, None, "paraunitarity"),
        (document(rounded(THREE_BANDS * [[1], [3], [1]], 9), 3), None, "paraunitarity"),
        (rounded([GHM_H, 2 * GHM_G], 9), None, "paraunitarity"),
        (high, DB3_EDGE, "orthogonality"),
    ]:
        assert codes(table, spec=spec) == ["channel-gain"]
        assert only(table, spec=spec).properties[name].status != "proved"


def test_opposite_phases(tmp_path):
    """The 5/3 pair with all four filters centred on one index."""
    bank = {
        "dec_lo": "-1/8 1/4 3/4 1/4 -1/8",
        "dec_hi": "0 -1/2 1 -1/2 0",
        "rec_lo": "0 1/2 1 1/2 0",
        "rec_hi": "-1/8 -1/4 3/4 -1/4 -1/8",
    }
    rows = list(zip(*map(str.split, bank.values()), strict=True))

    def table(first):
        lines = [",".join([str(k), *row]) for k, row in enumerate(rows, first)]
        (path := tmp_path / f"from{first}.csv").write_text("\n".join([",".join(["k", *bank]), *lines]))
        return path

    assert codes(table(-2)) == ["opposite-phases"]
    assert [fault.kind for fault in only(table(0)).faults] == ["alignment"]


def test_an_orthogonal_filter_that_is_no_wavelet_lowpass():
    angles = [0.3, -0.8, 1.1]
    assert codes(lattice([*angles, 0.4], 12, lowpass=False)) == ["no-vanishing-moment"]
    assert codes(lattice([*angles, math.pi / 4 - 0.6 + 1e-4], 12, lowpass=False)) == []
    mixed = numpy.array([[0.96, 0.28, 0], [-0.28, 0.96, 0], [0, 0, 1]]) @ THREE_BANDS
    assert codes(document(rounded(mixed, 9), 3)) == ["no-vanishing-moment"]


@pytest.mark.parametrize("slip", [0.0838883476483184, 0.0083883476483184, 0.1883883476483184])
def test_a_valid_pair_one_slip_from_a_known_one(slip):
    assert codes(haar_dual(slip)) == ["near-catalogue"]


@pytest.mark.parametrize(
    ("name", "spec", "warns"),
    [
        ("db4", "sym4", True),
        ("sym5_lowpass", "db5", True),
        ("kCoif2Lo", "db6", True),
        ("daub8", "db4", False),
        ("daub8", "db8", False),
        ("sym3", "db3", False),
        ("h4", "db3", False),
    ],
)
def test_a_list_that_is_called_after_another_wavelet(name, spec, warns, tmp_path):
    (path := tmp_path / "table.c").write_text(f"double {name}[] = {{{', '.join(printed(spec))}}};")
    assert codes(path) == ["name-hint"] * warns


def with_a_late_slip():
    taps = printed("db5", 14)
    taps[3] = f"{float(taps[3]) + 4e-11:.14f}"
    return taps


def test_digits_that_hide_a_slip():
    assert codes(with_a_late_slip(), digits=9) == ["slip-below-digits"]
    assert codes(named("sym5")["rec_lo"], digits=9) == []


def test_no_digits_are_suggested_that_would_hide_a_slip():
    noisy = {"sym5": named("sym5")["rec_lo"], "sym20": named("sym20")["rec_lo"]}
    assert "`--digits 10` accepts the taps of the imprecise" in certify(noisy).render()
    assert "`--digits 11` accepts the taps of 1 of the" in certify(noisy, with_a_late_slip()).render()
    assert only(with_a_late_slip(), digits=11).verdict == "faulty"
    assert "--digits" not in certify(noisy["sym20"], with_a_late_slip()).render()


ODD = times(named("db3")["rec_lo"], 1.3)


def test_a_warning_is_shown_in_every_report_and_changes_no_verdict():
    certificate = certify(ODD, printed("db2"))
    assert certificate
    assert all("fitted-scale" in certificate.render(form) for form in ("text", "json", "html", "junit"))


def test_strict_fails_the_run():
    certificate = certify(ODD, strict=True)
    assert (bool(certificate), certificate.passed, certificate.verdict) == (False, False, "certified")
    assert certificate.render().startswith("NOT PASSED")
    assert json.loads(certificate.render("json"))["strict"] == {"passed": False}
    assert ElementTree.fromstring(certificate.render("junit")).get("failures") == "1"
    assert verify(certificate)
    assert certify(printed("db3"), strict=True)


def test_a_baseline_knows_warnings_only_if_it_is_strict(tmp_path):
    path = tmp_path / "baseline.json"
    certify(ODD, baseline=path, update_baseline=True)
    assert (bool(certify(ODD, baseline=path)), bool(certify(ODD, baseline=path, strict=True))) == (
        True,
        False,
    )
    certify(ODD, baseline=path, update_baseline=True, strict=True)
    assert certify(ODD, baseline=path, strict=True)


@pytest.mark.parametrize(
    ("name", "spec"),
    [
        ("daub97", "bior4.4"),
        ("Daubechies_9_7_lo", "bior4.4"),
        ("daub5_3", "bior2.2"),
        ("coif_12", "coif2"),
        ("c6", "db3"),
    ],
)
def test_a_loose_name_is_no_hint_of_another_wavelet(name, spec):
    assert codes({name: printed(spec)}) == []


def test_edge_filters_are_called_after_their_base():
    for name, expected in (("sym4", ["name-hint"]), ("sym3", [])):
        assert (
            codes({f"{name}_left_{band}": rows for band, rows in edges.matrices(DB3_EDGE).items()})
            == expected
        )


def test_a_scaling_mask_of_prewavelets_has_a_customary_scale():
    def warnings(*taps):
        return codes({"p": taps, "q": [1, -6, 10, -6, 1]}, spec="cardinal:order=2")

    assert warnings("0.502", "1.004", "0.502") == ["fitted-scale"]
    assert (
        warnings("0.353553", "0.707107", "0.353553")
        == warnings(3, 6, 3)
        == warnings("1/4", "1/2", "1/4")
        == []
    )


def test_a_pair_whose_witness_takes_up_a_wrong_scale():
    synthesis, analysis = biorthogonal_bank(3, 1, 1, 5)
    assert codes(two_sides(synthesis, analysis, 3)) == []
    synthesis[0], analysis[0] = synthesis[0] * 1.37, analysis[0] / 1.37
    assert codes(two_sides(synthesis, analysis, 3)) == ["fitted-scale"]


def test_one_side_whose_indices_put_its_channels_at_opposite_phases(tmp_path):
    low, high = (printed("db2", role=role) for role in ("rec_lo", "rec_hi"))
    for shift, expected in ((2, []), (1, ["opposite-phases"])):
        rows = zip(range(-1, 9), [*low, *"0" * shift], [*"0" * shift, *high], strict=False)
        (path := tmp_path / f"{shift}.csv").write_text(
            "k,rec_lo,rec_hi\n" + "".join(f"{k},{a},{b}\n" for k, a, b in rows)
        )
        assert codes(path) == expected


def test_an_orthogonal_transform_with_a_slip_may_be_semi_orthogonal():
    """H.264's transform, with two taps of its last row exchanged."""
    slipped = [[1, 1, 1, 1], [2, 1, -1, -2], [1, -1, -1, 1], [1, -2, -1, 2]]
    assert codes(document(slipped, 4)) == ["only-semi-orthogonal"]
    assert [each.claim for each in only(document(slipped, 4, orthogonal=True)).findings] == ["orthogonal"]
    slipped[3] = [1, -2, 2, -1]
    assert only(document(slipped, 4, orthogonal=True)).passed
