"""`vectors`, and the folder that it writes."""

import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from importlib import resources
from pathlib import Path
from typing import Any

from ...properties import perfect_reconstruction
from ...reference import two_channel
from ...reference.catalogue import bank_for, customary_specs, parse_spec
from ...reference.errors import InputError
from ...reference.spec import Spec
from ...reference.transform.boundary_rows import MODES_AND_BOUNDARY
from ...reference.transform.integer import LADDERS
from ...reference.transform.modes import require_mode
from ..base.output import deliver
from ..base.paths import cause_of
from ..base.picking import Names, picked, picked_wavelets
from ..base.terminal import with_progress
from ..transforms.testvectors import documents
from ..transforms.testvectors.documents import FORMAT, Document
from ..transforms.testvectors.sets import VECTOR_SETS
from ..transforms.testvectors.subjects import Filters, Selection
from .export import build

# Lengths of 0 and 2 modulo 4, whose phases differ in periodization, and padded pairs of odd and even length.
WAVELETS = ("haar", "db2", "db3", "db4", "coif2", "bior2.2", "bior3.3")
MAX_TAPS = 102


@dataclass(frozen=True, repr=False)
class Vectors:
    """`documents` maps "filters", "dwt" and so on to a `wavecert-vectors` document."""

    documents: Mapping[str, Document]

    def __repr__(self) -> str:
        return f"<Vectors {sum(each['count'] for each in self.documents.values())} cases>"


def vectors(
    output: str | os.PathLike[str] | None = None,
    *,
    wavelet: Any = None,
    mode: Names = None,
    progress: bool = False,
) -> Vectors:
    """Correctly rounded filters and transform cases. With `output`, they are written to that folder.

    The default is the filters of all customary names, and the transforms of seven wavelets and of the
    integer ladders, in all modes.

    >>> vectors(wavelet="haar", mode="zero").documents["dwt"]["cases"][1]["expected"]
    {'approx': ['-43.1335136523794'], 'detail': ['-2.1213203435596424']}
    """
    modes = [require_mode(each, MODES_AND_BOUNDARY) for each in picked("mode", mode, MODES_AND_BOUNDARY)]
    names = picked_wavelets(wavelet, (*WAVELETS, *LADDERS))
    banks = _banks(_usable(name) for name in names if name not in LADDERS)
    selection = Selection(banks, [name for name in names if name in LADDERS], modes)
    if output is not None:
        _refuse_strangers(output)
    customary = [spec for spec in customary_specs() if spec.family.is_classical]
    made = {"filters": documents.of_filters(_banks(customary) if wavelet is None else banks)}
    for name in with_progress(list(VECTOR_SETS), "Computing") if progress else VECTOR_SETS:
        made[name] = documents.of_set(name, selection)
    if output is not None:
        _write(Path(output), made)
    return Vectors(made)


def _usable(name: str) -> Spec:
    spec = parse_spec(name)
    bank = bank_for(spec, 0) if spec.family.is_classical else None
    if bank is None or two_channel.length(bank) > MAX_TAPS or not perfect_reconstruction(bank):
        raise InputError(
            f"no vectors for {spec}: give a finite, scalar two-channel bank of up to {MAX_TAPS} taps, "
            "or an integer ladder"
        )
    return spec


def _banks(specs: Iterable[Spec]) -> dict[str, Filters]:
    return {str(spec): build(str(spec)).filter_bank for spec in specs}


def _refuse_strangers(folder: str | os.PathLike[str]) -> None:
    """filters.json may well be the user's own table."""
    if os.fspath(folder) in ("", "-"):
        raise InputError("--output must be a folder, since the vectors are several files")
    for path in (Path(folder, f"{name}.json") for name in ("filters", *VECTOR_SETS, "schema")):
        try:
            document = json.loads(path.read_bytes())
        except (FileNotFoundError, NotADirectoryError):
            continue
        except (OSError, ValueError, RecursionError):
            document = None
        if not isinstance(document, dict) or FORMAT not in (document.get("format"), document.get("title")):
            raise InputError(f"{path} is there and holds no vectors: give another --output, or remove it")


def _write(folder: Path, made: Mapping[str, Document]) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"cannot make the folder {folder}: {cause_of(error)}: give another --output"
        ) from None
    schema = resources.files("wavecert.oracle") / f"schemas/{FORMAT}.json"
    deliver(schema.read_bytes(), str(folder / "schema.json"))
    for name, document in made.items():
        deliver(_as_json(document), str(folder / f"{name}.json"))


def _as_json(document: Document) -> str:
    """One case a line, for small diffs and simple readers."""

    def block(value: object) -> str:
        if isinstance(value, dict):
            ends, items = "{}", [f"{json.dumps(key)}: {json.dumps(item)}" for key, item in value.items()]
        elif isinstance(value, list):
            ends, items = "[]", list(map(json.dumps, value))
        else:
            return json.dumps(value)
        return ends[0] + ",".join(f"\n    {item}" for item in items) + f"\n  {ends[1]}"

    return "{" + ",".join(f'\n  "{key}": {block(value)}' for key, value in document.items()) + "\n}\n"
