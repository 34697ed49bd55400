"""Small honest certificates of every kind, and ways to forge them."""

import hashlib
import json
import tempfile
from decimal import Decimal
from fractions import Fraction
from functools import cache
from pathlib import Path

import numpy
import pywt

from support import edges, tables
from support.multiwavelets import (
    CL_G,
    CL_H,
    GHM_G,
    GHM_H,
    THREE_BAND,
    biorthogonal_bank,
    document,
    lattice_bank,
    printed,
    rotation,
)
from support.strangers import lattice, lifted
from support.tables import named
from wavecert.oracle import build, certify, recheck, verify


def squeezed(masks):
    return masks[..., 0, 0] if masks.shape[-1] == 1 else masks


def two_sides(synthesis, analysis, dilation, decimals=9):
    """A document with both sides. Masks that sum to sqrt(dilation) are printed to so many places."""
    masks = printed(squeezed(numpy.array([*synthesis, *analysis])), decimals)
    written = document(masks, dilation)
    names = [f"{side}_{f'hi{n}' if n else 'lo'}" for side in ("rec", "dec") for n in range(len(synthesis))]
    return written | {"filters": dict(zip(names, written["filters"].values(), strict=True))}


def two_levels(spec):
    """The four-band bank that two levels of a two-channel one make."""
    pair = pywt.Wavelet(spec).filter_bank[2:]
    return [numpy.convolve(first, numpy.kron(second, [1, 0])[:-1]) for first in pair for second in pair]


def built(spec, **options):
    return json.loads(build(spec, **options).render("json"))


def without_its_name(written):
    return {key: value for key, value in written.items() if key not in ("spec", "name")}


def mapped(written, change, *names):
    """The document with each tap of these filters, or of all, changed from its float."""
    for name in names or written["filters"]:
        each = written["filters"][name]
        each["taps"] = numpy.vectorize(lambda x: change(float(Fraction(x))))(each["taps"]).tolist()
    return written


def rounded(spec, decimals):
    return mapped(built(spec), f"{{:.{decimals}f}}".format)


def noisy(spec):
    return mapped(built(spec), lambda x: f"{x * (1 + 1e-7 * numpy.sin(99 * x)):.10f}")


