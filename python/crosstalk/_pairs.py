"""Sends pairs of texts to the program, in batches."""

import struct
from collections.abc import Iterable, Iterator, Mapping, Set
from itertools import islice
from typing import Literal, Optional, Union

from ._child import ask
from ._counts import Counts
from ._errors import InputError

Texts = Union[str, Iterable[str]]
Unit = Literal["word", "char"]

# So many sentences fit in the pipe. For more, malloc would map and unmap memory for every batch.
BATCH = 512
_COUNTS = struct.Struct("<4Q")
_KINDS = {"word": b"w", "char": b"c"}


def each_text(texts: Texts, side: str) -> Iterator[str]:
    """Iterate over one text or many."""
    if isinstance(texts, str):
        return iter((texts,))
    # Iterating over a dict or a data frame would give its keys, and a set has no order.
    if isinstance(texts, (Mapping, Set, bytes)) or hasattr(texts, "columns") or not isinstance(texts, Iterable):
        raise InputError(f"the {side} is of type {type(texts).__name__}; give a string or a list of strings")
    return iter(texts)


def align(reference: Texts, hypothesis: Texts, unit: Unit, steps: Optional[list[str]] = None) -> Counts:
    """Return the counts of all pairs. To ``steps``, append a string of C, S, D and I for each pair."""
    kind = _KINDS[unit] if steps is None else _KINDS[unit].upper()
    references, hypotheses = each_text(reference, "reference"), each_text(hypothesis, "hypothesis")
    totals, done = [0, 0, 0, 0], 0
    while True:
        refs, hyps = list(islice(references, BATCH)), list(islice(hypotheses, BATCH))
        if len(refs) != len(hyps):
            raise InputError(
                f"the reference has {done + len(refs) + sum(1 for _ in references)} texts and the hypothesis "
                f"{done + len(hyps) + sum(1 for _ in hypotheses)}; give one hypothesis for each reference"
            )
        if refs:
            reply, _ = ask(kind, *_encode(refs, hyps, done))
            totals = [total + more for total, more in zip(totals, _COUNTS.unpack_from(reply))]
            if steps is not None:
                steps += reply[_COUNTS.size:].decode().splitlines()
        if len(refs) < BATCH:
            return Counts(*totals)
        done += len(refs)


def _encode(refs: list[str], hyps: list[str], first: int) -> tuple[bytes, bytes]:
    texts = refs + hyps
    try:
        return struct.pack(f"<{len(texts) + 1}I", len(refs), *map(len, texts)), "".join(texts).encode()
    except (TypeError, UnicodeEncodeError):
        for index, (ref, hyp) in enumerate(zip(refs, hyps), first):
            check_text(ref, f"reference[{index}]")
            check_text(hyp, f"hypothesis[{index}]")
        raise


def check_text(text: object, name: str) -> None:
    """Raise InputError unless the text is a string that UTF-8 can hold."""
    if not isinstance(text, str):
        raise InputError(f'{name} is {text!r:.40}, not a string; write "" for an empty text') from None
    try:
        text.encode()
    except UnicodeEncodeError:
        raise InputError(f"{name} holds a lone surrogate; read its file in the right encoding") from None
