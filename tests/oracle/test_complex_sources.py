"""Reading, writing, mending and drawing complex taps."""

import json
from itertools import product
from pathlib import Path

import mpmath
import numpy
import pytest
import scipy.io

from support.complex_slips import bank, daubechies, lattice, lifted, texts
from wavecert.oracle import InputError, build, certify, fix, verify
from wavecert.oracle.jobs.export import BUILD_FORMATS

SAMPLES = Path(__file__).parents[1] / "samples" / "kinds"
SPEC = "complex-db:order=5"
H = numpy.array(daubechies(5, "oioi"), complex)
BANK = bank(H)
DB2 = [0.4829629131, 0.8365163037, 0.2241438680, -0.1294095226]


def listed(pattern, taps=H, separator=", "):
    """`pattern` has the fields a and b for the parts, and s and m for the sign and the size of b."""
    fields = ({"a": f"{x.real:.10f}", "b": f"{x.imag:.10f}", "m": f"{abs(x.imag):.10f}"} for x in taps)
    signs = ("-" if x.imag < 0 else "+" for x in taps)
    rows = enumerate(zip(fields, signs, strict=True), 1)
    return separator.join(pattern.format(k=k, s=sign, **each) for k, (each, sign) in rows)


def lines(pattern, taps=H):
    return listed(pattern, taps, "\n") + "\n"


