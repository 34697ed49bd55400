"""Text and progress that are safe to show on a terminal."""

import sys
from collections.abc import Iterator, Sequence
from typing import TypeVar

T = TypeVar("T")


def printable(text: str) -> str:
    """Control characters become escapes, so that a name can neither add a line nor move the cursor."""
    if text.isprintable():
        return text
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)


def with_progress(items: Sequence[T], description: str) -> Iterator[T]:
    """The items, with a bar on standard error if that is a terminal and there are several."""
    if len(items) < 2 or not (sys.stderr and sys.stderr.isatty()):
        yield from items
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress

    columns = description, BarColumn(), MofNCompleteColumn()
    # No refresh thread: the work between two items holds the interpreter anyway.
    with Progress(*columns, console=Console(stderr=True), transient=True, auto_refresh=False) as bar:
        task = bar.add_task(description, total=len(items))
        for item in items:
            yield item
            bar.update(task, advance=1, refresh=True)
