"""Files with many tables: how lists become banks, and what is skipped."""

import json

import pytest

from support.tables import exact, named, printed
from support.writers import file, lines
from wavecert.oracle import InputError, certify
from wavecert.oracle.readers import read_object


def array(name, spec, role="rec_lo", places=14):
    return f"static const double {name}[] = {{{', '.join(printed(spec, places, role))}}};\n"


def banks(text, **options):
    return [
        (each.name, each.verdict, each.match and each.match.spec)
        for each in certify(file(text), **options).results
    ]


def test_a_header_with_all_its_tables():
    specs = [f"db{n}" for n in range(1, 13)] + ["sym4", "sym5", "coif1", "coif2"]
    text = "".join(array(f"CAT(t{i}_, TYPE)", spec) for i, spec in enumerate(specs * 3))
    results = certify(file(text)).results
    assert [each.source.line for each in results if each.passed] == list(range(1, 49))
    assert all(spec in (x.match.spec, *x.match.aliases) for spec, x in zip(specs * 3, results, strict=True))


def test_filters_join_by_their_numbers_whatever_their_order():
    text = array("a", "db3") + array("b", "coif1") + array("c", "db4") + array("d", "db3", "rec_hi")
    text += array("e", "bior4.4", "dec_lo") + array("f", "coif1", "rec_hi") + array("k", "bior4.4")
    assert banks(text) == [
        ("a+d", "certified", "db3"),
        ("b+f", "certified", "coif1"),
        ("c", "certified", "db4"),
        ("e+k", "certified", "bior4.4"),
    ]
    assert [name for name, *_ in banks(text, table="d")] == ["a+d"]


def test_duals_share_a_spline_and_keep_their_own_digits():
    text = (
        array("s", "bior3.3", places=20)
        + array("u", "bior3.3", "dec_lo")
        + array("v", "bior3.5", "dec_lo", 9)
    )
    assert [each[:2] for each in banks(text)] == [("s+u", "certified"), ("s+v", "certified")]


def test_a_pair_outside_the_catalogue_is_certified_together():
    """Burt and Adelson's lowpass with a = 0.6, and its dual (Daubechies 1992, section 8.3.5)."""
    text = "p = [-1/20, 1/4, 3/5, 1/4, -1/20]\nq = [-3/280, -3/56, 73/280, 17/28, 73/280, -3/56, -3/280]"
    assert banks(text) == [("p+q", "certified", None)]


def test_names_keep_a_pair_together_despite_a_large_slip():
    text = "lo_a = [-1 0 18 -16 -36 144 348 144 -36 -16 18 0 -1]/512;\nlo_s = [-1 0 9 16 9 0 -1]/16;"
    assert [each[:2] for each in banks(text)] == [("lo_a+lo_s", "faulty")]


def test_four_nameless_filters_must_fit_together():
    bank = {name: printed("bior2.4", 14, role) for name, role in zip("abcd", exact("bior2.4"), strict=True)}
    assert banks(json.dumps(bank))[0][:2] == ("a+b+c+d", "certified")
    bank["d"] = [str(-float(tap)) for tap in bank["d"]]
    assert banks(json.dumps(bank))[0][:2] == ("a+b+c+d", "faulty")


def test_a_nearly_orthogonal_filter_is_not_paired_with_its_own_highpass():
    text = array("a", "bior1.3", "dec_lo") + array("b", "bior1.3", "rec_hi")
    assert [each[:2] for each in banks(text)] == [("a", "certified"), ("b", "certified")]


@pytest.mark.parametrize("spec", ["db2", "bior3.1", "rbio3.1"])
def test_four_filters_of_four_taps_are_not_four_bands(spec):
    for bank in (named(spec), list(named(spec).values())):
        assert [table.geometry for table in read_object(bank)] == [None]


def test_labels_join_lists_only_within_one_block():
    text = (
        f"void first_one() {{\n{array('h', 'db2')}}}\nvoid second_one() {{\n{array('g', 'db3', 'rec_hi')}}}\n"
    )
    assert banks(text) == [("first_one", "certified", "db2"), ("second_one", "certified", "db3")]


def test_one_variable_assigned_in_many_branches():
    text = "".join(
        f"if n == {n}\n" + lines("h({k}) = {tap};", printed(f"db{n}"), 1) + "end\n" for n in (2, 3, 4)
    )
    assert [spec for _, verdict, spec in banks(text) if verdict == "certified"] == ["db2", "db3", "db4"]


