"""The result of ``audit``."""

from dataclasses import dataclass
from typing import Optional

from .. import _html
from ._report import Report


@dataclass(frozen=True)
class Finding:
    """A likely mistake: the words ``ref``, which start at ``index`` in their segment, should be ``suggestion``."""

    utterance: Optional[str]
    recording: Optional[str]
    start: Optional[float]
    end: Optional[float]
    index: int
    ref: list[str]
    suggestion: list[str]
    probability: float
    reasons: list[str]


@dataclass(frozen=True)
class Audit(Report):
    """The result of ``audit``. The likeliest findings come first."""

    findings: list[Finding]

    def _repr_html_(self) -> str:
        rows = [
            [
                (f.utterance or f.recording or "") + ("" if f.start is None else f", {f.start:.2f} s"),
                " ".join(f.ref) or "(nothing)", " ".join(f.suggestion) or "(nothing)", f"{f.probability:.0%}",
                "; ".join(f.reasons),
            ]
            for f in self.findings[:_html.MOST_ROWS]
        ]
        table = _html.table(["Where", "Reference", "Suggestion", "Probability", "Reasons"], rows, text=[0, 1, 2, 4])
        return _html.frame(table, _html.more(len(self.findings), "findings"))
