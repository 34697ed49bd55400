import json
import os
import re
import subprocess
import sys

import numpy
import pytest
import pywt
from hypothesis import given, settings, strategies as st

from support.command import wavecert
from support.pages import HOSTILE, copies, parsed, reflecting_dwt, rows, text_of, texts
from support.tables import named, printed
from wavecert.oracle import InputError, audit, build, certify, conform
from wavecert.oracle.jobs.fixing.repairer import corrected_taps
from wavecert.oracle.reports.pages.banks import bank_section
from wavecert.oracle.reports.pages.marking import marked
from wavecert.oracle.reports.pages.svg import drawing_of
from wavecert.oracle.reports.plots.charts import Chart, Series
from wavecert.reference.catalogue import FAMILIES

TYPO = [tap.replace("0.630880", "0.630890") for tap in printed("db4")]
CAPTIONS = ".//figcaption/b"


@pytest.mark.parametrize(
    ("found", "expected"),
    [
        ("0.6308807679[3]98587", "0.6308807679[2]98589"),
        ("0.22414[83]7", "0.22414[38]7"),
        ("0.83651630", "0.8365[5]1630"),
        ("0.73666018142[82105]", "0.73666018142[753493]"),
        ("[-]0.25", "0.25"),
        ("0.00123[9]", "1.23[4]e-3"),
        ("-[0.0483]", "-[0.483]"),
        ("1842", "184[8]2"),
        ("16588", "16588[/59]"),
        ("(1[+]sqrt(3))/4", "(1[-]sqrt(3))/4"),
        ("[sqrt(2)*3/142]", "[sqrt(7637)/22]"),
        ("[nothing]", "[0.5]"),
        ("[0.01]", "[0]"),
    ],
)
def test_the_wrong_digits_are_marked(found, expected):
    pieces = marked(*(re.sub(r"[][]", "", each) for each in (found, expected)))
    spelled = ["".join(f"[{text}]" if is_marked else text for text, is_marked in each) for each in pieces]
    assert spelled == [found, expected]


@given(st.text("0123456789.-+e/", min_size=1), st.text("0123456789.-+e/", min_size=1))
def test_marking_loses_nothing(one, other):
    assert ["".join(text for text, _ in each) for each in marked(one, other)] == [one, other]


def test_the_page_of_a_mistyped_tap():
    page = parsed(certify({"d8": TYPO}))
    assert texts(page, ".//h1") == ["d8 is faulty"]
    assert rows(page, "Wrong taps") == [["d8[2]", "0.630890767930", "0.630880767930", "wrong-digit"]]
    assert set(texts(page, "body/main//mark")) == {"9"}
    taps = rows(page, "Taps of d8")
    assert [row[1] for row in taps] == TYPO
    assert [float(row[2]) for row in taps] == pytest.approx(pywt.Wavelet("db4").rec_lo, abs=1e-12)
    for row, exact in zip(taps, pywt.Wavelet("db4").rec_lo, strict=True):
        assert float(row[3]) == pytest.approx(abs(float(row[1]) - exact), rel=0.02, abs=2e-16)
    assert texts(page, CAPTIONS) == [
        *("Errors of d8", "Taps of d8", "Zeros of d8"),
        *("Frequency response", "Scaling function", "Wavelet"),
    ]


def corrected(page):
    return {name: text.replace(",", " ").split() for name, text in copies(page).items()}


@pytest.mark.parametrize(
    "table",
    [
        {"h": TYPO},
        {"h": [str(-2 * float(tap)) for tap in TYPO[::-1]]},
        {"h": printed("db4")[:3] + printed("db4")[4:]},
        {"h": [*printed("db4")[:3], "0.1", *printed("db4")[3:]]},
        named("sym7"),
        named("bior4.4"),
    ],
)
def test_the_corrected_table_is_certified(table):
    before = certify(table)
    after = certify(corrected(parsed(before)))
    assert not before
    assert (after.passed, after.results[0].match.spec) == (True, before.results[0].match.spec)