@pytest.mark.parametrize(
    "write",
    [
        lambda t: "\n".join(lines("{tap}", taps) for taps in t.values()),
        lambda t: "".join(f"{name}\n" + lines("{tap}", taps) for name, taps in t.items()),
        lambda t: "k,h\n" + "".join(lines("{k},{tap}", taps) for taps in t.values()),
        lambda t: "".join(f"{name[2:]} " + lines("{k} {tap}", taps) for name, taps in t.items()),
        lambda t: "".join(f"{name[2:]}" + lines(" & {k} & {tap} \\\\", taps) for name, taps in t.items()),
        lambda t: "".join(
            f"# name: {n}\n# type: matrix\n# rows: 1\n {' '.join(x)}\n\n\n" for n, x in t.items()
        ),
        lambda t: "double t[4][8] = {" + ",\n".join(f"{{{', '.join(x)}}}" for x in t.values()) + ", {0, 0}};",
        lambda t: "T t[] = {" + ",\n".join(f'{{"{n}", 1, {{{", ".join(x)}}}}}' for n, x in t.items()) + "};",
        lambda t: (
            "switch (n) {\n" + "".join(f'case "{n}": return [{", ".join(x)}];\n' for n, x in t.items()) + "}"
        ),
    ],
)
def test_several_filters_in_one_layout(write):
    text = write({spec: printed(spec) for spec in ("db2", "db3", "db4")})
    assert [each[1:] for each in banks(text)] == [("certified", f"db{n}") for n in (2, 3, 4)]


def test_other_numbers_are_listed_and_do_not_fail_the_run():
    window = ", ".join(f"{1 - (k / 20) ** 2:.6f}" for k in range(-19, 20))
    text = f"int sizes[] = {{2, 4, 6}};\ndouble window[] = {{{window}}};\ndouble alpha = -1.586134342;\n"
    certificate = certify(file(text + array("h", "db2")))
    assert certificate
    assert [(each.name, each.source.line) for each in certificate.skipped] == [
        ("sizes", 1),
        ("window", 2),
        ("1.586134342", 3),
    ]
    assert all(each.reason in certificate.render() for each in certificate.skipped)
    assert [each["damaged"] for each in certificate.to_dict()["skipped"]] == [False] * 3


@pytest.mark.parametrize("slip", [lambda x: x * 10, lambda x: -x, lambda x: x / 1000, lambda x: 0])
@pytest.mark.parametrize("scale", [1, 2**15])
def test_no_slip_turns_a_filter_into_other_numbers(slip, scale):
    for index in range(4):
        taps = [round(tap * scale, 0 if scale > 1 else 4) for tap in exact("db2")["rec_lo"]]
        taps[index] = slip(taps[index])
        assert not certify(file(array("a", "db3") + f"double b[] = {{{', '.join(map(str, taps))}}};"))


GOOD, BAD = printed("db2"), [*printed("db3")[:2], "0.45987750211B", *printed("db3")[3:]]


@pytest.mark.parametrize(
    "text",
    [
        f"a = [{', '.join(GOOD)}]\nb = [{', '.join(BAD)}]",
        f"a = [{', '.join(GOOD)}]\nb = [1e999999999, 0.5]",
        f"a = [{', '.join(GOOD)}]\nb = [{', '.join(GOOD * 1100)}]",
        f"a = [{', '.join(GOOD)}];\n  {', '.join(GOOD)}];",
        f'{{"a": [{", ".join(GOOD)}],\n"b": [{", ".join(BAD)}]}}',
        json.dumps({"a": GOOD, "b": BAD}).replace("], ", "],\n"),
        f"a,{','.join(GOOD)}\nb,{','.join(BAD)}",
        "a,b\n" + "\n".join(f"{x},{y}" for x, y in zip([*GOOD, "", ""], [BAD[2], *BAD[1:]], strict=True)),
    ],
    ids=range(8),
)
def test_one_bad_table_neither_hides_the_others_nor_passes(text):
    certificate = certify(file(text))
    assert [(each.name, each.verdict) for each in certificate.results] == [("a", "certified")]
    assert [(each.damaged, each.source.line) for each in certificate.skipped] == [(True, 2)]
    assert not certificate
    assert certificate.render().startswith("NOT PASSED")
    assert certify(file(text), table="a")


def test_a_file_without_a_table_fails_among_others():
    certificate = certify(file(" ".join(GOOD)), file("int main() { return 0; }"))
    assert (bool(certificate), len(certificate.results), len(certificate.skipped)) == (False, 1, 1)


def test_a_damaged_filter_takes_its_bank_with_it():
    text = f"first_lo = [{', '.join(GOOD)}]\nfirst_hi = [{', '.join(BAD)}]\n"
    with pytest.raises(InputError, match=r"table:2: '0\.45987750211B' is not a number"):
        certify(file(text))
    text += f"other = [{', '.join(GOOD)}]"
    assert [each.name for each in certify(file(text)).skipped] == ["first"]
    with pytest.raises(InputError, match="table:2: 'first' is skipped"):
        certify(file(text), table="first")