# Each has its taps in a place where `fix` can change, add and remove one.
LISTS = {
    "sum.py": lambda h: f"import numpy\nh = numpy.array([{listed('{a}{s}{m}j', h)}], dtype=complex)",
    "call.py": lambda h: f"h = [{listed('complex({a}, {b})', h)}]",
    "sum.R": lambda h: f"h <- c({listed('{a}{s}{m}i', h)})",
    "sum.m": lambda h: f"h = [{listed('{a} {s} {m}i', h, '; ')}].';",
    "sum.jl": lambda h: f"const h = ComplexF64[{listed('{a} {s} {m}im', h)}]",
    "sum.go": lambda h: f"package a\nvar h = []complex128{{{listed('{a} {s} {m}i', h)}}}",
    "sum.c": lambda h: f"const double complex h[{len(h)}] = {{{listed('{a} {s} {m}*I', h)}}};",
    "macro.c": lambda h: f"double _Complex h[] = {{{listed('CMPLX({a}, {b})', h)}}};",
    "braces.cpp": lambda h: f"std::vector<std::complex<double>> h = {{{listed('{{{a}, {b}}}', h)}}};",
    "alias.cpp": lambda h: (
        f"using cd = std::complex<double>;\nconst cd h[] = {{{listed('cd({a}, {b})', h)}}};"
    ),
    "pairs.f90": lambda h: f"complex(8) :: h({len(h)}) = [ &\n" + listed("({a}d0, {b}d0)", h, ", &\n") + "]",
    "new.java": lambda h: f"class A {{ Complex[] h = {{{listed('new Complex({a}, {b})', h)}}}; }}",
    "strings.json": lambda h: json.dumps(texts(h)),
    "records.json": lambda h: "[" + listed('{{"re": {a}, "im": {b}}}', h) + "]",
    "spaced.txt": lambda h: "h =\n\n" + lines("  {a} {s} {m}i", h),
    "savetxt.txt": lambda h: lines(" ({a}{s}{m}j)", h),
}
TEXTS = {name: write(H) for name, write in LISTS.items()} | {
    "parts.c": f"double h_re[] = {{{listed('{a}')}}};\ndouble h_im[] = {{{listed('{b}')}}};",
    "letters.c": f"double hr[] = {{{listed('{a}')}}};\ndouble hi[] = {{{listed('{b}')}}};",
    "fftw.c": f"fftw_complex h[] = {{{listed('{{{a}, {b}}}')}}};",
    "first.c": f"double complex h[] = {{{listed('{a} {s} I*{m}')}}};",
    "typed.cpp": f"auto h = std::vector<std::complex<float>>{{{listed('std::complex<float>{{{a}, {b}}}')}}};",
    "kind.f90": "complex(8) :: h(10)\n" + lines("h({k}) = cmplx({a}d0, {b}d0, kind=8)"),
    "elements.m": "h = zeros(1, 10);\n" + lines("h({k}) = {a} {s} {m}*j;"),
    "mirrored.m": f"h = [{listed('{a}{s}{m}i', H[:5], ' ')}];\nh = [h fliplr(h)];",
    "joined.py": f"import numpy as np\nh = np.array([{listed('{a}')}]) + 1j * np.array([{listed('{b}')}])",
    "named.R": f"h <- complex(real = c({listed('{a}')}), imaginary = c({listed('{b}')}))",
    "factor.R": f"h <- c({listed('{a}{s}{m}i', H / 2**0.5)}) * sqrt(2)",
    "dput.R": f"h <- structure(c({listed('{a}{s}{m}i')}), .Dim = c(1L, 10L))",
    "pairs.json": f"[{listed('[{a}, {b}]')}]",
    "parts.json": f'{{"lowpass": {{"real": [{listed("{a}")}], "imag": [{listed("{b}")}]}}}}',
    "columns.csv": "n,Re(h),Im(h)\n" + lines("{k},{a},{b}"),
    "columns.txt": lines("{a} {b}"),
    "printf.txt": lines("{a} + {b}i"),
    "stream.txt": lines("({a},{b})"),
    "italic.txt": lines("{a} {s} {m} \U0001d456"),
    "length.R": f"h <- complex(10, c({listed('{a}')}), c({listed('{b}')}))",
    "beside.json": f'{{"h": [{listed("{a}")}], "h_im": [{listed("{b}")}]}}',
    "write.csv": '"","x"\n' + lines('"{k}",{a}{s}{m}i'),
    "indexed.txt": lines("{k}  {a}{s}{m}i"),
    "console.txt": f"> h\n[1] {listed('{a}{s}{m}i', H[:6], ' ')}\n[7] {listed('{a}{s}{m}i', H[6:], ' ')}\n",
    "factor.txt": "h =\n\n   1.0e+02 *\n\n" + lines("{a} {s} {m}i", H * 1.28),
    "str.txt": str(H),
    "repr.txt": repr(H.astype("complex64")),
    "paper.tex": "\\begin{tabular}{rr}\n" + lines("{k} & ${a} {s} {m}i$ \\\\") + "\\end{tabular}",
}
CLOSED_FORMS = {
    "a.R": "h <- c(-3 - 1i*sqrt(15), 5 - 1i*sqrt(15), 30 + 2i*sqrt(15))/(32*sqrt(2))\nh <- c(h, rev(h))",
    "a.m": "s = sqrt(-1)*sqrt(15);\nh = [-3-s, 5-s, 30+2*s, 30+2*s, 5-s, -3-s]/32;",
    "a.jl": "a = -3 - im*sqrt(15); b = 5 - sqrt(15)im; c = 30 + 2im*sqrt(15)\nh = [a,b,c,c,b,a] ./ 64",
    "a.json": json.dumps([f"({x}*sqrt(15))/32" for x in ("-3-i", "5-1i", "30+2i", "30+2j", "5-i", "-3-i")]),
}


@pytest.fixture
def saved(tmp_path):
    def save(name, text):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return save


def specs_in(*sources, **options):
    certificate = certify(*sources, **options)
    assert certificate, str(certificate)
    assert not any(each.warnings for each in certificate.results)
    return [each.match and each.match.spec for each in certificate.results]


@pytest.mark.parametrize("name", TEXTS)
def test_texts(name, saved):
    assert specs_in(saved(name, TEXTS[name])) == [SPEC]


@pytest.mark.parametrize("name", CLOSED_FORMS)
def test_closed_forms_have_no_error(name, saved):
    certificate = certify(saved(name, CLOSED_FORMS[name]))
    assert [(x.match.spec, x.max_error) for x in certificate.results] == [("complex-db:order=3", 0)]
    assert verify(certificate)


