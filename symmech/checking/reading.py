"""Reads a printed entry in the names of one solution."""

from __future__ import annotations

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any

import sympy
from sympy import Expr, Float, Function, S, Symbol
from sympy.functions.elementary.hyperbolic import HyperbolicFunction
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from symmech.algebra import build
from symmech.core import inputs
from symmech.core.analysis import Analysis
from symmech.core.query import Query
from symmech.errors import InputError, quoted
from symmech.notation import dimensions as dim
from symmech.notation import operations
from symmech.notation.dimensions import Dimension, dimension_of
from symmech.notation.entries import EntryParser, Site, plain_text
from symmech.notation.spelling import Speller
from symmech.notation.units import ORDINARY, Unit, scan_unit

_MEASURE = re.compile(
    r"[-+]? ?(?:\d+ \d+/\d+|\d+/\d+(?= )|(?P<digits>(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)"
    r"(?: ?\* ?10 ?\^ ?\(?[-+]?\d+\)?| ?\(10 ?\^ ?\(?[-+]?\d+\)? ?\)| ?\(10\) ?\^ ?[-+]?\d+)?) ?"
)
_INFINITE = re.compile(r"(?P<sign>[-+]?) ?(?:∞|oo|inf|infinity|infinite)", re.IGNORECASE)


class EntryQuery(Query):
    """Letters that spell the problem's symbols are no unit: 2Pa may be 2 P a."""

    def __init__(self, solution: Analysis, speller: Speller, measure: bool) -> None:
        super().__init__(solution)
        self.speller, self.measure = speller, measure

    def is_unit(self, name: str) -> bool:
        if self.measure:
            return True
        if name not in ORDINARY or self.speller.readings(name):
            return False
        return len(name) > 1 or name in "°%" or (self.scope.has_units and name in "mNJs")


class _AsWritten(EntryQuery):
    """Leaves abbreviations, quantities and units as they were written."""

    def symbol(self, name: str) -> Expr:
        return Symbol(name, real=True) if name in self.scope.definitions else super().symbol(name)

    def quantity(self, name: str, arguments: list[str]) -> Expr:
        return Function(name)(*map(Symbol, arguments)) if arguments else Symbol(name)

    def unit(self, unit: Unit) -> Expr:
        return sympy.Mul(*(Symbol(name, positive=True) ** S(n) for name, n in unit.parts))


