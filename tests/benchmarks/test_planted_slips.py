"""The rates in the manual. Run with -s to see them."""

from support.slips import experiment

SLIPS = 20_000


def test_planted_slips():
    counts, missed = experiment(range(SLIPS))
    print(f"\n{'slips':<20}{'planted':>8}{'located':>9}{'named':>9}")
    for group in sorted(group for what, group in counts if what == "located"):
        planted = counts["planted", group]
        rates = (f"{counts[what, group] / planted:>9.2%}" for what in ("located", "named"))
        print(f"{group:<20}{planted:>8}{''.join(rates)}")
    print(f"certified: {counts['certified', 'any length']}; seeds missed: {missed}")
    assert counts["certified", "any length"] == 0
    assert counts["located", "all"] >= 0.99 * counts["planted", "all"]
