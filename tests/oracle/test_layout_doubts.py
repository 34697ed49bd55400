"""A reader's doubt about a layout lowers the verdict, and keeps `fix` away."""

from dataclasses import replace

import openpyxl
import pytest

from support.tables import only, printed
from support.writers import file
from wavecert.oracle import InputError, certify, fix
from wavecert.oracle.jobs.fixing.repairer import Reading, repaired
from wavecert.oracle.model.table import LayoutDoubt
from wavecert.oracle.readers.files import LoadedFile
from wavecert.oracle.readers.grid import read_grid
from wavecert.oracle.readers.lines import rows_of
from wavecert.oracle.readers.location import Location
from wavecert.oracle.readers.text import Text
from wavecert.oracle.verdicts.pipeline import result_of

DOUBT = LayoutDoubt("it may run either way", "one column", "Add a header")
RIGHT = printed("db2", 6)
WRONG = [*RIGHT[:2], "0.242144", RIGHT[3]]


def judged(taps, doubt):
    return result_of(only(taps).table.doubted(doubt), None)


def test_a_wrong_tap_is_quoted_with_the_reading_and_not_blamed():
    assert judged(WRONG, None).verdict == "faulty"
    result = judged(WRONG, DOUBT)
    assert (result.verdict, result.faults, result.match) == ("undecided", (), None)
    assert result.reason == (
        "its layout is in doubt: it may run either way. Read as one column "
        "(filter = 0.482963, 0.836516, 0.242144, -0.129410), it is near db2, but has 0.242144 for 0.224144. "
        "Add a header"
    )


@pytest.mark.parametrize(("may_pass", "verdict"), [(True, "certified"), (False, "undecided")])
def test_a_pass_confirms_only_a_reading_that_may_pass(may_pass, verdict):
    assert judged(RIGHT, replace(DOUBT, may_pass=may_pass)).verdict == verdict


def test_fix_leaves_the_table_of_a_doubted_row_and_mends_its_neighbour():
    def read(source):
        first, *rest = rows_of(Text(source.content.decode()), source.path)
        return Reading(read_grid([[replace(first, doubt=DOUBT)], rest], Location("t", source.path, None)), ())

    text = f"one {' '.join(WRONG)}\ntwo {' '.join(WRONG)}\n"
    done = repaired(LoadedFile("t.txt", text.encode()), read)
    assert done.text.original == f"one {' '.join(WRONG)}\ntwo {' '.join(RIGHT)}\n"
    assert "its layout is in doubt" in done.unrepaired[0].reason


def test_a_workbook_in_doubt_is_not_given_back_as_certain(tmp_path):
    book = openpyxl.Workbook()
    book.active.append([4, 0.482963, 0.836516, 0.242144, -0.129410])
    book.save(path := tmp_path / "table.xlsx")
    with pytest.raises(InputError, match="in doubt"):
        fix(path)


@pytest.mark.parametrize("cell", ["0.22,4144", "0,224144", ",0.224144", "0.224144,"])
@pytest.mark.parametrize("header", ["k,rec_lo,dec_lo\n", ""])
def test_fix_overwrites_no_cell_that_a_stray_comma_has_shifted(header, cell):
    rows = "".join(f"{k},{x},{y}\n" for k, (x, y) in enumerate(zip(RIGHT, RIGHT[::-1], strict=True)))
    text = header + rows.replace("2,0.224144", f"2,{cell}")
    certificate = certify(file(text))
    assert not certificate
    assert not (header and any(each.verdict == "faulty" for each in certificate.results))
    assert fix(file(text)).text == text


@pytest.mark.parametrize("middle", ["1/2", "1/3"])
def test_the_mask_of_zwart_and_powell_is_no_faulty_bank(middle):
    rim = [0, "1/4", "1/4", 0]
    mask = [rim, ["1/4", middle, "1/2", "1/4"], ["1/4", "1/2", "1/2", "1/4"], rim]
    result = only({"mask": mask})
    assert (result.verdict, "one mask in two variables" in result.reason) == ("undecided", True)


def test_a_stray_comma_shifts_no_tap_into_a_column_of_notes():
    rows = "".join(f"{k},{x},{y},\n" for k, (x, y) in enumerate(zip(RIGHT, RIGHT[::-1], strict=True)))
    text = "k,rec_lo,dec_lo,note\n" + rows.replace("2,0.224144", "2,0.22,4144")
    assert not certify(file(text))
    assert fix(file(text)).text == text
