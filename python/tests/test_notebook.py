from xml.etree import ElementTree

import crosstalk
from crosstalk import Segment

MARKUP = '<img/src="x"/onerror=alert(1)>&amp;'


def page(result):
    return ElementTree.fromstring(result._repr_html_())


def rows(result):
    return [[cell.text or "" for cell in row] for row in page(result).findall("table[@class='steps']/tr")]


def test_draws_an_alignment():
    assert rows(crosstalk.process_words("a b c d e", "a x c e f g")) == [
        ["REF", "a", "b", "c", "", "d", "e"],
        ["HYP", "a", "x", "c", "e", "f", "g"],
        ["", "", "S", "", "I", "S", "S"],
    ]
    assert rows(crosstalk.process_characters("a b", "ab"))[:2] == [["REF", "a", "␣", "b"], ["HYP", "a", "", "b"]]


def test_draws_a_row_for_each_speaker():
    result = crosstalk.score([Segment("we vote", 0, 4, "A"), Segment("yeah", 1, 3, "B")], "we yeah vote", align=True)
    want = [["REF A", "we", "", "vote"], ["REF B", "", "yeah", ""], ["HYP", "we", "yeah", "vote"]]
    assert rows(result) == rows(result.system) == rows(result.system.groups[0]) == want


def test_text_stays_text(tmp_path):
    segments = [Segment(MARKUP, 0, 1, MARKUP, MARKUP)]
    named = tmp_path / "<img>.rttm"
    named.write_text(f"SPEAKER {MARKUP} 1 0 1 <NA> <NA> A <NA> <NA>\n")
    for result in (
        crosstalk.process_words(MARKUP, "b"),
        crosstalk.score(segments, segments, align=True),
        crosstalk.der(segments, named),
        crosstalk.audit({MARKUP: "we meet in the gardn"}, {MARKUP: "we meet in the garden"}),
    ):
        assert page(result).find(".//img") is None
        assert "<img" in "".join(page(result).itertext())


def test_a_large_result_is_drawn_in_part():
    many = page(crosstalk.process_words(["a b"] * 5000, ["a b", "a c"] * 2500))
    assert len(many.findall("table[@class='steps']")) == 20
    assert many[-1].text == "These are the first 20 of 2,500 alignments with errors."
    long = crosstalk.process_words("word " * 1500, "word " * 1499)
    assert page(long)[-1].text == "500 more steps are not drawn."
    assert max(map(len, rows(long))) < 20
