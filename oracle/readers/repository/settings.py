"""What an owner can say of one table, in a comment or in a configuration."""

from dataclasses import dataclass

from ....reference.catalogue import require_digits, specs_called
from ....reference.errors import InputError
from ...model.table import Source

KEYS = ("ignore", "as", "digits")


@dataclass(frozen=True)
class Settings:
    """A field is None if nothing is said of it."""

    source: Source  # where they are written
    ignore: bool | None = None
    spec: str | None = None
    digits: int | None = None

    def __post_init__(self) -> None:
        if self.spec is not None:
            specs_called(self.spec)
        if self.digits is not None:
            require_digits(self.digits)

    def over(self, weaker: "Settings") -> "Settings":
        """These, and the weaker ones where these say nothing."""
        ignore = weaker.ignore if self.ignore is None else self.ignore
        return Settings(self.source, ignore, self.spec or weaker.spec, self.digits or weaker.digits)


def unknown_key(key: str, known: tuple[str, ...]) -> InputError:
    """The error for a key that is none of these, with the one that may be meant."""
    from difflib import get_close_matches

    near = get_close_matches(key.lower(), known, 1)
    advice = f"write {near[0]}" if near else f"the keys are {', '.join(known)}"
    return InputError(f"the key {key[:40]!r} is unknown: {advice}")
