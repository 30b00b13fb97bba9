"""Table entries as people type or paste them: 5wl^4/384EI, LaTeX, or with a label in front."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Literal, NamedTuple

from sympy import And, Eq, Expr, Mul, Or, Piecewise, S

from symmech.errors import InputError, quoted
from symmech.notation import clauses, operations
from symmech.notation.from_code import CALLS, from_code
from symmech.notation.from_latex import from_latex, is_latex
from symmech.notation.lexer import normalised, spelt, token_at
from symmech.notation.numerals import plain_numbers
from symmech.notation.parser import Parser, Vocabulary
from symmech.notation.spelling import Speller

_INVERSES = {name: f"a{name}" for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")}
_CASES = re.compile(r"\{([^{};]* (?:if|for) [^{};]*;[^{}]*)\}")  # {a if x < l; b otherwise}
_INTERVAL = re.compile(  # x ∈ [0, a]
    r"\b(\w+)(?: *∈| +in) *[\[(]((?:[^,;()]|\([^()]*\))+)[,;]((?:[^,;()\]]|\([^()]*\))+)[\])]"
)
#: What comes along from a web page, a table or a source file.
_MARKUP = (
    (r"<sup>([^<>]*)</sup>", r"^{\1}"),
    (r"<sub>([^<>]*)</sub>", r"_{\1}"),
    (r"<(b|i|em|strong)>(.*?)</\1>", r"\2"),
    (r"^\*\*(.*)\*\*$", r"\1"),
    (r"&nbsp;|(?<!\\)\\\n", " "),
    (r"(?<=[\w)])(?: {3,}|\t)(?=x ?=|(?:[\w/]+ ?[<≤]=? ?)?x ?[<>≤≥∈])", ", "),
)
_REWRITTEN = (
    ("[≈≅≃≐≡≔]", "="),
    ("≠|~=|<>", "!="),
    ("∧", " and "),
    ("∨", " or "),
    (r"^[∴⇒] ?| \((?i:eq)n?\.? ?[\d.-]+[a-z]?\)$", ""),
    ("[\u0304\u0305]", "_bar"),
    (r"(?<=\w)\^(\d+) ?(_(?:max|min|\d+|[^\W_]))", r"\2^\1 "),  # R^2_i
    (r"('+)(_[^\W_]+)", r"\2\1"),
    (r"(?<=\d) ?[xX] ?(?=10 ?\^)", "*"),
    (r"(?:[ ,;]|(?<!\d)\.)+$", ""),
)


class Site(NamedTuple):
    """A part of the text that an edit could change. A factor is an atom with its exponent."""

    kind: Literal["number", "exponent", "symbol", "function", "factor", "term"]
    start: int
    end: int


def _cases(found: re.Match[str]) -> str:
    rows = (re.sub(r",? (?:if |for |(?=otherwise))", ", ", r.strip()) for r in found[1].split(";"))
    return f" cases({', '.join(f'({row})' for row in rows)}) "


def plain_text(text: str) -> str:
    """The entry in the plain notation, whatever it was typed in."""
    normalised(text)  # refuses what is too long
    for pattern, plain in _MARKUP:
        text = re.sub(pattern, plain, text)
    text = _CASES.sub(_cases, text)
    text = from_latex(text) if is_latex(text) else from_code(normalised(text))
    text = normalised(_INTERVAL.sub(r"\2 <= \1 <= \3", text))
    for pattern, plain in _REWRITTEN:
        text = re.sub(pattern, plain, text)
    if "±" in text or "∓" in text or "+/-" in text:
        raise InputError(f"{quoted(text)} stands for two entries. Make one claim for each sign.")
    if re.search("[↑↓←→↺↻⟲⟳↶↷]", text):
        raise InputError(
            f"{quoted(text)} gives its direction by an arrow. Write a sign instead: upward, "
            "rightward and anticlockwise are positive."
        )
    text = normalised(plain_numbers(text))
    if text.startswith("="):  # a spreadsheet may part arguments by semicolons
        text = text[1:].replace(";", ", ").strip()
    return clauses.as_piecewise(text)


class EntryParser(Parser):
    """Records its sites as it reads. `scales` multiplies the value at a site, to try an edit."""

    def __init__(
        self,
        text: str,
        vocabulary: Vocabulary,
        speller: Speller,
        scales: Mapping[Site, Expr] | None = None,
    ) -> None:
        super().__init__(text, vocabulary)
        self.speller, self.scales = speller, scales or {}
        self.sites: dict[Site, Expr] = {}
        self._numbers = set().union(*(scale.free_symbols for scale in self.scales.values()))
        self._raised = 0

    def _site(self, site: Site, value: Expr) -> Expr:
        self.sites[site] = value
        return value * self.scales[site] if site in self.scales else value

    def _end(self) -> int:
        """Where the last token read ends."""
        return self.token.start - self.token.spaced

    def is_number(self, expr: Expr) -> bool:
        return expr.free_symbols <= self._numbers

    def term(self) -> Expr:
        start = self.token.start
        value = super().term()
        return self._site(Site("term", start, self._end()), value)

    def power(self) -> Expr:
        start = self.token.start
        value = super().power()
        return value if self._raised else self._site(Site("factor", start, self._end()), value)

    def exponent(self) -> Expr:
        self._raised += 1
        value = super().exponent()
        self._raised -= 1
        return value

    def atom(self) -> Expr:
        if self.token.kind == "name":
            return self._word()
        if self.token.kind == "√":
            return self._root()
        if self.token.kind == "(" and not self.comparing:
            inside = clauses.bracketed(self.text, self.token.start)
            if re.search("[<>]", inside) and clauses.compares(inside):  # in code, (x > a) is 1 or 0
                self.advance(self.token.start + len(inside) + 2)
                return Piecewise((1, self._condition(inside)), (0, True))
        return super().atom()

    def number(self) -> Expr:
        token = self.token
        if token.start and self.text[token.start - 1] in ")]>⟩" and not self.comparing:
            raise self.error(
                f'the {token.text} after the bracket is ambiguous. Write "^{token.text}" for a '
                f'power, or "*{token.text}" for a product'
            )
        scientific = re.fullmatch(r"(\d+)([eE])([-+]?)(\d+)", token.text)
        if scientific:
            digits, letter, sign, rest = scientific.groups()
            after = self.text[token.start + len(token.text) :][:1]
            if not sign and self.speller.name(letter + rest):  # 3E1 I1
                self.token = replace(token, text=digits)
            elif self.speller.name(letter) and after.isalpha():
                raise self.error(
                    f'{token.text} is ambiguous, since {letter} is a symbol. Put a space or "*" '
                    "after the number"
                )
        value = super().number()
        kind: Literal["exponent", "number"] = "exponent" if self._raised else "number"
        return self._site(Site(kind, token.start, self._end()), value)

    def _word(self) -> Expr:
        token = self.token
        called = self.text.startswith("(", token.start + len(token.text))
        if self.vocabulary.is_quantity(token.text, called):
            return super().atom()
        if called and not self.speller.name(token.text) and (value := self._code()) is not None:
            return value
        if called and self.vocabulary.is_quantity(token.text.replace("_", ""), called):
            return self.name(self.advance().text.replace("_", ""))
        written = self.speller.first(token.text) or self._joined()
        if written is None and (head := re.match(r"[a-z]+(?=\d)", token.text)):  # ln2
            written = head[0] if head[0] in operations.FUNCTIONS else None
        if written is None:
            if token.text == "e" and self.text[token.start + 1 :].lstrip().startswith("^"):
                self.advance()
                return S.Exp1
            return self._unknown(token.text, called)
        self.advance(token.start + len(written))
        name = self.speller.name(written.replace(" ", "")) or written
        if name in operations.FUNCTIONS and name not in self.speller.symbols:
            self.sites[Site("function", token.start, self._end())] = S.One
            return self.function(name)
        value = S.Pi if name == "pi" else self.vocabulary.symbol(name)
        return self._site(Site("symbol", token.start, self._end()), value)

    def _code(self) -> Expr | None:
        """A function as code or a spreadsheet spells it, if that is what stands here."""
        name = self.token.text.lower()
        if name in ("piecewise", "cases", "if", "where"):
            self.advance()
            with self.deeper():
                return self._piecewise(name)
        # MAX(a, b) is a function, but SIN(a) may be S I N a.
        if self.speller.readings(self.token.text) and name != "max":
            return None
        if name in operations.FUNCTIONS:
            self.advance()
            return self.call(name)
        if name not in CALLS:
            return None
        self.advance()
        arguments = self.arguments()
        try:
            return operations.checked(CALLS[name](*arguments))
        except TypeError:
            raise self.error(f"{name}() has the wrong number of arguments. Correct it") from None

    def _piecewise(self, name: str) -> Expr:
        """Piecewise((value, condition), ...), or IF(condition, value, other value)."""
        self.expect("(")
        if name in ("if", "where"):
            condition = self._condition(self._passed(","))
            self.expect(",")
            cases = [(self.sum(), condition)]
            self.expect(",")
            cases.append((self.sum(), S.true))
        else:
            cases = [self._case()]
            while self.token.kind == ",":
                self.advance()
                cases.append(self._case())
        self.expect(")")
        return Piecewise(*cases)

    def _case(self) -> tuple[Expr, Expr]:
        self.expect("(")
        value = self.sum()
        self.expect(",")
        condition = self._condition(self._passed())
        self.expect(")")
        return value, condition

    def _passed(self, until: str = "$") -> str:
        """Passes over the text up to a mark or the closing bracket, and gives it."""
        start = self.token.start
        text = clauses.split(clauses.bracketed(f"({self.text[start:]}", 0), until)[0]
        self.advance(start + len(text))
        return text

    def _inner(self, text: str) -> EntryParser:
        return EntryParser(text, self.vocabulary, self.speller)

    def _condition(self, text: str) -> Expr:
        if text in clauses.OTHERWISE:
            return S.true
        try:
            return Or(*(And(*map(self._comparison, o)) for o in clauses.alternatives(text)))
        except TypeError:
            raise self.error("a condition compares what is not real") from None

    def _comparison(self, text: str) -> Expr:
        first, *others = clauses.split(text, clauses.EQUALS)
        if others:
            sides = [self._inner(side).expression() for side in (first, *others)]
            return And(*(Eq(sides[0], side) for side in sides[1:]))
        found = self._inner(text).inequalities()
        return And(*(i.lower < i.upper if i.strict else i.lower <= i.upper for i in found))

    def _joined(self) -> str | None:
        """One name that is written as two tokens: E I for EI, or σx for sigma_x."""
        start = self.token.start
        following = token_at(self.text, start + len(self.token.text))
        for end in range(following.start + len(following.text), following.start, -1):
            if following.kind == "name" and self.speller.name(
                self.text[start:end].replace(" ", "")
            ):
                return self.text[start:end]
        return None

    def _unknown(self, written: str, called: bool) -> Expr:
        stranger = spelt(self.speller.stranger(written))
        if stranger.isdigit():
            raise self.error(
                f"the problem has no symbol {quoted(written)}. If {stranger} is a power, write "
                f'"^{stranger}"'
            )
        if called and len(stranger) > 3:
            return super().atom()
        self.advance()
        return self.vocabulary.symbol(stranger)

    def _root(self) -> Expr:
        first = token_at(self.text, self.token.start + 1)
        value = super().atom()
        if first.kind == "name" and self.token.kind == "name" and not self.token.spaced:
            raise self.error("it is not clear how far the root reaches. Use brackets, as √(a b)")
        return value

    def function(self, name: str) -> Expr:
        exponent = self.exponent()
        if exponent == -1 and name in _INVERSES:
            name, exponent = _INVERSES[name], S.One
        if self.token.kind == "(":
            return operations.power(self.call(name), exponent)
        with self.deeper():
            argument = self.enclosed() if self.token.kind == "[" else self._bare_argument(name)
        return operations.power(operations.call(name, [argument]), exponent)

    def _bare_argument(self, name: str) -> Expr:
        """The numbers and symbols that follow, as in sin 2θ or cos kx."""
        factors = [self.power()]
        while self.text[self._end() - 1] not in ")|" and self._continues_argument():
            factors.append(self.power())
        if self.token.kind == "/" and self.text[self._end() - 1] not in ")|":
            raise self.error(
                f"it is not clear how far {name} reaches. Put its argument in brackets"
            )
        return Mul(*factors)

    def _continues_argument(self) -> bool:
        if self.token.kind != "name":
            return False
        name = self.speller.name(self.speller.first(self.token.text) or "")
        return name == "pi" or name in self.speller.symbols
