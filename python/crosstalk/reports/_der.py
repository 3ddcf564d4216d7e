"""The result of ``der``."""

from dataclasses import dataclass, field
from typing import Any, Optional

from .. import _html
from .._counts import Times
from ._report import Report, only


@dataclass(frozen=True)
class _Rates:
    """Fractions of the reference's speech, or None if it has none."""

    der: Optional[float]
    miss: Optional[float]
    false_alarm: Optional[float]
    confusion: Optional[float]
    jer: Optional[float]
    seconds: Times = field(repr=False)


@dataclass(frozen=True)
class DiarizedRecording(_Rates):
    """The rates of one channel. The mapping gives the system's speaker for each reference speaker."""

    recording: str
    channel: str
    mapping: dict[str, str]


@dataclass(frozen=True)
class DiarizedSystem(_Rates):
    """The rates of one hypothesis."""

    name: str
    by_recording: list[DiarizedRecording] = field(repr=False)


@dataclass(frozen=True)
class Diarization(Report):
    """The result of ``der``."""

    systems: list[DiarizedSystem]
    settings: dict[str, Any] = field(repr=False)

    @property
    def system(self) -> DiarizedSystem:
        """The only system."""
        return only(self.systems)

    @property
    def der(self) -> Optional[float]:
        """The diarization error rate of the only system."""
        return self.system.der

    def _repr_html_(self) -> str:
        rows = [
            [s.name, f"{s.seconds.speaker:,.1f}", *map(_html.percent, (s.miss, s.false_alarm, s.confusion, s.der, s.jer))]
            for s in self.systems
        ]
        return _html.frame(_html.table(["System", "Speech (s)", "Miss", "False alarm", "Speaker error", "DER", "JER"], rows))
