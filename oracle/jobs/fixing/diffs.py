"""Unified diffs of bytes, as `git apply` and `patch -p1` take them."""

import difflib
import io
import os
import re
from pathlib import PurePath

_NEEDS_QUOTES = re.compile(rb'[\x00-\x1f"\\\x7f]')


def unified_diff(path: PurePath, old: bytes, new: bytes) -> bytes:
    """Only a line feed ends a line, as for git, so every encoding and line end stays as it is."""
    before, after = (io.BytesIO(each).readlines() for each in (old, new))
    source, target = (_name(side + os.fsencode(path.as_posix())) for side in (b"a/", b"b/"))
    lines = difflib.diff_bytes(difflib.unified_diff, before, after, source, target)
    return b"".join(x if x.endswith(b"\n") else x + b"\n\\ No newline at end of file\n" for x in lines)


def _name(name: bytes) -> bytes:
    """As git writes it: in quotes if it has a control character, and before a tab if it has a space."""
    if _NEEDS_QUOTES.search(name):
        return b'"' + _NEEDS_QUOTES.sub(lambda found: b"\\%03o" % found[0][0], name) + b'"'
    return name + b"\t" * (b" " in name)
