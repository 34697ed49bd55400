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
            "reference/algebra/krawczyk.py lift values jacobian largest enclose_root",
            "reference/nearby.py values jacobian bank_near _linear_equations",
            "reference/two_channel.py witness",
        ],
        ["tests/reference/test_krawczyk.py", "tests/reference/test_nearby.py"],
    ),
    Subject(
        [
            "oracle/tolerance.py",
            "oracle/measure/taps.py",
            "oracle/measure/scales.py scales_of _tied",
            "oracle/measure/arrangement.py",
            "oracle/diagnose/verdict.py diagnose _of_wrong_taps",
            "oracle/identify/target.py rational_root has_tap scaled _times_root",
            "oracle/identify/existence.py valid_bank_within _fails_lawton _is_stretched _itself _stays_within",
            "oracle/examine/comparison.py compare",
            "oracle/examine/naming.py under_its_name _is_called",
            "oracle/examine/search.py",
            "oracle/examine/outside.py outside_the_catalogue as_valid",
            "oracle/examine/unproved.py unproved without_orthonormal_shifts",
            "oracle/results.py passed __bool__",
            "oracle/certificate.py verdict __bool__",
            "oracle/certification.py result_of",
        ],
        oracle_tests(
            *("tolerances", "existence", "arrangement", "faults", "claims", "names", "truncations"),
            *("outside_the_catalogue", "without_a_reference"),
        ),
    ),
    Subject(
        [
            "oracle/auditing/comparison.py wrong_entries _with_fine_zeros _exact_if_coarse _agrees",
            "oracle/auditing/scaling.py",
            "oracle/auditing/entries.py JUST_UNDER tolerance parse_entry",
            "oracle/auditing/report.py verdict passed",
        ],
        oracle_tests("audit_comparison", "audit"),
    ),
]
