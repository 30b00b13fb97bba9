"""Checked claims as a LaTeX document, with a table for each file."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from symmech.checking.outcome import CheckedClaim, Display, typeset_of
from symmech.notation.words import escaped
from symmech.render import tex
from symmech.render.reports import summary

_PREAMBLE = r"""\usepackage[margin=18mm]{geometry}
\usepackage{amsmath,array,longtable}
\setlength{\parindent}{0pt}
\setlength{\extrarowheight}{2pt}
\newcolumntype{P}[1]{>{\raggedright\arraybackslash\lineskip=3pt\lineskiplimit=3pt}p{#1}}"""
_HEAD = r"""\begin{longtable}{@{}P{4.6em}P{10.5em}P{31.5em}@{}}
\hline
Verdict & Quantity & Entry, as read \\
\hline\noalign{\smallskip}
\endhead"""
_MOST_LINES = 14  # a row cannot run over a page
_MOST_LETTERS = 900


def render(items: Sequence[CheckedClaim]) -> str:
    parts = [r"\section*{Checked claims}", escaped(summary.summary(items))]
    for file, group in summary.by_file(items):
        parts += ["", rf"\subsection*{{{tex.heading(file)}}}", _HEAD, *map(_row, group)]
        parts.append(r"\end{longtable}")
    return tex.document(r"\documentclass[10pt,a4paper]{article}", _PREAMBLE, "\n".join(parts))


def _words(text: str) -> str:
    """A long formula in a sentence may break after a sign."""
    text = text if len(text) <= _MOST_LETTERS else f"{text[:_MOST_LETTERS]}..."
    words = (
        r"\allowbreak{}".join(map(escaped, re.findall(r".{1,12}?[+*/_]|.{1,12}", word)))
        if len(word) > 22
        else escaped(word)
        for word in text.split()
    )
    return " ".join(words)


def _maths(form: Display) -> str:
    shown = [rf"$\displaystyle {'{}' if k else ''}{line}$" for k, line in enumerate(form.lines)]
    if len(shown) > _MOST_LINES:
        shown[_MOST_LINES:] = [r"\dots"]
    return r"\newline\hspace*{1.5em}".join(shown)


def _row(item: CheckedClaim) -> str:
    verdict = summary.status(item)
    subject = [_words(summary.subject(item))]
    subject += [rf"{{\footnotesize {_words(text)}}}" for text in [summary.source(item)] if text]
    cells = [verdict if item.check else rf"\textbf{{{verdict}}}", r"\par ".join(subject)]
    cells.append(r"\par\smallskip ".join(_details(item)))
    return " & ".join(cells) + r" \\ \noalign{\smallskip}\hline\noalign{\smallskip}"


def _details(item: CheckedClaim) -> Iterator[str]:
    check = item.check
    if check is not None:
        yield _maths(typeset_of(check).read_as)
    if check is None or check.verdict not in ("proved", "agrees"):
        yield rf"Printed: \texttt{{{_words(summary.printed(item))}}}"
    if check is not None and check.verdict != "proved":
        yield f"Derived: {_maths(typeset_of(check).derived)}"
    yield from map(_words, [item.error or ""] if check is None else summary.remarks(check))
