"""How many lists under a neutral name a search judges: of random ones, and of lowpasses with a slip."""

import pytest

from support.repositories import in_c, lowpasses_with_a_slip, random_lists
from wavecert.oracle import tables
from wavecert.oracle.readers.repository.screen import may_hold_a_table

WRITERS = {"8 decimals": lambda tap: f"{tap:.8f}", "Q15": lambda tap: str(round(tap * 2**15))}


def is_judged(values, folder):
    if not may_hold_a_table(in_c(values), False):
        return False
    (folder / "a.c").write_text(in_c(values))
    return bool(len(tables(folder, discover=True)))


def test_random_lists(tmp_path):
    judged = sum(is_judged(each, tmp_path) for each in random_lists(300_000))
    print(f"\n{judged} of 300,000 random lists are judged")
    assert judged < 10


@pytest.mark.parametrize("form", WRITERS)
def test_lowpasses_with_a_slip(form, tmp_path):
    wrong = list(lowpasses_with_a_slip(WRITERS[form]))
    lost = [name for name, values in wrong if not is_judged(values, tmp_path)]
    print(f"\n{form}: {len(wrong) - len(lost)} of {len(wrong)} are judged; not {lost}")
    assert len(lost) < len(wrong) / 50
