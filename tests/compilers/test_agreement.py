"""The evaluator gives what the compiler gives, bit for bit, or it refuses.

C, Fortran, Python and JavaScript are always tried. For all languages, and perhaps with other programs:

    WAVECERT_COMPILERS=all WAVECERT_SEED=1 pytest tests/compilers/test_agreement.py -rsP
"""

import os
import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import PurePath

import pytest
from compilers.generator import Generator
from compilers.targets import IN_CI, TARGETS

from support.programs import final_lists, without_grammars
from wavecert.oracle.readers.code.languages import by_extension

CHOSEN = TARGETS if os.environ.get("WAVECERT_COMPILERS") == "all" else IN_CI
SEED = int(os.environ.get("WAVECERT_SEED", "0"))


def printed_lists(target, program, folder):
    """The elements of each list, by its name, as the real program prints them."""
    (folder / target.file).write_text(program, encoding="utf-8")
    for command in target.commands:
        tool, *arguments = command.split()
        tool = sys.executable if tool == "python" else tool
        if not tool.startswith("./") and not shutil.which(tool):
            pytest.skip(f"{tool} is not installed")
        run = subprocess.run([tool, *arguments], cwd=folder, capture_output=True, text=True, timeout=300)
        assert run.returncode == 0, (run.stderr or run.stdout)[:1500]
    number = Fraction if target.prints_exactly else lambda text: Fraction(float(text))
    lines = [line.split() for line in run.stdout.splitlines() if line.startswith("h")]
    return {name: [number(each) for each in elements] for name, *elements in lines}


def share_read(generator, folder):
    """The share of the numbers that are not refused. Fails if one of them is wrong, or a list vanishes."""
    target, program = generator.target, generator.program()
    due = printed_lists(target, program, folder)
    suffix = PurePath(target.file).suffix
    found = final_lists(suffix, program)
    if by_extension(suffix, program).grammar:
        with without_grammars():
            assert final_lists(suffix, program) == found
    assert due.keys() == generator.cases.keys()
    read, wrong = 0, []
    for name, code in generator.cases.items():
        own = found.get(name, [])
        causes = [own] if isinstance(own, str) else [each for each in own if isinstance(each, str)]
        if causes:
            print(f"refused: {code}: {causes[0]}")
        if causes and (isinstance(own, str) or len(own) != len(due[name])):  # it may stand for several
            continue
        pairs = [(x, y) for x, y in zip(own, due[name], strict=False) if not isinstance(x, str)]
        read += len(pairs)
        if len(own) != len(due[name]) or any(x != y for x, y in pairs):
            differences = [(float(x), float(y)) for x, y in pairs if x != y]
            wrong.append(f"{code}\n    {len(own)} of {len(due[name])} numbers; read and due: {differences}")
    count = sum(map(len, due.values()))
    print(f"{target.file}: {count} numbers, {read / count:.1%} read, {len(wrong)} lists wrong")
    assert not wrong, "\n".join(sorted(wrong, key=len)[:5])
    return read / count


@pytest.mark.parametrize("language", CHOSEN)
def test_formulas_and_declarations(language, tmp_path):
    generator = Generator(TARGETS[language], SEED)
    generator.add_formulas(1000)
    assert share_read(generator, tmp_path) >= 0.9


@pytest.mark.parametrize("language", [name for name, target in CHOSEN.items() if target.steps])
def test_statements_that_change_a_list(language, tmp_path):
    generator = Generator(TARGETS[language], SEED)
    generator.add_sequences(120)
    # Many of the last steps are there to be refused.
    assert share_read(generator, tmp_path) >= 0.5
