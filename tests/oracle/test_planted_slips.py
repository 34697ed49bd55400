"""A sample of the experiment in the benchmarks."""

import pytest

from support import slips_of_every_kind
from support.slips import experiment


def test_slips_are_located_and_never_certified():
    counts, missed = experiment(range(300))
    assert counts["certified", "any length"] == 0
    assert counts["planted", "all"] > 250
    assert counts["located", "all"] >= 0.99 * counts["planted", "all"], missed


@pytest.mark.parametrize("kind", slips_of_every_kind.KINDS)
def test_no_slip_of_any_kind_passes_without_a_warning(kind):
    counts, missed = slips_of_every_kind.experiment(kind, range(30))
    assert (counts.total(), missed) == (30, [])
    assert counts[True, "faulty"] + counts[False, "faulty"] >= 10
