"""What a claim compares, and where: the derived form, the values put in, and the region."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from mpmath import libmp
from sympy import Expr, Float, S, Symbol

from symmech.algebra.assumptions import Assumptions
from symmech.algebra.precision import Real, mp
from symmech.checking import reading, where
from symmech.checking.proof import assumed
from symmech.checking.reading import Entry
from symmech.checking.rounding import EXCUSED, half_width
from symmech.core import inputs
from symmech.core.analysis import Analysis
from symmech.core.conditions import bounds_an_argument
from symmech.core.query import Query
from symmech.core.reply import Reply, find, general
from symmech.core.scope import Scope
from symmech.errors import (
    InputError,
    NoClosedFormError,
    OpenOrderError,
    SymmechError,
    located,
    quoted,
)
from symmech.notation import dimensions as dim
from symmech.notation.dimensions import Dimension
from symmech.notation.numerals import plain_numbers
from symmech.notation.units import Unit


@dataclass(frozen=True)
class Assertion:
    """The simplest claim: one formula in the plain notation, where some comparisons all hold."""

    quantity: str
    printed: Any
    where: tuple[Any, ...]
    tolerance: Any


@dataclass(frozen=True)
class Tolerance:
    text: str
    share: Expr = S.Zero  # of the derived value
    size: Expr = S.Zero  # in coherent units


@dataclass(frozen=True)
class Comparison:
    entry: Entry
    result: Reply
    derived: Expr  # in plain symbols, with `values` in
    values: Mapping[Symbol, Expr]
    facts: tuple[Expr, ...]  # each is positive wherever the claim is made
    tolerance: Tolerance | None
    #: Whether values were put into the entry too, so that it is tested in one case only.
    one_case: bool
    general: Analysis  # in the entry's units, and without the values in
    varied: frozenset[Symbol]  # those whose given value the entry must not depend on
    conditions: tuple[Expr, ...]  # the result holds only where none is negative
    changed: Mapping[Symbol, Expr] = field(default_factory=dict)  # in place of given values

    @property
    def printed(self) -> Expr:
        return self.entry.expr.xreplace(self.values)

    @property
    def uses_values(self) -> bool:
        """Whether the problem's own values went into the derived form."""
        given = self.entry.solution.scope.values.keys() & self.values.keys()
        return not given.isdisjoint(self.result.plain.free_symbols)

    @property
    def dimension(self) -> Dimension | None:
        return self.result.answer.dimension

    @property
    def symbols(self) -> set[Symbol]:
        return set(self.printed.free_symbols | self.derived.free_symbols)

    @property
    def noise(self) -> Real:
        """The relative error of what was found numerically. A Float has its own precision."""
        floats = self.derived.atoms(Float) | self.printed.atoms(Float)
        answers = self.result.answer, *self.entry.query.found.values()
        if not floats and not any(answer.numeric for answer in answers):
            return 0
        digits = min((libmp.prec_to_dps(f._prec) for f in floats), default=45)
        # A double rarely holds as many right digits as it has room for.
        return mp.mpf(10) ** -(digits - 1 if digits < 11 else max(digits - 6, 10))

    @property
    def allowed_error(self) -> Real:
        """How far rounding, the tolerance or noise may move the entry, as a share of it."""
        share = sum((half_width(self.entry.at(site)) for site in self.entry.decimals), S.Zero)
        share = share if self.entry.is_one_decimal else min(share, EXCUSED)
        share = max(share, self.tolerance.share if self.tolerance else S.Zero)
        return max(mp.mpf(float(share)), self.noise, mp.mpf(10) ** -25)


