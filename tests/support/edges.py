"""A second route to the edge filters: the ten steps of Chyzak et al. (1999), section 4.5, in mpmath."""

from math import comb

import mpmath as mp

from wavecert.oracle import build


def lowpass(spec, digits):
    return build(spec, digits=digits, sum=2).mpf()["rec_lo"]


def cdv_matrix(n):
    return [[comb(n - 1 - label, n - 1 - k) for label in range(1 - n, n)] for k in range(n)]


def with_identity(corner, count):
    whole = mp.zeros(corner.rows + count, corner.cols + count)
    whole[: corner.rows, : corner.cols] = corner
    whole[corner.rows :, corner.cols :] = mp.eye(count)
    return whole


def filter_matrix(h):
    n = len(h) // 2
    taps = dict(enumerate(h, 1 - n))
    rows = [[taps.get(column - 2 * k, 0) for column in range(1 - n, 3 * n - 1)] for k in range(1 - n, n)]
    return mp.matrix(rows) / mp.sqrt(2)


def gram_by_series(h):
    size, refinement = len(h) - 1, filter_matrix(h)
    near, far = refinement[:, :size], refinement[:, size:]
    total = far * far.T
    for _ in range(10):  # 1024 terms
        total, near = total + near * total * near.T, near * near
    return total


def paper_steps(h, t):
    """H and G as lists of rows, for taps with the sum 2. Runs at the caller's precision."""
    n, t = len(h) // 2, mp.matrix(t)
    size, count = 2 * n - 1, t.rows
    lower = mp.cholesky(t * gram_by_series(h) * t.T)
    wide = with_identity(t, size)
    edge = lower**-1 * t * filter_matrix(h) * wide.T * (wide * wide.T) ** -1 * with_identity(lower, size)
    half = (mp.eye(count + size) - edge.T * edge)[count - n : count, :]
    upper = mp.matrix([[half[k, count + 2 * j] for j in range(n)] for k in range(n)]) ** -1
    for i in range(n):  # unpivoted LU
        for k in range(i + 1, n):
            upper[k, :] -= upper[i, :] * (upper[k, i] / upper[i, i])
    stag = upper * half
    return edge.tolist(), (mp.cholesky(stag * stag.T) ** -1 * stag).tolist()


def printed(spec, edge="left", kind="cdv", digits=12):
    """{"H": rows, "G": rows} as decimal strings, as someone else's program would print them."""
    with mp.workdps(80):
        h = lowpass(spec, 80)[:: 1 if edge == "left" else -1]
        n = len(h) // 2
        low, high = paper_steps(h, cdv_matrix(n) if kind == "cdv" else mp.eye(2 * n - 1))

        def text(rows):
            cut = [row[: 1 + max(j for j, x in enumerate(row) if abs(x) > 1e-40)] for row in rows]
            return [
                [mp.nstr(x, digits, strip_zeros=False) if abs(x) > 1e-40 else "0" for x in row] for row in cut
            ]

        return {"H": text(low), "G": text(high)}


def matrices(spec, digits=12):
    """The rows of each band, as `build` gives them."""
    found = {}
    for name, block in build(spec, digits=digits).to_dict()["filters"].items():
        found.setdefault(name.rstrip("0123456789"), []).append(block["taps"])
    return found
