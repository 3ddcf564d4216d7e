"""Gives the program each input as a file, so that it is read by the rules of the command line."""

import json
import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, Optional, Union

from ._errors import InputError
from ._pairs import check_text, each_text


@dataclass(frozen=True)
class Segment:
    """What one speaker says in a stretch of a recording. Times are in seconds."""

    text: str = ""
    start: Optional[float] = None
    end: Optional[float] = None
    speaker: str = ""
    recording: str = "recording"


#: A path, a text, a list of texts, texts by their ids, or a list of segments.
Input = Union[
    str, "os.PathLike[str]", Iterable[str], Mapping[str, str], Iterable[Segment], Iterable[Mapping[str, Any]]
]

_FILE_NAME = re.compile(r"\S*([/\\]\S*|\.[A-Za-z]\w{1,8})")


def as_files(inputs: Sequence[Input], folder: str, ref_format: bool, hyp_format: bool) -> list[str]:
    """Return a path for each input, the reference first. Write those that are not files into the folder.

    A string that has a format is the content of a file, and any other is plain text.
    """
    # If one string is a path, so are the others. A mistyped name is then an error, and is not scored as a word.
    paths = any(isinstance(s, str) and (os.path.exists(s) or _FILE_NAME.fullmatch(s)) for s in inputs)
    files = []
    for number, given in enumerate(inputs):
        if isinstance(given, os.PathLike) or paths and isinstance(given, str):
            path = os.fspath(given)
            files.append(os.path.join(os.curdir, path) if path == "-" else path)
            continue
        name = "reference" if number == 0 else "hypothesis" if len(inputs) == 2 else f"hypothesis{number}"
        files.append(os.path.join(folder, name))
        with open(files[-1], "w", encoding="utf-8", newline="") as file:
            file.writelines(_content(given, name, hyp_format if number else ref_format))
    return files


def _content(given: Any, name: str, has_format: bool) -> Iterable[str]:
    if isinstance(given, str):
        check_text(given, f"the {name}")
        return [given] if has_format else _segments([Segment(given)], name)
    if isinstance(given, Mapping):
        return _utterances(given.items(), name)
    items = each_text(given, name)
    for first in items:
        items = chain([first], items)
        return _segments(items, name) if isinstance(first, (Segment, Mapping)) else _utterances(enumerate(items), name)
    return []


def _utterances(texts: Iterable[tuple[object, str]], name: str) -> Iterator[str]:
    """Spell texts as JSON Lines."""
    spell, column = json.JSONEncoder(ensure_ascii=False).encode, name.rstrip("0123456789")
    for key, text in texts:
        check_text(text, f"{name}[{key!r}]")
        yield f'{{"id": {spell(str(key))}, "{column}": {spell(text)}}}\n'


def _segments(segments: Iterable[object], name: str) -> Iterator[str]:
    """Spell segments as a JSON array with one on each line, so that a message's line 1 is the first."""
    for index, segment in enumerate(segments):
        if isinstance(segment, Segment):
            segment = _seglst(segment, f"{name}[{index}]")
        if not isinstance(segment, Mapping):
            raise InputError(f"{name}[{index}] is {segment!r:.40}; a list that starts with a segment holds only segments")
        try:
            # NumPy's numbers and Decimal are unknown to JSON.
            yield (",\n" if index else "[") + json.dumps(dict(segment), allow_nan=False, default=float)
        except (TypeError, ValueError) as error:
            raise InputError(f"{name}[{index}]: {error}; give strings and finite numbers") from None
    yield "]\n"


def _seglst(segment: Segment, name: str) -> dict[str, object]:
    check_text(segment.text, f"{name}.text")
    if (segment.start is None) != (segment.end is None):
        raise InputError(f"{name} has only one time; give both start and end, or neither")
    times = {} if segment.start is None else {"start_time": segment.start, "end_time": segment.end}
    return {"session_id": str(segment.recording), "speaker": str(segment.speaker), "words": segment.text, **times}
