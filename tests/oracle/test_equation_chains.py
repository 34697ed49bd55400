"""LaTeX's "tap = formula = decimal". The formulas are Daubechies' own, and the decimals PyWavelets'."""

import pytest

from support.tables import named, only
from support.writers import file
from wavecert.oracle import InputError, certify, fix

FORMULAS = [rf"\frac{{{top}\sqrt{{3}}}}{{4\sqrt{{2}}}}" for top in ("1+", "3+", "3-", "1-")]
DECIMALS = [f"{tap:.8f}" for tap in named("db2")["rec_lo"]]
# The text before, of each tap, between two taps, and after.
FORMS = {
    "align": (r"\begin{align}", "h_K &= F = D", " \\\\\n", r".\end{align}"),
    "many lines": ("\\begin{align*}\n", "c_K\n&=\nF\n=\nD", "\n\\\\\n", "\n\\end{align*}"),
    "continued rows": (
        r"\begin{align}",
        "h_{K} &= F \\nonumber \\\\\n &\\approx D",
        ",\\\\\n",
        r"\end{align}",
    ),
    "side by side": (r"\begin{align}", r"h_K &= F \approx D", " & ", r"\end{align}"),
    "eqnarray": (r"\begin{eqnarray}", r"h(K) & = & F \; \simeq \; D\ldots", " \\\\\n", r"\end{eqnarray}"),
    "decimal first": (r"\begin{gather}", r"\tilde{h}_K \approx D \approx F", r"\\", r"\end{gather}"),
    "superscripts": (r"\begin{align}", "h^{(2)}_K &= F = D", r"\\", r"\end{align}"),
    "one equation": (r"\begin{equation}\label{d4}", "h_K = F = D", r", \quad ", r"\end{equation}"),
    "words between": (r"\[", "h_K=F=D", r" \text{ and } ", r"\]"),
    "an equation each": ("", "\\begin{equation}\nh_K = F ≈ D,\n\\end{equation}", "\nand so\n", ""),
    "split": (r"\begin{equation}\begin{split}", "h_K &= F = D", r"\\", r"\end{split}\end{equation}"),
    "in a line": ("With $N = 2$ we get ", r"$h_K = F \approx D$", ", ", "."),
    "cells": (r"\begin{tabular}{rl} $k$ & $h_k$ \\", r"K & $F \approx D$", r" \\ ", r"\end{tabular}"),
    "beside conditions": (
        r"\begin{align} \sum_k h_k &= \sqrt{2} \\ h_0 h_2 + h_1 h_3 &= 0 \end{align} \begin{align}",
        "h_K &= F = D",
        r"\\",
        r"\\ g_0 &= h_3 \end{align}",
    ),
}


def written(form, formulas=FORMULAS, decimals=DECIMALS):
    before, tap, between, after = FORMS[form]
    pairs = enumerate(zip(formulas, decimals, strict=True))
    taps = [tap.replace("K", str(k)).replace("F", one).replace("D", other) for k, (one, other) in pairs]
    return before + between.join(taps) + after


def with_third(items, new):
    return [*items[:2], new, items[3]]


@pytest.mark.parametrize("form", FORMS)
def test_a_chain_is_one_tap(form):
    certificate = certify(file(written(form)))
    assert [(each.match.spec, each.max_error) for each in certificate.results] == [("db2", 0)]
    assert (bool(certificate), certificate.skipped) == (True, ())


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    "slip",
    [
        {"decimals": with_third(DECIMALS, "0.22414389")},
        {"decimals": with_third(DECIMALS, "-0.22414387")},
        {"formulas": with_third(FORMULAS, FORMULAS[1])},
        {"formulas": [each.replace(r"4\sqrt{2}", "4") for each in FORMULAS]},
    ],
    ids=["last digit", "sign", "formula", "scale"],
)
def test_members_that_disagree_are_refused(form, slip):
    with pytest.raises(InputError, match="are not equal"):
        certify(file(written(form, **slip)))


@pytest.mark.parametrize("member", ["0.224I4387", r"\cos(1)", r"\frac{3-\sqrt{3}{4}"])
def test_a_member_that_cannot_be_read_is_refused(member):
    with pytest.raises(InputError, match="not a number"):
        certify(file(written("align", formulas=with_third(FORMULAS, member))))


def test_decimals_may_be_cut_off():
    assert certify(file(written("align", decimals=["0.4829", "0.8365", "0.2241", "-0.1294"])))


def test_a_member_with_symbols_is_listed():
    certificate = certify(file(written("align", formulas=[rf"\frac{{a+{k}}}{{b}}" for k in range(4)])))
    assert (bool(certificate), len(certificate.skipped)) == (True, 4)


def test_fix_leaves_no_member_of_a_wrong_chain():
    text = written("align", with_third(FORMULAS, r"\frac{1}{4}"), with_third(DECIMALS, "0.25"))
    assert [fault.index for fault in only(file(text)).faults] == [(2,)]
    repair = fix(file(text))
    lines = zip(text.split("\n"), repair.text.split("\n"), strict=True)
    assert [new[:18] for old, new in lines if old != new] == ["h_2 &= 0.224143868"]
    assert repair


def test_a_chain_may_name_both_sides_of_a_symmetric_filter():
    text = r"\[ h_0 = \frac34 = 0.75, \quad h_1 = h_{-1} = \frac{1}{4}, \quad h_{2} = h_{-2} = -0.125 \]"
    (found,) = only(file(text)).table.filters
    assert (found.offset, [int(8 * tap.value) for tap in found.taps]) == (-2, [-1, 2, 6, 2, -1])


def test_decimals_beside_the_equations_are_not_dropped():
    assert not certify(file(written("align") + " But $0.48296, 0.83651, 0.92414, -0.12941$."))


def test_a_formula_in_a_comment_does_not_hide_the_code():
    assert only(file(f"# $h_0 = {FORMULAS[0]}$\nh = [{', '.join(DECIMALS)}]\n")).passed
