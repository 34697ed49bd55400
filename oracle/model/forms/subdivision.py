"""One list that holds an interpolating subdivision mask."""

from dataclasses import dataclass
from typing import Any

from ..table import Form

# All its taps; the midpoint weights, which are its odd taps; or those on one side of the midpoint.
WHOLE, WEIGHTS, HALF = STORAGES = "whole", "weights", "half"


@dataclass(frozen=True)
class Mask(Form):
    kind = "mask"
    title = "interpolating mask"

    storage: str = WHOLE

    def stated(self) -> dict[str, Any]:
        return {"storage": self.storage}

    def listed(self, taps: dict[int, Any]) -> dict[int, Any]:
        """What a list holds of a mask that is centred on 0. Weight j is tap 2j + 1."""
        if self.storage == WHOLE:
            return taps
        return {k // 2: x for k, x in taps.items() if k % 2 and (k > 0 or self.storage == WEIGHTS)}

    def unlisted(self, listed: dict[int, Any], one: Any) -> dict[int, Any]:
        """The mask of such a list."""
        if self.storage == WHOLE:
            return listed
        signs = (1, -1) if self.storage == HALF else (1,)
        return {sign * (2 * j + 1): x for j, x in listed.items() for sign in signs} | {0: one}
