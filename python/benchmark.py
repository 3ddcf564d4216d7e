"""Measures the installed package: one call on a short pair, and a million pairs beside the command.

The pairs are LibriSpeech's test-other, repeated, or synthetic ones if that data is missing.
"""

import json
import os
import random
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import crosstalk
from crosstalk._program import find_program

PAIRS = 1_000_000
DATA = Path(os.environ.get("CROSSTALK_DATA") or Path(__file__).resolve().parents[2] / "shared/data") / "librispeech"


def read_trn(path: Path) -> dict[str, str]:
    lines = [line.rpartition("(") for line in path.read_text(encoding="utf-8").splitlines()]
    return {name: text.strip() for text, _, name in lines}


def some_pairs() -> tuple[str, list[tuple[str, str]]]:
    if DATA.exists():
        hyps = read_trn(DATA / "baseline.trn")
        return "LibriSpeech", [(text, hyps[name]) for name, text in read_trn(DATA / "ref.trn").items()]
    draw, words = random.Random(1), [f"w{n}" for n in range(5000)]
    refs = [draw.choices(words, k=draw.randint(3, 33)) for _ in range(3000)]
    return "synthetic", [(" ".join(r), " ".join(w if draw.random() < 0.9 else draw.choice(words) for w in r)) for r in refs]


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def short_pair() -> None:
    ref, hyp = "the quick brown fox jumps over the lazy dog", "the quick brown box jumps over a lazy dog"
    print(f"| The first call, which starts the program | {seconds(lambda: crosstalk.wer(ref, hyp)) * 1e3:.0f} ms | |")
    functions: list[Callable[[str, str], object]] = [crosstalk.wer, crosstalk.cer, crosstalk.process_words]
    for function in functions:
        times = sorted(seconds(lambda: function(ref, hyp)) * 1e6 for _ in range(10_000))
        print(f"| `{function.__name__}`, a short pair | {times[5000]:.0f} µs; 95% within {times[9500]:.0f} µs | |")


def million_pairs(folder: Path) -> None:
    name, pairs = some_pairs()
    # Each string is an object of its own, as it would be if it came from a file.
    refs, hyps = ([pairs[n % len(pairs)][side].encode().decode() for n in range(PAIRS)] for side in (0, 1))
    for file, texts in (("ref.trn", refs), ("hyp.trn", hyps)):
        with open(folder / file, "w", encoding="utf-8") as out:
            out.writelines(f"{text} (s{n % 50}-{n})\n" for n, text in enumerate(texts))
    line = [find_program(), "score", "ref.trn", "hyp.trn", "--cost", "levenshtein", "--case-sensitive", "--json"]
    # Each gives the number of errors.
    work: dict[str, Callable[[], float]] = {
        "The command": lambda: float(json.loads(subprocess.check_output(line, cwd=folder))["systems"][0]["errors"]),
        "`wer`": lambda: round(crosstalk.wer(refs, hyps) * words),
        "`process_words`": lambda: crosstalk.process_words(refs, hyps).counts.errors,
        "`score`": lambda: crosstalk.score(refs, hyps, cost="levenshtein", case_sensitive=True).counts.errors,
    }
    words, errors, times = sum(len(text.split()) for text in refs), set(), {}
    for label, do in work.items():
        times[label] = statistics.median(seconds(lambda: errors.add(do())) for _ in range(3))
        print(f"| {label}, a million pairs ({name}) | {times[label]:.2f} s | {times[label] / times['The command']:.2f} |")
    if len(errors) != 1:
        raise SystemExit(f"The numbers of errors differ: {errors}")


if __name__ == "__main__":
    print("| Work | Time | Times the command's |\n|---|--:|--:|")
    short_pair()
    with tempfile.TemporaryDirectory() as temporary:
        million_pairs(Path(temporary))
