"""Draws results in a notebook. All text is escaped here, and only here."""

from collections.abc import Iterable, Iterator, Sequence
from html import escape
from itertools import islice
from typing import NamedTuple, Optional

from ._counts import Counts

# A notebook is saved with its output, so a large result is drawn only in part.
MOST_ROWS = 20
_MOST_STEPS = 1000
_LINE_WIDTH = 88

# The colours are those of the HTML reports. They are translucent, to suit light and dark themes.
_STYLE = """
.crosstalk { overflow-x: auto; }
.crosstalk.crosstalk table { border-collapse: separate; border-spacing: 0; border: 0; margin: 0 0 .7em;
  font-size: inherit; color: inherit; table-layout: auto; width: auto; }
.crosstalk.crosstalk table tr { background: none !important; }
.crosstalk.crosstalk th, .crosstalk.crosstalk td { padding: .15em .6em; text-align: right; white-space: nowrap;
  max-width: none; font-variant-numeric: tabular-nums; }
.crosstalk.crosstalk th { font-weight: normal; opacity: .7; }
.crosstalk.crosstalk thead th { border-bottom: 1px solid #8886; }
.crosstalk.crosstalk .text { text-align: left; white-space: normal; }
.crosstalk.crosstalk p { margin: .7em 0 .3em; opacity: .7; }
.crosstalk.crosstalk table.steps { border-spacing: 2px 0; }
.crosstalk.crosstalk .steps td { padding: .1em .25em; text-align: center; }
.crosstalk.crosstalk .steps th { padding-left: 0; text-align: left; font-size: .8em; }
.crosstalk.crosstalk .steps .kinds td { padding: 0; font-size: .75em; font-weight: bold; }
.crosstalk .S { background: #e69f0050; }
.crosstalk .D { background: #cc79a750; }
.crosstalk .I { background: #56b4e950; }
.crosstalk .W { background: #009e7350; }
"""
_KIND_NAMES = {"S": "substitution", "D": "deletion", "I": "insertion", "W": "wrong speaker"}


class Column(NamedTuple):
    """A step. Each side is the label of its row and its word."""

    kind: str
    ref: Optional[tuple[str, str]]
    hyp: Optional[tuple[str, str]]


class Alignment(NamedTuple):
    title: str
    columns: Sequence[Column]


def frame(*parts: str) -> str:
    """Join the drawn parts. The last two classes keep MathJax from reading $5 and $6 as a formula."""
    return f'<div class="crosstalk tex2jax_ignore mathjax_ignore"><style>{_STYLE}</style>{"".join(parts)}</div>'


def note(text: str) -> str:
    return f"<p>{escape(text)}</p>" if text else ""


def more(total: int, things: str) -> str:
    """Say that only the first rows are drawn, if that is so."""
    return note(f"These are the first {MOST_ROWS} of {total:,} {things}." if total > MOST_ROWS else "")


def percent(rate: Optional[float]) -> str:
    return "–" if rate is None else f"{rate:.2%}"


def table(header: Sequence[str], rows: Iterable[Sequence[str]], text: Sequence[int] = (0,)) -> str:
    """Draw a table whose columns are numbers, except those listed as text."""
    def row(tag: str, cells: Sequence[str]) -> str:
        kinds = ["text" if i in text else "number" for i in range(len(cells))]
        return "<tr>" + "".join(f'<{tag} class="{k}">{escape(c)}</{tag}>' for k, c in zip(kinds, cells)) + "</tr>"

    return f'<table><thead>{row("th", header)}</thead><tbody>{"".join(row("td", r) for r in rows)}</tbody></table>'


def counts_table(rate: str, systems: Sequence[tuple[str, Counts]]) -> str:
    """Draw a row for each system. The columns of names and of wrong speakers appear only if they are used."""
    header = ["System", "Reference", "Correct", "Substituted", "Deleted", "Inserted", "Wrong speaker", rate]
    rows = [
        [name, *(f"{n:,}" for n in (c.ref_words, c.correct, c.substitutions, c.deletions, c.insertions, c.speaker_errors)),
         percent(c.error_rate)]
        for name, c in systems
    ]
    named = any(name for name, _ in systems)
    for row in [header, *rows]:
        if not any(c.speaker_errors for _, c in systems):
            del row[-2]
        if not named:
            del row[0]
    return table(header, rows, text=[0] if named else [])


def alignments(each: Iterable[Alignment], total: int) -> str:
    """Draw the first of some alignments."""
    return "".join(map(_alignment, islice(each, MOST_ROWS))) + more(total, "alignments with errors")


def _alignment(alignment: Alignment) -> str:
    columns = alignment.columns[:_MOST_STEPS]
    refs = list(dict.fromkeys(c.ref[0] for c in columns if c.ref)) or ["REF"]
    hyps = list(dict.fromkeys(c.hyp[0] for c in columns if c.hyp)) or ["HYP"]
    rest = len(alignment.columns) - len(columns)
    lines = "".join(_line(line, refs, hyps) for line in _wrap(columns))
    return note(alignment.title) + lines + note(f"{rest:,} more steps are not drawn." if rest else "")


def _wrap(columns: Sequence[Column]) -> Iterator[Sequence[Column]]:
    """Break the steps into lines, so that each line has the labels of its rows."""
    start = width = 0
    for i, column in enumerate(columns):
        words = [side[1] for side in (column.ref, column.hyp) if side]
        needed = 2 + max(len(word) + sum(c >= "\u2e80" for c in word) for word in words)  # CJK is twice as wide
        if width and width + needed > _LINE_WIDTH:
            yield columns[start:i]
            start, width = i, 0
        width += needed
    if columns:
        yield columns[start:]


def _line(columns: Sequence[Column], refs: list[str], hyps: list[str]) -> str:
    """Draw a row for each speaker who has a word in the line, and at least one for each side."""
    def cell(column: Column, text: str) -> str:
        marks = f' class="{column.kind}" title="{_KIND_NAMES[column.kind]}"' if column.kind in _KIND_NAMES else ""
        return f"<td{marks}>{escape(text) if text != ' ' else '␣'}</td>"

    rows, used = [], {side[0] for c in columns for side in (c.ref, c.hyp) if side}
    for label in ([ref for ref in refs if ref in used] or refs[:1]) + ([hyp for hyp in hyps if hyp in used] or hyps[:1]):
        words = [next((side[1] for side in (c.ref, c.hyp) if side and side[0] == label), "") for c in columns]
        rows.append(f"<tr><th>{escape(label)}</th>{''.join(map(cell, columns, words))}</tr>")
    if any(c.kind in _KIND_NAMES for c in columns):
        kinds = "".join(cell(c, c.kind if c.kind in _KIND_NAMES else "") for c in columns)
        rows.append(f'<tr class="kinds"><th></th>{kinds}</tr>')
    return f'<table class="steps">{"".join(rows)}</table>'
