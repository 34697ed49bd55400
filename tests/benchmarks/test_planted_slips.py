"""The rates in the manual. Run with -s to see them."""

from collections import Counter

import pytest

from support import slips, slips_of_every_kind

LOCATED = 10_000
SLIPS = {
    "two channels": 14_000,
    "two channels, outside the catalogue": 4_000,
    "M bands": 9_000,
    "matrix taps": 3_000,
    "prewavelets": 10_000,
    "prewavelets in several variables": 6_000,
    "edges": 4_000,
}
# In each of these, most tables have a match.
OTHER_KINDS = [
    "further orthogonal families",
    "ladders",
    "frames",
    "complex taps",
    "dual trees",
    "subdivision masks",
    "quincunx pairs",
]
OF_EACH_OTHER_KIND = 400


@pytest.mark.parametrize("kind", SLIPS)
def test_no_slip_passes_without_a_warning(kind):
    counts, missed = slips_of_every_kind.experiment(kind, range(SLIPS[kind]))
    for is_named in sorted({is_named for is_named, _ in counts}):
        own = {outcome: count for (named, outcome), count in sorted(counts.items()) if named == is_named}
        print(f"\n{kind}, {'named' if is_named else 'unnamed'}: {sum(own.values())} {own}")
    assert not missed


@pytest.mark.parametrize("kind", OTHER_KINDS)
def test_slips_of_the_other_kinds_never_pass_and_are_located(kind):
    counts, missed = slips_of_every_kind.experiment(kind, range(OF_EACH_OTHER_KIND))
    found, lost = slips_of_every_kind.located(kind, range(OF_EACH_OTHER_KIND))
    outcomes = Counter()
    for (_, outcome), count in counts.items():
        outcomes[outcome] += count
    print(f"\n{kind}: {dict(outcomes)}; located: {found} of {found + len(lost)}; seeds missed: {lost}")
    assert not missed
    assert found >= 0.95 * (found + len(lost))


def test_slips_in_the_catalogue_are_located():
    counts, missed = slips.experiment(range(LOCATED))
    print(f"\n{'slips':<20}{'planted':>8}{'located':>9}{'named':>9}")
    for group in sorted(group for what, group in counts if what == "located"):
        planted = counts["planted", group]
        rates = (f"{counts[what, group] / planted:>9.2%}" for what in ("located", "named"))
        print(f"{group:<20}{planted:>8}{''.join(rates)}")
    print(f"certified: {counts['certified', 'any length']}; seeds missed: {missed}")
    assert counts["certified", "any length"] == 0
    assert counts["located", "all"] >= 0.99 * counts["planted", "all"]
