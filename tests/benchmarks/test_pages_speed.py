"""The page of all of PyWavelets, beside the same charts as figures of matplotlib."""

import pytest

from wavecert.oracle import certify
from wavecert.oracle.jobs.fixing.repairer import corrected_taps
from wavecert.oracle.reports.pages.banks import bank_section
from wavecert.oracle.reports.plots.drawing import figure_of, saved

GROUP = "the page of all of PyWavelets"


@pytest.fixture(scope="module")
def certificate():
    return certify(library="pywt")


@pytest.mark.benchmark(group=GROUP)
def test_the_whole_page(benchmark, certificate):
    page = benchmark.pedantic(certificate.render, ["html"], rounds=3)
    benchmark.extra_info["megabytes"] = round(len(page) / 1e6, 2)
    assert len(page) < 5_000_000


@pytest.mark.benchmark(group=GROUP)
def test_its_charts_alone_by_matplotlib(benchmark, certificate):
    banks = [bank_section(each, None, corrected_taps) for each in certificate.results]
    drawn = benchmark.pedantic(lambda: [saved(figure_of("", each.pictures), "svg") for each in banks])
    benchmark.extra_info["megabytes"] = round(sum(map(len, drawn)) / 1e6, 2)
    assert len(drawn) == 106
