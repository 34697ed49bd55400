"""The claims that come with a table: keys of a mapping, or attributes of a wavelet object."""

import re
from collections.abc import Mapping
from typing import Any

from ...reference.catalogue import known_spec
from ...reference.errors import InputError
from ..model.table import Claims
from .numbers import shown

CLAIM_KEYS = ("name", "orthogonal", "biorthogonal", "symmetric", "vanishing_moments", "scaling_moments")
_SPELLINGS = {key.replace("_", ""): key for key in CLAIM_KEYS}


def claim_key(key: Any) -> str | None:
    """The claim that a key states, in any letter case and with a space, a hyphen or nothing between words."""
    return _SPELLINGS.get(re.sub(r"[\s_-]", "", str(key).lower()))


def unboxed(value: Any) -> Any:
    """The value without a list or an array of length 1 around it. R writes every single value so."""
    is_box = isinstance(value, (list, tuple)) or getattr(value, "shape", None) == (1,)
    if not is_box or len(value) != 1:
        return value
    (content,) = value
    is_nested = isinstance(content, (list, tuple, Mapping)) or getattr(content, "ndim", 0) > 0
    return value if is_nested else content


def stated(value: Any) -> Any:
    """What stands under the key of a claim, as plain values. None for R's NULL, which is written as {}."""
    value = unboxed(value.tolist() if hasattr(value, "tolist") else value)
    if isinstance(value, (list, tuple)):
        return list(map(unboxed, value)) or None
    return None if isinstance(value, Mapping) and not value else value


def claims_of_mapping(mapping: Mapping[Any, Any]) -> Claims:
    """The claims among the keys of this mapping itself. An unusable value is an InputError."""
    given: dict[str, Any] = {}
    for key, value in mapping.items():
        if (claim := claim_key(key)) and (value := stated(value)) is not None:
            if claim != "name" and str(given.get(claim, value)) != str(value):
                raise InputError(f"{claim} is claimed twice, with different values: keep one")
            given[claim] = value
    name, moments = _name(given.get("name")), given.get("vanishing_moments", ())
    counts = moments if isinstance(moments, (list, tuple)) else [moments]
    if len(counts) > 2:
        raise InputError(
            "vanishing_moments has more than two entries: give one count, or one for each wavelet"
        )
    return Claims(
        name,
        _flag(given, "orthogonal"),
        _flag(given, "biorthogonal"),
        _flag(given, "symmetric"),
        tuple(_count("vanishing_moments", count) for count in counts),
        _count("scaling_moments", given["scaling_moments"]) if "scaling_moments" in given else None,
    )


def _name(value: Any) -> str | None:
    """A column of a data frame repeats the name for every tap."""
    names = {each for each in (value if isinstance(value, list) else [value]) if isinstance(each, str)}
    if len(names) > 1 and any(map(known_spec, names)):
        raise InputError(f"name has {len(names)} values: put each beside the filters of its bank")
    return names.pop() if len(names) == 1 else None


def dilation_of(mapping: Mapping[Any, Any]) -> int | None:
    """The dilation that the mapping states. None if it states none, or 2, which is assumed anyway."""
    given = next((stated(value) for key, value in mapping.items() if str(key).lower() == "dilation"), None)
    if given is None or (dilation := _count("dilation", given)) == 2:
        return None
    if not 2 < dilation < 100:
        raise InputError(f"the dilation must be a whole number from 2 to 99, not {dilation}")
    return dilation


def _flag(given: Mapping[str, Any], key: str) -> bool | None:
    if key not in given:
        return None
    word = str(given[key]).lower()
    if word not in ("true", "false", "1", "0", "1.0", "0.0"):
        raise InputError(f"{key} cannot be {shown(given[key])}: give true or false")
    return word in ("true", "1", "1.0")


def _count(key: str, value: Any) -> int:
    if not re.fullmatch(r"[0-9]{1,6}(\.0*)?", str(value)):
        raise InputError(f"{key} cannot be {shown(value)}: give a whole number")
    return int(float(value))


def claims_of_wavelet(wavelet: Any) -> Claims:
    """What PyWavelets' attributes mean.

    `vanishing_moments_phi` counts moments of the scaling function in an orthogonal family (2K - 1 for a
    coiflet). In bior and rbio it is a digit of the name, and so counts those of the second wavelet.
    The two are not exchanged for rbio, so neither is tied to a side.
    """
    name = getattr(wavelet, "name", None) or getattr(wavelet, "spec", None)
    psi, phi = (getattr(wavelet, f"vanishing_moments_{each}", None) for each in ("psi", "phi"))
    orthogonal = getattr(wavelet, "orthogonal", None)
    return Claims(
        name if isinstance(name, str) else None,
        orthogonal,
        getattr(wavelet, "biorthogonal", None),
        getattr(wavelet, "symmetry", None) == "symmetric" or None,
        tuple(count for count in ((psi,) if orthogonal else (psi, phi)) if count),
        phi if orthogonal and phi else None,
    )
