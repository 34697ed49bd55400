"""The classical families by a second route, in mpmath. Nothing here imports wavecert."""

import itertools

import mpmath as mp


def times(a, b):
    return [
        sum(a[i] * b[k - i] for i in range(len(a)) if 0 <= k - i < len(b)) for k in range(len(a) + len(b) - 1)
    ]


def halfband_roots(order):
    """The roots of Daubechies' polynomial in y = sin^2(w/2)."""
    if order == 1:
        return []
    coefficients = [mp.binomial(order - 1 + k, k) for k in reversed(range(order))]
    return mp.polyroots(coefficients, maxsteps=200 + 5 * order, extraprec=2 * order + 20)


def inside_roots(order):
    """One of each conjugate pair, by rising angle."""
    roots = [
        min((1 - 2 * y + s * mp.sqrt((1 - 2 * y) ** 2 - 1) for s in (1, -1)), key=abs)
        for y in halfband_roots(order)
    ]
    return sorted((z for z in roots if mp.im(z) > -mp.eps * 1e6), key=lambda z: abs(mp.arg(z)))


def from_roots(zeros_at_pi, roots):
    taps = [mp.binomial(zeros_at_pi, k) for k in range(zeros_at_pi + 1)]
    for z in roots:
        taps = times(
            taps, [1, -mp.re(z)] if abs(mp.im(z)) < mp.eps * 1e6 else [1, -2 * mp.re(z), abs(z) ** 2]
        )
    return [tap * mp.sqrt(2) / sum(taps) for tap in taps]


def daubechies(order, letters=""):
    roots = inside_roots(order)
    return from_roots(
        order, [1 / z if x == "o" else z for z, x in zip(roots, letters or "i" * len(roots), strict=True)]
    )


def symlet(order, points=200):
    """The factor whose phase is nearest to its chord, by the midpoint rule. It may come out reversed."""
    grid = [mp.pi * (i + 0.5) / points for i in range(points)]
    phases = [
        [
            float(
                sum(mp.arg(1 - w * mp.expj(-t)) for w in ([z] if abs(mp.im(z)) < 1e-20 else [z, mp.conj(z)]))
            )
            for t in grid
        ]
        for z in inside_roots(order)
    ]

    def departure(letters):
        signs = [1 if letter == "i" else -1 for letter in letters]
        return sum(
            sum(s * phase[i] for s, phase in zip(signs, phases, strict=True)) ** 2 for i in range(points)
        )

    return daubechies(order, min(itertools.product("io", repeat=len(phases)), key=departure))


def coiflet(guess):
    """Gauss-Newton on all the defining equations at once, from a table's doubles."""
    size, order = len(guess), len(guess) // 6
    shifted = [mp.mpf(k - 2 * order) / size for k in range(size)]

    def equations(*h):
        lags = [sum(h[k] * h[k + 2 * m] for k in range(size - 2 * m)) - (m == 0) for m in range(size // 2)]
        wavelet = [sum((-1) ** k * x**p * h[k] for k, x in enumerate(shifted)) for p in range(2 * order)]
        scaling = [sum(x**p * h[k] for k, x in enumerate(shifted)) for p in range(1, 2 * order)]
        return [*lags, *wavelet, *scaling, sum(h) - mp.sqrt(2)]

    return list(mp.findroot(equations, guess, tol=mp.eps * 1e10))


def spline_dual(order, dual_order):
    """The symmetric solution of the linear equations for a dual with so many zeros at pi."""
    spline = from_roots(order, [])
    fixed = times(spline, from_roots(dual_order, []))
    size = order + dual_order - 1
    rows = range(1, len(fixed) + size - 1, 2)
    matrix = mp.matrix([[fixed[n - j] if 0 <= n - j < len(fixed) else 0 for j in range(size)] for n in rows])
    free = mp.lu_solve(matrix, mp.matrix([int(n == size) for n in rows]))
    return times(from_roots(dual_order, []), list(free))


def split_pairs(total_order, zeros):
    """Every synthesis lowpass with so many zeros at pi and one real factor of the polynomial."""
    return [from_roots(zeros, [z, 1 / z]) for z in inside_roots(total_order)]
