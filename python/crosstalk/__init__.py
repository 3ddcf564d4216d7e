"""Score speech recognition, also where people talk at once.

>>> import crosstalk
>>> crosstalk.wer("the cat sat down", "the hat sat down")
0.25

``wer``, ``cer`` and ``process_words`` follow jiwer. ``score``, ``compare``, ``der`` and
``audit`` are the commands of the same names. The manual is docs/python.md.
"""

from ._commands import audit, compare, der, score
from ._counts import Counts, Times
from ._dask import count_partitions
from ._errors import Error, InputError, InputWarning, ProgramError, UsageError
from ._inputs import Segment
from ._jiwer import cer, count, mer, process_characters, process_words, wer, wil, wip
from ._outputs import AlignmentChunk, CharacterOutput, WordOutput
from .reports import Audit, Comparison, Diarization, Scores

__all__ = [
    "AlignmentChunk", "Audit", "CharacterOutput", "Comparison", "Counts", "Diarization", "Error",
    "InputError", "InputWarning", "ProgramError", "Scores", "Segment", "Times", "UsageError", "WordOutput",
    "audit", "cer", "compare", "count", "count_partitions", "der", "mer", "process_characters",
    "process_words", "score", "wer", "wil", "wip",
]
