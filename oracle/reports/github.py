"""Workflow commands, which GitHub Actions shows as annotations on the lines of a change."""

from ..base.terminal import printable
from ..model.results import Run
from .diagnostics import Diagnostic, diagnostics_for_ci
from .repository import summary, unread_files

_COMMANDS = {"error": "error", "warning": "warning", "note": "notice"}
_IN_A_MESSAGE = str.maketrans({"%": "%25", "\r": "%0D", "\n": "%0A"})
_IN_A_PROPERTY = _IN_A_MESSAGE | str.maketrans({":": "%3A", ",": "%2C"})


def as_annotations(run: Run) -> str:
    """One command for each diagnostic, and then the sum for the log."""
    # A runner also obeys a command that follows spaces, so no line starts with a path.
    unread = [f"wavecert: {line.strip()}".replace("##[", "## [") for line in unread_files(run.survey)]
    baseline = [] if run.baseline is None else [next(run.baseline.lines())]
    lines = [*map(_command, diagnostics_for_ci(run)), *unread, *summary(run), *baseline]
    return "".join(printable(line) + "\n" for line in lines)


def _command(diagnostic: Diagnostic) -> str:
    properties: dict[str, object] = {"file": diagnostic.path_in_its_repository.as_posix()}
    if region := diagnostic.region:
        properties |= {"line": region[0], "endLine": region[0], "col": region[1], "endColumn": region[2]}
    properties["title"] = f"wavecert ({diagnostic.rule})"
    listed = ",".join(f"{key}={str(value).translate(_IN_A_PROPERTY)}" for key, value in properties.items())
    return f"::{_COMMANDS[diagnostic.level]} {listed}::{diagnostic.message.translate(_IN_A_MESSAGE)}"
