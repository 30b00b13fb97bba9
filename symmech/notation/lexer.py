"""Text to tokens. Typeset characters are first put into their plain forms."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass

from symmech import limits
from symmech.errors import InputError, quoted
from symmech.notation.names import GREEK

_PLAIN = str.maketrans(
    {
        **dict.fromkeys("−–—‐‑", "-"), **dict.fromkeys("·×⋅∙∗", "*"), **dict.fromkeys("÷∕⁄", "/"),
        **dict.fromkeys("\u200b\ufeff\u00ad", ""), **dict.fromkeys("\u2329\u3008", "⟨"),
        **dict.fromkeys("\u232a\u3009", "⟩"), **dict.fromkeys("′’", "'"),
        **{low: str(n) for n, low in enumerate("₀₁₂₃₄₅₆₇₈₉")},
        "≤": "<=", "≥": ">=", "⩽": "<=", "⩾": ">=", "ℓ": "l", "ϕ": "φ", "ϵ": "ε", "º": "°",
        "½": " 1/2 ", "¼": " 1/4 ", "¾": " 3/4 ", "⅓": " 1/3 ", "⅔": " 2/3 ", "⅛": " 1/8 ",
        "⅜": " 3/8 ", "⅝": " 5/8 ", "⅞": " 7/8 ", "⅙": " 1/6 ", "⅕": " 1/5 ",
        "\u2061": "", "\u2062": " ", "〖": "(", "〗": ")", "•": "*", "″": "''", "ϑ": "θ",
        "≦": "<=", "≧": ">=", "∆": "Δ", "˚": "°",
    }
)  # fmt: skip
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
# Equation editors paste italic and full-width letters, and letters set as subscripts.
_STYLED = re.compile("[\U0001d400-\U0001d7ff\u210e\uff01-\uff5e]+")
_LOWERED = re.compile("[\u2090-\u209c\u1d62-\u1d65]+")
_LETTERS = {letter: name for name, letter in GREEK.items()} | {"µ": "mu"}
_GREEK = "".join(_LETTERS)
_TOKEN = re.compile(
    r" ?(?:(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    rf"|(?P<name>(?:[A-Za-z][A-Za-z0-9]*|[{_GREEK}][0-9]*)(?:_[A-Za-z0-9{_GREEK}]+)*'*)"
    r"|(?P<mark><=|>=|==|[-+*/^()\[\]<>⟨⟩,=|√°%]))"
)


@dataclass(frozen=True)
class Token:
    kind: str  # "number", "name", "end", or the mark itself
    text: str
    start: int
    spaced: bool  # whether a space comes before it


def normalised(text: str) -> str:
    if len(text) > limits.EXPRESSION_CHARACTERS:
        raise InputError(
            f"the expression has {len(text):,} characters, and the limit is "
            f"{limits.EXPRESSION_CHARACTERS:,}. Shorten it with [let]."
        )
    if not text.isascii():
        text = _STYLED.sub(lambda m: unicodedata.normalize("NFKC", m[0]), text)
        text = _LOWERED.sub(lambda m: "_" + unicodedata.normalize("NFKC", m[0]), text)
        text = re.sub(r"\^ ?([½¼¾⅓⅔])", r"^(\1)", text)
        text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+", lambda m: f"^{m[0].translate(_RAISED)}", text)
        text = re.sub(r"(?<=[\d ])[μµ]m\b", "um", text.translate(_PLAIN))
    return " ".join(text.replace("**", "^").split())


def token_at(text: str, position: int) -> Token:
    """The next token of normalised text."""
    if position >= len(text):
        return Token("end", "", position, False)
    found = _TOKEN.match(text, position)
    if not found or not found.lastgroup:
        raise InputError(
            f"cannot read {quoted(text)}: the character {quoted(text[position:].strip()[0])} has "
            "no meaning here. Use numbers, names, + - * / ^ and brackets."
        )
    kind = found.lastgroup
    start = found.start(kind)
    return Token(found[kind] if kind == "mark" else kind, found[kind], start, start > position)


def spelt(name: str) -> str:
    """A name with its Greek letters written out: θ1 is theta1."""
    return name if name.isascii() else "".join(_LETTERS.get(c, c) for c in name)
