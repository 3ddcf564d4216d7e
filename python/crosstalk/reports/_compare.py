"""The result of ``compare``."""

from dataclasses import dataclass
from typing import Literal, Optional

from .. import _html
from ._score import Scores, draw


@dataclass(frozen=True)
class Test:
    """A significance test. The verdict names the better system, if there is one."""

    p: float
    p_holm: Optional[float]
    verdict: Literal["a", "b", "same", "too_little_data"]


@dataclass(frozen=True)
class McNemar(Test):
    """McNemar's test on sentences."""

    both_right: int
    only_a_wrong: int
    only_b_wrong: int
    both_wrong: int
    chi_square: float
    chi_square_p: float


@dataclass(frozen=True)
class MAPSSWE(Test):
    """The matched-pairs test on segments."""

    segments: int
    mean: float
    deviation: float
    z: float


@dataclass(frozen=True)
class Sign(Test):
    """The sign test on speakers."""

    a_better: int
    b_better: int
    ties: int


@dataclass(frozen=True)
class Wilcoxon(Test):
    """Wilcoxon's signed-rank test on speakers."""

    z: float


@dataclass(frozen=True)
class Bootstrap:
    """The confidence interval of a difference of error rates."""

    low: float
    high: float
    too_little_data: bool


@dataclass(frozen=True)
class Pair:
    """The tests of two systems. The difference is a's error rate minus b's."""

    a: str
    b: str
    difference: float
    summary: str
    sentences: int
    speakers: int
    mcnemar: McNemar
    mapsswe: MAPSSWE
    sign: Sign
    wilcoxon: Wilcoxon
    bootstrap: Bootstrap


@dataclass(frozen=True)
class Comparison(Scores):
    """The result of ``compare``: the scores, and the tests of each pair of systems."""

    pairs: list[Pair]

    def _repr_html_(self) -> str:
        return _html.frame(draw(self.systems), *(_html.note(pair.summary) for pair in self.pairs))