def comparisons(solution: Analysis, claim: Assertion) -> Iterator[Comparison]:
    """The claim's natural comparison, and then others in which it may have been meant."""
    with located("where"):
        solution = where.imposed(solution, claim.where)
    try:
        first = _reader_for(solution, claim)
    except (OpenOrderError, NoClosedFormError) as error:
        first = _reader_for(where.narrowed(solution, claim.where, error), claim)
    solution = first.solution
    entry, scope = first.entry, solution.scope
    valued = first.needs_values()
    if entry.stated:
        yield from _in_stated_unit(first, entry.stated, valued)
        return
    bare = entry.expr.free_symbols and not entry.query.units and not _is_computed(claim.printed)
    if bare and scope.has_units:
        # Bare coefficients are in the units that the derivation shows, or else in SI.
        own = solution.in_own_units
        if own is not solution and (valued or scope.inline_units) and not first.is_homogeneous():
            yield _ClaimReader(own, claim, first.general.in_own_units).comparison(valued)
    natural = first.comparison(valued)
    yield natural
    if rescaled := natural.result.answer.rescaled:  # a mode's amplitude, an equation's factor
        yield replace(natural, derived=rescaled(natural.derived, natural.printed))
    if not valued and scope.values and first.is_pinned():
        yield first.comparison(True)


def _reader_for(solution: Analysis, claim: Assertion) -> _ClaimReader:
    with located("quantity"):
        find(solution, claim.quantity)
    try:
        return _ClaimReader(solution, claim, solution)
    except SymmechError as error:
        return _ClaimReader(solution.fallback(error), claim, solution)


def _in_stated_unit(reader: _ClaimReader, unit: Unit, valued: bool) -> list[Comparison]:
    """The readings of bare coefficients that give the formula the unit printed after it."""
    claim, wanted = reader.claim, reader.dimension or unit.dimension
    if unit.dimension != wanted:
        raise InputError(f"printed: {unit} is {unit.dimension}, and must be {wanted}. Correct it.")
    systems = {reader.solution.in_own_units: reader.general.in_own_units}
    systems[reader.solution] = reader.general
    units = [solution.scope.variant.system.coherent(wanted) for solution in systems]
    fitting = [s for s, own in zip(systems, units, strict=True) if own.scale == unit.scale]
    if not fitting:
        raise InputError(
            f"printed: a formula in {unit} leaves the units of its symbols open. Write it in "
            f"{units[0]}, as the derivation does, or give each coefficient its unit."
        )
    return [_ClaimReader(s, claim, systems[s]).comparison(valued) for s in fitting]


def has_numbers(scope: Scope) -> bool:
    """Whether any dimensioned input is a number, so that results are for one case."""
    sized = (entry.expr for entry in scope.entries if entry.dimension not in (None, dim.NUMBER))
    bare = any(expr.is_number and expr != 0 for expr in sized)
    return bare or bool(scope.values or scope.variant.numbers or scope.has_units)


def _is_computed(printed: Any) -> bool:
    """A float or a SymPy expression is in coherent SI, as the results in Python are."""
    return isinstance(printed, (float, Expr))


