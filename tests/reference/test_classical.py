import mpmath as mp
import pytest
import pywt

from support import peers
from wavecert import properties
from wavecert.reference import InputError, construct
from wavecert.reference.algebra.balls import bounds


@pytest.fixture(autouse=True)
def _precision():
    with mp.workdps(70):
        yield


def enclosures(spec, side=0, digits=45):
    """The ends of each tap's ball, scaled to the sum sqrt 2."""
    bank = construct(spec, digits)
    mask = bank.sides[side][0][0, 0]
    (first,), (last,) = mask.box()
    balls = [bank.field.enclose(tap, 4 * digits) for tap in mask.to_list(first, last)]
    return [[mp.mpf(int(end.p)) / int(end.q) / mp.sqrt(2) for end in bounds(ball)] for ball in balls]


def agrees(ends, taps):
    """Every ball is narrow, and holds the peer's tap up to the peer's own error."""
    return len(ends) == len(taps) and all(
        high - low <= abs(low) * 1e-44 and low - mp.mpf("1e-55") <= tap <= high + mp.mpf("1e-55")
        for (low, high), tap in zip(ends, taps, strict=True)
    )


@pytest.mark.parametrize("order", [*range(1, 13), 20, 27])
def test_daubechies(order):
    assert agrees(enclosures(f"db{order}"), peers.daubechies(order))


@pytest.mark.parametrize(("order", "letters"), [(2, "o"), (5, "io"), (6, "oio"), (9, "ioio")])
def test_other_spectral_factors(order, letters):
    assert agrees(enclosures(f"db{order}:roots={letters}"), peers.daubechies(order, letters))


@pytest.mark.parametrize("order", range(2, 15))
def test_symlets(order):
    ends, taps = enclosures(f"sym{order}"), peers.symlet(order)
    assert agrees(ends, taps) or agrees(ends, taps[::-1])


@pytest.mark.parametrize("order", [1, 2, 3])
def test_coiflets(order):
    with mp.workdps(100):
        taps = peers.coiflet(pywt.Wavelet(f"coif{order}").rec_lo)
    assert agrees(enclosures(f"coif{order}"), taps)


def test_the_second_coiflet_of_six_taps():
    r = mp.sqrt(15)
    taps = [tap / (16 * mp.sqrt(2)) for tap in (r - 3, 1 - r, 6 - 2 * r, 6 + 2 * r, 13 + r, 9 - r)]
    assert agrees(enclosures("coif1:solution=2"), taps)


@pytest.mark.parametrize(("order", "dual"), [(1, 3), (2, 2), (3, 9), (4, 4), (5, 7), (8, 2)])
def test_spline_pairs(order, dual):
    spec = f"{order}.{dual}:kind=spline"
    assert agrees(enclosures(f"bior{spec}"), peers.from_roots(order, []))
    assert agrees(enclosures(f"bior{spec}", 1), peers.spline_dual(order, dual))
    assert enclosures(f"rbio{spec}") == enclosures(f"bior{spec}", 1)


@pytest.mark.parametrize(("orders", "total", "zeros"), [("4.4", 4, 4), ("5.5", 5, 6), ("6.8", 7, 6)])
def test_split_pairs(orders, total, zeros):
    assert any(agrees(enclosures(f"bior{orders}"), taps) for taps in peers.split_pairs(total, zeros))
    assert properties.biorthogonality(construct(f"bior{orders}")).residual < 1e-48


@pytest.mark.parametrize("spec", ["db100", "sym30", "coif25", "bior21.31"])
def test_high_orders_obey_their_equations_to_all_digits(spec):
    bank = construct(spec, 60)
    for check in (properties.perfect_reconstruction, properties.normalisation, properties.vanishing_moments):
        assert check(bank)
        assert check(bank).residual < 1e-58


@pytest.mark.parametrize(
    ("spec", "cause"),
    [
        ("", "unknown spec"),
        ("daub4", "write db4 or db2"),
        ("nonesuch4", "unknown spec"),
        ("db", "write it as in db4"),
        ("db0", "from 1 to 500"),
        ("db501", "beyond the limit"),
        ("sym1", "beyond the limit"),
        ("coif41", "beyond the limit"),
        ("bior2.3", "both even or both odd"),
        ("db6:roots=io", "3 letters"),
        ("coif2:solution=2", "only coif1"),
        ("haar:order=2", "no parameters"),
    ],
)
def test_bad_specs(spec, cause):
    with pytest.raises(InputError, match=cause):
        construct(spec)
