"""Tables in the layouts of well-known books and papers, with the numbers of `build`. They are model-labelled.

Each is a list of rows of cells, which `STYLES` write as people copy them.
"""

import csv
import io
import re
from dataclasses import dataclass
from decimal import Decimal, localcontext
from functools import cache
from itertools import zip_longest

from .tables import WIDE, exact

ROOT = Decimal(2).sqrt(WIDE)


class Tap(str):
    """A cell, or the end of one, that holds a number in which a slip may be planted."""


@dataclass(frozen=True)
class PaperTable:
    rows: list
    specs: list  # of the banks that it holds


def taps(spec, role="rec_lo", places=10, times=1, bare=False):
    values = list(exact(spec)[role])
    while not values[0]:
        del values[0]
    while not values[-1]:
        del values[-1]
    with localcontext(WIDE):
        texts = [f"{value * times:.{places}f}" for value in values]
    return [Tap(re.sub(r"^(-?)0\.", r"\1.", each) if bare else each) for each in texts]


def half(spec, role, places=10, times=1, bare=False):
    """From the centre outwards."""
    whole = taps(spec, role, places, times, bare)
    return whole[len(whole) // 2 :]


def halves(spec, **options):
    return [half(spec, "dec_lo", **options), half(spec, "rec_lo", **options)]


def columns(*lists, fill=""):
    return [list(row) for row in zip_longest(*lists, fillvalue=fill)]


def count(length, start=0):
    return [str(start + n) for n in range(length)]


def block(key, *lists, start=0):
    return columns([key], count(max(map(len, lists)), start), *lists)


def beside(*panels):
    widths = [max(map(len, each)) for each in panels]
    rows = zip_longest(*panels, fillvalue=[])
    return [
        [x for part, n in zip(row, widths, strict=True) for x in part + [""] * (n - len(part))]
        for row in rows
    ]


def odd(length, form="±{}"):
    return ["0", *(form.format(n, n) for n in range(1, length))]


def even(length, form="{},{}"):
    return [form.format(-n, n + 1) for n in range(length)]


def daubechies(orders, key="N = {}", family="db", **options):
    return [row for n in orders for row in block(key.format(n), taps(f"{family}{n}", **options))]


def coiflets(orders):
    lists = {k: taps(f"coif{k}", times=1 / ROOT, bare=True) for k in orders}
    return [row for k, own in lists.items() for row in block(f"K = {k}", own, start=-2 * k)]


def pair(spec, indices, keys=(), fill="", **options):
    lists = halves(spec, **options)[::-1]
    rows = columns(indices(max(map(len, lists))), *lists, fill=fill)
    return [[key, *row] for key, row in zip_longest(keys, rows, fillvalue="")] if keys else rows


def across(spec, labels, indices, fill="", **options):
    lists = halves(spec, **options)
    width = len(lists[0])
    return [
        ["n", *indices(width)],
        *([x, *y, *[fill] * (width - len(y))] for x, y in zip(labels, lists, strict=True)),
    ]


def centred(*lists, fill=""):
    longest = max(map(len, lists))
    padded = [[fill] * (n := (longest - len(x)) // 2) + x + [fill] * n for x in lists]
    return columns(count(longest, -((longest - 1) // 2)), *padded)


def villasenor(specs, step=1):
    rows = [["Filter", "", "Length", "Coefficients"]]
    for number, spec in enumerate(specs, 1):
        for first, label, role in ((str(number), "h0", "dec_lo"), ("", "g0", "rec_lo")):
            rows.append([first, label, str(len(taps(spec, role))), *half(spec, role, 6, bare=True)[::step]])
    return rows


def jpeg(side, low, high):
    lists = [half("bior4.4", f"{side}_lo", 12, low), half("bior4.4", f"{side}_hi", 12, high)]
    letter = "h" if side == "dec" else "g"
    return [
        [f"{'Analysis' if side == 'dec' else 'Synthesis'} Filter Coefficients"],
        ["i", f"Low-Pass Filter {letter}L(i)", f"High-Pass Filter {letter}H(i)"],
        *columns(odd(5), *lists),
    ]


def assigned(letter, values, form="{}[{}] = {}"):
    return [Tap(form.format(letter, n, each)) for n, each in enumerate(values)]


def db(*orders, **options):
    return [taps(f"db{n}", **options) for n in orders]


def specs(family, *orders):
    return [f"{family}{n}" for n in orders]


def comma(length):
    return odd(length, "{}, -{}")


@cache
def paper_tables():
    head, both = ["", "n", "h_n"], ["h_n", "h~_n"]
    long = daubechies([2, 3, 4, 5])
    tables = {
        "order on the first row": ([["Table 6.1"], head, *daubechies([2, 3, 4])], specs("db", 2, 3, 4)),
        "order closed up": ([["", "n", "hp[n]"], *daubechies([2, 3], "p={}")], specs("db", 2, 3)),
        "order without a header": (daubechies([3, 4], bare=True), specs("db", 3, 4)),
        "bare order": ([["N", "n", "h_n"], *daubechies([2, 3, 4], "{}")], specs("db", 2, 3, 4)),
        "bare order and two filters": (
            [["N", "n", "h_n", "g_n"]]
            + [x for n in (2, 3) for x in block(str(n), taps(f"db{n}"), taps(f"db{n}", "rec_hi"))],
            specs("db", 2, 3),
        ),
        "order above": (
            [x for n in (2, 3) for x in [[f"N = {n}"], *columns(count(2 * n), *db(n))]],
            specs("db", 2, 3),
        ),
        "order above a header": (
            [x for n in (2, 3) for x in [[f"M = {n}"], ["k", "h_k"], *columns(count(2 * n, 1), *db(n))]],
            specs("db", 2, 3),
        ),
        "order in a title": (
            [x for n in (2, 3) for x in [[f"Daubechies filter, N = {n}"], *columns(count(2 * n), *db(n))]],
            specs("db", 2, 3),
        ),
        "order above bare taps": (
            [x for n in (2, 3) for x in [[f"N = {n}"], *columns(*db(n))]],
            specs("db", 2, 3),
        ),
        "order beside bare taps": (
            [x for n in (2, 4) for x in columns([f"N = {n}"], *db(n))],
            specs("db", 2, 4),
        ),
        "bare order beside bare taps": (
            [["N", "h_n"], *(x for n in (2, 3) for x in columns([str(n)], *db(n)))],
            specs("db", 2, 3),
        ),
        "order before a row": ([[f"N = {n}", *db(n)[0]] for n in (2, 3, 4)], specs("db", 2, 3, 4)),
        "bare order before a row": ([[str(n), *db(n)[0]] for n in (2, 3, 4)], specs("db", 2, 3, 4)),
        "length before a row": (
            [["Length", "Coefficients"], *([str(2 * n), *db(n)[0]] for n in (2, 3))],
            specs("db", 2, 3),
        ),
        "two panels": (
            [head * 2, *beside(daubechies([2, 3, 4], bare=True), daubechies([5, 6], bare=True))],
            specs("db", 2, 3, 4, 5, 6),
        ),
        "two panels, the left one longer": (
            [
                ["", "n", "c_n"] * 2,
                *beside(*(daubechies(x, family="sym", times=ROOT) for x in ([4, 5], [6]))),
            ],
            specs("sym", 4, 5, 6),
        ),
        "a block that goes on in the next panel": (
            [head * 2, *beside(long[:14], long[14:])],
            specs("db", 2, 3, 4, 5),
        ),
        "a block that goes on on the next page": (
            [head, *long[:14], ["Table 6.1 (continued)"], head, *long[14:]],
            specs("db", 2, 3, 4, 5),
        ),
        "three panels under their orders": (
            [
                ["N = 2", "", "N = 3", "", "N = 4"],
                ["n", "h_n"] * 3,
                *beside(*(columns(count(2 * n), *db(n)) for n in (2, 3, 4))),
            ],
            specs("db", 2, 3, 4),
        ),
        "panels with orders on lines of their own": (
            beside(
                *(
                    [x for n in own for x in [[f"N = {n}"], *columns(count(2 * n), *db(n))]]
                    for own in ([2, 3], [5])
                )
            ),
            specs("db", 2, 3, 5),
        ),
        "coiflets in panels": (
            [["", "n", "h_n/√2"] * 2, *beside(coiflets([1, 2]), coiflets([3]))],
            specs("coif", 1, 2, 3),
        ),
        "orders over columns": (
            [["n", "N = 2", "N = 3", "N = 4"], *columns(count(8), *db(2, 3, 4))],
            specs("db", 2, 3, 4),
        ),
        "orders over columns without an index": (
            [["N = 2", "N = 3", "N = 4"], *columns(*db(2, 3, 4))],
            specs("db", 2, 3, 4),
        ),
        "orders over subscripted rows": (
            [
                ["n", *(f"N = {n}" for n in range(2, 7))],
                *columns([f"g[{n}]" for n in range(12)], *db(*range(2, 7))),
            ],
            specs("db", 2, 3, 4, 5, 6),
        ),
        "names over growing columns": (
            [["D4", "D6", "D8"], *columns(*db(2, 3, 4, times=ROOT))],
            specs("db", 2, 3, 4),
        ),
        "dashes in empty cells": (
            [["n", "N = 2", "N = 3"], *columns(count(6), *db(2, 3), fill="--")],
            specs("db", 2, 3),
        ),
        "two orders to a block": (
            [
                ["N, Ñ", "n", *both],
                *pair("bior4.4", comma, ["N = 4", "Ñ = 4"], "0", times=1 / ROOT, bare=True),
                *pair("bior6.8", comma, ["N = 6", "Ñ = 8"], "0", times=1 / ROOT, bare=True),
            ],
            ["bior4.4", "bior6.8"],
        ),
        "odd and even blocks": (
            [
                ["p, p~", "n", "h[n]", "h~[n]"],
                *pair("bior2.4", lambda n: odd(n, "{},-{}"), ["p = 2", "p~ = 4"]),
                *pair("bior3.7", even, ["p = 3", "p~ = 7"]),
            ],
            ["bior2.4", "bior3.7"],
        ),
        "orders after the index": (
            [
                ["n", "p, p~", "h[n]", "h~[n]"],
                *([x[1], x[0], *x[2:]] for x in pair("bior2.4", comma, ["", "p = 2", "p~ = 4"])),
            ],
            ["bior2.4"],
        ),
        "a pair of orders": (
            [["N, Ñ", "n", *both], *pair("bior2.2", odd, ["2,2"]), *pair("bior2.6", odd, ["2,6"])],
            ["bior2.2", "bior2.6"],
        ),
        "even pairs": ([["n", *both], *pair("bior1.5", even, fill="0")], ["bior1.5"]),
        "even pairs with a space": (
            [["n", *both], *pair("bior3.5", lambda n: even(n, "{}, {}"))],
            ["bior3.5"],
        ),
        "pairs with the centre last": ([["n", *both], *pair("bior4.4", odd)[::-1]], ["bior4.4"]),
        "pairs from both ends": (
            [["n", "h(n)"], *columns([f"{n},{11 - n}" for n in range(6)], half("bior3.5", "dec_lo")[::-1])],
            ["bior3.5"],
        ),
        "the modulus of the index": ([["|n|", *both], *pair("bior4.4", count)], ["bior4.4"]),
        "an antisymmetric highpass": (
            [
                ["n", "lowpass", "highpass"],
                *columns(even(4), *(half("bior3.3", x) for x in ("dec_lo", "dec_hi"))),
            ],
            ["bior3.3"],
        ),
        "Battle-Lemarie in panels": (
            [
                ["n", "h[n]"] * 2,
                *beside(
                    (rows := columns(comma(12), half("battle-lemarie3:taps=23", "rec_lo")))[:6], rows[6:]
                ),
            ],
            ["battle-lemarie3:taps=23"],
        ),
        "both sides of JPEG 2000": (
            [*jpeg("dec", 1 / ROOT, -ROOT), *jpeg("rec", ROOT, -1 / ROOT)],
            ["bior4.4"],
        ),
        "a factor before the label of a row": (
            across("bior4.4", ["2^{-1/2} h_n", "2^{-1/2} h~_n"], odd, "0", places=6, times=1 / ROOT),
            ["bior4.4"],
        ),
        "a root before the label of a row": (
            across("bior2.6", ["√2 h(n)", "√2 h~(n)"], odd, times=ROOT),
            ["bior2.6"],
        ),
        "even pairs across": (across("bior3.5", both, even), ["bior3.5"]),
        "a divisor in the label of a column": (
            [["n", "h_n/√2"], *columns(count(6), *db(3, times=1 / ROOT))],
            ["db3"],
        ),
        "an odd factor in the label of a column": (
            [["n", "3 h(n)", "3 g(n)"], *columns(count(6), *db(3, times=3), *db(3, role="rec_hi", times=3))],
            ["db3"],
        ),
        "integers under a factor": (
            [["n", "h \u00d7 32768"], *columns(count(8), *db(4, places=0, times=32768))],
            ["db4"],
        ),
        "integers after a factor": (
            [
                ["h \u00d7 256", *taps("bior2.4", "dec_lo", 0, 256 / ROOT)],
                ["h~ \u00d7 256", "64", "128", "64"],
            ],
            ["bior2.4"],
        ),
        "lengths and halves": (
            villasenor(["bior4.4", "bior3.5", "bior2.2"]),
            ["bior4.4", "bior3.5", "bior2.2"],
        ),
        "lengths and halves with the centre last": (
            villasenor(["bior6.8", "bior1.3"], -1),
            ["bior6.8", "bior1.3"],
        ),
        "headers of two words": (
            [
                ["n", "spline filter", "dual filter"],
                *centred(taps("bior2.4"), taps("bior2.4", "dec_lo"), fill="0."),
            ],
            ["bior2.4"],
        ),
        "headers of three words": (
            [
                ["k", "Analysis lowpass filter", "Synthesis lowpass filter"],
                *centred(taps("bior4.4", "dec_lo"), taps("bior4.4")),
            ],
            ["bior4.4"],
        ),
        "headers of two words without an index": (
            [["Low pass", "High pass"], *columns(*db(3), *db(3, role="rec_hi"))],
            ["db3"],
        ),
        "a pair and an orthogonal filter": (
            [
                ["n", "Spline filter", "Dual filter to spline", "Orthonormal coiflet filter"],
                *columns(
                    count(6, -2),
                    ["0.", *taps("bior2.2"), "0.", "0."],
                    [*taps("bior2.2", "dec_lo"), "0."],
                    taps("coif1"),
                ),
            ],
            ["bior2.2", "coif1"],
        ),
        "a solution a row": (
            [[f"h{n}" for n in range(8)], taps("db4"), taps("sym4"), taps("db4")[::-1]],
            ["db4", "sym4", "db4"],
        ),
        "a numbered solution a row": (
            [["No.", *(f"h({n})" for n in range(4))], ["1", *taps("db2")], ["2", *taps("db2")[::-1]]],
            ["db2", "db2"],
        ),
        "an order a row under subscripts": (
            [["N", *(f"c_{n}" for n in range(8))], *([str(n), *db(n)[0]] for n in (2, 3, 4))],
            specs("db", 2, 3, 4),
        ),
        "assignments side by side": (
            [["Name", "Taps", "Highpass", "Lowpass"]]
            + [
                row
                for n in (2, 3)
                for row in columns(
                    [f"db{n}"], [str(2 * n)], assigned("g", *db(n, role="rec_hi")), assigned("h", *db(n))
                )
            ],
            specs("db", 2, 3),
        ),
        "assignments of two wavelets": (
            columns(*(assigned("h", x, "{}({}) = {}") for x in db(3, 4))),
            specs("db", 3, 4),
        ),
        "assignments in two columns": (
            columns((own := assigned("h", *db(4), "{}_{} = {}"))[:4], own[4:]),
            ["db4"],
        ),
    }
    return {name: PaperTable(*each) for name, each in tables.items()}


def aligned(rows):
    sized = [row for row in rows if len(row) > 1] or rows
    widths = [max(map(len, column)) for column in zip_longest(*sized, fillvalue="")]
    return "".join("   ".join(map(str.rjust, row, widths)).rstrip() + "\n" for row in rows)


def collapsed(rows):
    """As a PDF viewer copies it: single spaces, typeset minus signs, and no empty cells."""
    return "".join(
        re.sub(r"-(?=[0-9.])", "\N{MINUS SIGN}", " ".join(filter(None, row))) + "\n" for row in rows
    )


def delimited(delimiter):
    def write(rows):
        text = io.StringIO()
        csv.writer(text, delimiter=delimiter, lineterminator="\n").writerows(rows)
        return text.getvalue()

    return write


def latex(rows):
    def cell(text):
        text = re.sub(r"(\w)~", r"\\tilde{\1}", text).replace("Ñ", r"\tilde N").replace("±", r"\pm ")
        text = text.replace("√2", r"\sqrt{2}").replace("\u00d7", r"\times")
        return text if re.search(r"[A-Za-z]{3} |^[A-Za-z]{3}", text) or text in ("", "--") else f"${text}$"

    body = "".join(" & ".join(map(cell, row)) + " \\\\\n" for row in rows)
    return f"\\begin{{tabular}}{{{'r' * max(map(len, rows))}}}\n\\hline\n{body}\\hline\n\\end{{tabular}}\n"


STYLES = {
    "aligned": aligned,
    "collapsed": collapsed,
    "tabs": delimited("\t"),
    "csv": delimited(","),
    "latex": latex,
}


def with_a_slip(rows, rank):
    """The rows with one wrong digit in the tap of this rank among the large ones, and that tap's digits."""
    large = re.compile(r"(?:\.(?!00)[0-9]{2}|^-?[0-9]{2})([0-9])[0-9]*$")
    places = [
        (i, j)
        for i, row in enumerate(rows)
        for j, x in enumerate(row)
        if isinstance(x, Tap) and large.search(x)
    ]
    i, j = places[rank % len(places)]
    at = large.search(cell := rows[i][j]).start(1)
    wrong = f"{cell[:at]}{(int(cell[at]) + 5) % 10}{cell[at + 1 :]}"
    changed = [[wrong if (i, j) == (a, b) else x for b, x in enumerate(row)] for a, row in enumerate(rows)]
    return changed, re.search("[0-9]+$", wrong)[0].rstrip("0")
