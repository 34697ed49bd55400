"""Ten times the tables, in one group with a tenth of them. The ratio of the times should be near 10."""

import json

import pytest

from support.tables import printed

SPECS = ("db4", "db10", "sym8", "coif3", "db20")
WRITERS = {
    "c": lambda lists: "".join(f"double {name}[] = {{{', '.join(taps)}}};\n" for name, taps in lists.items()),
    "json": json.dumps,
    "csv": lambda lists: "".join(f"{name},{','.join(taps)}\n" for name, taps in lists.items()),
}


@pytest.mark.parametrize("count", [200, 2000])
@pytest.mark.parametrize("kind", WRITERS)
def test_many_tables(benchmark, process, tmp_path, kind, count):
    lists = {f"t{i}": printed(SPECS[i % len(SPECS)], 18 + i % 13) for i in range(count)}
    (tmp_path / "tables").write_text(WRITERS[kind](lists))
    benchmark.group = f"many tables in {kind}"
    assert f"{count} certified" in process("-m", "wavecert.oracle", "certify", tmp_path / "tables", rounds=1)
