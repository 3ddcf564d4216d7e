"""Functions that take the arguments of jiwer's and give the same numbers."""

import re
from collections.abc import Callable, Iterable
from typing import Optional, TypeVar

from ._counts import Counts
from ._errors import InputError, UsageError
from ._outputs import CharacterOutput, Output, WordOutput
from ._pairs import Texts, Unit, align, each_text

#: Turns a list of texts into a list of tokens for each, as jiwer's transforms do.
Transform = Optional[Callable[[list[str]], list[list[str]]]]

_O = TypeVar("_O", bound=Output)


def count(reference: Texts, hypothesis: Texts, unit: Unit = "word") -> Counts:
    """Return the counts behind ``wer``, or behind ``cer`` if the unit is "char".

    Each side is a string, or any iterable of strings. Only one batch of them is in memory at a time.
    """
    if unit not in ("word", "char"):
        raise UsageError(f'there is no unit {unit!r}; choose "word" or "char"')
    return align(reference, hypothesis, unit)


def wer(
    reference: Texts, hypothesis: Texts, reference_transform: Transform = None, hypothesis_transform: Transform = None
) -> float:
    """Return the word error rate of a text or a list of texts. Case and punctuation count."""
    if reference_transform is None and hypothesis_transform is None:
        return align(reference, hypothesis, "word").error_rate
    return process_words(reference, hypothesis, reference_transform, hypothesis_transform).wer


def cer(
    reference: Texts, hypothesis: Texts, reference_transform: Transform = None, hypothesis_transform: Transform = None
) -> float:
    """Return the character error rate of a text or a list of texts. Spaces between words count."""
    if reference_transform is None and hypothesis_transform is None:
        return align(reference, hypothesis, "char").error_rate
    return process_characters(reference, hypothesis, reference_transform, hypothesis_transform).cer


def mer(
    reference: Texts, hypothesis: Texts, reference_transform: Transform = None, hypothesis_transform: Transform = None
) -> float:
    """Return the match error rate."""
    return process_words(reference, hypothesis, reference_transform, hypothesis_transform).mer


def wil(
    reference: Texts, hypothesis: Texts, reference_transform: Transform = None, hypothesis_transform: Transform = None
) -> float:
    """Return the word information lost."""
    return process_words(reference, hypothesis, reference_transform, hypothesis_transform).wil


def wip(
    reference: Texts, hypothesis: Texts, reference_transform: Transform = None, hypothesis_transform: Transform = None
) -> float:
    """Return the word information preserved."""
    return process_words(reference, hypothesis, reference_transform, hypothesis_transform).wip


def process_words(
    reference: Texts, hypothesis: Texts, reference_transform: Transform = None, hypothesis_transform: Transform = None
) -> WordOutput:
    """Align the words of a text or a list of texts, and return the rates, the counts and the alignments."""
    return _process(WordOutput, "word", reference, hypothesis, reference_transform, hypothesis_transform)


def process_characters(
    reference: Texts, hypothesis: Texts, reference_transform: Transform = None, hypothesis_transform: Transform = None
) -> CharacterOutput:
    """Align the characters of a text or a list of texts, and return the rate, the counts and the alignments."""
    return _process(CharacterOutput, "char", reference, hypothesis, reference_transform, hypothesis_transform)


def _process(
    output: type[_O], unit: Unit, reference: Texts, hypothesis: Texts, ref_transform: Transform, hyp_transform: Transform
) -> _O:
    refs, hyps = list(each_text(reference, "reference")), list(each_text(hypothesis, "hypothesis"))
    split = _split_words if unit == "word" else _split_characters
    steps: list[str] = []
    if ref_transform is None and hyp_transform is None:
        return output(align(refs, hyps, unit, steps), steps, refs, hyps, split)
    ref_tokens = _transform(refs, ref_transform, split, "reference")
    hyp_tokens = _transform(hyps, hyp_transform, split, "hypothesis")
    # A token may hold any character, so the program gets a number in place of each.
    numbers: dict[str, str] = {}
    refs, hyps = (
        [" ".join([numbers.setdefault(token, str(len(numbers))) for token in tokens]) for tokens in side]
        for side in (ref_tokens, hyp_tokens)
    )
    return output(align(refs, hyps, "word", steps), steps, ref_tokens, hyp_tokens, list)


def _transform(texts: list[str], transform: Transform, split: Callable[[str], list[str]], side: str) -> list[list[str]]:
    tokens: Iterable[object] = transform(texts) if transform else [split(text) for text in texts]
    if isinstance(tokens, list) and all(isinstance(t, list) and all(isinstance(s, str) for s in t) for t in tokens):
        return tokens
    raise InputError(
        f"{side}_transform must return a list of strings for each text; "
        "end it with a step that splits, such as jiwer.ReduceToListOfListOfWords()"
    )


def _split_words(text: str) -> list[str]:
    return re.split(r"\s{2,}| ", text.strip()) if text.strip() else []


def _split_characters(text: str) -> list[str]:
    return list(text.strip())
