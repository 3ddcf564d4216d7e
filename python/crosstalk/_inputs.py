"""Gives the program each input as a file, so that it is read by the rules of the command line."""

import json
import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, count, islice
from typing import Any, Optional, Union

from ._errors import InputError
from ._pairs import BATCH, check_text, each_text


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

# This is what json.dumps calls for a string, at a tenth of the cost. Older versions of mypy do not know it.
_spell: Callable[[str], str] = getattr(json.encoder, "encode_basestring")


def as_files(inputs: Sequence[Input], folder: str, options: Mapping[str, object]) -> tuple[list[str], dict[str, str]]:
    """Return a path for each input, the reference first. Write those that are not files into the folder.

    Also return the name by which each written file is to be called.
    """
    # If one string is a path, so are the others. A mistyped name is then an error, and is not scored as a word.
    strings = [given for given in inputs if isinstance(given, str)]
    paths = [s for s in strings if os.path.exists(s) or _FILE_NAME.fullmatch(s)]
    others = [s for s in strings if s not in paths]
    if paths and others:
        raise InputError(
            f"{paths[0]!r} is a path, but {others[0]!r:.60} names no file; check the path, or put each text in a list"
        )
    files, names = [], {}
    for number, given in enumerate(inputs):
        if isinstance(given, os.PathLike) or paths and isinstance(given, str):
            path = os.fspath(given)
            files.append(os.path.join(os.curdir, path) if path == "-" else path)
            continue
        name = "reference" if number == 0 else "hypothesis" if len(inputs) == 2 else f"hypothesis{number}"
        has_format = bool(options.get("hyp_format" if number else "ref_format") or options.get("by_line"))
        extension, content = _content(given, name, has_format)
        files.append(os.path.join(folder, name + extension))
        names[files[-1]] = name
        with open(files[-1], "wb") as file:
            file.writelines(content)
    return files, names


def _content(given: Any, name: str, has_format: bool) -> tuple[str, Iterable[bytes]]:
    """Return the extension and the content of an input's file."""
    if isinstance(given, str):
        check_text(given, f"the {name}")
        return (".txt", [given.encode()]) if has_format else (".json", _segments([Segment(given)], name))
    if isinstance(given, Mapping):
        return ".jsonl", _utterances(iter(given), iter(given.values()), name)
    items = each_text(given, name)
    first = list(islice(items, 1))
    if first and isinstance(first[0], (Segment, Mapping)):
        return ".json", _segments(chain(first, items), name)
    return ".jsonl", _utterances(count(1), chain(first, items), name)  # the command numbers lines and rows from 1


def _utterances(keys: Iterator[object], texts: Iterator[str], name: str) -> Iterator[bytes]:
    """Spell texts as JSON Lines. There may be millions, so a batch is checked only if it fails."""
    column = name.rstrip("0123456789")
    while batch := list(islice(texts, BATCH)):
        ids = list(map(str, islice(keys, len(batch))))
        try:
            spelt = zip(map(_spell, ids), map(_spell, batch))
            yield "".join([f'{{"id":{key},"{column}":{text}}}\n' for key, text in spelt]).encode()
        except (TypeError, UnicodeEncodeError):
            for key, text in zip(ids, batch):
                check_text(key, f"a key of the {name}")
                check_text(text, f"utterance {key} of the {name}")
            raise


def _segments(segments: Iterable[object], name: str) -> Iterator[bytes]:
    """Spell segments as a JSON array with one on each line, so that a message's line 1 is the first."""
    for index, segment in enumerate(segments):
        if isinstance(segment, Segment):
            segment = _seglst(segment, f"{name}[{index}]")
        if not isinstance(segment, Mapping):
            raise InputError(f"{name}[{index}] is {segment!r:.40}; a list that starts with a segment holds only segments")
        try:
            # NumPy's numbers and Decimal are unknown to JSON.
            yield (b",\n" if index else b"[") + json.dumps(dict(segment), allow_nan=False, default=float).encode()
        except (TypeError, ValueError) as error:
            raise InputError(f"{name}[{index}]: {error}; give strings and finite numbers") from None
    yield b"]\n"


def _seglst(segment: Segment, name: str) -> dict[str, object]:
    check_text(segment.text, f"{name}.text")
    if (segment.start is None) != (segment.end is None):
        raise InputError(f"{name} has only one time; give both start and end, or neither")
    times = {} if segment.start is None else {"start_time": segment.start, "end_time": segment.end}
    return {"session_id": str(segment.recording), "speaker": str(segment.speaker), "words": segment.text, **times}
