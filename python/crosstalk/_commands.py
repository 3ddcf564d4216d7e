"""The commands of the command line, as functions."""

import json
import os
import re
import tempfile
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ._child import BAD_USAGE, ask
from ._decode import decode
from ._errors import InputError, InputWarning, UsageError
from ._inputs import Input, as_files
from .reports import Audit, Comparison, Diarization, Scores

#: The value of a flag: a string, a number, a path, True, False, None, or a list of values.
Option = Any


def score(reference: Input, *hypotheses: Input, **options: Option) -> Scores:
    """Score one or more systems, as ``crosstalk score`` does.

    An input is a path, a text, a list of texts, a dict of texts by id, or a list of segments.
    An option is a flag: ``max_overlap=3`` is ``--max-overlap 3``, and ``align=True`` is ``--align``.
    The defaults are SCTK's and not jiwer's: case is ignored, and the costs are NIST's.
    """
    return decode(Scores, _run("score", [reference, *hypotheses], options))


def compare(reference: Input, *hypotheses: Input, **options: Option) -> Comparison:
    """Test whether one system is better than another, as ``crosstalk compare`` does. See ``score``."""
    return decode(Comparison, _run("compare", [reference, *hypotheses], options))


def der(reference: Input, *hypotheses: Input, **options: Option) -> Diarization:
    """Give the diarization error rate of one or more systems, as ``crosstalk der`` does. See ``score``."""
    return decode(Diarization, _run("der", [reference, *hypotheses], options))


def audit(reference: Input, *hypotheses: Input, **options: Option) -> Audit:
    """Find the likely mistakes of a reference, as ``crosstalk audit`` does. See ``score``."""
    return decode(Audit, _run("audit", [reference, *hypotheses], options))


def _run(name: str, inputs: Sequence[Input], options: Mapping[str, Option]) -> Any:
    """Run a command, raise its error, issue its warnings, and return its JSON."""
    flags = [
        {"name": option.rstrip("_").replace("_", "-"), "values": _spell(value, option)}
        for option, value in {**options, "json": True}.items() if value is not None
    ]
    with tempfile.TemporaryDirectory(prefix="crosstalk-") as folder:
        files, names = as_files(inputs, folder, options)
        command = {"name": name, "flags": flags, "arguments": files, "folder": os.getcwd()}
        reply, said = ask(b"r", json.dumps(command).encode())
    stdout, stderr = reply[1:].decode(errors="replace"), said.decode(errors="replace")
    for path, short in names.items():
        stdout, stderr = stdout.replace(json.dumps(path, ensure_ascii=False)[1:-1], short), stderr.replace(path, short)
    messages = re.split(r"(?m)^crosstalk: ", stderr)
    for message in messages:
        if message.startswith("warning: "):
            warnings.warn(message.removeprefix("warning: ").strip(), InputWarning, stacklevel=3)
    if reply[0]:
        raise (UsageError if reply[0] == BAD_USAGE else InputError)(messages[-1].strip())
    try:
        return json.loads(stdout)
    except ValueError:
        raise UsageError(f"with these options, {name} prints something other than its report; give them files") from None


def _spell(value: Option, option: str) -> list[str]:
    if isinstance(value, bool):
        return [str(value).lower()]
    if isinstance(value, (str, os.PathLike)):
        return [os.fspath(value)]
    if isinstance(value, Iterable) and not isinstance(value, (Mapping, bytes)):
        return [text for item in value for text in _spell(item, option)]
    if hasattr(value, "__float__"):
        return [str(value)]
    raise UsageError(f"{option} is {value!r:.40}; give a string, a number, a path, True, False or a list")
