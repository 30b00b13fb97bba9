"""Checked claims as one web page: MathML, with no script and nothing to fetch."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from html import escape

from symmech.checking.outcome import CheckedClaim, Display, typeset_of
from symmech.notation.mathml import mathml
from symmech.notation.words import printable
from symmech.render.reports import summary

_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8"/>
<meta name="viewport" content="width=device-width, initial-scale=1"/>
<title>Checked claims</title>
<style>{style}</style>
</head>
<body>
<h1>Checked claims</h1>
{body}
</body>
</html>
"""
_STYLE = """
body { font: 16px/1.45 "Latin Modern Roman", Cambria, "STIX Two Text", Georgia, serif;
  color: #111; background: #fff; max-width: 62em; margin: 2em auto; padding: 0 1em;
  overflow-wrap: anywhere; }
h2 { font-size: 1.05em; margin: 1.8em 0 0.4em; }
math { font-family: "Latin Modern Math", "STIX Two Math", "Cambria Math", math; }
table { border-collapse: collapse; width: 100%; table-layout: fixed; }
th, td { padding: 0.45em 0.6em; text-align: left; vertical-align: baseline;
  border-bottom: 1px solid #bbb; }
th:first-child { width: 6em; }
th:nth-child(2) { width: 27%; }
td p { margin: 0.3em 0; }
small { display: block; color: #555; }
.maths { overflow: auto hidden; padding: 0.15em 0; }
.maths math { margin-right: 0.25em; }
.verdict { color: #14622b; font-weight: bold; }
.known .verdict { color: #7a5200; }
.failed { background: #fdf1f0; }
.failed .verdict { color: #a31515; }
"""
_HEAD = "<thead><tr><th>Verdict</th><th>Quantity</th><th>Entry, as read</th></tr></thead>"


def render(items: Sequence[CheckedClaim]) -> str:
    parts = [f"<p>{summary.summary(items)}</p>"]
    for file, group in summary.by_file(items):
        parts += [f"<h2>{_words(file)}</h2>", f"<table>{_HEAD}<tbody>", *map(_row, group)]
        parts.append("</tbody></table>")
    return _PAGE.format(style=_STYLE, body="\n".join(parts))


def _words(text: str) -> str:
    return escape(printable(text))


def _maths(form: Display, label: str = "") -> str:
    lines = (mathml(rf"\displaystyle {line}", "inline") for line in form.lines)
    return f'<div class="maths">{label}{" ".join(lines)}</div>'


def _row(item: CheckedClaim) -> str:
    verdict = summary.status(item)
    kind = "failed" if not item.check else "known" if "differs" in verdict else "passed"
    subject = f"{_words(summary.subject(item))}<small>{_words(summary.source(item))}</small>"
    return (
        f'<tr class="{kind}"><td class="verdict">{verdict}</td><td>{subject}</td>'
        f"<td>{''.join(_details(item))}</td></tr>"
    )


def _details(item: CheckedClaim) -> Iterator[str]:
    check = item.check
    if check is not None:
        yield _maths(typeset_of(check).read_as)
    yield f"<small>Printed: <code>{_words(summary.printed(item))}</code></small>"
    if check is not None and check.verdict != "proved":
        yield _maths(typeset_of(check).derived, "Derived: ")
    for remark in [item.error or ""] if check is None else summary.remarks(check):
        yield f"<p>{_words(remark)}</p>"