def test_a_fault_of_a_whole_filter_is_named_and_mended():
    bank = named("db3")
    page = parsed(certify(bank | {"dec_hi": [-tap for tap in bank["dec_hi"]]}))
    assert texts(page, ".//ul[@class='problems']/li")[0].startswith("sign")
    assert certify(corrected(page))


def test_edge_filters_as_matrices_get_their_exact_rows():
    rows_of = build("interval:kind=cdv,base=db2,edge=left", digits=10).decimals()
    table = {f"left_{letter}": [rows_of[f"{letter}{k}"] for k in range(2)] for letter in "HG"}
    table["left_G"][1][2] = f"{float(table['left_G'][1][2]) + 1e-5:.10f}"
    page = parsed(certify(table))
    assert [row[0] for row in rows(page, "Wrong taps")] == ["left_G[1, 2]"]
    assert [len(line.split()) for line in copies(page)["left_G"].splitlines()] == [3, 5]
    # As wavethresh has it.
    assert abs(float(corrected(page)["left_G"][5])) == pytest.approx(0.2274281117, abs=1e-8)
    assert "Wavelets, left edge" in texts(page, CAPTIONS)


def test_a_table_that_cannot_be_repaired_says_so():
    page = parsed(certify(ODD_TABLES["noise"]))
    assert (copies(page), "No corrected table" in texts(page, ".//summary")) == ({}, True)


def test_closed_forms_are_their_own_exact_values(tmp_path):
    taps = ["(1+sqrt(3))/4", "(3+sqrt(3))/4", "(3-sqrt(3))/4", "(1-sqrt(3))/4"]
    (tmp_path / "d4.m").write_text(f"h = [{', '.join(taps)}];")
    assert [row[1:3] for row in rows(parsed(certify(tmp_path / "d4.m")), "Taps of h")] == [
        [x, x] for x in taps
    ]


def pictures(table):
    return bank_section(certify(table).results[0], None, corrected_taps).pictures


def test_the_functions_are_those_of_the_tables_own_taps():
    taps = [*printed("db4")[:4], "-0.137034811719", *printed("db4")[5:]]
    drawn = {each.title: each for each in pictures([-float(tap) for tap in taps[::-1]])}
    given, exact = drawn["Scaling function"].series
    for series, lowpass in ((given, list(map(float, taps))), (exact, pywt.Wavelet("db4").rec_lo)):
        lowpass = numpy.array(lowpass) * 2**0.5 / sum(lowpass)
        phi, *_, x = pywt.Wavelet(filter_bank=pywt.orthogonal_filter_bank(lowpass)).wavefun(level=10)
        assert numpy.interp(series.x, x, phi) == pytest.approx(
            series.y, abs=0.15 if series is given else 0.02
        )
    assert abs(given.y - exact.y).max() > 0.1
    zeros = drawn["Zeros of filter"].series
    assert sorted(zeros[1].x) == pytest.approx(sorted(numpy.roots(list(map(float, taps[::-1]))).real))
    assert (numpy.hypot(zeros[0].x, zeros[0].y) >= 1).all()  # reversed, so outside the circle


def test_a_fault_in_one_copy_of_a_filter_is_drawn():
    bank = named("db3")
    bank["dec_hi"][2] *= -1
    errors = pictures(bank)[0]
    assert errors.title == "Errors of dec_hi"
    beyond = errors.series[-1]
    assert (list(beyond.x), 10 ** beyond.y[0]) == ([2], pytest.approx(2 * abs(bank["dec_hi"][2])))


def test_a_chart_puts_values_where_its_axes_say():
    x, y = numpy.array([0, 10, 20]), numpy.array([-1.0, 2.0, 0.0])
    drawing = drawing_of(Chart("", "", [Series("", x, y, "stems")]))
    across, up = ({label: place for place, label in ticks} for ticks in (drawing.x_ticks, drawing.y_ticks))
    assert up["2"] < up["0"]
    low = up["\N{MINUS SIGN}1"]
    assert drawing.strokes[0].path == f"M{across['0']} {up['0']}V{low}M{across['10']} {up['0']}V{up['2']}"


