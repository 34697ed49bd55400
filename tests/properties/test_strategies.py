"""Each strategy is held to its promise by a route that does not use the code that built the example."""

import struct
from decimal import Decimal

import numpy
import pytest
import pywt
from hypothesis import Phase, assume, find, given, settings, strategies as st

from support.tables import named, only
from wavecert import properties
from wavecert.properties import strategies as ws
from wavecert.reference import InputError

few = settings(max_examples=settings.default.max_examples // 5)
two_channel_banks = ws.orthogonal_banks() | ws.biorthogonal_banks() | ws.biorthogonal_banks(symmetric=True)


def decimals(text):
    return list(map(Decimal, text.split()))


@few
@given(st.integers(1, 4), st.integers(1, 2), st.data())
def test_paraunitary_matrices_are_unitary_on_the_torus(size, dimension, data):
    matrix = data.draw(ws.paraunitary_matrices(size, dimension=dimension))
    point = numpy.exp([0.7j, 2.1j][:dimension])
    values = numpy.array(
        [[sum(float(c) * (point**k).prod() for k, c in x.terms.items()) for x in row] for row in matrix.rows]
    )
    assert numpy.allclose(values @ values.conj().T, numpy.eye(size), rtol=0, atol=1e-13)


@pytest.mark.parametrize(
    ("dilation", "multiplicity", "dimension"),
    [(2, 1, 1), (3, 1, 1), (8, 1, 1), (2, 2, 1), (3, 2, 1), (2, 1, 2)],
)
@settings(max_examples=settings.default.max_examples // 15)
@given(data=st.data())
def test_paraunitary_banks(dilation, multiplicity, dimension, data):
    bank = data.draw(ws.paraunitary_banks(dilation, multiplicity=multiplicity, dimension=dimension))
    assert (bank.dilation, bank.multiplicity, bank.dimension) == (dilation, multiplicity, dimension)
    assert bank.witness is None
    for check in ("paraunitarity", "perfect_reconstruction", "normalisation", "approximation_order"):
        assert getattr(properties, check)(bank), check


@few
@given(ws.orthogonal_banks(5, 9))
def test_orthogonal_banks(bank):
    assert len(ws.Convention().write(bank)["rec_lo"]) in (6, 8)
    assert properties.paraunitarity(bank)
    assert properties.vanishing_moments(bank)


@few
@given(st.booleans(), st.data())
def test_biorthogonal_banks(symmetric, data):
    bank = data.draw(ws.biorthogonal_banks(symmetric=symmetric))
    assert properties.perfect_reconstruction(bank)
    assert properties.normalisation(bank)
    assert properties.vanishing_moments(bank, (1, 1))
    assert properties.symmetry(bank) or not symmetric


@few
@given(two_channel_banks | ws.paraunitary_banks(), ws.signals())
def test_pywavelets_inverts_with_any_bank(bank, signal):
    wavelet = pywt.Wavelet(filter_bank=list(ws.Convention().write(bank).values()))
    back = pywt.idwt(*pywt.dwt(signal, wavelet), wavelet)[: len(signal)]
    assert numpy.allclose(back, signal, rtol=0, atol=1e-10 * max(map(abs, signal)))


@pytest.mark.parametrize("spec", ["haar", "db7", "bior2.4", "rbio3.5"])
def test_the_default_convention_is_that_of_pywavelets(spec):
    assert ws.Convention().write(spec) == named(spec)


def test_a_convention_changes_what_it_names():
    written = ws.Convention(reversed=True, negated=True, sum="1", padding=(1, 2), digits=4).write("db2")
    assert written["rec_lo"] == decimals("0 0.09151 -0.1585 -0.5915 -0.3415 0 0")


@few
@given(ws.specs(20) | two_channel_banks, ws.conventions())
def test_no_convention_is_a_fault(bank, convention):
    assert only(convention.write(bank)).verdict == "certified"


@few
@given(ws.planted_faults())
def test_a_planted_fault_is_found(fault):
    result = only(fault.filters)
    assert not result.passed
    assume(len(fault.filters[fault.filter]) > 1)  # a filter of one tap is left undecided
    assert result.verdict == "faulty"
    assert fault.filter in {each.filter for each in result.faults}
    assert [name for name in fault.filters if fault.filters[name] != fault.original[name]] == [fault.filter]
    assert fault.filters[fault.filter][: fault.index] == fault.original[fault.filter][: fault.index]


@pytest.mark.parametrize(
    ("kind", "taps"),
    [
        ("sign", "0.129410 0.224144 0.836516 0.482963"),
        ("wrong-digit", "-0.159410 0.224144 0.836516 0.482963"),
        ("transposed-digits", "-0.192410 0.224144 0.836516 0.482963"),
        ("doubled-digit", "-0.122941 0.224144 0.836516 0.482963"),
        ("dropped-digit", "-0.194100 0.224144 0.836516 0.482963"),
        ("power-of-ten", "-0.0129410 0.224144 0.836516 0.482963"),
        ("swapped", "0.224144 -0.129410 0.836516 0.482963"),
        ("missing", "0.224144 0.836516 0.482963"),
    ],
)
def test_each_kind_of_fault(kind, taps):
    fault = find(ws.planted_faults(st.just("db2"), kinds=[kind], digits=6), lambda _: True)
    assert (fault.kind, fault.filters["dec_lo"]) == (kind, decimals(taps))


@few
@given(ws.signals(3, 300, multiple_of=2))
def test_signals_are_exact_in_single_precision(signal):
    assert len(signal) in range(4, 301, 2)
    assert [struct.unpack("f", struct.pack("f", x))[0] for x in signal] == signal


def test_examples_shrink_to_the_simplest():
    for banks in (ws.orthogonal_banks(), ws.biorthogonal_banks(), ws.paraunitary_banks(), ws.specs()):
        assert ws.Convention().write(find(banks, lambda _: True)) == named("haar")
    assert find(ws.conventions(), lambda _: True) == ws.Convention()
    assert find(ws.signals(), lambda x: len(x) % 2 and x[0] < x[-1]) == [0, 0, 1]


def test_examples_are_not_all_simple():
    def is_long_and_lopsided(bank):
        return bank.lowpass.box()[1][0] > 4 and not properties.symmetry(bank)

    for banks in (ws.orthogonal_banks(), ws.biorthogonal_banks(), ws.paraunitary_banks(multiplicity=2)):
        assert find(banks, is_long_and_lopsided, settings=settings(phases=[Phase.generate]))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ws.orthogonal_banks(5, 5), "no orthogonal bank has 5 taps"),
        (lambda: ws.paraunitary_banks(6, dimension=2), "from 2 to 32, not 36"),
        (lambda: ws.signals(5, 7, multiple_of=4), "no length from 5 to 7"),
        (lambda: ws.planted_faults(kinds=["typo"]), "give some of sign, wrong-digit"),
        (lambda: ws.Convention(sum="3"), "sum cannot be '3'"),
        (lambda: ws.Convention().write("cardinal:order=2"), "two-channel bank with both sides"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(InputError, match=message):
        call()