@dataclass(frozen=True)
class Entry:
    """`text` is in the plain notation, without a label."""

    text: str
    solution: Analysis
    speller: Speller
    is_measure: bool = False  # one number, and its unit if it has one
    #: Whether long whole numbers may have been rounded too, as they are in a numerical problem.
    is_loose: bool = False
    #: A caller's SymPy expression, if it holds what text cannot, such as an integral.
    given: Expr | None = None
    #: The unit after a whole formula, as in (35x - 2.5x^2) kN m. It is not part of `text`.
    stated: Unit | None = None

    def _parsed(
        self, names: type[EntryQuery] = EntryQuery, scales: Mapping[Site, Expr] | None = None
    ) -> tuple[Expr, EntryQuery, dict[Site, Expr]]:
        query = names(self.solution, self.speller, self.is_measure)
        if infinite := _INFINITE.fullmatch(self.text):
            return -S.Infinity if infinite["sign"] == "-" else S.Infinity, query, {}
        if self.given is not None:
            return query.scope.translated(self.given, query), query, {}
        parser = EntryParser(self.text, query, self.speller, scales)
        return not_too_steep(parser.expression()), query, parser.sites

    @cached_property
    def _read(self) -> tuple[Expr, EntryQuery, dict[Site, Expr]]:
        return self._parsed()

    @property
    def marked(self) -> Expr:
        """The expression with its unit marks, and a stand-in for each quantity."""
        return self._read[0]

    @property
    def query(self) -> Query:
        return self._read[1]

    @property
    def sites(self) -> dict[Site, Expr]:
        return self._read[2]

    @cached_property
    def expr(self) -> Expr:
        """The expression in plain symbols and coherent units."""
        return self.query.expanded(self.marked)

    def scaled(self, scales: Mapping[Site, Expr]) -> Expr:
        marked, query, _ = self._parsed(scales=scales)
        return query.expanded(marked)

    def at(self, site: Site) -> str:
        return self.text[site.start : site.end]

    @cached_property
    def decimals(self) -> list[Site]:
        """The numbers that may have been rounded: decimals, and a whole one that stands alone."""
        if self.is_measure:
            found = _MEASURE.match(self.text)
            sites = [Site("number", *found.span("digits"))] if found and found["digits"] else []
        else:
            numbers = [site for site in self.sites if site.kind in ("number", "exponent")]
            sites = [site for site in numbers if self._is_rounded(site)]
        return [site for site in sites if self.sites.get(site)]

    def _is_rounded(self, site: Site) -> bool:
        numeral = self.at(site)
        if "." in numeral or not (self.is_loose and numeral.isdigit() and len(numeral) > 2):
            return "." in numeral
        # Beside another number, as in 1280/384, it is part of an exact fraction.
        terms = sorted((s for s in self.sites if s.kind == "term"), key=lambda s: s.end - s.start)

        def around(number: Site) -> list[Site]:
            return [term for term in terms if term.start <= number.start < term.end]

        own = around(site)
        others = (around(s) for s in self.sites if s.kind == "number" and s != site)
        return not any(theirs[0] in own or own[0] in theirs for theirs in others)

    @cached_property
    def is_one_decimal(self) -> bool:
        """Whether one decimal is its whole coefficient, as in 0.29 h or w l^4/(184.6 E I)."""
        if self.is_measure or len(self.decimals) != 1:
            return self.is_measure
        mark, site = sympy.Dummy(positive=True), self.decimals[0]
        shown = self._parsed(_AsWritten, {site: mark / self.sites[site]})[0]
        rest, decimal = shown.as_independent(mark, as_Add=False)
        number = abs(rest.as_independent(*rest.free_symbols, as_Add=False)[0])
        tens = number.is_Rational and re.fullmatch("10*", str(max(number, 1 / number)))
        return decimal in (mark, 1 / mark) and bool(tens)

    @property
    def unit(self) -> Unit:
        return self.query.units[0] if self.is_measure and self.query.units else Unit()

    @cached_property
    def shown(self) -> Expr:
        """The expression as it was read, with decimals left as decimals."""
        marks = {site: sympy.Dummy(positive=True) for site in self.decimals}
        shown = self._parsed(_AsWritten, {s: mark / self.sites[s] for s, mark in marks.items()})[0]
        decimals = {
            mark: Float(self.at(site)) if "." in self.at(site) else self.sites[site]
            for site, mark in marks.items()
        }
        try:
            return _unfolded(shown, decimals)
        except ValueError:  # max() cannot order what is left unevaluated
            return shown.xreplace(decimals)

    def dimension(self) -> Dimension | None:
        """Raises if it adds unlike things."""
        sizes = {key: a.dimension for key, a in self.query.found.items() if a.dimension}
        return dimension_of(self.marked, self.query.scope.dimensions | sizes)


def _unfolded(expr: Expr, decimals: Mapping[Expr, Expr]) -> Expr:
    """The expression with its decimals put in, and no arithmetic done: l/184.6 stays so."""
    if expr.free_symbols.isdisjoint(decimals) or not expr.args:
        return decimals.get(expr, expr)
    parts = [_unfolded(part, decimals) for part in expr.args]
    if isinstance(expr, sympy.SingularityFunction):
        return build.bracket(parts[0], parts[1], int(parts[2]))
    if not isinstance(expr, Expr):
        return expr.func(*parts)
    if expr.is_Mul:
        parts.sort(key=lambda part: not part.is_number)
        if parts[0] == -1 and parts[1].is_Float:
            parts[:2] = [-parts[1]]
    return expr.func(*parts, evaluate=False)


def not_too_steep(expr: Expr) -> Expr:
    """Refuses a tower such as exp(exp(l)), whose digits could not even be counted."""

    def steep(part: Expr) -> bool:
        raised = part.is_Pow and part.exp.free_symbols - part.exp.atoms(sympy.Dummy)
        return bool(raised) or isinstance(part, (sympy.exp, HyperbolicFunction))

    for part in expr.atoms(sympy.Pow, sympy.exp, HyperbolicFunction, TrigonometricFunction):
        inner = part.args[-1]
        if inner.free_symbols and any(map(steep, inner.atoms(sympy.Pow, Function))):
            raise InputError(
                "it has an exponential inside an exponent or an angle, which is too steep to "
                "evaluate. Check its brackets."
            )
    return expr


