"""The result of ``audit``."""

from dataclasses import dataclass
from typing import Optional

from .. import _html
from ._report import Report


@dataclass(frozen=True)
class Finding:
    """A likely mistake: the words ``ref`` should be ``suggestion``.

    They start at word ``index`` of the reference's segment ``segment``. Both count from 0.
    """

    utterance: Optional[str]
    recording: Optional[str]
    speaker: Optional[str]
    segment: int
    start: Optional[float]
    end: Optional[float]
    index: int
    ref: list[str]
    suggestion: list[str]
    #: There is no suggestion, and a person must listen.
    listen: bool
    probability: float
    reasons: list[str]


@dataclass(frozen=True)
class AuditedSystem:
    """A system's error rate before and after the findings at the threshold or above are applied."""

    name: str
    wer: Optional[float]
    corrected_wer: Optional[float]


@dataclass(frozen=True)
class Audit(Report):
    """The result of ``audit``. The likeliest findings come first."""

    findings: list[Finding]
    expected_mistakes: float
    systems: list[AuditedSystem]

    def _repr_html_(self) -> str:
        rows = [
            [
                (f.utterance or f.recording or "") + ("" if f.start is None else f", {f.start:.2f} s"),
                " ".join(f.ref) or "(nothing)", " ".join(f.suggestion) or ("(listen)" if f.listen else "(nothing)"),
                f"{f.probability:.0%}", "; ".join(f.reasons),
            ]
            for f in self.findings[:_html.MOST_ROWS]
        ]
        table = _html.table(["Where", "Reference", "Suggestion", "Probability", "Reasons"], rows, text=[0, 1, 2, 4])
        return _html.frame(table, _html.more(len(self.findings), "findings"))
