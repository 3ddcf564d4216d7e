import json
import os
import pickle
import tempfile
from decimal import Decimal
from pathlib import Path

import pytest

import crosstalk
from crosstalk import Counts, Segment

MEETING = [Segment("we should vote now", 0, 4, "A"), Segment("yeah right", 1, 3, "B")]
HEARD = [Segment("we should yeah boat now", 0, 4, "x")]


@pytest.mark.filterwarnings("ignore::crosstalk.InputWarning")
@pytest.mark.parametrize("name, files, options, flags", [
    ("score", "demo.ref.rttm demo.hyp.ctm", {"align": True, "max_overlap": 2, "uem": None}, "--align --max-overlap 2"),
    ("score", "demo.ref.stm demo.hyp.ctm", {"cost": ["nist", "time"], "literal": False}, "--cost nist,time"),
    ("compare", "demo.ref.trn demo.hyp.trn demo.sure.trn", {"alpha": 0.01, "holm": True}, "--alpha 0.01 --holm"),
    ("der", "demo.ref.rttm demo.hyp.ctm", {"collar": 0.25, "region": "reference"}, "--collar 0.25 --region reference"),
    ("audit", "demo.ref.stm demo.hyp.ctm demo.sure.ctm", {"threshold": 0.2}, "--threshold 0.2"),
])
def test_gives_the_json_of_the_command(demo, command, name, files, options, flags):
    result = getattr(crosstalk, name)(*files.split(), **options)
    assert result.json == json.loads(command(name, *files.split(), *flags.split(), "--json").stdout)
    assert pickle.loads(pickle.dumps(result)) == result


def test_a_list_repeats_a_flag_that_can_be_repeated(tmp_path):
    table = tmp_path / "table.csv"
    table.write_text('truth,"x,1",y,z\na b,a b,a c,c c\n')
    result = crosstalk.score(table, ref_column="truth", hyp_column=["x,1", "z"])
    assert [system.counts.errors for system in result.systems] == [0, 2]
    with pytest.raises(crosstalk.UsageError, match="2 systems"):
        result.counts


