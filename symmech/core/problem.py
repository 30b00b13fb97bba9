"""The base of every kind of problem: the keys they share, and how they are read."""

from __future__ import annotations

import dataclasses
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Self

from symmech.algebra.precision import exclusive
from symmech.core import inputs, outlets
from symmech.core.reader import Variant
from symmech.core.requests import Claim, Size
from symmech.core.scope import Scope
from symmech.core.symbols import Symbols
from symmech.core.tables import Choice, Frozen, FrozenTable, build, listed, only
from symmech.errors import InputError, located, quoted, suggest
from symmech.numeric import precise


@dataclass(frozen=True, kw_only=True)
class Problem(Frozen, ABC):
    """A description, checked when it is made. These keys are shared by every kind.

    >>> import symmech as sm
    >>> problem = sm.loads('kind = "bar"\\nlength = "l"\\nsupports = [{ type = "fixed", at = 0 }]')
    >>> problem.kind, isinstance(problem, sm.Problem)
    ('bar', True)
    """

    kind: ClassVar[str]
    #: The lists of tables among the keys, and the types that each takes.
    parts: ClassVar[Mapping[str, Choice]] = {}
    coordinates: ClassVar[tuple[str, ...]] = ("x",)
    methods: ClassVar[tuple[str, ...]] = ()
    _analysis: ClassVar[Any]  # the kind's subclass of `Analysis`

    title: str | None = None
    find: Any = ()
    assume: Any = ()
    real: Any = ()
    let: Mapping[Any, Any] = field(default_factory=FrozenTable)
    values: Mapping[Any, Any] = field(default_factory=FrozenTable)
    claims: Any = ()
    size: Any = None
    method: str | None = None

    _scope: Scope = field(init=False, repr=False, compare=False)
    _model: Any = field(init=False, repr=False, compare=False)

    @abstractmethod
    def _read(self, scope: Scope) -> Any:
        """The model that the solver needs, with every input read through the scope."""

    def _solve(self, method: str | None) -> Any:
        return self._analysis(self)

    @exclusive
    def solve(self, method: str | None = None) -> Any:
        """Derive the `Solution`, by the problem's own method unless another is named.

        >>> import symmech as sm
        >>> sm.load("cantilever-end-load").solve("castigliano").deflection("l")
        -F*l**3/(3*E*I)
        """
        return outlets.solutions().solution_of(analyse(self, method))

    def replace(self, **changes: Any) -> Self:
        """A copy with some keys changed.

        >>> import symmech as sm
        >>> beam = sm.load("simple-uniform").replace(values={"l": 2, "w": 3})
        >>> beam.solve().find("max_moment").value
        1.5
        """
        return dataclasses.replace(self, **changes)

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuilt, (type(self), self._inputs(), self._scope.variant)

    def _inputs(self) -> dict[str, Any]:
        return {f.name: getattr(self, f.name) for f in dataclasses.fields(self) if f.init}

    def _with(self, **attributes: Any) -> Self:
        twin = object.__new__(type(self))
        vars(twin).update(vars(self), **attributes)
        return twin

    @exclusive
    def __post_init__(self) -> None:
        super().__post_init__()
        own = vars(self)
        for key in ("let", "values"):
            if not isinstance(own[key], Mapping):
                raise InputError(
                    f"{key}: expected a table of names, as [{key}] followed by lines such as  a = "
                    "2."
                )
        if not isinstance(self.title, str | None):
            raise InputError(f"title: expected text in quotes, not {quoted(self.title)}.")
        own.update({key: listed(own[key], key) for key in ("find", "assume", "real")})
        for key, choice in {**self.parts, "claims": only(Claim)}.items():
            own[key] = choice.many(own[key], key)
        with located("size"):
            own["size"] = None if self.size is None else build(Size, self.size)
        self._bind(Variant())
        if self.values:
            self._check_values()

    def _bind(self, variant: Variant) -> None:
        with located("real"):
            real = {*map(inputs.name_of, self.real), *variant.real}
        symbols = Symbols(inputs.leaves(tuple(self._inputs().values())), real, self.coordinates)
        scope = Scope(symbols, self.let, self.values, variant)
        with located("assume"):
            for inequality in self.assume:
                scope.assume(inequality)
        assumed = dict(symbols.by_name)
        count = len(scope.entries)
        model = self._read(scope)
        if self.size:
            limits = self.size.require, self.size.stock
            scope.other_units = inputs.units_in(limits, scope.symbols)
        if not variant.numbers:
            scope.check()
            used = {s.name for e in scope.entries[count:] for s in e.expr.free_symbols}
            self._check_names(
                scope, used, {"assume": set(assumed), "real": real, "values": set(scope.measures)}
            )
        vars(self).update(_scope=scope, _model=model)

    def _check_names(self, scope: Scope, used: set[str], mentioned: Mapping[str, set[str]]) -> None:
        """A name that nothing uses is a slip, such as L for l."""
        used = used | {*scope.definitions, *self.coordinates}
        used |= {s.name for meaning in scope.definitions.values() for s in meaning.free_symbols}
        for key, names in mentioned.items():
            strangers = names - used
            if strangers:
                for name in sorted(
                    strangers - inputs.names_in((self.find, self.size, self.claims))
                ):
                    options = set(scope.symbols.by_name) & used
                    raise InputError(
                        f"{key}: the problem has no symbol {quoted(name)}. {suggest(name, options)}"
                    )
                for name in strangers:
                    scope.meaning(name)

    def _check_values(self) -> None:
        scope = self._scope
        signed = {
            s.name
            for s, value in scope.values.items()
            if s in scope.loads and not value.is_positive
        }
        if signed:
            self._bind(Variant(real=frozenset(signed)))
            scope = self._scope
        for symbol, value in scope.values.items():
            if symbol.is_positive and value.is_negative:
                raise InputError(
                    f"values.{symbol}: symbols are positive, and this value is negative. "
                    f'Change it, or add the line  real = ["{symbol}"].'
                )
        for symbol, meaning in scope.let.items():
            if symbol.name in scope.measures:
                given = scope.number(scope.measures[symbol.name])
                if not meaning.free_symbols <= set(scope.values) or abs(
                    precise.evaluate(meaning - given, scope.values)
                ) > 1e-12 * abs(given):
                    raise InputError(
                        f"values.{symbol}: {symbol} stands for {scope.show(meaning)} in [let], so "
                        "its value follows from that. Give values to those symbols instead."
                    )
        with located("with the given values"):
            self._variant(
                numbers={
                    s.name: v for s, v in scope.values.items() if s.name not in self.coordinates
                }
            )

    def _variant(self, **changes: Any) -> Self:
        twin = self._with()
        twin._bind(replace(self._scope.variant, **changes))
        return twin