@pytest.mark.parametrize(
    "source",
    [
        H,
        H.tolist(),
        H.astype("complex64"),
        daubechies(5, "oioi", 15),
        BANK,
        numpy.array([H, BANK["rec_hi"]]).T,
    ],
    ids=range(6),
)
def test_objects(source):
    with mpmath.workdps(15):
        is_mpc = isinstance(source, list) and hasattr(source[0], "_mpc_")
        assert specs_in([+x for x in source] if is_mpc else source, digits=None if is_mpc else 7) == [SPEC]


def test_binary_files(tmp_path):
    rounded = {name: taps.round(12) for name, taps in BANK.items()}
    numpy.save(tmp_path / "a.npy", rounded["rec_lo"])
    numpy.savez(tmp_path / "b.npz", **rounded)
    scipy.io.savemat(tmp_path / "c.mat", rounded)
    assert specs_in(tmp_path) == [SPEC] * 3


def test_a_compound_of_matlab_is_one_complex_filter():
    (result,) = certify(SAMPLES / "complex_compound.mat").results
    assert (result.match, [x.code for x in result.warnings]) == (None, ["no-vanishing-moment"])


def test_imaginary_parts_that_are_all_zero_make_a_real_table(saved):
    code = saved("a.py", f"h = [{', '.join(f'{x}+0j' for x in DB2)}]")
    for source in (numpy.array(DB2, complex), [f"{x}+0i" for x in DB2], {"h_re": DB2, "h_im": [0] * 4}, code):
        assert specs_in(source) == ["db2"]


@pytest.mark.parametrize(
    ("name", "pattern"),
    [
        ("a.c", "double complex h[] = {%s};"),
        ("a.m", "h = [%s];"),
        ("a.json", '{"lo": [%s]}'),
    ],
)
def test_one_imaginary_part_keeps_a_real_filter_from_passing(name, pattern, saved):
    last = {"a.c": "-0.1294095226+0.01*I", "a.json": '"-0.1294095226+0.01i"'}.get(name, "-0.1294095226+0.01i")
    assert not certify(saved(name, pattern % ", ".join([*map(str, DB2[:3]), last])))


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.c", f"double lowpass[] = {{{listed('{a} {s} {m}*I')}}};", "drops an imaginary part"),
        ("a.py", f"import numpy\nlowpass = numpy.abs(numpy.array([{listed('{a}{s}{m}j')}]))", "not followed"),
        ("a.json", json.dumps({"h_re": DB2, "h_im": [0, 0, 0.5]}), "4 real parts and 3 imaginary"),
        ("a.txt", "0.4829629131 0.8365163037 0.2241438680 -0.1294095226+0.01i", "is complex"),
        ("a.txt", lines("{a} - {b}i"), "is complex"),
        ("a.json", '["0.1+0.2j", "x", "0.3-0.1j"]', "tap 1: 'x' is not a number"),
    ],
    ids=range(6),
)
def test_what_loses_a_part_is_refused(name, text, cause, saved):
    with pytest.raises(InputError, match=cause):
        certify(saved(name, text))


@pytest.mark.parametrize(
    "part", [" + 0.01 I", " + i0.01", " - j(0.01)", "\t-0.01 i", " + i", " i", " - -0.01 j"]
)
def test_an_imaginary_part_that_stands_apart_is_no_note(part, saved):
    with pytest.raises(InputError, match="is complex"):
        certify(saved("a.txt", f"{DB2[0]}\n{DB2[1]}\n{DB2[2]}{part}\n{DB2[3]}\n"))


@pytest.mark.parametrize("note", [" I. Daubechies", " I", " in print", " - J. Smith", ",i"])
def test_a_note_is_no_imaginary_part(note, saved):
    assert specs_in(saved("a.txt", "".join(f"{x}{note}\n" for x in DB2))) == ["db2"]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.cpp", "void f() { std::complex<double> lowpass[] = {%s}; lowpass[2].imag(0.01); }"),
        ("a.c", "void f() { double complex lowpass[] = {%s}; __imag__ lowpass[2] = 0.01; }"),
        ("a.py", "import numpy\nlowpass = numpy.array([%s]).view(complex)"),
    ],
)
def test_code_that_makes_real_taps_complex_is_refused(name, text, saved):
    with pytest.raises(InputError, match="not followed"):
        certify(saved(name, text % ", ".join(map(str, DB2))))


