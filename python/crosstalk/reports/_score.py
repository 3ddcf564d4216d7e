"""The result of ``score``."""

from dataclasses import dataclass, field
from typing import Any, Literal, Optional

from .. import _html
from .._counts import Counts
from ._report import Report, only


@dataclass(frozen=True)
class Word:
    """A word as it was typed. ``token`` is what was compared, if that differs."""

    word: str
    token: Optional[str]
    speaker: Optional[str]
    start: Optional[float]
    end: Optional[float]


@dataclass(frozen=True)
class Step:
    """A step of an alignment: correct, substitution, deletion, insertion or wrong speaker."""

    kind: Literal["C", "S", "D", "I", "W"]
    cost: float
    ref: Optional[Word]
    hyp: Optional[Word]


@dataclass(frozen=True)
class Group:
    """An utterance, or the segments that overlap each other. It has steps with ``align=True``."""

    recording: str
    channel: str
    utterance: Optional[str]
    start: Optional[float]
    end: Optional[float]
    speakers: int
    counts: Counts
    cost: float
    exact: bool
    lower_bound: float
    steps: list[Step] = field(repr=False)

    def _repr_html_(self) -> str:
        return _html.frame(_html.counts_table("Error rate", [("", self.counts)]), _html.alignments([self._alignment()], 1))

    def _alignment(self, system: str = "") -> _html.Alignment:
        def cell(side: str, word: Optional[Word]) -> Optional[tuple[str, str]]:
            return (f"{side} {word.speaker or ''}".strip(), word.token or word.word) if word else None

        times = f"{self.start:.2f} to {self.end:.2f} s" if self.start is not None and self.end is not None else ""
        title = ", ".join(filter(None, [system, self.utterance or self.recording, times]))
        return _html.Alignment(title, [_html.Column(s.kind, cell("REF", s.ref), cell("HYP", s.hyp)) for s in self.steps])


@dataclass(frozen=True)
class SpeakerRow:
    """The counts of a reference speaker. The name is empty for words inserted while nobody speaks."""

    speaker: str
    counts: Counts


@dataclass(frozen=True)
class RecordingRow:
    """The counts of a recording."""

    recording: str
    counts: Counts


@dataclass(frozen=True)
class OverlapRow:
    """The counts of the groups that have the same number of reference speakers."""

    speakers: int
    groups: int
    duration: float
    counts: Counts


@dataclass(frozen=True)
class System:
    """The score of one hypothesis. It has groups with ``groups=True`` or ``align=True``."""

    name: str
    counts: Counts
    cost: float
    #: No alignment is cheaper. Otherwise none is cheaper than ``lower_bound``.
    exact: bool
    lower_bound: float
    by_speaker: list[SpeakerRow] = field(repr=False)
    by_recording: list[RecordingRow] = field(repr=False)
    by_overlap: list[OverlapRow] = field(repr=False)
    groups: list[Group] = field(repr=False)
    json: dict[str, Any] = field(repr=False)

    def _repr_html_(self) -> str:
        return _html.frame(draw([self]))


@dataclass(frozen=True)
class Scores(Report):
    """The result of ``score``."""

    systems: list[System]
    settings: dict[str, Any] = field(repr=False)

    @property
    def system(self) -> System:
        """The only system."""
        return only(self.systems)

    @property
    def counts(self) -> Counts:
        """The counts of the only system."""
        return self.system.counts

    @property
    def error_rate(self) -> float:
        """The error rate of the only system."""
        return self.counts.error_rate

    def _repr_html_(self) -> str:
        return _html.frame(draw(self.systems))


def draw(systems: list[System]) -> str:
    """Draw the systems' totals, and their alignments that have errors."""
    parts = [_html.counts_table("Error rate", [(s.name, s.counts) for s in systems])]
    for system in systems:
        name = system.name if len(systems) > 1 else ""
        if not system.exact:
            parts.append(_html.note(f"{system.name}: the cost is {system.cost:g}; the least may be {system.lower_bound:g}."))
        wrong = [g for g in system.groups if g.steps and (g.counts.errors or len(system.groups) == 1)]
        parts.append(_html.alignments((group._alignment(name) for group in wrong), len(wrong)))
    return "".join(parts)