def speller_for(solution: Analysis, text: str) -> Speller:
    scope = solution.scope
    names = [*scope.symbols.by_name, *scope.symbols.coordinates, *scope.definitions]
    needless = () if "," in text else ("max", "min")  # so that Max can be M a x
    return Speller(names, (f for f in operations.FUNCTIONS if f.lower() not in needless))


def printed_text(printed: Any) -> str:
    """What was printed, as text. A number keeps the digits that it was given with."""
    if isinstance(printed, str):
        return printed
    if isinstance(printed, Expr):
        return sympy.sstr(printed, full_prec=False)
    if isinstance(printed, (float, Decimal)) and abs(printed) == float("inf"):
        return str(float(printed))
    checked = inputs.text_or_expr(printed)
    if isinstance(printed, float) and len(Decimal(str(printed)).as_tuple().digits) > 14:
        return f"{printed:#.14g}"  # the last digits of a computed float are not its own
    return checked if isinstance(checked, str) else str(printed)


def read(printed: Any, solution: Analysis, wanted: Dimension | None) -> Entry:
    """One formula or number. Text is in the plain notation already.

    `wanted` is the quantity's dimension, which tells a unit from a symbol of the same name.
    """
    speller = speller_for(solution, printed_text(printed))
    if isinstance(printed, Expr) and _has_no_text(printed):
        return Entry(printed_text(printed), solution, speller, given=printed)
    text = printed if isinstance(printed, str) else plain_text(printed_text(printed))
    text = re.sub(r"""(?<=\d) ?(?:"|'')$""", " in", text)
    text = re.sub(r"^(-?\d+)-(\d+/\d+ ?(?:in|inch|inches))$", r"\1 \2", text)  # 1-1/2 in
    if stated := _with_stated_unit(text, solution, speller):
        return stated
    formula, measure = Entry(text, solution, speller), Entry(text, solution, speller, True)
    number = _MEASURE.match(text)
    if not number or number.end() == len(text):
        return measure if number else formula
    found = scan_unit(text, number.end(), lambda name: True)
    if not found or found[1] < len(text):
        return formula
    names = re.findall(r"[^\W\d]+|[°%]", text[number.end() :].replace("sqrt", ""))
    spelt_out = all(speller.readings(name) for name in names)
    size = None
    if not spelt_out or (solution.scope.has_units and ORDINARY.issuperset(names)):
        with suppress(InputError):
            size = found[0].dimension
    if not spelt_out:
        # "2 L" is a slip for 2 l, not two litres.
        ordinary = ORDINARY.issuperset(names) and not any(
            n.lower() in speller.symbols for n in names
        )
        fits = size is not None and size == wanted and solution.scope.has_units
        return measure if fits or ordinary else formula
    if size is None or size != wanted:
        return formula
    if size != dim.NUMBER and formula.dimension() == wanted:
        raise InputError(
            f"{quoted(text)} is ambiguous, since {names[0]} is both a unit and a symbol. Put "
            '"*" after the number for the symbol, or use another unit.'
        )
    return measure


def _with_stated_unit(text: str, solution: Analysis, speller: Speller) -> Entry | None:
    """A formula in brackets, and then the unit that its bare coefficients give it."""
    parts = re.fullmatch(r"(-?[(\[].*[)\]]) ?([^\W\d].*)", text)
    if not parts or not solution.scope.has_units:
        return None
    found = scan_unit(parts[2], 0, EntryQuery(solution, speller, False).is_unit)
    if not found or found[1] < len(parts[2]):
        return None
    entry = Entry(parts[1], solution, speller, stated=found[0])
    return entry if entry.marked.free_symbols and not entry.query.units else None


def _has_no_text(expr: Expr) -> bool:
    unknown = (f for f in expr.atoms(Function) if f.func.__name__ not in operations.FUNCTIONS)
    plain = not any(f.func.__name__ != "Piecewise" for f in unknown)
    return not plain or expr.has(sympy.Integral, sympy.Sum, sympy.And, sympy.Or, S.Exp1)