def test_another_dilation_is_refused():
    with pytest.raises(InputError, match="only with the dilation 2"):
        certify({"dilation": 3, "lowpass": H})


def test_the_noise_of_an_inverse_fft_makes_no_complex_filter():
    real = numpy.array(daubechies(4, "iii"), complex).real
    certificate = certify(real + 1e-16j * numpy.cos(numpy.arange(8)), spec="db4")
    assert certificate
    assert "the imaginary parts of" in str(certificate)
    assert not certify(real + 1e-13j, spec="db4")


def test_what_is_complex_about_a_real_filter_is_not_blamed():
    analytic = numpy.array(DB2) + 1j * numpy.array(DB2[::-1])
    others = {"lowpass_fft": numpy.fft.fft(DB2, 8), "lo_roots": numpy.roots(DB2) + 1e-9j, "h": analytic}
    assert specs_in({"lowpass": DB2, **others}) == ["db2"]


def test_a_report_says_that_two_real_lists_were_read_as_parts(saved):
    assert "two real lists" in str(certify(saved("a.txt", TEXTS["columns.txt"])))
    assert "two real lists" not in str(certify(saved("a.csv", TEXTS["columns.csv"])))


def test_arrays_without_axes_are_their_numbers():
    assert specs_in(list(map(numpy.array, DB2))) == ["db2"]
    assert specs_in(list(map(numpy.array, H.round(10)))) == [SPEC]


@pytest.mark.parametrize("spec", ["db4", SPEC])
def test_verify_confirms_the_numbers_of_mpmath(spec):
    assert verify(certify(build(spec, digits=40).mpf()))


def test_cmplx_without_a_kind_rounds_to_single_precision(saved):
    (result,) = certify(
        saved("a.f90", "complex(8) :: h(10)\n" + lines("h({k}) = cmplx({a}d0, {b}d0)"))
    ).results
    assert (result.verdict, "single precision" in result.reason) == ("imprecise", True)


def test_the_apostrophe_of_matlab_conjugates(saved):
    text = f"lo = [{listed('{a}{s}{m}i')}];\nhi = [{listed('{a}{s}{m}i', BANK['rec_hi'])}]%s;"
    assert certify(saved("a.m", text % ".'"))
    assert [x.kind for x in certify(saved("a.m", text % "'")).results[0].faults] == ["conjugated"]


def test_a_pair_is_known_by_its_numbers_in_code(saved):
    one, other = (listed("{a}{s}{m}j", each) for each in lifted(3))
    (result,) = certify(saved("a.py", f"h = [{one}]\nh_tilde = [{other}]")).results
    assert (result.name, result.verdict) == ("h+h_tilde", "certified")


def test_trees_are_no_parts():
    trees = {"real_tree_lo": DB2, "imag_tree_lo": DB2[::-1]}
    for source in (trees, {"real": DB2, "imag": DB2[::-1]}):
        assert "complex" not in {x.get("kind") for x in certify(source).to_dict()["results"]}


def test_a_search_finds_complex_filters_and_passes_over_other_complex_numbers(tmp_path, saved):
    twiddles, signal = (
        numpy.exp(-2j * numpy.pi * numpy.arange(16) / 16),
        lattice(0, 12) + lattice(1, 12)[::-1] / 3,
    )
    saved("fft.py", f"w = [{listed('{a}{s}{m}j', twiddles)}]\nx = [{listed('{a}{s}{m}j', signal)}]\n")
    names = ["sum.py", "sum.c", "braces.cpp", "pairs.f90", "strings.json", "spaced.txt", "records.json"]
    names += ["parts.c", "beside.json", "printf.txt", "stream.txt"]
    for name in names:
        saved(name, TEXTS[name])
    saved("a.R", CLOSED_FORMS["a.R"])
    assert sorted(specs_in(tmp_path)) == ["complex-db:order=3", *[SPEC] * len(names)]


