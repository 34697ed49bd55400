"""The names under which the catalogue holds a table's filters."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from functools import cache
from itertools import product

from ....reference.catalogue import FAMILIES, customary_specs, synonyms_of
from ....reference.classical.infinite.families import is_truncation, uncut
from ....reference.spec import Spec
from ...model.table import Table
from .matching import Fit

_USUAL_SIDES = ("dec", "dec", "rec", "rec")


def names_of(fit: Fit, table: Table, claimed: Spec | None) -> list[Spec]:
    """The specs that have these filters on the sides that their labels give, the best name first."""
    found = fit.target.spec
    assert found is not None
    if is_truncation(found):
        return [found, *([uncut(found)] if found.get("taps") else [])]
    keys = [found.family.identity(found)[overlay.pose.base] for overlay in fit.overlays]
    highs = [overlay.pose.modulated for overlay in fit.overlays]
    # rbio takes the same parameters as bior.
    exchanged = [
        family.spec(**dict(found.values))
        for family in FAMILIES.values()
        if family.parameters == found.family.parameters
    ]
    everything = dict.fromkeys([*([claimed] if claimed else []), *_customary()[keys[0]], *exchanged, found])
    specs = [spec for spec in everything if set(keys) <= set(spec.family.identity(spec))]

    def has_them(spec: Spec, sides: Sequence[str]) -> bool:
        # A highpass comes from the lowpass of the other side.
        own = spec.family.identity(spec)
        return all(
            key == own[(side == "dec") != high] for key, side, high in zip(keys, sides, highs, strict=True)
        )

    readings = list(_readings([each.side for each in table.filters], highs))
    names = [spec for spec in specs if any(has_them(spec, sides) for sides in readings)]
    is_usual = len(keys) == 4 and _USUAL_SIDES in readings
    hints = hinted_names(table.name)
    names.sort(
        key=lambda spec: (
            spec != claimed,
            is_usual and not has_them(spec, _USUAL_SIDES),
            str(spec) not in hints,
        )
    )
    names = names or specs
    # A name of a later family is only listed, so that a table keeps its match whatever its list is called.
    others = (each for each in synonyms_of(found) if each not in names)
    return [*names, *(spec for spec in others if set(keys) <= set(spec.family.identity(spec)))]


@cache
def _customary() -> defaultdict[Hashable, list[Spec]]:
    """The customary specs that have each lowpass."""
    specs = defaultdict[Hashable, list[Spec]](list)
    for spec in customary_specs():
        for key in set(spec.family.identity(spec)):
            specs[key].append(spec)
    return specs


def hinted_names(name: str) -> list[str]:
    """The words in the name of a file or a list that may be specs. They claim nothing."""
    return re.findall(r"[a-z]+(?:[0-9]+(?:\.[0-9](?![0-9]))?)?", re.sub(r"(?<=[0-9])_", ".", name.lower()))


def _readings(labels: Sequence[str | None], highs: Sequence[bool]) -> Iterator[tuple[str, ...]]:
    """The sides that the filters can be on. A lowpass and a highpass alone, without labels, share one."""
    is_one_side = sorted(highs) == [False, True] and not any(labels)
    for sides in product(*([label] if label else ["dec", "rec"] for label in labels)):
        if len(set(zip(sides, highs, strict=True))) == len(highs) and not (
            is_one_side and len(set(sides)) > 1
        ):
            yield sides
