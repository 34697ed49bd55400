"""What one file of vectors is made from."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from .inputs import Arguments, Input
from .subjects import DECIMATED, Scheme, Subject
from .tolerances import ErrorBound


@dataclass(frozen=True)
class VectorSet:
    """`op` is the operation of `conform`'s protocol whose request and reply have the keys of these cases.

    `reference` gives the reply, in balls or integers. With no `bound`, the reply must be exact.
    """

    op: str
    definition: Sequence[str]
    inputs: Callable[[Subject], Iterable[Input]]
    reference: Callable[[Subject, Arguments], dict[str, Any]]
    bound: Callable[[Subject, Arguments], ErrorBound] | None
    scheme: Scheme = DECIMATED
