"""The formats that hold a bank as a table: text, JSON, CSV and LaTeX."""

import json
from dataclasses import asdict, replace
from typing import Any

from ....reference.algebra.notation import Notation
from ....reference.errors import InputError
from .listing import Listing

LATEX = Notation(root=r"\sqrt{{{}}}", product="{}{}", group="{}", quotient=r"\frac{{{}}}{{{}}}")
MOST_SHOWN_ROWS = 128
MOST_SHOWN_COLUMNS = 16


def as_text(listing: Listing) -> str:
    lines = [listing.heading]
    for name, taps in listing.spelled(Notation()).items():
        entries = [(" ".join(map(str, index)), tap) for index, tap in listing.entries(name, taps)]
        width = max(len(index) for index, _ in entries)
        lines += ["", name]
        lines += [f"  {index:>{width}}  {'' if tap.startswith('-') else ' '}{tap}" for index, tap in entries]
    return "\n".join(lines) + "\n"


def as_document(listing: Listing) -> dict[str, Any]:
    return {
        "format": "wavecert-bank",
        "version": 1,
        "spec": listing.spec,
        **listing.stated,
        **asdict(listing.geometry),
        **({"sum": listing.sum} if listing.sum else {}),
        "digits": listing.digits,
        "filters": {
            name: {"offset": list(listing.frames[name].offset), "taps": listing.frames[name].nested(taps)}
            for name, taps in _numbers(listing, "JSON").items()
        },
    }


def as_json(listing: Listing) -> str:
    return json.dumps(as_document(listing), indent=2) + "\n"


def as_csv(listing: Listing) -> str:
    if not listing.is_classical:
        size = listing.geometry
        axes = [f"k{n + 1}" for n in range(size.dimension)] + ["row", "column"] * (size.multiplicity > 1)
        rows = [["filter", *axes, "tap"]]
        for name, taps in _numbers(listing, "CSV").items():
            rows += [[name, *map(str, index), tap] for index, tap in listing.entries(name, taps)]
        return "".join(",".join(row) + "\n" for row in rows)
    columns = ([name, *taps] for name, taps in _numbers(listing, "CSV").items())
    return "".join(",".join(row) + "\n" for row in zip(*columns, strict=True))


def as_latex(listing: Listing) -> str:
    """Two filters to a table, since four long numbers do not fit across a page."""
    if listing.is_complex:
        return _complex_latex(listing)
    filters = listing.spelled(LATEX, _latex_decimal)
    names = list(filters)
    lines = [f"% {listing.heading}"]
    if not listing.is_classical:
        for name, taps in filters.items():
            lines += ["", r"\begin{tabular}{rr}", rf"$k$ & \texttt{{{name}}} \\", r"\hline"]
            lines += [rf"${', '.join(map(str, k))}$ & ${tap}$ \\" for k, tap in listing.entries(name, taps)]
            lines.append(r"\end{tabular}")
        return "\n".join(lines) + "\n"
    for pair in zip(names[::2], names[1::2], strict=True):
        titles = " & ".join(r"\texttt{" + name.replace("_", r"\_") + "}" for name in pair)
        rows = enumerate(zip(*(filters[name] for name in pair), strict=True))
        lines += ["", r"\begin{tabular}{rrr}", rf"$k$ & {titles} \\", r"\hline"]
        lines += [rf"{k} & ${low}$ & ${high}$ \\" for k, (low, high) in rows]
        lines.append(r"\end{tabular}")
    return "\n".join(lines) + "\n"


def as_latex_array(listing: Listing) -> str | None:
    """For a notebook: one formula with a column for each filter. None if that would be no small table."""
    filters = listing.spelled(LATEX, _latex_decimal, ("{}i", "({})i"))
    columns = {name: dict(listing.entries(name, taps)) for name, taps in filters.items()}
    indices = sorted({index for column in columns.values() for index in column})
    if len(indices) > MOST_SHOWN_ROWS or len(columns) > MOST_SHOWN_COLUMNS:
        return None
    rows = [["k", *(r"\mathtt{" + name.replace("_", r"\_") + "}" for name in columns)]]
    rows += [[", ".join(map(str, k)), *(each.get(k, "") for each in columns.values())] for k in indices]
    body = r" \\ ".join(" & ".join(row) for row in rows)
    return rf"$\begin{{array}}{{{'r' * len(rows[0])}}} {body} \end{{array}}$"


def _complex_latex(listing: Listing) -> str:
    """A table for each filter, with a column for each part."""
    lines = [f"% {listing.heading}"]
    for name, parts in replace(listing, stated={}).spelled(LATEX, _latex_decimal).items():
        titles = " & ".join(r"\texttt{" + f"{name}_{x}".replace("_", r"\_") + "}" for x in ("re", "im"))
        lines += ["", r"\begin{tabular}{rrr}", rf"$k$ & {titles} \\", r"\hline"]
        lines += [rf"{k} & ${parts[2 * k]}$ & ${parts[2 * k + 1]}$ \\" for k in range(len(parts) // 2)]
        lines.append(r"\end{tabular}")
    return "\n".join(lines) + "\n"


def _latex_decimal(text: str) -> str:
    mantissa, _, exponent = text.partition("e")
    return rf"{mantissa} \times 10^{{{exponent}}}" if exponent else mantissa


def _numbers(listing: Listing, format: str) -> dict[str, list[str]]:
    """The taps as decimals or p/q, which is all that a data file may hold."""
    if listing.radicands:
        rescale = (
            "give --sum 2 or --sum 1"
            if listing.radicands == [2] and listing.is_classical
            else "choose another format"
        )
        raise InputError(
            f"{format} holds only decimals and fractions, and {listing.spec} has square roots: "
            f"{rescale}, or leave out --closed-form"
        )
    return listing.spelled(Notation())
