"""The base of every solution: it answers queries, and shows its working."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar

from sympy import Expr, Float, Rational, Symbol

from symmech.algebra.frac import Frac
from symmech.algebra.precision import exclusive, mp
from symmech.algebra.relations import shortest
from symmech.core import narration, outlets
from symmech.core.derivation import Derivation
from symmech.core.inputs import name_of, refuse_sympy_units
from symmech.core.problem import Problem
from symmech.core.quantity import Answer, Quantity
from symmech.core.query import Query
from symmech.core.requests import Claim
from symmech.core.result import Result
from symmech.core.steps import Step
from symmech.core.tables import frozen, listed
from symmech.errors import InputError, NoClosedFormError, SymmechError, located, quoted, suggest
from symmech.notation.display import Style
from symmech.notation.units import SI
from symmech.numeric import precise

if TYPE_CHECKING:
    from symmech.core.checking.outcome import Check
    from symmech.core.sizing.sizing import Sizing
    from symmech.verification.findings import Verification
    from symmech.verification.points import Point
    from symmech.verification.route import Route


class Solution(ABC):
    """A kind adds methods marked `@quantity`, its `_steps` and its `_default_queries`."""

    problem: Problem
    _result_reason: ClassVar[str] = "This follows from the working above."
    #: Quantities whose arguments may bring in a symbol that the problem lacks.
    _open_arguments: ClassVar[frozenset[str]] = frozenset()
    _declared: ClassVar[dict[str, Quantity]] = {}

    def __init_subclass__(cls) -> None:
        members = (item for base in reversed(cls.__mro__) for item in vars(base).values())
        cls._declared = {item.name: item for item in members if isinstance(item, Quantity)}

    def __init__(self, problem: Problem) -> None:
        vars(self)["problem"] = problem
        self._scope = problem._scope
        self._answers: dict[tuple[Any, ...], Answer] = {}
        self._results: dict[str, Result] = {}
        if problem.size:
            from symmech.core.sizing.requirements import introduce_symbols

            for number, raw in enumerate(listed(problem.size.require, "size.require"), 1):
                with located(f"size.require[{number}]"):
                    introduce_symbols(self, raw)
            if self._unknown.name not in self._scope.symbols.by_name:
                options = suggest(self._unknown.name, self._scope.symbols.by_name)
                raise InputError(
                    f"size.unknown: the problem has no symbol {self._unknown}. {options}"
                )

    def __setattr__(self, name: str, value: Any) -> None:
        if not name.startswith("_"):
            raise AttributeError("a solution cannot be changed; solve problem.replace(...) instead")
        super().__setattr__(name, value)

    def __reduce__(self) -> tuple[Any, ...]:
        return Problem.solve, (self.problem,)

    # ---- what a kind supplies

    @abstractmethod
    def _steps(self) -> Iterable[Step]:
        """The working that every answer shares."""

    @abstractmethod
    def _default_queries(self) -> Iterable[str]: ...

    def _optional_queries(self) -> Iterable[str]:
        """Further defaults, each left out if it cannot be answered."""
        return ()

    def _meanings(self) -> Mapping[Any, Any]:
        """What the labels in the steps stand for; see `symmech.verification.printed`."""
        return {}

    def _figures(self) -> Iterable[Any]:
        """The kind's figures; see `symmech.core.drawing`."""
        return ()

    def _shortest(self, value: Frac) -> Expr:
        """How the value of a composite query is written."""
        return shortest(value, self._scope.tidy)

    def _span(self) -> tuple[Expr, Expr, Expr] | None:
        """(0, x, length), for a kind whose results vary along one member."""
        return None

    @abstractmethod
    def _route(self, point: Point) -> Route:
        """The kind's second way to its results; see `symmech.verification.route`."""

    @cached_property
    def _style(self) -> Style:
        return self._scope.style

    # ---- the public face

    @property
    def quantities(self) -> list[str]:
        """How each quantity is written in a query."""
        return [quantity.usage for quantity in self._quantities().values()]

    @property
    @exclusive
    def assumptions(self) -> list[str]:
        """What was assumed beyond the symbols' own signs, and what a size depends on."""
        found = narration.assumption_texts(self._scope)
        if self.problem.size:
            with suppress(SymmechError):  # asking for the size itself reports the error
                size = self.find(self._unknown.name)
                found += size.conditions + size.notes
        return found

    @exclusive
    def find(self, query: str) -> Result:
        """Answer a query, such as "deflection(l/2)" or "reaction(0) + reaction(l)"."""
        if not isinstance(query, str):
            raise InputError(f'a query is text, such as "deflection(x)", not {quoted(query)}.')
        return self._general(query)._true_to_values

    @exclusive
    def results(self, find: str | Iterable[str] | None = None) -> list[Result]:
        """The answers to these queries; by default the problem's `find`, or its kind's list."""
        queries = listed(frozen(find), "find") or self.problem.find
        if queries:
            return [self.find(query) for query in queries]
        if self.problem.size:
            stock = ["stock_size"] if self.problem.size.stock else []
            return [self.find(query) for query in (self._unknown.name, *stock)]
        found = [self.find(query) for query in self._default_queries()]
        return found + self._optional_results

    @cached_property
    def _optional_results(self) -> list[Result]:
        found = []
        for query in self._optional_queries():
            with suppress(SymmechError):
                found.append(self.find(query))
        return found

    @exclusive
    def derivation(self, find: str | Iterable[str] | None = None) -> Derivation:
        """The worked solution, ending in the results for `find`."""
        find = listed(frozen(find), "find")
        shown = self._in_own_units
        results = shown.results(find)
        queries = find or self.problem.find or tuple(result.quantity for result in results)
        title = self.problem.title or self.problem.kind.replace("_", " ").capitalize()
        return Derivation(
            title, tuple(narration.steps(shown, results)), shown._style, shown, self, queries
        )

    @exclusive
    def check(
        self, quantity: str, printed: Any, *, where: str | None = None, tolerance: Any = None
    ) -> Check:
        """Prove a printed formula or number, or show what is wrong with it."""
        from symmech.core.checking.check import check

        refuse_sympy_units(printed)
        return check(self, Claim(quantity, printed, where, tolerance))

    @exclusive
    def plot(self, *names: str, **options: Any) -> Any:
        """The problem's figures, as one matplotlib figure."""
        return outlets.formats().plot(self, *names, **options)

    @exclusive
    def verify(self) -> Verification:
        """Test the results by a second route. The outcome is true if no check fails."""
        return outlets.verification().verify_solution(self)

    def __repr__(self) -> str:
        name = self.problem.title or f"a {self.problem.kind}"
        return f"<solution of {name}: {', '.join(self.quantities)}>"

    def _repr_markdown_(self) -> str:
        return "\n\n".join(result._repr_latex_() for result in self.results())

    # ---- for the core and the kinds

    def _quantities(self) -> Mapping[str, Quantity]:
        if not self.problem.size:
            return self._declared
        from symmech.core.sizing.sizing import QUANTITIES

        return self._declared | QUANTITIES

    @cached_property
    def _unknown(self) -> Symbol:
        """The symbol that [size] finds, or None."""
        size = self.problem.size
        return size and self._scope.symbols.fresh(name_of(size.unknown))

    @cached_property
    def _sizing(self) -> Sizing:
        from symmech.core.sizing.sizing import Sizing

        return Sizing(self)

    @cached_property
    def _values(self) -> Mapping[Expr, Expr]:
        """The given values, and the size found for the unknown if it was given none."""
        values, unknown = self._scope.values, self._unknown
        if unknown is None or unknown in values or unknown.name in self._scope.variant.numbers:
            return values
        try:
            number = self._general(unknown.name)._number(30)
        except NoClosedFormError:
            return values
        return values if number is None else {**values, unknown: Float(number, 30)}

    def _answer(self, name: str, *arguments: Any) -> Answer:
        """A quantity, for arguments that are already read."""
        key = name, *arguments
        if key not in self._answers:
            quantity = self._quantities()[name]
            answer = quantity.method(self, *arguments)
            self._answers[key] = replace(
                answer,
                title=answer.title or name.replace("_", " ").capitalize(),
                dimension=answer.dimension or quantity.dimension,
            )
        return self._answers[key]

    def _general(self, query: str) -> Result:
        """The formula, even where the given values are a limiting case in which it fails."""
        if query not in self._results:
            with located(quoted(query)):
                self._results[query] = self._find(query, {})
        return self._results[query]

    def _find(self, text: str, callers: Mapping[str, Symbol]) -> Result:
        solution = self
        while True:
            query = Query(solution)
            query.callers = dict(callers)
            try:
                return Result(text, query.evaluate(text), self, solution, callers)
            except SymmechError as error:
                solution = solution._fallback(error)

    @exclusive
    def _call(self, quantity: Quantity, *arguments: Any, **named: Any) -> Expr:
        later = [p.name for p in quantity.parameters[len(arguments) :]][: len(named)]
        if set(later) != set(named):
            raise InputError(f"{quantity.name} is written {quantity.usage}.")
        solution = self
        while True:
            query = Query(solution)
            try:
                answer = query.call(quantity, [*arguments, *(named[name] for name in later)])
                return self._scope.symbols.outward(answer.expr, query.callers)
            except SymmechError as error:
                solution = solution._fallback(error)

    def _fallback(self, error: SymmechError) -> Solution:
        """The solution with the values in, if that can get past the error."""
        if error.values_may_help and self._numbered is not self:
            return self._numbered
        unknown = self._unknown
        if error.values_may_help and unknown and unknown.name not in self._scope.variant.numbers:
            size = self._sizing.number(self._sizing.answer.expr)
            if size is not None:
                return self._at({unknown: Rational(mp.nstr(size, 20))})
        raise error

    def _variant(self, **changes: Any) -> Solution:
        return self.problem._variant(**changes).solve()

    def _at(self, numbers: Mapping[Expr, Expr]) -> Solution:
        """The same problem, solved with these exact numbers in place of symbols."""
        named = {s.name: n for s, n in numbers.items() if s.name not in self.problem.coordinates}
        return self._variant(numbers={**self._scope.variant.numbers, **named}) if named else self

    @cached_property
    def _numbered(self) -> Solution:
        with located("with the given values"):
            return self._at(self._scope.values)

    @cached_property
    def _on_edge(self) -> bool:
        """Whether the values turn an assumed inequality into an equality."""
        values = self._scope.values
        facts = [fact.expr for fact in self._scope.known.facts] + [
            s for s in values if s.is_positive
        ]
        return any(f.free_symbols <= set(values) and not precise.evaluate(f, values) for f in facts)

    @cached_property
    def _in_own_units(self) -> Solution:
        """The same problem worked in the user's units, so that its numbers read as typed."""
        units = self._scope.units
        same = not self._scope.has_units or (units.force.scale == units.length.scale == 1)
        return self if same or self._scope.variant.system is not SI else self._variant(system=units)
