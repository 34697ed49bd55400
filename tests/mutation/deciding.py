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
            "oracle/identify/existence.py valid_bank_within _fails_lawton _is_stretched _itself",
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
            *("tolerances", "verdict_rules", "channels", "existence", "arrangement", "faults", "claims"),
            *("names", "truncations", "outside_the_catalogue", "without_a_reference", "halves", "lookalikes"),
        ),
    ),
    Subject(
        [
            "oracle/prewavelets/examine.py _undecided _unrecognised _judged _positioned _bank_fault",
            "oracle/prewavelets/nearby.py exactly within _equations _moved_within _projected",
            "oracle/prewavelets/spaces.py _blurred full_count systems outcomes stays_complete _bank _given",
        ],
        oracle_tests("prewavelets", "prewavelet_sets"),
    ),
    Subject(
        [
            "oracle/multiwavelets/examine.py result_for _with_twin",
            "oracle/multiwavelets/judging.py judged _without_a_match with_faults bad_wavelets",
            "oracle/multiwavelets/arrangement.py",
            "oracle/multiwavelets/comparison.py",
            "oracle/multiwavelets/outcomes.py",
            "oracle/multiwavelets/existence.py exact_bank as_bank",
            "oracle/multiwavelets/search.py masks is_definite comparison _completed",
            "reference/algebra/quadratic.py values jacobian",
            "reference/extension/lattice.py orthonormality",
            "reference/extension/nearby.py orthonormal_bank sum_rules enclosed_solution",
        ],
        [
            "tests/reference/test_band_equations.py",
            *oracle_tests("multiwavelets", "m_band", "band_channels", "hermite_tables"),
        ],
    ),
    Subject(
        [
            "oracle/edges/judging.py result_for _meanings _unrecognised _misnamed _result",
            "oracle/edges/arrangement.py",
            "oracle/edges/measuring.py of judged _diagnosis",
            "oracle/edges/fitting.py fitted signed _sign_leader",
            "oracle/edges/listed.py",
        ],
        oracle_tests("edge_tables", "edge_storage", "edge_labels"),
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
