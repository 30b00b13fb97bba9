"""LaTeX mathematics to the plain notation. No macro is expanded, and an unknown one is refused."""

from __future__ import annotations

import re

from symmech import limits
from symmech.errors import InputError, quoted, suggest
from symmech.notation.names import GREEK
from symmech.notation.operations import FUNCTIONS

_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|.", re.DOTALL)
_DELIMITERS = re.compile(
    r"\$|(?<!\\)\\[()\[\]]|\\(?:begin|end)"
    r"\{(?:equation|align(?:ed)?|displaymath|math|gather(?:ed)?|split|eqnarray|multline)\*?\}"
)
_CASES = re.compile(
    r"\\begin\{d?cases\*?\}(.*?)\\end\{d?cases\*?\}"
    r"|\\left ?\\\{\s*\\begin\{(?:array\}\{[lcr ]+|matrix|aligned)\}"
    r"(.*?)\\end\{\w+\}\s*\\right ?\.",
    re.DOTALL,
)
_BREAK = r"\\\\(?:\[[\d.]+ ?[a-z]{2}\])?"
_IGNORED = re.compile(
    r"\\(?:label|tag|[hv]?phantom|(?:text)?color)\*?\{[^{}]*\}|\\(?:left|right) ?\.|&"
    rf"|{_BREAK}|\\q?quad\s*\(\d+(?:[.-]+\d+)?[a-z]?\)\s*$"
)
_GROUP = r"(?:\{(?:[^{}]|\{[^{}]*\})*\}|\\[A-Za-z]+|\w)"
_REWRITTEN = (
    (rf"(\^{_GROUP})\s*(_{_GROUP})", r"\2\1"),  # R^2_i
    (r"(?:\\(?:right|[bB]igg?r?) ?)?(?:\||\\r?vert) ?_\{([^{}]*=(?:[^{}]|\{[^{}]*\})*)\}", r"(\1)"),
    (r"\\mu ?(?:\\,)?\\(?:mathrm|text)\{m\}", " um"),
    (r"\{,\}", ","),
    # A wide space sets off a condition.
    (r"\\hspace\*?\{[^{}]*\}|(?<!\\)(?:\\[;: ]\s*|~){3,}", r" \\quad "),
    (r"(?<=[^\s=,;])\s*\\q?quad(?=[^=]*?(?:[<>≤≥∈]|\\(?:[lg][et]q?|in)\b)|\s*x ?=)", ","),
)
_SPACES = (
    *",;:! ", "quad", "qquad", "enspace", "thinspace", "displaystyle", "textstyle", "nonumber",
    "notag", "scriptstyle", "rm", "it", "bf", "sf", "limits", "therefore", "Rightarrow", "implies",
    "tiny", "scriptsize", "footnotesize", "small", "normalsize", "large", "Large", "LARGE", "huge",
    "Huge", "boldmath",
    *(size + side for size in ("big", "Big", "bigg", "Bigg") for side in ("", "l", "r")),
)  # fmt: skip
_WORDS = {
    **dict.fromkeys(_SPACES, " "),
    **{name: f" {name}" for name in (*GREEK, *FUNCTIONS)},
    **{f"var{name}": f" {name}" for name in ("phi", "epsilon", "theta", "rho", "sigma")},
    **{f"up{name}": f" {name}" for name in GREEK},
    **dict.fromkeys(("ne", "neq"), "!="),
    **dict.fromkeys(("land", "wedge"), " and"),
    **dict.fromkeys(("lor", "vee"), " or"),
    **dict.fromkeys(("cdot", "times", "ast", "cdotp"), "*"),
    **dict.fromkeys(("le", "leq", "leqslant"), "<="),
    **dict.fromkeys(("ge", "geq", "geqslant"), ">="),
    **dict.fromkeys(("approx", "simeq", "cong", "doteq", "equiv", "coloneqq"), "="),
    "lt": "<", "gt": ">", "div": "/", "langle": "⟨", "rangle": "⟩", "{": "(", "}": ")",
    "lbrace": "(", "rbrace": ")", "lbrack": "(", "rbrack": ")", "lvert": " abs(", "rvert": ")",
    "vert": "|", "partial": " d", "infty": "∞", "in": "∈", "uparrow": "↑", "downarrow": "↓",
    "ell": " l", "%": "%", "_": "_", "circ": "°", "degree": "°", "prime": "'",
}  # fmt: skip
#: The macros of siunitx. A prefix runs on into its unit.
_UNITS = {
    "giga": "G", "mega": "M", "kilo": "k", "centi": "c", "milli": "m", "micro": "u",
    "newton": "N ", "metre": "m ", "meter": "m ", "pascal": "Pa ", "joule": "J ", "watt": "W ",
    "gram": "g ", "second": "s ", "radian": "rad ", "per": "/", "squared": "^2 ", "cubed": "^3 ",
    **{name: f"{name} " for name in ("mm", "cm", "m", "N", "kN", "MN", "kPa", "MPa", "GPa")},
}  # fmt: skip
_FONTS = (
    "mathrm mathit mathbf mathsf mathtt mathcal mathnormal boldsymbol bm pmb text textrm textit "
    "textbf textsf textnormal emph mbox hbox operatorname mathop underline si unit num"
).split()
#: An accent makes another name: \bar{x} is x_bar, and never x.
_ACCENTS = {
    "bar": "_bar", "overline": "_bar", "hat": "_hat", "widehat": "_hat", "tilde": "_tilde",
    "widetilde": "_tilde", "vec": "_vec", "dot": "'", "ddot": "''",
}  # fmt: skip
_FRACTIONS = ("frac", "dfrac", "tfrac", "cfrac", "nicefrac", "sfrac")
_PRODUCT = re.compile(r"(?:\d+ ?)?(?:[A-Za-z](?:\^\d+)? ?)+")
_SIMPLE = re.compile(r"[0-9]+(?:\.[0-9]+)?|[A-Za-z]")