ODD_TABLES = {
    "one tap": [1],
    "noise": [0.3171, -0.1422, 0.9183, 0.2754, -0.6615],
    "too coarse": [0.48, 0.84, 0.22, -0.13],
    "a highpass alone": {"rec_hi": pywt.Wavelet("bior3.5").rec_hi},
    "huge": [f"{tap}e400" for tap in TYPO],
    "tiny": [f"{tap}e-400" for tap in TYPO],
    "a spike": [*TYPO[:3], "1e900", *TYPO[4:]],
    "needs its dual": [1, 3, 7, 7, 3, 1],
    "no bank": {role: [k + 0.1234, 1.5678, -0.4321, 0.2468] for k, role in enumerate(named("haar"))},
}


def assert_sensible(certificate):
    page = parsed(certificate)
    for result in certificate.results:
        assert result.reason in text_of(page)
    assert page.find(".//figure") is not None
    assert not [each for each in page.iter("path") if re.search(r"nan|inf|\d{6}", each.get("d"))]
    return page


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("table", ODD_TABLES.values(), ids=list(ODD_TABLES))
def test_odd_tables(table):
    assert_sensible(certify(table))


@pytest.mark.filterwarnings("error")
@settings(max_examples=40)
@given(st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=1, max_size=8).filter(any))
def test_any_list_of_numbers(taps):
    assert_sensible(certify(taps))


