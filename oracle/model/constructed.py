"""What the readers need to know of a result of `build`."""

from abc import ABC, abstractmethod
from typing import Any


class Constructed(ABC):
    """A bank that wavecert made, and that can be handed back to it as a source."""

    @abstractmethod
    def _as_table(self) -> dict[str, Any]:
        """The `wavecert-bank` document that `certify` reads."""
