"""A sample of the experiment in the benchmarks."""

from support.slips import experiment


def test_slips_are_located_and_never_certified():
    counts, missed = experiment(range(300))
    assert counts["certified", "any length"] == 0
    assert counts["planted", "all"] > 250
    assert counts["located", "all"] >= 0.99 * counts["planted", "all"], missed
