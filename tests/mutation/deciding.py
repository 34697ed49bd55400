"""The code that can answer proved, certified or reproduced, and the tests that answer for it.

Names after a file limit it to those functions and constants. Left out is code that only proposes a bank, a
scale or a place, since the proposal is then measured; and code that only chooses among faults and words.
"""

from typing import NamedTuple


class Subject(NamedTuple):
    sources: list[str]
    tests: list[str]


def oracle_tests(*names):
    return [f"tests/oracle/test_{name}.py" for name in names]


DECIDING = [
    Subject(["properties/*.py"], ["tests/properties/test_*.py"]),
    Subject(
        [
            "oracle/kernel/**/*.py",
            "oracle/verdicts/assembly.py _decided",
            "reference/algebra/equations.py",
            "reference/algebra/lattice.py product _projector _orthonormalised _turned _dot",
        ],
        ["tests/kernel/test_*.py"],
    ),
    Subject(["oracle/recheck.py"], ["tests/verifier/test_*.py"]),
    Subject(
        ["reference/algebra/krawczyk.py largest enclose_root", "reference/two_channel.py witness"],
        ["tests/reference/test_krawczyk.py", "tests/reference/test_classical.py", "tests/kernel/test_*.py"],
    ),
    Subject(
        [
            "oracle/jobs/auditing/comparison.py wrong_entries _with_fine_zeros _exact_if_coarse _agrees",
            "oracle/jobs/auditing/scaling.py",
            "oracle/readers/printed_entries.py JUST_UNDER tolerance parse_entry",
            "oracle/model/audits.py verdict passed",
        ],
        oracle_tests("audit_comparison", "audit"),
    ),
]
