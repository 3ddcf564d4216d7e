"""Fills dataclasses from JSON, by their type hints."""

from collections.abc import Callable, Hashable
from dataclasses import MISSING, fields, is_dataclass
from functools import cache
from typing import Any, TypeVar, Union, cast, get_args, get_origin

from ._counts import Counts

_T = TypeVar("_T")
_Decoder = Callable[[Any], Any]


def decode(kind: type[_T], value: Any) -> _T:
    """Make a dataclass from a JSON object.

    A field that the object lacks is None, or empty if it is a list. A field named ``json`` gets the whole
    object. So does one of type Counts, since the counts stand among the other keys.
    """
    result: _T = _decoder(cast(Hashable, kind))(value)
    return result


@cache
def _decoder(kind: Any) -> _Decoder:
    if isinstance(kind, type) and is_dataclass(kind):
        readers = [_field_reader(f.name, f.type, f.default) for f in fields(kind)]
        return lambda value: None if value is None else kind(*[read(value) for read in readers])
    if get_origin(kind) is list:
        item = _decoder(get_args(kind)[0])
        return lambda values: [item(value) for value in values or []]
    if get_origin(kind) is Union:  # only Optional is used
        return _decoder(get_args(kind)[0])
    return lambda value: value


def _field_reader(name: str, kind: Any, default: Any) -> _Decoder:
    convert, absent = _decoder(kind), None if default is MISSING else default
    if name == "json" or name == "counts" and kind is Counts:
        return convert
    return lambda value: convert(value.get(name, absent))