@exclusive
def _rebuilt(kind: type[Problem], keys: Mapping[str, Any], variant: Variant) -> Problem:
    problem = build(kind, keys)
    return problem if variant == problem._scope.variant else problem._variant(**vars(variant))


# ---- for the package's own use, since a problem's plain names are public


def analyse(problem: Problem, method: str | None = None) -> Any:
    method = problem.method if method is None else method
    if method is not None and method not in problem.methods:
        raise InputError(
            f"method: a {problem.kind} has no method {quoted(method)}. "
            f"{suggest(str(method), problem.methods)}"
        )
    return (problem if method == problem.method else problem._with(method=method))._solve(method)


def scope_of(problem: Problem) -> Scope:
    return problem._scope


def model_of(problem: Problem) -> Any:
    return problem._model


def inputs_of(problem: Problem) -> dict[str, Any]:
    return problem._inputs()


def variant_of(problem: Problem, **changes: Any) -> Problem:
    """Read again, with these changes to its `Variant`."""
    return problem._variant(**changes)


def with_model(problem: Problem, model: Any) -> Problem:
    return problem._with(_model=model)


def read_in(scope: Scope, problem: Problem, **keys: Any) -> Problem:
    """Read again with some keys changed, in a scope that other problems may share."""
    twin = problem._with(**keys, _scope=scope)
    return with_model(twin, twin._read(scope))
