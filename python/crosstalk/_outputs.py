"""The results of ``process_words`` and ``process_characters``, with jiwer's attributes."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Any, Literal

from . import _html
from ._counts import Counts

_ChunkType = Literal["equal", "substitute", "delete", "insert"]
_CHUNK_TYPES: dict[str, _ChunkType] = {"C": "equal", "S": "substitute", "D": "delete", "I": "insert"}


@dataclass(frozen=True)
class AlignmentChunk:
    """A run of steps of one type. Each end is the index after the last token."""

    type: _ChunkType
    ref_start_idx: int
    ref_end_idx: int
    hyp_start_idx: int
    hyp_end_idx: int


class Output:
    """The alignments of pairs of texts. The lists are made when they are first used."""

    _RATE = ""

    def __init__(
        self, counts: Counts, steps: list[str], refs: Sequence[Any], hyps: Sequence[Any], split: Callable[[Any], list[str]]
    ) -> None:
        self.counts = counts
        self.hits = counts.correct
        self.substitutions = counts.substitutions
        self.deletions = counts.deletions
        self.insertions = int(counts.insertions)
        self._steps, self._refs, self._hyps, self._split = steps, refs, hyps, split

    @cached_property
    def references(self) -> list[list[str]]:
        """The tokens of each reference."""
        return [self._split(text) for text in self._refs]

    @cached_property
    def hypotheses(self) -> list[list[str]]:
        """The tokens of each hypothesis."""
        return [self._split(text) for text in self._hyps]

    @cached_property
    def alignments(self) -> list[list[AlignmentChunk]]:
        """The alignment of each pair."""
        return [list(_chunks(steps)) for steps in self._steps]

    @cached_property
    def pair_counts(self) -> list[Counts]:
        """The counts of each pair."""
        return [_count(steps) for steps in self._steps]

    def __repr__(self) -> str:
        return (
            f"{type(self).__name__}({self._RATE}={self.counts.error_rate}, hits={self.hits}, "
            f"substitutions={self.substitutions}, deletions={self.deletions}, insertions={self.insertions})"
        )

    def _repr_html_(self) -> str:
        wrong = [i for i, steps in enumerate(self._steps) if steps.strip("C") or len(self._steps) == 1]
        table = _html.counts_table(self._RATE.upper(), [("", self.counts)])
        return _html.frame(table, _html.alignments(map(self._alignment, wrong), len(wrong)))

    def _alignment(self, index: int) -> _html.Alignment:
        refs, hyps = iter(self._split(self._refs[index])), iter(self._split(self._hyps[index]))
        columns = [
            _html.Column(kind, None if kind == "I" else ("REF", next(refs)), None if kind == "D" else ("HYP", next(hyps)))
            for kind in self._steps[index]
        ]
        return _html.Alignment(f"Pair {index}" if len(self._steps) > 1 else "", columns)


class WordOutput(Output):
    """The result of ``process_words``."""

    _RATE = "wer"

    @property
    def wer(self) -> float:
        """The word error rate."""
        return self.counts.error_rate

    @property
    def mer(self) -> float:
        """The match error rate: the share of the steps that are errors."""
        return self.counts.errors / max(self.hits + self.counts.errors, 1)

    @property
    def wip(self) -> float:
        """The word information preserved: recall times precision."""
        if self.hits == 0:
            return float(self.counts.errors == 0)
        return (self.hits / self.counts.ref_words) * (self.hits / (self.hits + self.substitutions + self.insertions))

    @property
    def wil(self) -> float:
        """The word information lost."""
        return 1 - self.wip


class CharacterOutput(Output):
    """The result of ``process_characters``."""

    _RATE = "cer"

    @property
    def cer(self) -> float:
        """The character error rate."""
        return self.counts.error_rate


def _count(steps: str) -> Counts:
    return Counts(steps.count("C"), steps.count("S"), steps.count("D"), steps.count("I"))


def _chunks(steps: str) -> Iterator[AlignmentChunk]:
    ref = hyp = 0
    for kind, run in groupby(steps):
        length = len(list(run))
        ref_end, hyp_end = ref + length * (kind != "I"), hyp + length * (kind != "D")
        yield AlignmentChunk(_CHUNK_TYPES[kind], ref, ref_end, hyp, hyp_end)
        ref, hyp = ref_end, hyp_end
