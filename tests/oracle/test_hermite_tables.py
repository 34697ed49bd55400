"""The cubic Hermite bank, in the layouts that people hold it in."""

import numpy
import pytest

from wavecert.oracle import certify, fix

SPEC = "hermite:n=2,r=2"
P = numpy.array([[[4, 6], [-1, -1]], [[8, 0], [0, 4]], [[4, -6], [1, -1]]]) / 8
FIRST = numpy.array([[17, 89], [32, 572], [-98, 0], [32, -572], [17, -89]]) / 32
SECOND = numpy.array([[79, 411], [304, 3300], [0, 6438], [-304, 3300], [-79, 411]]) / 304
Q = numpy.stack([FIRST, SECOND], axis=1)


def result_of(source, spec):
    (result,) = certify(source, spec=spec).results
    return result


@pytest.mark.parametrize("spec", [SPEC, None])
@pytest.mark.parametrize("axes", [(0, 1, 2), (0, 2, 1)])
def test_a_slip_is_named_in_either_layout(spec, axes):
    def table(wavelets):
        return {"P": P.transpose(axes).tolist(), "Q": wavelets.transpose(axes).tolist()}

    result = result_of(table(Q), spec)
    assert (result.verdict, result.match.spec) == ("certified", SPEC)
    assert ("transposed" in result.reason) == (axes == (0, 2, 1))
    wrong = Q.copy()
    wrong[1, 0, 1] = 17.785
    (fault,) = result_of(table(wrong), spec).faults
    assert (fault.index, fault.expected) == (tuple((1, 0, 1)[n] for n in axes), "17.875")


def test_one_transposed_mask_is_no_convention():
    assert result_of({"P": P.tolist(), "Q": Q.transpose(0, 2, 1).tolist()}, SPEC).verdict == "faulty"


@pytest.mark.parametrize("rows", [FIRST, FIRST.T, numpy.column_stack([range(5), FIRST])])
def test_one_wavelet_as_papers_print_it(rows, tmp_path):
    path, text = tmp_path / "q.txt", "".join(" ".join(f"{x:g}" for x in row) + "\n" for row in rows)
    path.write_text(text)
    assert result_of(path, SPEC).verdict == "certified"
    path.write_text(text.replace("-17.875", "-17.785"))
    assert [fault.expected for fault in result_of(path, SPEC).faults] == ["-17.875"]
    assert numpy.array_equal(numpy.loadtxt(fix(path, spec=SPEC).text.splitlines()), rows)


def test_table_one_of_lawton_lee_and_shen_is_not_orthogonal():
    rows = [[-1.710338101, -22.68855657], [1, -20.97919376], [1.420676202, 0]]
    rows += [[a, -b] for a, b in rows[1::-1]]
    assert [fault.kind for fault in result_of(rows, SPEC).faults] == ["not-orthogonal"]