def with_a_wrong_sign(written, name):
    taps = written["filters"][name]["taps"]
    while isinstance(taps[0], list):
        taps = taps[len(taps) // 2]
    index = max(range(len(taps)), key=lambda n: abs(Fraction(taps[n])))
    taps[index] = ("-" + taps[index]).removeprefix("--")
    return written


def keeping(written, *names):
    return written | {"filters": {name: written["filters"][name] for name in names}}


def moved(written, name, by):
    written["filters"][name]["offset"][0] += by
    return written


def mistyped(spec, index, by):
    taps = tables.printed(spec)
    return [*taps[:index], str(Decimal(taps[index]) + Decimal(by)), *taps[index + 1 :]]


def each_tap(spec, change, roles=tables.ROLES):
    return {role: [change(x) for x in named(spec)[role]] for role in roles}


def _mixed_wavelets():
    """The two wavelets of the hat at dilation 3, combined into two others."""
    filters = built("cardinal:order=2,dilation=3")["filters"]
    rows = numpy.zeros((2, 12))
    for row, name in zip(rows, ("q1", "q2"), strict=True):
        (start,), taps = filters[name]["offset"], filters[name]["taps"]
        row[start : start + len(taps)] = [float(Fraction(x)) for x in taps]
    masks = [["1/3", "2/3", "1", "2/3", "1/3"], *printed(rotation(0.4) @ rows, 9)]
    return document(masks, 3, spec="cardinal:order=2,dilation=3")


def transposed(written):
    for each in written["filters"].values():
        each["taps"] = numpy.swapaxes(each["taps"], -1, -2).tolist()
    return written


def in_singles(spec, name):
    """One filter in floats, among which its tiny taps have a tolerance of their own."""
    taps = [Fraction(x) for x in built(spec)["filters"][name]["taps"]]
    return {"name": spec, name: numpy.array(taps, dtype="float32")}


def _in_another_basis():
    """The two linear functions on a cell, as 1 and 1 - 3 x."""
    written, basis = without_its_name(built("bezier:degree=1")), numpy.array([[1, 1], [1, -2]])
    back = numpy.array([[2, 1], [1, -1]]) * Fraction(1, 3)
    for each in written["filters"].values():
        each["taps"] = (basis @ numpy.vectorize(Fraction)(each["taps"]) @ back).astype(str).tolist()
    return written


def _rounded_pair(predict, update):
    masks = lifted([Fraction(1, 3), predict], [Fraction(1, 7), update])
    return [[f"{float(x):.8f}" for x in mask] for mask in masks]


def _full_rows():
    """Without indices, and with a tap for every fine function."""
    written = built("interval-spline:order=2,cells=3")
    filters = written["filters"].items()
    return {"name": written["spec"]} | {
        k: (["0"] * x["offset"][0] + x["taps"] + ["0"] * 7)[:7] for k, x in filters
    }


def _matrix_pair():
    (low, high), mix = lattice_bank(2, 2, 1, 6), numpy.array([[1, 0.3], [0, 1]])
    return two_sides([low, mix @ high], [low, numpy.linalg.inv(mix).T @ high], 2)


def _edge_rows(spec, change, name="{}"):
    """Lists without indices, by their band."""
    rows = {key: [float(Fraction(x)) for x in each["taps"]] for key, each in built(spec)["filters"].items()}
    bands = {key[:-1]: [] for key in rows}
    for key, taps in rows.items():
        bands[key[:-1]].append([f"{x:.10f}" for x in change(key, taps)])
    return {name.format(band): own for band, own in bands.items()}


CDV, WHOLE = "interval:base=db2,edge=left", "interval:base=db2,length=12"
PAIR_EDGE = "interval:kind=biorthogonal,base=bior2.2,edge=left"
HAT3 = "cardinal:order=2,dilation=3"
# A string is the text of a file. All of these pass.
TWO_CHANNEL = {
    "haar": lambda: named("haar"),
    "db2": lambda: named("db2"),
    "db4": lambda: named("db4"),
    "coif1": lambda: tables.printed("coif1"),
    "coif2": lambda: tables.printed("coif2"),
    "bior2.2": lambda: named("bior2.2"),
    "bior3.1": lambda: {role: tables.printed("bior3.1", role=role) for role in ("dec_lo", "dec_hi")},
    "bior4.4": lambda: {role: tables.printed("bior4.4", role=role) for role in ("rec_lo", "dec_lo")},
    "bior5.5": lambda: {"dec_lo": tables.printed("bior5.5", role="dec_lo")},
    "haar's side": lambda: {"name": "bior1.5", "dec_hi": ["-0.7071", "0.7071"]},
    "single": lambda: numpy.array(named("db3")["rec_lo"], dtype="float32"),
    "single, with a tiny tap": lambda: numpy.array(named("coif2")["rec_lo"], dtype="float16"),
    "singles as text": lambda: [f"{numpy.float32(x):.9g}" for x in named("db3")["rec_lo"]],
    "fixed width": lambda: [f"{x:.12f}"[:12] for x in named("db3")["rec_lo"]],
    "uneven digits": lambda: [f"{x:.{19 + 3 * n}e}" for n, x in enumerate(tables.exact("db2")["rec_lo"])],
    "times 32767": lambda: each_tap("db2", lambda x: round(4 * 32767 * x)),
    "times 65535": lambda: each_tap("db2", lambda x: round(4 * 65535 * x)),
    "bior1.3": lambda: named("bior1.3"),
    "lifted, with one zero": lambda: _rounded_pair(Fraction(2, 3), Fraction(4, 7)),
    "lifted, with no zero": lambda: _rounded_pair(Fraction(5, 7), Fraction(4, 7)),
    "times a million": lambda: [round(x * 10**6) for x in named("db2")["rec_lo"]],
    "times three": lambda: [f"{3 * x:.9f}" for x in named("db2")["rec_lo"]],
    "two gains": lambda: {
        "rec_lo": named("db2")["rec_lo"],
        "rec_hi": [2 * x for x in named("db2")["rec_hi"]],
    },
    "correlated": lambda: {k: x[:: -1 if "dec" in k else 1] for k, x in named("db2").items()},
    "formulas": lambda: "h = [1+sqrt(3), 3+sqrt(3), 3-sqrt(3), 1-sqrt(3)]/(4*sqrt(2));",
    "one formula": lambda: "h = [(1+sqrt(3))/4, 1.1830127, (3-sqrt(3))/4, -0.1830127];",
    "a factor": lambda: "h = sqrt(2)*[0.34150635, 0.59150635, 0.15849365, -0.09150635];",
    "eighths": lambda: "h = [-1 2 6 2 -1]/8;",
    "declared floats": lambda: (
        "float h[] = {0.4829629131445f, 0.8365163037378f, 0.2241438680420f, -0.1294095225513f};"
    ),
    "lattice": lambda: lattice([0.3, 0.9, -0.4], 12),
    "no zero at pi": lambda: lattice([0.3, 0.9, -0.4], 9, lowpass=False),
    "rational lattice": lambda: ["3/5", "6/5", "2/5", "-1/5"],
    "lifted": lambda: lifted([Fraction(1, 3), Fraction(2, 3)], [Fraction(1, 5), Fraction(4, 5)]),
    "lifted, rounded": lambda: _rounded_pair(Fraction(2, 3), Fraction(6, 7)),
}
MULTIBAND = {
    "ghm": lambda: build("ghm", digits=12),
    "ghm, turned": lambda: printed(numpy.array([GHM_H, GHM_G]).swapaxes(-1, -2)[:, ::-1], 8),
    "ghm, other wavelets": lambda: printed(numpy.array([GHM_H, rotation(0.3) @ GHM_G]), 10),
    "ghm, times three": lambda: printed(3 * numpy.array([GHM_H]), 10),
    "cho-lai 1": lambda: build("cho-lai:order=1", digits=10),
    "cho-lai 2": lambda: build("cho-lai:order=2", digits=10),
    "cho-lai 3": lambda: build("cho-lai:order=3", digits=10),
    "chui-lian": lambda: printed(numpy.array([CL_H, CL_G]), 14),
    "three bands": lambda: document(printed(squeezed(lattice_bank(3, 1, 1, 1)), 9), 3, [-4] * 3),
    "two of three bands": lambda: document(printed(squeezed(lattice_bank(3, 1, 2, 2))[:2], 9), 3),
    "one of three bands": lambda: document(printed(squeezed(lattice_bank(3, 1, 2, 2))[:1], 9), 3, [2]),
    "matrix lattice": lambda: document(printed(lattice_bank(2, 2, 1, 3), 9), 2),
    "matrix lowpass": lambda: document(printed(lattice_bank(2, 2, 1, 3)[:1], 9), 2),
    "two sum rules": lambda: printed(THREE_BAND, 6),
    "three sum rules": lambda: document(printed(two_levels("db3")[:1], 9), 4, [3]),
    "two levels": lambda: printed(two_levels("db2"), 6),
    "whole numbers": lambda: document([[1, 1, 1], [1, 0, -1], [1, -2, 1]], 3),
    "given twice": lambda: two_sides(*[lattice_bank(3, 1, 1, 4)] * 2, 3),
    "pair": lambda: two_sides(*biorthogonal_bank(3, 1, 1, 5), 3),
    "part of a pair": lambda: two_sides(*(side[:2] for side in biorthogonal_bank(3, 1, 1, 0)), 3),
    "matrix pair": _matrix_pair,
}
PREWAVELETS = {
    "cardinal": lambda: build("cardinal:order=2"),
    "cardinal, dilation 3": lambda: build("cardinal:order=3,dilation=3"),
    "cardinal, sampled": lambda: build("cardinal:order=2,samples=2"),
    "cardinal, closed form": lambda: build("cardinal:order=2,dilation=4,wavelet=closed-form"),
    "cardinal, rounded": lambda: rounded("cardinal:order=3", 9),
    "cardinal, mixed": _mixed_wavelets,
    "cardinal, one wavelet": lambda: keeping(built(HAT3), "q1"),
    "bezier, transposed": lambda: transposed(built("bezier:degree=1")),
    "bezier, sampled": lambda: build("bezier:degree=1,samples=2"),
    "cardinal in singles": lambda: in_singles("cardinal:order=16", "p"),
    "a wavelet in singles": lambda: in_singles("cardinal:order=6", "q1"),
    "interval-spline, full rows": _full_rows,
    "cardinal, the lowpass": lambda: keeping(built(HAT3), "p"),
    "cardinal, rescaled": lambda: mapped(built("cardinal:order=2"), lambda x: f"{0.7 * x:.8f}", "q1"),
    "box": lambda: build("box:m1=1,m2=1,m3=1"),
    "box, dilation 3": lambda: build("box:m1=1,m2=1,dilation=3"),
    "trivariate": lambda: build("trivariate-box:m1=1,m2=1,m3=1,m4=1"),
    "bezier": lambda: build("bezier:degree=1"),
    "hermite": lambda: build("hermite:n=2,r=2"),
    "interval-spline": lambda: build("interval-spline:order=2,cells=3"),
    "own mask": lambda: without_its_name(built(HAT3)),
    "own matrix mask": _in_another_basis,
    "own mask in the plane": lambda: without_its_name(built("box:m1=1,m2=1")),
}
EDGES = {
    "cdv": lambda: build(CDV, digits=12),
    "cdv, by the paper's steps": lambda: {f"right_{x}": y for x, y in edges.printed("db3", "right").items()},
    "cdv, one row": lambda: keeping(built(CDV), "G1"),
    "cdv, one band": lambda: keeping(built(CDV), "H0", "H1"),
    "cdv, reversed": lambda: _edge_rows(CDV, lambda key, taps: taps[::-1], "left_{}"),
    "cdv, padded": lambda: _edge_rows(CDV, lambda key, taps: [*taps, 0, 0][:5], "left_{}"),
    "cdv, a function negated": lambda: _edge_rows(
        CDV, lambda key, taps: numpy.array([-taps[0], *taps[1:]]) * (-1 if key == "H0" else 1), "left_{}"
    ),
    "cdv, in singles": lambda: {
        f"left_{band}": [numpy.array(row, dtype="float32") for row in rows]
        for band, rows in edges.printed("db3").items()
    },
    "cdv, reversed and padded": lambda: _edge_rows(CDV, lambda key, taps: [*taps, 0, 0][4::-1], "left_{}"),
    "meyer": lambda: build("interval:kind=meyer,base=db2,edge=right", digits=12),
    "meyer, whole": lambda: build("interval:kind=meyer,base=db2,length=14", digits=12),
    "biorthogonal": lambda: build(PAIR_EDGE),
    "biorthogonal, even": lambda: build("interval:kind=biorthogonal,base=bior1.3,edge=right"),
    "biorthogonal, unfactored": lambda: build(f"{PAIR_EDGE},factorisation=identity"),
    "biorthogonal, cubic": lambda: build("interval:kind=biorthogonal,base=bior3.3,edge=left"),
    "biorthogonal, exchanged": lambda: build("interval:kind=biorthogonal,base=rbio1.3,edge=left"),
    "shortest interval": lambda: build("interval:base=db2,length=8", digits=12),
    "biorthogonal, whole": lambda: build("interval:kind=biorthogonal,base=bior2.2,length=17"),
    "nine-seven": lambda: build("interval:kind=biorthogonal,base=bior4.4,edge=right", digits=12),
    "whole interval": lambda: build(WHOLE, digits=12),
}
PROOFS = MULTIBAND | PREWAVELETS | EDGES
PASSES = TWO_CHANNEL | PROOFS
IMPRECISE = {
    "sym5": lambda: named("sym5"),
    "sym3": lambda: named("sym3")["rec_lo"],
    "singles in doubles": lambda: [float(numpy.float32(x)) for x in named("db2")["rec_lo"]],
    "noisy lattice": lambda: [f"{x}123" for x in printed(numpy.array(lattice([0.3, 0.9], 6), float), 6)],
    "noisy ghm": lambda: noisy("ghm"),
    "noisy cardinal": lambda: noisy("cardinal:order=3"),
    "noisy cdv": lambda: noisy(CDV),
}
UNDECIDED = {
    "coarse": lambda: ["0.48", "0.84", "0.22", "-0.13"],
    "three digits": lambda: ["0.483", "0.837", "0.224", "-0.129"],
    "coarse ghm": lambda: rounded("ghm", 2),
    "unnormalised matrix pair": lambda: two_sides(*biorthogonal_bank(2, 2, 1, 6), 2),
}
WRONG_TAPS = {
    "wrong ghm": lambda: with_a_wrong_sign(built("ghm", digits=12), "q1"),
    "wrong cardinal": lambda: with_a_wrong_sign(built("cardinal:order=3"), "q1"),
    "wrong box": lambda: with_a_wrong_sign(built("box:m1=1,m2=1,m3=1"), "q2"),
    "wrong hermite": lambda: with_a_wrong_sign(built("hermite:n=2,r=2"), "q1"),
    "wrong interval-spline": lambda: with_a_wrong_sign(built("interval-spline:order=2,cells=3"), "q1"),
    "wrong cdv": lambda: with_a_wrong_sign(built(CDV, digits=12), "G1"),
    "wrong dual edge": lambda: with_a_wrong_sign(built(PAIR_EDGE), "dual_G0"),
    "wrong interval": lambda: with_a_wrong_sign(built(WHOLE, digits=12), "H2"),
    "gross": lambda: mistyped("db4", 2, "0.1"),
}
FAULTY = WRONG_TAPS | {
    "typo": lambda: mistyped("db4", 2, "1e-7"),
    "one wrong filter": lambda: {"dec_lo": named("db4")["dec_lo"], "rec_lo": mistyped("db4", 2, "0.1")},
    "exchanged highpass": lambda: named("bior2.2") | {"dec_hi": named("bior2.2")["rec_hi"]},
    "wrong formula": lambda: "h = [(1+sqrt(3))/4, 1.183012701892, 0.316987398108, -0.183012701892];",
    "lost tap": lambda: tables.printed("db4")[:-1],
    "added tap": lambda: [*tables.printed("db4")[:3], *tables.printed("db4")[2:]],
    "misaligned": lambda: named("db2") | {"rec_hi": [0, 0, *named("db2")["rec_hi"]]},
    "negated": lambda: named("db2") | {"rec_hi": [-x for x in named("db2")["rec_hi"]]},
    "stranger": lambda: {"dec_lo": named("bior3.7")["dec_lo"], "dec_hi": named("bior3.1")["rec_hi"]},
    "arbitrary": lambda: [0.31415, 0.92653, 0.58979, 0.32384, 0.62643],
    "scaled": lambda: ["0.7017", "0.7017"],
    "inexact": lambda: ["-0.1250", "0.2500", "0.7501", "0.2500", "-0.1250"],
    "wrong lowpass": lambda: with_a_wrong_sign(built("cardinal:order=3"), "p"),
    "wrong wavelet of an exact lowpass": lambda: with_a_wrong_sign(built("cho-lai:order=1"), "q1"),
    "moved band": lambda: moved(MULTIBAND["three bands"](), "q1", 1),
    "negated band": lambda: mapped(MULTIBAND["pair"](), lambda x: f"{-x:.9f}", "dec_hi1"),
    "moved wavelet": lambda: moved(built("cardinal:order=2"), "q1", 1),
    "lost tap of a band": lambda: {"name": "cardinal:order=2", "q1": ["1", "-6", "10", "-6"]},
    "lost first tap of a row": lambda: _edge_rows(CDV, lambda key, taps: taps[key == "G1" :], "left_{}"),
    "wrong matrix of rows": lambda: _edge_rows(
        CDV, lambda key, taps: [*taps[:2], -taps[2], *taps[3:]] if key == "G1" else taps, "left_{}"
    ),
    "lost row": lambda: keeping(built(CDV), "H0", "H1", "G1"),
}
VERDICTS = {"certified": PASSES, "imprecise": IMPRECISE, "undecided": UNDECIDED, "faulty": FAULTY}
TABLES = PASSES | IMPRECISE | UNDECIDED | FAULTY | {"dmey": lambda: named("dmey")["rec_lo"]}


@cache
def _certificate(name, digits=None):
    table = TABLES[name]()
    if not isinstance(table, str):
        return json.dumps(certify(table, digits=digits).to_dict())
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "table").write_text(table)
        return json.dumps(certify(Path(folder, "table"), digits=digits).to_dict())


