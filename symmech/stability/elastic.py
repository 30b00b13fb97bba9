"""The quantities of elastic buckling."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property, partial
from typing import Any

from sympy import Expr, Rational, S, Symbol, pi, sqrt

from symmech.algebra.computed import Computed, folded
from symmech.core.analysis import Analysis
from symmech.core.problem import Problem, model_of
from symmech.core.quantity import Answer, Argument, quantity
from symmech.core.steps import Role, Step, equation, say, step
from symmech.errors import InputError
from symmech.notation import dimensions as dim
from symmech.notation.display import Style, label
from symmech.notation.operations import X
from symmech.stability.buckling import Buckling
from symmech.stability.characteristic import product
from symmech.stability.letters import PI, Letters
from symmech.stability.model import ColumnModel
from symmech.stability.scaling import equation_like, mode_like
from symmech.stability.steps import Teller

#: Design advice, since a real end is never fully fixed (Shigley, 8th ed., Table 4-2).
_ADVISED = {
    ("fixed", "free"): {"conservative": Rational(1, 4), "recommended": Rational(1, 4)},
    ("pinned", "pinned"): {"conservative": S.One, "recommended": S.One},
    ("fixed", "pinned"): {"conservative": S.One, "recommended": Rational(6, 5)},
    ("fixed", "fixed"): {"conservative": S.One, "recommended": Rational(6, 5)},
}


class ElasticQuantities(Analysis):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.model: ColumnModel = model_of(problem)
        self._buckling = Buckling(self.model, self.scope)

    @cached_property
    def _teller(self) -> Teller:
        return Teller(self._buckling)

    @cached_property
    def style(self) -> Style:
        style, load = self.scope.style, self.model.design.load
        first = {self._teller.force, *self._teller.constants, *(load.free_symbols if load else ())}
        straight = [c for k, c in enumerate(self._teller.constants) if k % 4 > 1]
        return replace(
            style,
            loads=style.loads | {"C", "pi", *(symbol.name for symbol in first)},
            trailing=frozenset({self._teller.force, label("w", X), *straight}),
        )

    def _name(self, *names: str) -> Symbol:
        return self.scope.symbols.unused(*names)

    def meanings(self) -> Mapping[Any, Any]:
        found = self._teller.meanings() if self.model.restraints else {}
        found["f"] = lambda u: product(self._buckling.factors).xreplace({self.model.u: u})
        return found

    def answer(self, name: str, *arguments: Any) -> Answer:
        answer = super().answer(name, *arguments)
        return replace(answer, numeric=True) if answer.expr.has(Computed) else answer

    def _working(self, *names: str) -> Iterator[Step]:
        """The steps of the quantities that another rests on."""
        for name in names:
            steps = self.answer(name).steps
            yield from steps() if steps else ()

    def _derived_steps(self) -> Iterator[Step]:
        """The differential equation, where a given end constant kept it out of the opening."""
        if self.model.end_constant is not None:
            yield from self._teller.steps()

    def _root_steps(self, number: int, name: Expr) -> Iterator[Step]:
        yield from self._derived_steps()
        yield self._teller.root_step(number, name)

    @quantity(None)
    def characteristic_equation(self) -> Answer:
        """What vanishes at each buckling load, in u = l sqrt(P / EI)."""
        whole = product(self._buckling.factors)
        name = label("f", self.model.u)
        return Answer(whole, name, steps=self._derived_steps, rescaled=equation_like)

    @quantity(dim.NUMBER)
    def theoretical_end_constant(self) -> Answer:
        """C in P = C pi^2 EI / l^2, from the lowest root of the characteristic equation."""
        name = self._name("C" if self.model.end_constant is None else "C_0")
        constant = self._buckling.least(self._buckling.constants())
        return Answer(constant, name, "End constant", lambda: self._root_steps(1, name))

    def _advised(self, word: str) -> Answer:
        ends = self.model.layout.ends
        advice = _ADVISED.get(tuple(sorted(ends or ())))  # type: ignore[arg-type]
        if not ends or advice is None:
            raise InputError(
                f"{word} end constants are tabulated only for a uniform column whose ends are "
                "fixed-free, pinned-pinned, fixed-pinned or fixed-fixed. Use the theoretical one, "
                "or give end_constant a number."
            )
        in_use = self.model.end_constant == word
        name = self._name("C" if in_use else f"C_{word[:3]}")
        reason = (
            f"For {'-'.join(ends)} ends, design practice takes this {word} value, since a real "
            "end is never fully fixed."
        )
        advised = step(
            "Design end constant", reason, [equation(name, advice[word], role=Role.QUOTED)]
        )
        return Answer(advice[word], name, "End constant", lambda: [advised])

    @quantity(dim.NUMBER)
    def conservative_end_constant(self) -> Answer:
        """The design value that takes no credit for fixing an end of a braced column."""
        return self._advised("conservative")

    @quantity(dim.NUMBER)
    def recommended_end_constant(self) -> Answer:
        """The design value for a well-known load and a generous factor of safety."""
        return self._advised("recommended")

    @quantity(dim.NUMBER)
    def end_constant(self) -> Answer:
        """The C in use: the theoretical one, unless the problem names another."""
        given = self.model.end_constant
        if isinstance(given, Expr):
            return Answer(self.scope.tidy(given), given if given.is_Symbol else self._name("C"))
        return self.answer(f"{given or 'theoretical'}_end_constant")

    @property
    def _constant(self) -> Expr:
        return self.scope.expanded(self.answer("end_constant").expr)

    def _euler(self, constant: Answer, options: list[Expr], name: Expr, title: str) -> Answer:
        buckling = self._buckling
        load = buckling.least([buckling.load(option) for option in options])

        def steps() -> Iterator[Step]:
            value = self.scope.described(load, dim.FORCE)
            yield from constant.steps() if constant.steps else ()
            letters, teller = Letters(self.scope), self._teller
            length = letters(self.model.length, dim.LENGTH, "l", "L")
            general = constant.label * PI**2 * teller.stiffnesses[S.One] / length**2
            known = {**teller.named, **letters.meanings, constant.label: constant.expr}
            yield step(
                "Euler's formula",
                say("The end constant {} scales the load of a pinned column.", constant.label),
                [equation(name, general, *[value] * (general.xreplace({PI: pi}) != load))],
                meanings={name: load, **known},
            )

        return Answer(load, name, title, steps)

    @quantity(dim.FORCE)
    def euler_load(self) -> Answer:
        """The elastic buckling load, C pi^2 EI / l^2."""
        model = self.model
        options = self._buckling.constants() if model.end_constant is None else [self._constant]
        name = self._name("P_cr" if model.design.strength is None else "P_E")
        return self._euler(self.answer("end_constant"), options, name, "Euler load")

    @quantity(dim.FORCE, Argument.INDEX)
    def buckling_load(self, n: int) -> Answer:
        """The n-th elastic buckling load, from the lowest; a double root counts twice."""
        options, name = self._buckling.constants(n), self._name(f"C_b{n}")
        constant = Answer(
            self._buckling.least(options), name, "", lambda: self._root_steps(n, name)
        )
        return self._euler(constant, options, self._name(f"P_{n}"), "Buckling load")

    @quantity(dim.LENGTH)
    def effective_length(self) -> Answer:
        """The length of the pinned column that buckles at the same load: l / sqrt(C)."""
        length = self.scope.tidy(folded(1 / sqrt(self._constant)) * self.model.length)
        return Answer(length, self._name("l_e"), steps=lambda: self._working("end_constant"))

    def _on_column(self, at: Expr) -> tuple[tuple[Expr, str], ...]:
        length = self.model.length
        words = "the position is off the column, which runs from 0 to "
        words += self.scope.show(length, dim.LENGTH)
        if -1 in (self.scope.known.sign(at), self.scope.known.sign(length - at)):
            raise InputError(f"{words}. Ask for a point on it.")
        return (at, words), (length - at, words)

    @quantity(dim.NUMBER, dim.LENGTH, Argument.INDEX)
    def mode(self, x: Expr, n: int = 1) -> Answer:
        """The shape of the n-th mode. Its amplitude is arbitrary."""
        limits = self._on_column(x)

        def steps() -> Iterator[Step]:
            if n == 1:
                yield from self._working("theoretical_end_constant")
            else:
                yield from self._root_steps(n, self._name(f"C_b{n}"))
            yield self._teller.mode_step(n)

        shape = self._buckling.mode(n, x)
        name = label("phi" if n == 1 else f"phi_{n}", x)
        rescaled = partial(mode_like, self.model.length, self.scope.values) if x == X else None
        return Answer(shape, name, "Mode shape", steps, limits, rescaled=rescaled)
