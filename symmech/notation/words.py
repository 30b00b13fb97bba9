"""Words that stay words in LaTeX, whatever characters they hold."""

from __future__ import annotations

import re
import unicodedata

from symmech.notation.names import GREEK

_SIGNS = dict(
    zip(
        "≤≥≠≈−∞√∫∂∑→←↑↓↔⟨⟩′∝∈∇⋅ϕϵϑ",
        "le ge ne approx minus infty surd int partial Sigma rightarrow leftarrow uparrow downarrow "
        "leftrightarrow langle rangle prime propto in nabla cdot phi epsilon vartheta".split(),
        strict=True,
    )
)
_ESCAPES = {
    **{c: rf"\{c}" for c in "%&_#${}"},
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}",
    "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}",
    "`": r"\textasciigrave{}", '"': r"\char34{}",
    **{sign: rf"\ensuremath{{\{name}}}" for sign, name in _SIGNS.items()},
    **{letter: rf"\ensuremath{{\{name}}}" for name, letter in GREEK.items()},
    "−": r"\ensuremath{-}", "′": r"\ensuremath{'}", "⁴": r"\ensuremath{^4}",
}  # fmt: skip
_LOOK_ALIKES = str.maketrans("\\{}$%&#_^~*`<>|", "＼｛｝＄％＆＃＿＾～＊｀＜＞｜")
_PLAIN = {escape: c for c, escape in _ESCAPES.items()} | {"{}": ""}
_ESCAPE = re.compile("|".join(map(re.escape, sorted(_PLAIN, key=len, reverse=True))))
#: A `\text{...}` of ours, with the escaped words as its group.
TEXT = re.compile(rf"\\text\{{((?:{_ESCAPE.pattern}|[^{{}}\\])*)\}}")


def printable(words: str) -> str:
    """The words on one line, with single spaces and no control characters."""
    words = unicodedata.normalize("NFC", words)
    return re.sub(" +", " ", "".join(c if c.isprintable() else " " for c in words))


def escaped(words: str, keep_ends: bool = False) -> str:
    words = printable(words)
    found = "".join(_ESCAPES.get(c, c) for c in (words if keep_ends else words.strip()))
    return re.sub(r"([-,'])(?=\1)", r"\1{}", found)  # no ligatures


def inert(words: str) -> str:
    """Words for a `\\text{...}` that MathJax or KaTeX will set, perhaps after Markdown."""
    return printable(words).translate(_LOOK_ALIKES)


def unescaped(latex: str) -> str:
    return _ESCAPE.sub(lambda found: _PLAIN[found[0]], latex)


def stand_ins(document: str) -> dict[str, str]:
    """For each character that pdfTeX's fonts lack: its letter without accents, or its number."""
    found = {}
    for c in sorted(set(document)):
        if (c > "\u017f" and c not in "–—‘’“”„…•†‰€ȘșȚț") or c in "ĦħĸĿŀŉŦŧſ":
            plain = "".join(
                p for p in unicodedata.normalize("NFKD", c) if not unicodedata.combining(p)
            )
            found[c] = escaped(plain) if plain.isascii() else f"[U+{ord(c):04X}]"
    return found