class _ClaimReader:
    def __init__(self, solution: Analysis, claim: Assertion, unvalued: Analysis) -> None:
        self.solution, self.scope, self.general = solution, solution.scope, unvalued
        self.claim, self.result = claim, general(solution, claim.quantity)
        self.dimension = self.result.answer.dimension
        self.where = quoted(where.words(claim.where))
        with located("printed"):
            self.entry = reading.read(claim.printed, solution, self.dimension)
            if not _is_computed(claim.printed):
                self._require_unit(self.entry)
        self.places: dict[Symbol, Expr] = {}
        self.gaps: list[Expr] = []
        with located("where"):
            restrictions = list(where.restrictions(claim.where, solution))
            for found in sorted(restrictions, key=lambda c: c.relation != "="):
                self._take(found)
        with located("tolerance"):
            self.tolerance = self._tolerance(claim.tolerance)

    def is_homogeneous(self) -> bool:
        try:
            return self.entry.dimension() in (None, self.dimension)
        except InputError:
            return False

    def needs_values(self) -> bool:
        """A formula in the problem's symbols is tested in general; a number, with the values."""
        if self.result.analysis is not self.solution:
            return True
        has_unit = any(unit.dimension != dim.NUMBER for unit in self.entry.query.units)
        return has_unit or self.entry.expr.free_symbols.isdisjoint(self.scope.values)

    def is_pinned(self) -> bool:
        """Whether the query or `where` names a position by number, which ties it to the values."""
        limits = [
            limit
            for limit, reason in self.result.answer.limits
            if limit.is_number and bounds_an_argument(limit, reason, self.solution)
        ]
        return any(
            e.as_independent(*e.free_symbols, as_Add=True)[0]
            for e in limits + self.gaps + [*self.places.values()]
        )

    def _require_unit(self, entry: Entry) -> None:
        wanted = self.dimension
        bare = entry.expr.is_number and not entry.marked.free_symbols and not entry.query.units
        if bare and entry.expr and entry.expr.is_finite and wanted not in (None, dim.NUMBER):
            self._refuse_bare(entry.text, wanted)

    def _refuse_bare(self, text: str, wanted: Dimension) -> None:
        """A bare number is safe only where SI and the user's own units agree."""
        if self.scope.has_units and (unit := self.scope.units.preferred(wanted)).scale != 1:
            raise InputError(
                f"{quoted(text)} has no unit, and must be {wanted}. Give it one, such as {unit}."
            )

    def _take(self, found: where.Restriction) -> None:
        self._compare(found.lower, found.upper, found.query)
        gap = found.gap.xreplace(self.places)
        moving = [s for s in self.scope.symbols.coordinates.values() if s in gap.free_symbols]
        is_zero = not gap.has(S.NaN, S.ComplexInfinity) and self.scope.field(gap).is_zero()
        if found.relation == "=" and moving:
            symbol, place = where.solved(gap, sorted(moving, key=lambda s: s != found.lower))
            self.places = {s: p.xreplace({symbol: place}) for s, p in self.places.items()}
            self.places[symbol] = place
        elif found.relation == ("<" if is_zero else "="):
            raise where.NowhereError(f"{self.where} is never true. Correct it.")
        elif not is_zero:
            self.gaps.append(gap)

    def _compare(self, first: Expr, second: Expr, query: Query) -> None:
        """Refuses two sides of unlike dimension."""
        for one, other in ((first, second), (second, first)):
            size = query.dimension(other) if one.is_number and one else None
            if size is not None and size != dim.NUMBER:
                self._refuse_bare(str(one), size)
        if first.free_symbols and second.free_symbols:
            query.dimension(first - second)

    def _tolerance(self, raw: Any) -> Tolerance | None:
        if raw is None or (isinstance(raw, str) and not raw.strip()):
            return None
        plain = plain_numbers(raw).lstrip("± ").removeprefix("+/-") if isinstance(raw, str) else raw
        given = inputs.measure(plain)
        if given.number.is_negative:
            raise InputError(f'{quoted(raw)} is negative. Give its size, as "1%".')
        if str(given.unit) == "%" or not given.unit.parts:
            share = given.number * given.unit.scale
            if share > (1 if given.unit.parts else S(1) / 10):
                raise InputError(
                    f"{quoted(raw)} would allow a gap of {float(share * 100):g}%. Write a "
                    'percentage, as "1%", or a size with its unit.'
                )
            return Tolerance(f"{float(share * 100):g}%", share=share)
        size = given.unit.dimension
        if self.dimension not in (None, size) or (size != dim.NUMBER and not self.scope.has_units):
            raise InputError(
                f"{quoted(raw)} is {size}, which does not fit the quantity. Write a percentage, as "
                '"1%".'
            )
        return Tolerance(str(plain).strip(), size=self.scope.number(given))

    def comparison(self, valued: bool) -> Comparison:
        result, values = self.result, dict(self.scope.values) if valued else {}
        if values:
            with located("quantity"):
                result = self._with_values(values)
        unknown = self.solution.unknown  # a number is taken at the size that [size] finds
        if valued and unknown in result.plain.free_symbols - self.entry.expr.free_symbols:
            values |= result.analysis.values
        # A coordinate's value is where to evaluate, which a formula in it does not need.
        moving = set(self.scope.symbols.coordinates.values())
        values = {s: v for s, v in values.items() if s not in moving & self.entry.expr.free_symbols}
        numbered = self.scope.variant.numbers.keys() & {
            s.name for s in self.entry.marked.free_symbols
        }
        one_case = bool(numbered or self.entry.marked.free_symbols & values.keys())
        values |= {s: place.xreplace(values) for s, place in self.places.items()}
        derived = result.plain.xreplace(values)
        if result.answer.unbounded and derived.has(S.ComplexInfinity):
            derived = S.Infinity
        facts, conditions = self._facts(result, values, derived)
        numerical = not result.plain.free_symbols.isdisjoint(values.keys() - self.places.keys())
        numerical |= has_numbers(self.scope) and not self.scope.values
        entry = replace(self.entry, is_loose=True) if numerical else self.entry
        varied = self._varied() if one_case else frozenset()
        return Comparison(
            entry, result, derived, values, facts, self.tolerance, one_case, self.general, varied,
            conditions,
        )  # fmt: skip

    def _varied(self) -> frozenset[Symbol]:
        """A measure may stand for any symbol that the entry lacks; a position, for a length."""
        scope = self.general.scope
        found = {s for s, value in scope.values.items() if value and s != self.general.unknown}
        found -= {*scope.symbols.coordinates.values()}
        if any(unit.dimension != dim.NUMBER for unit in self.entry.query.units):
            found &= self.entry.marked.free_symbols
        if self.is_pinned():
            found = {s for s in found if scope.dimension(s) not in (None, dim.LENGTH)}
        return frozenset(found)

    def _with_values(self, values: Mapping[Symbol, Expr]) -> Reply:
        """The result; derived again with the values in if they make two positions meet."""
        result = self.result
        if result.plain.free_symbols.isdisjoint(values) and not result.answer.limits:
            return result
        is_limiting = result.is_limiting_case(values)
        if is_limiting or result.plain.xreplace(values).has(S.NaN, S.ComplexInfinity):
            return find(result.analysis.numbered, result.quantity)
        return result

    def _facts(
        self, result: Reply, values: Mapping[Symbol, Expr], derived: Expr
    ) -> tuple[tuple[Expr, ...], tuple[Expr, ...]]:
        """All that is positive where the claim is made, and the conditions among that."""
        solution, scope = result.analysis, result.analysis.scope
        answers = result.answer, *self.entry.query.found.values()
        limits = {limit: reason for answer in answers for limit, reason in answer.limits}
        given = [fact.expr for fact in scope.known.facts]
        given += [k for k, reason in limits.items() if bounds_an_argument(k, reason, solution)]
        span = solution.span()
        used = (derived, self.entry.expr, *self.gaps)
        if span and any(span[1] in expr.free_symbols for expr in used):
            given += [span[1] - span[0], span[2] - span[1]]
        known, facts = assumed(()), []

        def sign_before(fact: Expr) -> int | None:
            """Its sign by the facts so far. If they leave that open, it becomes one of them."""
            nonlocal known
            sign = 0 if fact.has(S.NaN, S.ComplexInfinity) else known.sign(fact)
            if sign is None and fact.free_symbols:
                known = known.given(fact)
                facts.append(fact)
            return sign

        for fact in given:
            if sign_before(scope.expanded(fact).xreplace(values)) == -1 and self.places:
                raise InputError(f"where: {self.where} is off the member. Correct it.")
        gaps = [gap.xreplace(values) for gap in self.gaps]
        if span and span[1] not in values:
            self._require_on_member(gaps, [part.xreplace(values) for part in span], known)
        if any(gap != 0 and sign_before(gap) in (0, -1) for gap in gaps):
            raise where.NowhereError(
                f"where: {self.where} leaves no stretch on which to test the entry. Check the "
                "order of its ends; for one point, put the position in `quantity`."
            )
        stated = len(facts)
        for limit, reason in limits.items():
            if limit not in given and sign_before(scope.expanded(limit).xreplace(values)) == -1:
                raise where.NowhereError(
                    f"{result.quantity} is not derived where the claim is made: {reason}."
                )
        return tuple(facts), tuple(facts[stated:])

    def _require_on_member(self, gaps: list[Expr], span: list[Expr], known: Assumptions) -> None:
        start, x, end = span
        for gap in gaps:
            beyond = {1: gap - (x - start), -1: gap - (end - x)}.get(gap.diff(x))
            if beyond is not None and known.sign(beyond) == 1:
                raise InputError(
                    f"where: {self.where} runs off the member, which reaches from 0 to "
                    f"{self.scope.show(end, dim.LENGTH)}. Keep it within that."
                )
