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

_BATCH = 8192
_COUNTS = struct.Struct("<4Q")
_SEPARATOR = b"\xff"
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
        refs, hyps = list(islice(references, _BATCH)), list(islice(hypotheses, _BATCH))
        if len(refs) != len(hyps):
            raise InputError(
                f"the reference has {done + len(refs) + sum(1 for _ in references)} texts and the hypothesis "
                f"{done + len(hyps) + sum(1 for _ in hypotheses)}; give one hypothesis for each reference"
            )
        if refs:
            reply = ask(kind, _encode(refs, "reference", done) + _SEPARATOR + _encode(hyps, "hypothesis", done))
            totals = [total + more for total, more in zip(totals, _COUNTS.unpack_from(reply))]
            if steps is not None:
                steps += reply[_COUNTS.size:].decode().splitlines()
        if len(refs) < _BATCH:
            return Counts(*totals)
        done += len(refs)


def _encode(texts: list[str], side: str, first: int) -> bytes:
    try:
        return _SEPARATOR.join(map(str.encode, texts))
    except (TypeError, UnicodeEncodeError):
        for index, text in enumerate(texts, first):
            check_text(text, f"{side}[{index}]")
        raise


def check_text(text: object, name: str) -> None:
    """Raise InputError unless the text is a string that UTF-8 can hold."""
    if not isinstance(text, str):
        raise InputError(f'{name} is {text!r:.40}, not a string; write "" for an empty text') from None
    try:
        text.encode()
    except UnicodeEncodeError:
        raise InputError(f"{name} holds a lone surrogate; read its file in the right encoding") from None
