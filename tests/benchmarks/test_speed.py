"""`build`, `certify` and `verify`, and their peers."""

import mpmath
import pytest

from support import peers
from support.tables import printed
from wavecert.oracle import build, certify
from wavecert.reference import catalogue
from wavecert.reference.classical import halfband

WAVECERT = "-m", "wavecert.oracle"


def forget_results():
    for cached in (catalogue._cached, halfband.roots, halfband._ball_polynomial):
        cached.cache_clear()


@pytest.mark.benchmark(group="db100 to 50 digits")
def test_db100_proved(benchmark):
    bank = benchmark.pedantic(build, ["db100"], {"digits": 50}, setup=forget_results, rounds=10)
    assert len(bank.decimals()["rec_lo"]) == 200


@pytest.mark.benchmark(group="db100 to 50 digits")
def test_db100_roots_by_mpmath(benchmark):
    with mpmath.workdps(50):
        assert len(benchmark.pedantic(peers.halfband_roots, [100])) == 99


@pytest.mark.benchmark(group="all of PyWavelets")
@pytest.mark.parametrize("form", ["text", "json"])
def test_pywavelets(process, form):
    assert "sym20" in process(*WAVECERT, "certify", "--library", "pywt", "--format", form)


@pytest.mark.benchmark(group="all of PyWavelets")
def test_one_core(process):
    assert "sym20" in process(*WAVECERT, "certify", "--library", "pywt", "--jobs", "1")


@pytest.mark.benchmark(group="all of PyWavelets")
def test_38_filters_by_mpmath(benchmark):
    with mpmath.workdps(50):
        filters = benchmark.pedantic(lambda: [peers.daubechies(order) for order in range(1, 39)], rounds=2)
    assert len(filters[-1]) == 76


@pytest.mark.benchmark(group="all of PyWavelets")
def test_verify_pywavelets(process, tmp_path):
    (tmp_path / "pywt.json").write_text(certify(library="pywt").render("json"))
    assert process(*WAVECERT, "verify", tmp_path / "pywt.json", rounds=3).startswith("VERIFIED")


@pytest.mark.benchmark(group="all of PyWavelets")
def test_conform_pywavelets(process):
    assert "in 9 modes: 954 conform\n" in process(*WAVECERT, "conform", "--library", "pywt", rounds=1)


@pytest.mark.benchmark(group="all of PyWavelets")
def test_conform_six_operations(process):
    ops = (x for op in ("dwt", "idwt", "wavedec", "waverec", "dwt2", "idwt2") for x in ("--op", op))
    assert "in 9 modes: 954 conform\n" in process(*WAVECERT, "conform", "--library", "pywt", *ops, rounds=1)


@pytest.mark.benchmark(group="one small file")
def test_certify_one_file(process, tmp_path):
    (tmp_path / "db4.txt").write_text("\n".join(printed("db4")))
    assert process(*WAVECERT, "certify", tmp_path / "db4.txt", rounds=20).startswith("CERTIFIED")


@pytest.mark.benchmark(group="one small file")
def test_certify_one_source_file(process, tmp_path):
    (tmp_path / "db4.c").write_text(f"const double h[8] = {{{', '.join(printed('db4'))}}};")
    assert process(*WAVECERT, "certify", tmp_path / "db4.c", rounds=20).startswith("CERTIFIED")


@pytest.mark.benchmark(group="one small file")
def test_import_pywt(process):
    assert process("-c", "import pywt; print(1)", rounds=20).startswith("1")
