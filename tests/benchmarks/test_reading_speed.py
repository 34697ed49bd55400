"""Ten times the tables, in one group with a tenth of them. The ratio of the times should be near 10."""

import json
import subprocess
import sys

import pytest

from support.tables import printed

SPECS = ("db4", "db10", "sym8", "coif3", "db20")
# Prints the processor's seconds and the megabytes that certify takes, beyond those of its imports.
METER = """
import re, sys, time
from wavecert.oracle import certify
peak = lambda: int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) / 1024
before, start = peak(), time.process_time()
results = certify(sys.argv[1]).results
print(sum(map(bool, results)), time.process_time() - start, peak() - before)
"""
WRITERS = {
    "c": lambda lists: "".join(f"double {name}[] = {{{', '.join(taps)}}};\n" for name, taps in lists.items()),
    "json": json.dumps,
    "csv": lambda lists: "".join(f"{name},{','.join(taps)}\n" for name, taps in lists.items()),
}


@pytest.mark.parametrize("count", [200, 2000])
@pytest.mark.parametrize("kind", WRITERS)
def test_many_tables(benchmark, tmp_path, kind, count):
    lists = {f"t{i}": printed(SPECS[i % len(SPECS)], 18 + i % 13) for i in range(count)}
    (tmp_path / "tables").write_text(WRITERS[kind](lists))
    benchmark.group = f"many tables in {kind}"
    command = [sys.executable, "-c", METER, tmp_path / "tables"]
    passed, seconds, megabytes = benchmark.pedantic(subprocess.check_output, [command]).split()
    benchmark.extra_info |= {"cpu_seconds": float(seconds), "megabytes": float(megabytes)}
    assert int(passed) == count