def honest(name, digits=None):
    """A copy of the certificate of one of these tables."""
    return json.loads(_certificate(name, digits))


def before_mutation(targets):
    """Makes all certificates once, if only the verifier is mutated."""
    for name in TABLES if targets == {Path(recheck.__file__).resolve()} else ():
        honest(name)


_SHORTHAND = {
    **{key: ("evidence", key) for key in ("filters", "witness", "refutations", "proof")},
    "placed": ("evidence", "proof", "placements"),
}


def edit(result, changes):
    """Each key is a path such as `filters.0.taps`, where * is every item. A function maps the old value."""
    for path, value in changes.items():
        head, *rest = (int(key) if key.lstrip("-").isdigit() else key for key in path.split("."))
        *steps, last = *_SHORTHAND.get(head, [head]), *rest
        owners = [result]
        for step in steps:
            owners = [x for owner in owners for x in (owner if step == "*" else [owner[step]])]
        for owner in owners:
            owner[last] = value(owner[last]) if callable(value) else json.loads(json.dumps(value))


def rechecked(certificate, *changes):
    """What is said of a result after changes by someone who keeps the bookkeeping right.

    The certificate may be the name of an honest one. A change is a function of the result, or is for `edit`.
    """
    forged = honest(certificate) if isinstance(certificate, str) else certificate
    (result,) = forged["results"]
    for change in changes:
        change(result) if callable(change) else edit(result, change)
    filters = json.dumps(result["evidence"]["filters"], sort_keys=True)
    result["evidence"]["sha256"] = hashlib.sha256(filters.encode()).hexdigest()
    forged["passed"] = result["passed"] = result["verdict"] == "certified" and not result["findings"]
    (answer,) = verify(forged).results
    return answer


