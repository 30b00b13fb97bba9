"""The base of every solved problem, behind the public `Solution`."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar, Protocol, Self, TypeVar

from sympy import Expr, Rational, Symbol

from symmech.algebra.frac import Frac
from symmech.algebra.precision import mp
from symmech.algebra.tidy import shortest
from symmech.core import outlets
from symmech.core.inputs import name_of
from symmech.core.problem import Problem, analyse, model_of, scope_of, variant_of
from symmech.core.quantity import Answer, Quantity
from symmech.core.steps import Step
from symmech.core.worksheet import Worksheet
from symmech.errors import SymmechError, located
from symmech.notation.display import Style
from symmech.notation.units import SI
from symmech.numeric import precise

T = TypeVar("T")


class Sizer(Protocol):
    """What the core needs of the service that finds the unknown of [size]."""

    @property
    def answer(self) -> Answer: ...

    def number(self, expr: Expr) -> Any: ...


class Analysis(ABC):
    """A kind adds methods marked `@quantity`, its `steps`, `default_queries` and `route`."""

    result_reason: ClassVar[str] = "This follows from the working above."
    #: Quantities whose arguments may bring in a symbol that the problem lacks.
    open_arguments: ClassVar[frozenset[str]] = frozenset()
    #: Methods, other than quantities, that the public solution has too.
    offered: ClassVar[tuple[str, ...]] = ()
    declared: ClassVar[dict[str, Quantity]] = {}

    def __init_subclass__(cls) -> None:
        members = (item for base in reversed(cls.__mro__) for item in vars(base).values())
        cls.declared = {item.name: item for item in members if isinstance(item, Quantity)}

    def __init__(self, problem: Problem) -> None:
        self.problem, self.scope = problem, scope_of(problem)
        self.model: Any = model_of(problem)
        self.answers: dict[tuple[Any, ...], Answer] = {}
        self._kept: dict[Callable[..., Any], Any] = {}
        if problem.size:
            outlets.sizing().prepare(self)

    # ---- what a kind supplies

    @abstractmethod
    def steps(self) -> Iterable[Step]:
        """The working that every answer shares."""

    @abstractmethod
    def default_queries(self) -> Iterable[str]: ...

    def optional_queries(self) -> Iterable[str]:
        """Further defaults, each left out if it cannot be answered."""
        return ()

    def coordinates_are_lengths(self) -> bool:
        return True

    def presumptions(self) -> Iterable[str]:
        """What the kind takes for granted, as sentences for `Solution.assumptions`."""
        return ()

    def meanings(self) -> Mapping[Any, Any]:
        """What the labels in the steps stand for; see `symmech.verification.printed`."""
        return self.sheet.meanings

    def figures(self) -> Iterable[Any]:
        """The kind's figures; see `symmech.drawing`."""
        return ()

    def shortest(self, value: Frac) -> Expr:
        """How the value of a composite query is written."""
        return shortest(value, self.scope.tidy)

    def span(self) -> tuple[Expr, Expr, Expr] | None:
        """(0, x, length), for a kind whose results vary along one member."""
        return None

    @abstractmethod
    def route(self, point: Any) -> Any:
        """The second `Route` to the results at a `Point`; see `symmech.verification.route`."""

    @property
    def style(self) -> Style:
        return self.scope.style

    # ---- for the core, the services and the kinds

    @cached_property
    def sheet(self) -> Worksheet:
        return Worksheet(self.scope)

    def kept(self, make: Callable[[Self], T]) -> T:
        """What a service makes of this analysis, made once."""
        if make not in self._kept:
            self._kept[make] = make(self)
        found: T = self._kept[make]
        return found

    def quantities(self) -> Mapping[str, Quantity]:
        return self.declared | (outlets.sizing().QUANTITIES if self.problem.size else {})

    @cached_property
    def unknown(self) -> Symbol | None:
        """The symbol that [size] finds."""
        size = self.problem.size
        return self.scope.symbols.fresh(name_of(size.unknown)) if size else None

    @cached_property
    def sizing(self) -> Sizer:
        sizer: Sizer = self.kept(outlets.sizing().Sizing)
        return sizer

    @cached_property
    def values(self) -> Mapping[Expr, Expr]:
        """The given values, and the size found for the unknown if it was given none."""
        given = self.scope.values
        return {**outlets.sizing().found_size(self), **given} if self.problem.size else given

    def answer(self, name: str, *arguments: Any) -> Answer:
        """A quantity, for arguments that are already read."""
        key = name, *arguments
        if key not in self.answers:
            quantity = self.quantities()[name]
            answer = quantity.method(self, *arguments)
            self.answers[key] = replace(
                answer,
                title=answer.title or name.replace("_", " ").capitalize(),
                dimension=answer.dimension or quantity.dimension,
            )
        return self.answers[key]

    def fallback(self, error: SymmechError) -> Self:
        """The solution with the values in, if that can get past the error."""
        if error.values_may_help and self.numbered is not self:
            return self.numbered
        unknown = self.unknown
        if error.values_may_help and unknown and unknown.name not in self.scope.variant.numbers:
            size = self.sizing.number(self.sizing.answer.expr)
            if size is not None:
                return self.at({unknown: Rational(mp.nstr(size, 20))})
        raise error

    def variant(self, **changes: Any) -> Self:
        found: Self = analyse(variant_of(self.problem, **changes))
        return found

    def at(self, numbers: Mapping[Expr, Expr]) -> Self:
        """The same problem, solved with these exact numbers in place of symbols."""
        named = {s.name: n for s, n in numbers.items() if s.name not in self.problem.coordinates}
        return self.variant(numbers={**self.scope.variant.numbers, **named}) if named else self

    @cached_property
    def numbered(self) -> Self:
        with located("with the given values"):
            return self.at(self.scope.values)

    @cached_property
    def on_edge(self) -> bool:
        """Whether the values turn an assumed inequality into an equality."""
        values = self.scope.values
        facts = [fact.expr for fact in self.scope.known.facts] + [
            s for s in values if s.is_positive
        ]
        return any(f.free_symbols <= set(values) and not precise.evaluate(f, values) for f in facts)

    @cached_property
    def in_own_units(self) -> Self:
        """The same problem worked in the user's units, so that its numbers read as typed."""
        units = self.scope.units
        same = not self.scope.has_units or (units.force.scale == units.length.scale == 1)
        return self if same or self.scope.variant.system is not SI else self.variant(system=units)
