"""The typed results of the commands. The fields have the names of the commands' JSON."""

from ._audit import Audit, AuditedSystem, Finding
from ._compare import MAPSSWE, Bootstrap, Comparison, McNemar, Pair, Sign, Test, Wilcoxon
from ._der import Diarization, DiarizedRecording, DiarizedSystem
from ._report import Report
from ._score import Group, OverlapRow, RecordingRow, Scores, SpeakerRow, Step, System, Word

__all__ = [
    "Audit", "AuditedSystem", "Bootstrap", "Comparison", "Diarization", "DiarizedRecording", "DiarizedSystem",
    "Finding", "Group", "MAPSSWE", "McNemar", "OverlapRow", "Pair", "RecordingRow", "Report", "Scores", "Sign",
    "SpeakerRow", "Step", "System", "Test", "Wilcoxon", "Word",
]