def says(answer, words):
    """Whether the result is not confirmed, for a reason with these words; or, without words, is confirmed."""
    return words in answer.reason and (answer.status == "confirmed") == (not words)


def as_if(verdict):
    return {"verdict": verdict, "faults": [], "findings": []}


def claiming(name, status="proved", **details):
    return {f"properties.{name}": {"status": status, **details}}


AS_CERTIFIED = as_if("certified")
# Leaves the verdict as the only statement of a result.
BARE = {
    "properties": {},
    "max_error": "99999",
    "correct_digits": 0,
    "worst_tap": None,
    "evidence.refutations": {},
}
A_FAULT = {"verdict": "faulty", "faults": [{"filter": "p", "index": [], "kind": "alignment"}]}


def made_up(filters, **evidence):
    """A certificate that passes these lists of numbers, with no other statement."""
    plain = {"offset": [0], "factor_squared": "1", "float_format": None, "stands_alone": False}
    entries = [
        plain
        | {"name": f"f{n}", "shape": [len(each["taps"])]}
        | each
        | {"taps": list(map(str, each["taps"]))}
        for n, each in enumerate(filters)
    ]
    result = {"name": "made up", "match": None, "evidence": {"filters": entries, "witness": None, **evidence}}
    edit(result, BARE | AS_CERTIFIED)
    return {
        "format": "wavecert-certificate",
        "version": 1,
        "digits": None,
        "skipped": [],
        "results": [result],
    }


def words(values):
    return " ".join(map(str, values))


def row(taps, first=0, denominator=1, size=1):
    """The evidence of a row in one variable."""
    shape = [len(taps) // size, size]
    return {"first": [first, 0], "shape": shape, "denominator": str(denominator), "taps": words(taps)}


def placement(number, count, **more):
    """Of a list with so many exact numbers, on the exact row of the same number."""
    plain = {"row": None, "direction": 1, "shift": [0], "sign": 1, "scale_squared": "1", "transposed": False}
    return plain | {"filter": number, "first": number, "tolerances": words([0] * count)} | more