def is_latex(text: str) -> bool:
    return any(mark in text for mark in "\\{$")


def from_latex(text: str) -> str:
    text = _DELIMITERS.sub(" ", _CASES.sub(_cases, text))
    for pattern, plain in _REWRITTEN:
        text = re.sub(pattern, plain, text)
    return " ".join(_Reader(_IGNORED.sub(" ", text)).sequence(None).split())


def _cases(found: re.Match[str]) -> str:
    lines = re.split(_BREAK, re.sub(r"\\q?quad", " ", found[1] or found[2] or ""))
    rows = (line.strip().lstrip("&").partition("&") for line in lines if line.strip())
    pairs = [
        f"({value.strip().rstrip(',;')}, {when.strip().rstrip(',.;')})" for value, _, when in rows
    ]
    return f" cases({', '.join(pairs)}) "


def _bracketed(text: str) -> str:
    text = text.strip()
    return text if _SIMPLE.fullmatch(text) else f"({text})"


class _Reader:
    def __init__(self, text: str) -> None:
        self.text = text
        self.waiting = _TOKEN.findall(text)[::-1]
        self.depth = 0

    def error(self, reason: str) -> InputError:
        return InputError(f"cannot read {quoted(self.text.strip())}: {reason}.")

    def peek(self) -> str:
        """The next token that is not a space."""
        while self.waiting and self.waiting[-1].isspace():
            self.waiting.pop()
        return self.waiting[-1] if self.waiting else ""

    def sequence(self, closer: str | None) -> str:
        found, above = "", None
        while self.waiting and self.waiting[-1] != closer:
            if self.waiting[-1] == r"\over":
                self.waiting.pop()
                found, above = "", found
                continue
            part = self.item()
            if part[:1] in ("^", "_", "'"):
                found = found.rstrip()
            # 1\frac{1}{2} is a mixed number.
            mixed = re.fullmatch(r" \((\d+)/(\d+)\) ", part)
            if mixed and re.search(r"(?:^|[-+(=])\s*\d+\s*$", found):
                part = f" {mixed[1]}/{mixed[2]} " if int(mixed[1][:9]) < int(mixed[2][:9]) else part
            found += part
        if closer is not None:
            if not self.waiting:
                raise self.error(f'a group is not closed. Add "{closer}"')
            self.waiting.pop()
        return found if above is None else f"({above})/({found})"

    def argument(self) -> str:
        if not self.peek():
            raise self.error("it ends where an argument in braces should follow. Complete it")
        if self.peek() != "{":
            return self.item().strip()
        return self.item(bare=True).strip()

    def item(self, bare: bool = False) -> str:
        self.depth += 1
        if self.depth > limits.NESTING:
            raise self.error(f"it is nested more than {limits.NESTING} deep, the limit. Flatten it")
        found = self._item(self.waiting.pop(), bare)
        self.depth -= 1
        return found

    def _item(self, token: str, bare: bool) -> str:
        if token == "{":
            inside = self.sequence("}").strip()
            lone = re.fullmatch(r"[*=+/-]?|[^\W\d][\w']*", inside)
            if bare:
                return inside
            return f" {inside} " if lone or "=" in inside else f"({inside})"
        if token == "}":
            raise self.error('a brace closes that was not opened. Remove the "}"')
        if token == "^":
            return self._raised()
        if token == "_":
            below = self.argument() if self.peek()[:1] in ("{", "\\") else None
            if below is None:
                return "_"
            if re.search(r"[=/]|^\(\d", below):  # a place, as in y_{x = l}
                return f"({below})"
            return "_" + re.sub(r"[\s()]", "", below).replace(",", "_") + " "
        if token.startswith("\\"):
            return self._command(token[1:])
        return " " if token == "~" else token

    def _raised(self) -> str:
        if self.peek()[:1] not in ("{", "\\"):
            return "^"
        raised = self.argument()
        if raised in ("°", "'", "''"):
            return raised
        return f"^{raised} " if re.fullmatch(r"-?\d+", raised) else f"^{_bracketed(raised)} "

    def _root(self) -> str:
        if self.peek() != "[":
            return f" sqrt({self.argument()}) "
        self.waiting.pop()
        degree = _bracketed(self.sequence("]"))
        return f" (({self.argument()})^(1/{degree})) "

    def _command(self, name: str) -> str:
        if name == "sqrt":
            return self._root()
        if name in _WORDS:
            word = _WORDS[name]
            return f"{word} " if word[-1].isalpha() else word
        if name in _UNITS:
            self.peek()
            return _UNITS[name]
        if name in _FRACTIONS:
            above = self.argument()
            product = _PRODUCT.fullmatch(above) and not any(f in above for f in FUNCTIONS)
            return f" ({above if product else _bracketed(above)}/{_bracketed(self.argument())}) "
        if name in _FONTS:
            return f" {self.argument()} "
        if name in _ACCENTS:
            marked = self.argument()
            if not re.fullmatch(r"[^\W\d]\w*", marked):
                raise self.error(f"\\{name} stands over more than a name. Remove it")
            return f" {marked}{_ACCENTS[name]} "
        if name in ("boxed", "fbox", "ensuremath"):
            return self.argument()
        if name in ("SI", "qty"):
            return f" {self.argument()} {self.argument()} "
        if name in ("left", "right"):
            if self.peek() in ("|", r"\vert"):
                self.waiting.pop()
                return " abs(" if name == "left" else ")"
            return ""
        if name in ("pm", "mp"):
            raise self.error("± stands for two entries. Make one claim for each sign")
        known = [*_WORDS, *_FONTS, *_ACCENTS, *_FRACTIONS]
        near = suggest(name, known)
        hint = near.replace('"', '"\\', 1) if near.startswith("Did") else "Write it in plain text."
        raise InputError(
            f"cannot read {quoted(self.text.strip())}: the command {quoted(chr(92) + name)} is not "
            f"one that an entry may use. {hint}"
        )
