"""Pairs with many ties. Where jiwer is installed, running this file prints jiwer_results.json."""

import json
import random
import zlib


def cases():
    """Yield lists of references and hypotheses. The long ones reach the sizes at which RapidFuzz divides a problem."""
    draw = random.Random(1).random  # the only method whose sequence Python promises

    def pick(choices):
        return choices[int(draw() * len(choices))]

    def spoil(words, letters, rate):
        changed = [pick([[], [pick(letters)], [word, pick(letters)]]) if draw() < rate else [word] for word in words]
        return " ".join(word for part in changed for word in part)

    for _ in range(10):
        signs = "aab  \t\n\u00a0\u3000\x1c\0é😀"
        yield [["".join(pick(signs) for _ in range(pick(range(12)))) for _ in range(100)] for _ in "rh"]
    for length, pairs in [(8, 200), (70, 30), (200, 10), (2100, 1), (9000, 1)]:
        for letters in ["ab", "abcdeA"]:
            for rate in [0.01, 0.2, 0.9]:
                refs = [[pick(letters) for _ in range(length)] for _ in range(pairs)]
                yield [" ".join(ref) for ref in refs], [spoil(ref, letters, rate) for ref in refs]
    yield from [("", ""), ("", "a b"), ("a b", ""), ("a", "b")]


def summary(library, refs, hyps):
    """Return the results of a library, with a checksum for its tokens and alignments."""
    words, characters = library.process_words(refs, hyps), library.process_characters(refs, hyps)
    row = [words.wer, words.mer, words.wil, words.wip, characters.cer]
    for out in (words, characters):
        chunks = [[list(vars(chunk).values()) for chunk in alignment] for alignment in out.alignments]
        checksum = zlib.crc32(json.dumps([out.references, out.hypotheses, chunks]).encode())
        row += [out.hits, out.substitutions, out.deletions, out.insertions, checksum]
    return row


if __name__ == "__main__":
    import jiwer

    print("[\n" + ",\n".join(json.dumps(summary(jiwer, *case)) for case in cases()) + "\n]")
