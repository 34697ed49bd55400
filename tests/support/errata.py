"""The last part of docs/errata.md. To print it: python tests/support/errata.py"""

from wavecert.oracle import audit


def wrong_entries():
    return "\n".join(
        f"### {table.id}\n\n| Entry | Printed | Right | Slip |\n|---|---|---|---|\n"
        + "".join(f"| `{x.label}` | `{x.found}` | `{x.expected}` | {x.kind} |\n" for x in table.faults)
        for table in audit().results
        if table.faults
    )


if __name__ == "__main__":
    print(wrong_entries(), end="")
