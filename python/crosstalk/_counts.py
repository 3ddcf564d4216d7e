"""Totals that can be added. A rate comes from the sum, and is never a mean of rates."""

from dataclasses import dataclass, fields
from typing import Optional, TypeVar

_T = TypeVar("_T", bound="_Total")


@dataclass(frozen=True)
class _Total:
    def __add__(self: _T, other: _T) -> _T:
        if type(other) is not type(self):
            return NotImplemented
        return type(self)(*(getattr(self, f.name) + getattr(other, f.name) for f in fields(self)))

    def __radd__(self: _T, other: int) -> _T:
        if other != 0:  # sum() starts with 0
            return NotImplemented
        return self


@dataclass(frozen=True)
class Counts(_Total):
    """The steps of any number of alignments, in words or in the unit that was scored."""

    correct: int = 0
    substitutions: int = 0
    deletions: int = 0
    #: A fraction only for one speaker, because speakers who overlap share an insertion.
    insertions: float = 0
    #: Right words from the wrong speaker, under SA-WER.
    speaker_errors: int = 0

    @property
    def ref_words(self) -> int:
        """The length of the reference."""
        return self.correct + self.substitutions + self.deletions + self.speaker_errors

    @property
    def errors(self) -> float:
        """The number of wrong steps."""
        return self.substitutions + self.deletions + self.insertions + self.speaker_errors

    @property
    def error_rate(self) -> float:
        """The errors for each reference word: 0.25 is 25%. Without a reference it is the number of errors."""
        return self.errors / max(self.ref_words, 1)


@dataclass(frozen=True)
class Times(_Total):
    """The seconds that a diarization error rate comes from."""

    scored: float = 0
    #: The reference's speech. Overlap counts once for each speaker.
    speaker: float = 0
    miss: float = 0
    false_alarm: float = 0
    confusion: float = 0

    @property
    def der(self) -> Optional[float]:
        """The diarization error rate, or None if the reference has no speech."""
        return (self.miss + self.false_alarm + self.confusion) / self.speaker if self.speaker else None