@pytest.mark.parametrize(
    "family", [name for name in FAMILIES if name not in ("daubechies-ideal", "complex-db")]
)
def test_a_wrong_tap_in_every_family(family):
    document = build(FAMILIES[family].examples[0], digits=12).to_dict()
    taps = list(document["filters"].values())[-1]["taps"]
    while isinstance(taps[len(taps) // 2], list):
        taps = taps[len(taps) // 2]
    taps[len(taps) // 2] = f"{float(taps[len(taps) // 2]) + 0.01:.12f}"
    page = assert_sensible(certify(document))
    assert taps[len(taps) // 2] in [row[1] for row in rows(page, "Wrong taps")]
    assert page.find(".//tr[@class='wrong']") is not None
    drawn = {"frame": "Framelets", "mask": "Scaling function", "quincunx": "Response of"}
    assert [each for each in texts(page, CAPTIONS) if drawn.get(FAMILIES[family].kind, "avelet") in each]
    assert list(copies(page)) == list(document["filters"])


def test_the_worst_comes_first_and_only_problems_are_open():
    page = parsed(certify(pywt.Wavelet("db2"), pywt.Wavelet("sym4"), {"d8": TYPO}))
    assert texts(page, ".//h1") == ["2 of 3 banks did not pass"]
    assert [row[1:3] for row in rows(page, "Summary")] == [
        *(["faulty", "db4"], ["imprecise", "sym4"], ["certified", "db2"])
    ]
    assert ["open" in each.attrib for each in page.iterfind("body/main/details")] == [True, True, False]


def test_a_regression_from_the_baseline_is_shown(tmp_path):
    certify({"d8": printed("db4")}, baseline=tmp_path / "known.json", update_baseline=True)
    page = parsed(certify({"d8": TYPO}, baseline=tmp_path / "known.json"))
    assert "REGRESSION from" in text_of(page.find("body/header"))
    assert rows(page, "Changes from the baseline")[0][0] == "worse"


def test_a_damaged_table_is_no_pass(tmp_path):
    good, damaged = ", ".join(printed("db4")), ", ".join(printed("db3")).replace("0.8068", "0.8O68")
    (tmp_path / "taps.c").write_text(f"double d8[] = {{{good}}};\ndouble d6[] = {{{damaged}}};\n")
    page = parsed(certify(tmp_path / "taps.c"))
    assert texts(page, ".//h1") == ["d8 is certified, and 1 table could not be read"]
    assert page.find("body/header").get("class") == "bad"
    assert [(row[0], row[2].split()[0]) for row in rows(page, "Skipped")] == [("d6", "damaged")]


def test_names_stay_text():
    name = HOSTILE + "\N{RIGHT-TO-LEFT OVERRIDE}\ud800\N{GREEK SMALL LETTER PSI}"
    certificate = certify({"name": name, "rec_lo": TYPO}, {name: TYPO})
    page = parsed(certificate)
    assert texts(page, ".//summary/h2") == [HOSTILE + "\\u202e\\ud800\N{GREEK SMALL LETTER PSI}"] * 2
    assert (len(page.findall(".//script")), page.find(".//img")) == (1, None)
    assert certificate.render("html").isascii()


def test_the_same_bytes_in_another_process(tmp_path):
    (tmp_path / "a.json").write_text(json.dumps(named("bior4.4")))
    (tmp_path / "b.json").write_text(build("box:m1=1,m2=1,m3=1").render("json"))
    files = [str(tmp_path / name) for name in ("a.json", "b.json")]
    command = [sys.executable, "-m", "wavecert.oracle", "certify", *files, "--format", "html"]
    done = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONHASHSEED": "7"})
    assert (done.returncode, done.stderr) == (1, b"")
    assert done.stdout == certify(*files).render("html").encode()


@pytest.mark.parametrize("module", ["jinja2", "matplotlib"])
def test_a_missing_extra_is_named(module, monkeypatch):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(InputError, match=rf"{module} is not installed.*wavecert\[report\]"):
        certify(TYPO).render("html")
    assert wavecert("audit", "sivalingam-1994-table4.2", "--format", "html")[:2] == (2, "")


def test_the_page_of_an_audit():
    page = parsed(audit("sivalingam-1994-table4.1"))
    assert texts(page, ".//h1") == ["1 of 2 tables differs"]
    assert rows(page, "Wrong entries") == [["q[6]", "-18482", "18482", "sign"]]
    assert set(texts(page, "body/main//mark")) == {"-"}
    assert len(rows(page, "All entries")) == 11
    assert "no proof that the authors erred" in text_of(page)


def test_every_corrected_table_of_the_papers_is_reproduced():
    report = audit()
    page = parsed(report)
    assert all(each.remark in text_of(page) for each in report.results if each.faults and each.remark)
    tables = [json.loads(text) for text in copies(page).values()]
    assert {each["id"] for each in tables} == {each.id for each in report.results if each.faults}
    assert [(each.id, each.faults) for each in audit(*tables).results if each.faults] == []


def test_the_page_of_conform():
    report = conform(
        reflecting_dwt, wavelet=["haar", "db2"], mode=["zero", "symmetric", "smooth"], examples=0
    )
    page = parsed(report)
    assert texts(page, ".//h1") == ["The implementation did not pass"]
    assert [row[:4] for row in rows(page, "Summary")] == [
        [name, "faulty", "1 of 3", "symmetric"] for name in ("haar", "db2")
    ]
    request = json.loads(page.find(".//pre").text)
    assert request.pop("op") == "dwt"
    found, exact = (
        numpy.ravel(each(*map(request.get, ("signal", "wavelet", "mode"))))
        for each in (reflecting_dwt, pywt.dwt)
    )
    table = numpy.array([row[1:] for row in rows(page, "The reply")], dtype=float)
    assert pytest.approx(numpy.array([found, exact])) == table.T
    marks = [row.get("class") == "wrong" for row in page.find(".//div[@aria-label='The reply']//tbody")]
    assert marks == list(abs(found - exact) > 1e-9)
    assert ["2", HOSTILE] in rows(page, "Unsupported")
    assert "Scaling function" in texts(page, CAPTIONS)


@pytest.mark.parametrize(
    "dwt",
    [
        lambda signal, wavelet, mode: 1 / 0,
        lambda signal, wavelet, mode: ([], []),
        lambda signal, wavelet, mode: ([float("nan")], [float("inf")]),
        lambda signal, wavelet, mode: pywt.dwt(signal[:5], wavelet, mode),
    ],
)
def test_an_implementation_that_answers_nonsense(dwt):
    report = conform(dwt, wavelet="db2", mode="zero", examples=0)
    page = parsed(report)
    assert texts(page, ".//h1") == ["The implementation did not pass"]
    assert rows(page, "Modes")[0][-1] == report.results[0].reason


def test_a_child_that_never_describes_itself():
    report = conform(command=f'"{sys.executable}" -c pass')
    assert report.findings[0] in text_of(parsed(report).find("body/header"))
