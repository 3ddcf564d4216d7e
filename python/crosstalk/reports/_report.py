"""What the results of all commands share."""

from dataclasses import dataclass, field
from typing import Any, TypeVar

from .._errors import UsageError

_T = TypeVar("_T")


@dataclass(frozen=True)
class Report:
    """The result of a command."""

    warnings: list[str] = field(repr=False)
    #: All that the command prints with --json, also the fields that have no attribute.
    json: dict[str, Any] = field(repr=False)


def only(systems: list[_T]) -> _T:
    if len(systems) != 1:
        raise UsageError(f"the result has {len(systems)} systems; take one of them from .systems")
    return systems[0]
