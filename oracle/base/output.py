"""Delivers a command's result without ever damaging a file."""

import os
import shutil
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from ...reference.errors import InputError
from .paths import cause_of


def refuse_to_overwrite(output: str | None, inputs: Iterable[str]) -> None:
    if output in (None, "-") or not os.path.exists(str(output)):
        return
    if any(os.path.exists(path) and os.path.samefile(path, str(output)) for path in inputs):
        raise InputError(f"--output {output} is also an input: give another path")


def deliver(content: str | bytes, output: str | None, option: str = "--output") -> None:
    """To standard output, or to a file that holds either its old content or all of the new."""
    try:
        if output is None or output == "-":
            _print(content)
            return
        data = content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
        if os.path.exists(output) and not os.path.isfile(output):  # a pipe or a device cannot be replaced
            Path(output).write_bytes(data)
        else:
            replace_file(Path(output).resolve(), data)
    except BrokenPipeError:
        # The reader has seen enough. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        raise InputError(
            f"cannot write {output or 'the result'}: {cause_of(error)}: give another {option}"
        ) from None


def _print(content: str | bytes) -> None:
    if isinstance(content, bytes):
        sys.stdout.buffer.write(content)
    else:
        encoding = sys.stdout.encoding or "utf-8"
        sys.stdout.write(content.encode(encoding, "backslashreplace").decode(encoding))
    sys.stdout.flush()


def replace_file(path: Path, data: bytes) -> None:
    """Writes it in one step: the new file is whole on the disk before it takes the place of the old one."""
    draft = path.with_name(f".wavecert-{os.getpid()}.tmp")
    try:
        old = path.stat() if path.exists() else None
        draft.touch(0o600 if old else 0o666)
        draft.write_bytes(data)
        with open(draft, "ab") as file:
            os.fsync(file.fileno())
        if old:
            with suppress(OSError, AttributeError):  # only root may give a file away, and not on Windows
                os.chown(draft, old.st_uid, old.st_gid)
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