@pytest.mark.parametrize("reference, hypothesis", [
    ("The (cat) sat\ndown", "the (hat) sat"),
    (["the (cat)", "sat down"], iter(["the (hat)", "sat"])),
    (["", 'the "cat",\n', "sat\\ down"], ("", 'the "é",', "sat\\")),
    ({"a 1": "the (cat)", 2: "sat down"}, {2: "sat", "a 1": "the (hat)"}),
    ([Segment("the (cat) sat down", 1000, 1002)], [Segment("the (hat) sat", Decimal("1000.5"), 1002)]),
    ([{"session_id": "m", "speaker": "A", "words": "the (cat) sat down"}], [Segment("the (hat) sat", recording="m")]),
])
def test_takes_inputs_from_memory(reference, hypothesis, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    result = crosstalk.score(reference, hypothesis)
    assert (result.counts, result.system.name, result.error_rate) == (Counts(2, 1, 1, 0), "hypothesis", 0.5)
    assert os.listdir(tmp_path) == []


def test_a_string_with_a_format_is_the_content_of_a_file():
    result = crosstalk.score("a (uh) b (u1)\n", "a b (u1)\n", ref_format="trn", hyp_format="trn")
    assert result.counts == Counts(correct=3)


def test_a_list_is_numbered_like_lines_and_rows(tmp_path):
    lines, rows = tmp_path / "ref.txt", tmp_path / "ref.csv"
    lines.write_text("a b\nc\n")
    rows.write_text("text\na b\nc\n")
    assert crosstalk.score(lines, ["a b", "x"], by_line=True).counts == Counts(2, 1)
    assert crosstalk.score(rows, ["a b", "x"]).counts == Counts(2, 1)
    assert crosstalk.score("a\nb c", "a b\nc", by_line=True).counts == Counts(2, 0, 1, 1)


@pytest.mark.filterwarnings("ignore:paired 1 utterance")
def test_tells_paths_from_texts(demo):
    Path("-").write_text("hello there")
    Path("--help").write_text("hello here")
    assert crosstalk.score(Path("-"), "--help").counts == Counts(1, 1)
    assert crosstalk.score(Path("-"), "hello there").counts == Counts(2)
    assert crosstalk.score(["demo.ref.trn"], ["demo.ref.trn"]).counts == Counts(1)
    for mistyped in [("demo.ref.trn", "outputs"), ("ref.stm", "hyp.ctm"), ("data/ref", "data/hyp")]:
        with pytest.raises(crosstalk.InputError, match="check the path"):
            crosstalk.score(*mistyped)


def test_follows_the_working_directory(tmp_path, monkeypatch):
    for words in (1, 2):
        folder = tmp_path / str(words)
        folder.mkdir()
        (folder / "text.txt").write_text("word " * words)
        monkeypatch.chdir(folder)
        assert crosstalk.score("text.txt", "text.txt").counts.ref_words == words


def test_scores_overlap():
    system = crosstalk.score(MEETING, HEARD, align=True).system
    assert (system.counts, system.cost, system.exact) == (Counts(4, 1, 1, 0), 7, True)
    assert {row.speaker: row.counts.ref_words for row in system.by_speaker} == {"A": 4, "B": 2}
    assert sum(row.counts for row in system.by_overlap) == system.by_recording[0].counts == system.counts
    yeah = next(step for step in system.groups[0].steps if step.ref.word == "yeah")
    assert (yeah.kind, yeah.ref.speaker, yeah.hyp.speaker) == ("C", "B", "x")
    assert crosstalk.score(MEETING, HEARD, metric="sawer").counts.speaker_errors == 1


def test_compares():
    refs = [f"word{n} and more" for n in range(40)]
    pair, = crosstalk.compare(refs, refs, [f"word{n} or more" for n in range(40)]).pairs
    assert (pair.a, pair.b, pair.difference) == ("hypothesis1", "hypothesis2", pytest.approx(-1 / 3))
    assert (pair.mcnemar.only_b_wrong, pair.mcnemar.verdict, pair.mapsswe.segments) == (40, "a", 40)


def test_audits():
    heard = ["good morning everyone", "we will meet in the garden today"]
    finding = crosstalk.audit([heard[0], "we will meet in the gardn today"], heard, heard, heard).findings[0]
    assert (finding.utterance, finding.segment, finding.index) == ("2", 1, 5)
    assert (finding.ref, finding.suggestion) == (["gardn"], ["garden"])
    assert 0 < finding.probability <= 1 and finding.reasons


def test_diarization_times_add():
    result = crosstalk.der([Segment(start=0, end=10, speaker="A")], [Segment(start=0, end=8, speaker="x")])
    assert (result.der, result.system.by_recording[0].mapping) == (0.2, {"A": "x"})
    assert (result.system.seconds + crosstalk.Times(speaker=10)).der == 0.1


@pytest.mark.parametrize("line, options, error", [
    ("score demo.ref.stm missing.ctm", {}, crosstalk.InputError),
    ("score bad.stm demo.hyp.ctm --ref-format=stm", {"ref_format": "stm"}, crosstalk.InputError),
    ("score demo.ref.stm demo.hyp.ctm --no-such=1", {"no_such": 1}, crosstalk.UsageError),
    ("der demo.ref.rttm demo.hyp.ctm --region=mars", {"region": "mars"}, crosstalk.UsageError),
    ("compare demo.ref.trn demo.hyp.trn", {}, crosstalk.UsageError),
])
def test_raises_the_message_of_the_command(demo, command, line, options, error):
    Path("bad.stm").write_text("m 1 A 0 1 fine\nm 1 A 5 2 backwards\n")
    name, *files = line.split()[:3]
    with pytest.raises(error) as raised:
        getattr(crosstalk, name)(*files, **options)
    assert f"crosstalk: {pickle.loads(pickle.dumps(raised.value))}\n" == command(*line.split()).stderr


@pytest.mark.parametrize("reference, options, message", [
    (["a", None], {}, "utterance 2 of the reference is None"),
    ([Segment("a"), "b"], {}, "holds only segments"),
    ([Segment("a", 1)], {}, "only one time"),
    ([Segment("a", 0, float("nan"))], {}, "finite numbers"),
    ([Segment("a", 0, 1), Segment("b", 5, 2)], {}, "^reference:2: "),
    (7, {}, "of type int"),
    ("a", {"uem": {}}, "uem is {}"),
    ("a", {"help": True}, "other than its report"),
])
def test_refuses_bad_input(reference, options, message):
    with pytest.raises(crosstalk.Error, match=message):
        crosstalk.score(reference, "a", **options)


def test_issues_the_warnings_of_the_command():
    with pytest.warns(crosstalk.InputWarning, match="a-2") as issued:
        result = crosstalk.score({"a-1": "x", "a-2": "y"}, {"a-1": "x"})
    assert [(str(warning.message), warning.filename) for warning in issued] == [(w, __file__) for w in result.warnings]
