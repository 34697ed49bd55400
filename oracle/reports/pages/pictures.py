"""The pictures of an examined table: its errors, taps, frequency response and zeros."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from flint import fmpq

from ....reference import two_channel
from ....reference.catalogue import bank_for, known_spec
from ...model.decimals import power_of_ten
from ...model.results import Result, Verdict
from ..plots.charts import MUTED, WRONG, Chart, Picture, colour
from ..plots.masks import FloatMask
from ..plots.views import response_chart
from ..plots.zeros import MOST_SIMPLE_ZEROS, Zeros, bits_for_zeros, zeros_chart, zeros_of
from .comparisons import errors_chart, exponent_for, values_chart
from .taps import ListedFilter, ListedTap

# Of right filters that hold the same numbers, the first in this order is drawn.
_PREFERRED = ("rec_lo", "dec_lo", "rec_hi", "dec_hi")
MOST_APART = 4
VISIBLE = fmpq(1, 300)  # of the largest tap


def tap_pictures(result: Result, filters: Sequence[ListedFilter], is_scalar: bool) -> Iterator[Picture]:
    """`is_scalar` says that these are masks of numbers in one variable, and so have zeros and a response."""
    distinct = _distinct(filters)
    are_lone_numbers = len(distinct) > 1 and all(len(each.rows) == 1 for each in distinct)
    if len(distinct) <= MOST_APART and not are_lone_numbers:
        for each in distinct:
            yield from _comparison(each.name, each.rows, is_flat=len(each.rows[0].index) == 1)
            yield from _zeros(result, each) if is_scalar else ()
    else:
        yield from _comparison("all filters", [row for each in distinct for row in each.rows], is_flat=False)
        yield from _zeros(result, distinct[0]) if is_scalar else ()
    if is_scalar:
        yield _response(filters, is_relative=filters[0].role not in _PREFERRED)


def _comparison(name: str, listed: Sequence[ListedTap], is_flat: bool) -> Iterator[Picture]:
    rows = {row.index[0] if is_flat else place: row for place, row in enumerate(listed)}
    taps = {place: row.tap for place, row in rows.items() if row.tap}
    label = "tap" if is_flat else "taps, as they are listed"
    errors = {place: tap.distance for place, tap in taps.items() if tap.distance > tap.radius}
    beyond = {place: errors.pop(place) for place, tap in taps.items() if tap.is_off and place in errors}
    if errors or beyond:
        tolerances = {place: tap.tolerance for place, tap in taps.items()}
        yield errors_chart(f"Errors of {name}", label, errors, beyond, tolerances)
    found = {place: row.value for place, row in rows.items()}
    yield values_chart(f"Taps of {name}", label, found, {place: taps[place].exact for place in beyond})


def _response(filters: Sequence[ListedFilter], is_relative: bool) -> Picture:
    """The exact response is drawn too where it differs visibly."""
    largest = max(abs(row.value) for each in filters for row in each.rows)
    exponent = exponent_for([largest])

    def chart(taps: Mapping[str, Iterable[fmpq]]) -> Chart:
        unit = power_of_ten(exponent)
        masks = {name: FloatMask.scalar([float(x / unit) for x in each]) for name, each in taps.items()}
        return response_chart(masks, is_relative or bool(exponent))

    given = chart({each.name: (row.value for row in each.rows) for each in filters})
    off = [x for x in filters if any(row.tap and row.tap.distance > VISIBLE * largest for row in x.rows)]
    exact = chart({each.name: (row.tap.exact for row in each.rows if row.tap) for each in off})
    dashes = [
        replace(each, label="exact" * (i == 0), mark="dashes", colour=MUTED)
        for i, each in enumerate(exact.series)
    ]
    return replace(given, series=[*given.series, *dashes])


def _zeros(result: Result, listed: ListedFilter) -> Iterator[Picture]:
    """Rounding alone scatters a multiple zero, so a certified match shows only its exact ones."""
    exact = _exact_zeros(result, listed)
    groups = [Zeros("exact", exact)] if exact else []
    is_right = exact and result.verdict is Verdict.CERTIFIED
    if not is_right and (given := zeros_of([row.value for row in listed.rows])):
        groups.append(Zeros("as given", given, "crosses", WRONG if exact else colour(0)))
    if groups:
        yield zeros_chart(f"Zeros of {listed.name}", groups)


def _distinct(filters: Sequence[ListedFilter]) -> list[ListedFilter]:
    """The filters of a two-channel bank repeat each other's numbers. Those with wrong taps come first."""
    if not all(each.role in _PREFERRED for each in filters):
        return list(filters)
    chosen: dict[frozenset[tuple[str, bool]], ListedFilter] = {}
    for each in sorted(filters, key=lambda each: -1 if each.wrong else _PREFERRED.index(str(each.role))):
        rows = (row for row in each.rows if row.value or row.is_wrong)
        chosen.setdefault(frozenset((row.found.lstrip("+-"), row.is_wrong) for row in rows), each)
    return list(chosen.values())


def _exact_zeros(result: Result, listed: ListedFilter) -> list[tuple[complex, int]] | None:
    """From the catalogue, since the taps that were compared have too few digits for a multiple zero."""
    spec = known_spec(result.match.spec if result.match else None)
    if not (result.match and spec and spec.family.is_classical) or len(listed.rows) > 2 * MOST_SIMPLE_ZEROS:
        return None
    convention = next(each for each in result.match.filters if each.filter == listed.name)
    bits = bits_for_zeros(len(listed.rows))
    bank = bank_for(spec, bits)
    taps = [bank.field.enclose(tap, bits) for tap in two_channel.named_filters(bank)[convention.role]]
    return zeros_of(taps[::-1] if convention.reversed else taps)