@pytest.mark.parametrize("format", BUILD_FORMATS)
def test_every_format_reads_back(format, saved):
    suffix = {"text": "txt", "python": "py", "matlab": "m", "latex": "tex"}.get(format, format)
    for spec, options in [("complex-db:order=4", {}), ("complex-db:order=3", {"precision": "single"})]:
        assert specs_in(saved(f"a.{suffix}", build(spec, **options).render(format))) == [spec]
    if format not in ("json", "csv"):
        text = build("complex-db:order=3", closed_form=True).render(format)
        assert certify(saved(f"a.{suffix}", text)).results[0].max_error < 1e-35


def test_each_part_is_rounded_by_itself():
    built = build("complex-db:order=4")
    assert built.arrays()["rec_lo"].tolist() == list(map(complex, daubechies(4, "oii")))
    assert build("complex-db:order=4", precision="single").arrays()["rec_hi"].dtype == numpy.complex64
    # -3/32 lies halfway between two decimals of three digits.
    assert build("complex-db:order=3", sum=2, digits=3).decimals()["rec_lo"][0] == "-0.0938-0.121j"
    assert build("complex-db:order=3,roots=ii", digits=4).decimals()["rec_lo"][0] == "0.3327+0j"


def _slipped(kind):
    taps = list(H)
    taps[3:4] = {"sign": [H[3].conjugate()], "digit": [H[3] + 1e-4], "missing": [], "extra": [H[3]] * 2}[kind]
    return taps


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        *product(LISTS, ["sign", "missing"]),
        *product(["sum.c", "pairs.f90", "spaced.txt"], ["digit", "extra"]),
    ],
)
def test_fix_gives_the_right_text_back(name, kind, saved):
    assert fix(saved(name, LISTS[name](_slipped(kind)))).text == TEXTS[name]


@pytest.mark.parametrize(
    ("name", "right", "wrong"),
    [
        ("sum.R", "0.0087285287i", "0.0087285287"),
        ("sum.c", "0.0087285287*I", "0.0087285287"),
        ("sum.py", "+0.0087285287j", ""),
        ("spaced.txt", "0.0087285287i", "0.0087285287"),
        ("printf.txt", "-0.1179474735i", "-0.1179474735"),
        ("strings.json", "0.0087285287j", "0.0087285287"),
    ],
)
def test_fix_restores_a_lost_i_or_a_lost_part(name, right, wrong, saved):
    assert right in TEXTS[name]
    assert fix(saved(name, TEXTS[name].replace(right, wrong, 1))).text == TEXTS[name]


@pytest.mark.parametrize("name", ["printf.txt", "stream.txt"])
def test_fix_changes_one_part_of_a_printed_tap(name, saved):
    wrong = TEXTS[name].replace("-0.1179474735", "-0.1179474375", 1)
    assert fix(saved(name, wrong)).text == TEXTS[name] != wrong


def test_fix_mends_lawtons_table():
    repair = fix(SAMPLES / "complex_lost_i.R")
    assert repair.text.count("0.110485+0.085582i") == 2
    assert [each.index for each in repair.changes] == [1, 4]


@pytest.mark.parametrize("change", [numpy.conj, numpy.negative, numpy.flip])
def test_fix_rearranges_a_filter(change, saved):
    right = bank(numpy.array(daubechies(4, "oii"), complex))
    written = [
        json.dumps({k: texts(x) for k, x in each.items()})
        for each in (right, right | {"rec_hi": change(right["rec_hi"])})
    ]
    assert fix(saved("a.json", written[1])).text == written[0]


def test_fix_writes_a_document_for_an_array_and_the_page_shows_it():
    wrong = numpy.array(_slipped("digit")).round(10)
    assert fix(wrong).certificate
    page = certify(wrong).render("html")
    assert "The corrected table" in page
    assert "Frequency response" in page
