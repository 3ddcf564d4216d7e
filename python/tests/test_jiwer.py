import json
import pickle
from pathlib import Path

import pandas
import pytest
from jiwer_cases import cases, summary

import crosstalk
from crosstalk import Counts


def test_gives_the_recorded_results_of_jiwer():
    # They are from jiwer 4.0.0 with RapidFuzz 3.14.6.
    recorded = json.loads(Path(__file__).with_name("jiwer_results.json").read_text())
    assert [summary(crosstalk, *case) for case in cases()] == recorded
    rates = [crosstalk.wer, crosstalk.mer, crosstalk.wil, crosstalk.wip, crosstalk.cer]
    assert [[rate(*case) for rate in rates] for case in cases()] == [row[:5] for row in recorded]


@pytest.mark.parametrize("folder, system, words, characters", [
    ("librispeech", "baseline", Counts(47869, 3919, 555, 555), Counts(263420, 5462, 3876, 2695)),
    ("earnings21", "google", Counts(25205, 2353, 1587, 845), Counts(154047, 3365, 6876, 4463)),
])
def test_gives_the_counts_of_jiwer_on_public_data(data, folder, system, words, characters):
    def read(name):
        lines = (data / folder / f"{name}.trn").read_text(encoding="utf-8").splitlines()
        return [text for _, text in sorted(line.rsplit("(", 1)[::-1] for line in lines)]

    assert crosstalk.count(read("ref"), read(system)) == words
    assert crosstalk.count(read("ref"), read(system), unit="char") == characters


def test_keeps_case_and_counts_spaces():
    assert crosstalk.wer(reference="Good day", hypothesis="good day") == 0.5
    assert crosstalk.cer(" a b ", "ab") == 1 / 3


@pytest.mark.parametrize("container", [list, tuple, iter, pandas.Series])
@pytest.mark.parametrize("n", [1, 1024, 5001])
def test_takes_any_iterable_of_any_length(container, n):
    refs, hyps = [f"a b {i}" for i in range(n)], [f"a {i + i % 2}" for i in range(n)]
    assert crosstalk.count(container(refs), container(hyps)) == Counts(2 * n - n // 2, n // 2, n, 0)
    each = crosstalk.process_words(container(refs), container(hyps)).pair_counts
    assert [counts.errors for counts in each] == [1 + i % 2 for i in range(n)]


def test_an_empty_list_has_no_errors():
    assert crosstalk.count([], []) == Counts()
    assert crosstalk.process_words([], []).wer == 0


def test_applies_transforms():
    def by_commas(texts):
        return [text.lower().split(",") for text in texts]

    out = crosstalk.process_words("New York,,X", "new york,,y,z", by_commas, by_commas)
    assert (out.references, out.counts) == ([["new york", "", "x"]], Counts(2, 1, 0, 1))
    assert crosstalk.wer("A,B", "a b", reference_transform=by_commas) == 0
    assert crosstalk.cer("ab", "A,B", hypothesis_transform=by_commas) == 0
    with pytest.raises(crosstalk.InputError, match="reference_transform must return a list"):
        crosstalk.wer("a", "a", reference_transform=lambda texts: texts)


@pytest.mark.parametrize("reference, hypothesis, message", [
    (["a"] * 9000, ["a"] * 20000, "the reference has 9000 texts and the hypothesis 20000"),
    (["a"] * 9000, ["a"] * 8999 + [float("nan")], r"hypothesis\[8999\] is nan, not a string"),
    ([["a", "b"]], ["a b"], r"reference\[0\] is \['a', 'b'\], not a string"),
    ("a\udc80", "a", "lone surrogate"),
    (None, "a", "the reference is of type NoneType"),
    ("a", b"a", "the hypothesis is of type bytes"),
    ({"id": "a"}, {"id": "b"}, "the reference is of type dict"),
    (pandas.DataFrame({"text": ["a"]}), pandas.DataFrame({"text": ["b"]}), "the reference is of type DataFrame"),
])
def test_refuses_bad_input(reference, hypothesis, message):
    with pytest.raises(ValueError, match=message):
        crosstalk.wer(reference, hypothesis)


def test_counts_add_and_pickle():
    refs, hyps = ["a b c d", "e", ""], ["a x c", "e f", "g"]
    parts = [crosstalk.count(ref, hyp) for ref, hyp in zip(refs, hyps)]
    assert sum(parts) == parts[0] + parts[1] + parts[2] == Counts(3, 1, 1, 2)
    assert pickle.loads(pickle.dumps(sum(parts))).error_rate == crosstalk.wer(refs, hyps) == 0.8
    out = pickle.loads(pickle.dumps(crosstalk.process_words(refs, hyps)))
    assert (out.pair_counts, out.hypotheses[1]) == (parts, ["e", "f"])
    for other in (1, crosstalk.Times()):
        with pytest.raises(TypeError):
            other + parts[0]
