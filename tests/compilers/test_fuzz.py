"""Any text, in any language, gives tables or an InputError, and in time.

For a longer search: pytest tests/compilers/test_fuzz.py --hypothesis-profile thorough
"""

import re
import time
from pathlib import PurePath

import pytest
from compilers.targets import TARGETS
from hypothesis import given, settings, strategies as st

from support.programs import without_grammars
from support.sources import DECIMAL, FIXED_POINT, filled
from wavecert.oracle import InputError
from wavecert.oracle.readers.files import LoadedFile, read_file

TAPS = ["0.3326705530", "0.8068915093", "0.4598775021", "-0.1350110200", "-0.0854412739", "0.0352262919"]


def _programs():
    """Valid programs, or pieces of them, with their suffixes."""
    for name, template in (DECIMAL | FIXED_POINT).items():
        yield PurePath(name).suffix, filled(template, TAPS)
    for target in TARGETS.values():
        lines = [target.six, *target.steps, *target.last_steps, *target.declarations]
        for line in [*lines[1:], target.trap.replace("$0", ", ".join(target.traps.split("  ")))]:
            code = f"{target.six}\n{line}\n".replace("@", "h").replace("~", "g").replace("¶", "\n")
            code = re.sub(r"\$[*_L]", ", ".join(TAPS), re.sub(r"\$[ij]", "2", code))
            yield PurePath(target.file).suffix, filled(code.replace("$x", "$0"), TAPS)


def _words(code):
    return re.findall(r"[0-9][\w.]*|\w+|\s+|[-+*/<>=:.]{1,2}|.", code)


PROGRAMS = {}
for _suffix, _code in _programs():
    PROGRAMS.setdefault(_suffix, []).append(_words(_code))
PROGRAMS[".txt"] = [each[0] for each in PROGRAMS.values()]
ODD_WORDS = [*"()[]{}\"'`\\#$@,;:=-\n\0é√", "0", "-1", "1e400", "1e-400", "99999999999999999999", "0x", "/*"]


@st.composite
def texts(draw, suffix):
    """A soup of the language's words, or one of its programs with some words changed."""
    programs = PROGRAMS[suffix]
    known = sorted({word for each in programs for word in each})
    word = st.sampled_from(known) | st.sampled_from(ODD_WORDS)
    if draw(st.integers(0, 3)) == 3:
        return " ".join(draw(st.lists(word, max_size=30)))
    words = list(draw(st.sampled_from(programs)))
    for _ in range(draw(st.integers(1, 4))):
        place = draw(st.integers(0, len(words)))
        words[place : place + draw(st.integers(0, 3))] = draw(st.lists(word, max_size=2))
    return "".join(words)


def read(suffix, text):
    """The taps of each table, or none if the text is refused."""
    skipped = []
    try:
        tables = read_file(LoadedFile("table" + suffix, text.encode()), skipped=skipped)
    except InputError:
        return []
    # A full stack is reported as deep nesting, which a short text cannot have.
    assert len(text) > 1000 or not any("nested beyond" in each.reason for each in skipped)
    return [[tap.value for each in table.filters for tap in each.taps] for table in tables]


@pytest.mark.parametrize("suffix", PROGRAMS)
@settings(max_examples=settings().max_examples // 10)
@given(data=st.data())
def test_any_text_gives_tables_or_a_refusal(suffix, data):
    text = data.draw(texts(suffix))
    read(suffix, text)
    with without_grammars():
        read(suffix, text)


@pytest.mark.parametrize(
    ("suffix", "text"),
    [
        (".c", "".join(f"#define A{k + 1} A{k} + A{k}\n" for k in range(60)) + "double h[] = {A60, 0.1234};"),
        (".c", "#define F(x) (x, x)\ndouble h[] = {" + "F(" * 60 + "0.1234" + ")" * 60 + "};"),
        (".c", "#if A\n" * 3000 + "double h[] = {0.1234, 0.5678};"),
        (".c", "/* " * 20_000 + "\n#define A 1"),
        (".java", "class A { void f() { g({" + "a," * 20_000 + "; } }"),
        (".js", "x = " + '"\\' * 20_000),
        (".py", "x = 1 << 9999\n" + "x = x << 9999\n" * 300),
        (".f90", "data h /" + "9999*1.5," * 500 + "1/"),
        (".txt", "h = [\n" + "\n" * 30_000 + "1]"),
    ],
    ids=range(9),
)
def test_no_text_takes_long(suffix, text):
    start = time.process_time()
    read(suffix, text)
    assert time.process_time() - start < 5
