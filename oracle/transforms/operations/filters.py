"""`filters`: the four filters, as the program holds them at run time."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ....reference.two_channel import ROLES
from .nesting import Message
from .operation import Signature


@dataclass(frozen=True, eq=False, kw_only=True)
class _Filters(Signature):
    def reply_of(self, result: Any) -> Message:
        bank = getattr(result, "filter_bank", result)
        return dict(bank) if isinstance(bank, Mapping) else super().reply_of(bank)


OPERATION = _Filters(name="filters", reply=tuple(ROLES))
