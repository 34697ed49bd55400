"""Whatever stands for a bank, as that bank."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from math import sqrt
from typing import Any

from . import two_channel
from .algebra.balls import bits_for
from .algebra.coefficients import field_with_roots, lifted, root_in
from .algebra.fields import RATIONALS
from .algebra.laurent import Laurent
from .algebra.members import DEFAULT_BITS, as_lists, ball_of, in_one_field, number_of
from .algebra.radicals import Radical
from .bank import FilterBank, with_each_mask
from .errors import InputError
from .interval_bank import IntervalBank
from .spec import Composite, Construction, Spec

# PyWavelets' own tables are right to 10 places or more.
LIBRARY_TOLERANCE = 1e-10
USUAL_BITS = bits_for(50)


class Exported(ABC):
    """Numbers that were written out from a construction, which they still know."""

    @abstractmethod
    def _construction(self, bits: int) -> Construction:
        """The construction, exact or enclosed to at least so many bits."""

    @abstractmethod
    def _named_taps(self, bits: int | None) -> dict[str, list[Any]]:
        """Each filter in nested lists, in the scale that it was written in: exact, or else in balls.

        Without `bits`, balls are as accurate as the numbers were written.
        """

    @abstractmethod
    def _as_table(self) -> dict[str, Any]:
        """The numbers as they were written, in a `wavecert-bank` document."""


def spec_behind(value: Any) -> Spec | None:
    """The spec of a bank that the catalogue has built, of its result of `build`, or of PyWavelets' own."""
    if isinstance(value, Exported):
        value = value._construction(1)
    return _spec_of_wavelet(value) if hasattr(value, "filter_bank") else getattr(value, "_origin", None)


def spelling_of(bank: Any) -> str:
    """That of its `spec_behind`, where only a name will do. Any other value is an InputError."""
    if (spec := spec_behind(bank)) is None:
        raise InputError(f"a wavelet must be a name or a bank of the catalogue here, not {repr(bank)[:60]}")
    return str(spec)


def as_construction(value: Any, bits: int = USUAL_BITS) -> Construction:
    """What a spec, a result of `build` or a `pywt.Wavelet` stands for. A construction stands for itself."""
    if isinstance(value, FilterBank) and value.sharpen and bits > getattr(value.field, "bits", bits):
        return value.sharpen(bits)
    if isinstance(value, (FilterBank, IntervalBank, Composite)):
        return value
    if isinstance(value, str):
        from .catalogue import construction_of, parse_spec

        return construction_of(parse_spec(value), bits)
    if isinstance(value, Exported):
        return value._construction(bits)
    if hasattr(value, "filter_bank"):
        return _of_wavelet(value, bits)
    raise InputError(
        "a bank is a spec such as db4, a FilterBank, a result of build or a pywt.Wavelet, not a "
        f"{type(value).__name__}: use FilterBank.from_taps for lists, and FilterBank([...]) for masks in z"
    )


def as_bank(value: Any, bits: int = USUAL_BITS) -> FilterBank | IntervalBank:
    """Like `as_construction`, but a ladder is multiplied out, and several banks are an InputError."""
    built = as_construction(value, bits)
    return built._single_bank() if isinstance(built, Composite) else built


def as_filter_bank(value: Any, bits: int = USUAL_BITS) -> FilterBank:
    """Like `as_bank`, but a bank on an interval is an InputError."""
    bank = as_bank(value, bits)
    if not isinstance(bank, FilterBank):
        raise InputError("this bank lives on an interval, and a shift-invariant one is due")
    return bank


def in_each_scale(bank: FilterBank) -> Iterator[FilterBank]:
    """The bank, and then what it is if its taps were given with the sum sqrt(dilation^d), or with 1."""
    yield bank
    field = field_with_roots(bank.field, DEFAULT_BITS)

    def scaled(square: int) -> FilterBank:
        factor = root_in(field, RATIONALS, RATIONALS.element(square))
        return with_each_mask(bank, lambda mask: lifted(mask, field) * factor)

    yield from map(scaled, (bank.channels, bank.channels**2))


def _spec_of_wavelet(wavelet: Any) -> Spec | None:
    """The spec of one of PyWavelets' own wavelets, if it has that bank's taps. None for any other."""
    from .catalogue import bank_for, known_spec

    spec = known_spec(getattr(wavelet, "name", None)) if getattr(wavelet, "family_name", "") else None
    if spec is None or not spec.family.is_classical:
        return None
    exact, given = two_channel.named_filters(bank_for(spec, 128)).values(), _four_filters(wavelet)
    if list(map(len, exact)) != list(map(len, given)):
        return None
    pairs = (
        pair for ours, theirs in zip(exact, given, strict=True) for pair in zip(ours, theirs, strict=True)
    )
    is_near = all(abs(ball_of(x, 64) / sqrt(2) - ball_of(y, 64)) < LIBRARY_TOLERANCE for x, y in pairs)
    return spec if is_near else None


def _of_wavelet(wavelet: Any, bits: int) -> Construction:
    """A wavelet that is none of the catalogue's has its numbers taken exactly."""
    if spec := _spec_of_wavelet(wavelet):
        return as_construction(str(spec), bits)
    filters = _four_filters(wavelet)
    field, (root, *taps) = in_one_field([Radical(2).sqrt(), *(x for each in filters for x in each)])
    size = len(filters[0])
    named = {
        role: Laurent.from_list(field, taps[number * size : (number + 1) * size]) * root
        for number, role in enumerate(two_channel.ROLES)
    }
    return two_channel.from_named_filters(named, size)


def _four_filters(wavelet: Any) -> Sequence[Sequence[Any]]:
    filters = [as_lists(each) or [] for each in as_lists(wavelet.filter_bank) or []]
    if len(filters) != len(two_channel.ROLES) or len(set(map(len, filters))) != 1 or not filters[0]:
        raise InputError(
            f"filter_bank must hold the four lists {', '.join(two_channel.ROLES)}, of one length"
        )
    return [list(map(number_of, each)) for each in filters]
