"""The names that the fields of a record give to the lists in them."""

from collections.abc import Iterator

from ...labels import CONTAINERS, Scope, role_of
from .values import Record, Value
from .variables import Birth


def fields_of(record: Record, birth: Birth, prefix: str = "") -> Iterator[tuple[str, Value, Birth]]:
    """The path of each field at any depth, its value, and its birth. A record is a scope of its own.

    A key that is only a side or a band, as in {"analysis": {"lo": ...}}, passes that on to the lists in it.
    """
    scope = birth.scope if prefix else Scope(record.claimed or birth.label, record.claimed)
    for key, value in record.fields:
        is_container = key.lower() in CONTAINERS and scope.name is not None
        label = f"{scope.name or ''}[{key}]" if key.isdecimal() else prefix + key
        own = Birth(birth.start, scope, birth.way, scope.name if is_container else label, is_container)
        yield key, value, own
        if isinstance(value, Record):
            role = role_of(key)
            is_role = role is not None and not role.stem and bool(role.band or role.side)
            for path, inner, its in fields_of(value, own, f"{label}." if is_role else ""):
                yield f"{key}.{path}", inner, its
