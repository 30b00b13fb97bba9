"""The working of a shaft or a bar, told from the solver's own series and conditions."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any

from sympy import Add, Expr, Piecewise, S, SingularityFunction

from symmech.algebra import build
from symmech.algebra.frac import Frac
from symmech.algebra.linear import Form
from symmech.core import narration
from symmech.core.curve import Curve, bracket_form
from symmech.core.member import Stretch
from symmech.core.scope import Scope
from symmech.core.steps import Equation, Sentence, Step, chain, equation, say, step
from symmech.notation import dimensions as dim
from symmech.notation.display import JustAfter, Measure, label
from symmech.notation.operations import X
from symmech.shafts import stress
from symmech.shafts.description import description
from symmech.shafts.model import SHAFT, RodModel
from symmech.shafts.solver import CONSTANT, Working

Names = Mapping[Hashable, Expr]
_MOST_EQUATIONS = 24


def unknown_names(model: RodModel, scope: Scope) -> dict[Hashable, Expr]:
    unused = scope.symbols.unused
    names: dict[Hashable, Expr] = {
        support: unused(f"R_{n}", f"X_{n}") for n, support in enumerate(model.supports, 1)
    }
    return names | {CONSTANT: unused("C_1", "D_1")}


def _opened(model: RodModel, expr: Expr) -> Expr:
    """With a bracket for each order that is still open."""
    flags = model.line.open_steps.items()
    return expr.xreplace({flag: SingularityFunction(p.expr, q.expr, 0) for flag, (p, q) in flags})


def _stepwise(stretches: Sequence[Stretch], x: Expr) -> Expr:
    *early, last = stretches
    return Piecewise(*((s.value, x < s.end) for s in early), (last.value, True))


def meanings(
    model: RodModel, working: Working, names: Names, curve: Callable[..., Curve]
) -> dict[Any, Any]:
    """The load and the strain mean derivatives of the answers, so the laws are tested too."""
    load, resultant, movement, stressed = model.terms.labels

    def value(name: str, part: int, at: Expr) -> Expr:
        if isinstance(at, JustAfter):
            beyond = working.solved(name).value(model.line.end)
            return beyond.get(None, model.line.field.zero).expr
        return curve(name, part).at(at).expr

    def slope(name: str, at: Expr) -> Expr:
        if at != X:
            return value("strain", 0, at)
        return curve(name).scope.expanded(curve(name).expr).diff(X)

    found: dict[Any, Any] = {names[k]: _opened(model, v.expr) for k, v in working.values.items()}
    for part in range(stress.part_count(model) + 1):
        for head, name in ((resultant, "resultant"), (stressed, "stress")):
            found[head + f"_{part}" * bool(part)] = partial(value, name, part)
    return found | {
        load: lambda x: -slope("resultant", x),
        movement: partial(value, "movement", 0),
        f"{movement}'": partial(slope, "movement"),
        model.terms.rigidity: partial(_stepwise, working.rigidity),
    }


class Teller:
    def __init__(self, model: RodModel, scope: Scope, working: Working, names: Names) -> None:
        self.model, self.scope, self.working, self.names = model, scope, working, names
        self.terms = model.terms
        self.load, self.resultant, self.movement, _ = (label(n, X) for n in self.terms.labels)

    def steps(self) -> Iterator[Step]:
        terms = self.terms
        yield narration.given(self.scope, description(self.model, self.scope))
        yield from self._powers()
        reason = "Each load and each unknown reaction enters as a singularity function."
        yield step("Load equation", reason, [equation(self.load, self._series("load"))])
        law = chain(label(f"{terms.labels[1]}'", X), "=", -self.load)
        yield step(
            f"First integration: {terms.resultant}",
            say("A short length is in equilibrium if {}.", law),
            [equation(self.resultant, self._series("resultant"))],
        )
        yield self._equilibrium()
        yield self._stiffness()
        strain = label(f"{terms.labels[2]}'", X)
        elastic = self.resultant / label(terms.rigidity, X)
        yield step(
            f"Second integration: {terms.movement}",
            say(
                "Divide by the stiffness and integrate, adding the constant {}.",
                self.names[CONSTANT],
            ),
            [
                equation(strain, elastic, self._series("strain")),
                equation(self.movement, self._series("movement")),
            ],
        )
        yield self._conditions()
        solved = (equation(self.names[k], self._tidy(v)) for k, v in self.working.values.items())
        yield step("Constants", "Solving these gives the unknowns.", solved)

    def _tidy(self, value: Frac) -> Expr:
        return _opened(self.model, self.scope.tidy(value))

    def _form(self, form: Form) -> Expr:
        unknowns = {None: [], **{key: [name] for key, name in self.names.items()}}
        terms = (build.product(S.One, [self._tidy(c), *unknowns[k]]) for k, c in form.items())
        return build.total(terms)

    def _series(self, name: str) -> Expr:
        return bracket_form(self.working.series[name], self.scope.tidy, self.names)

    def _powers(self) -> Iterator[Step]:
        found, scope = [], self.scope
        for number, load in enumerate(self.model.point_loads, 1):
            if load.drive:
                size, speed = scope.described(load.value, dim.MOMENT), load.drive[1]
                note: Sentence = ()
                if speed.is_number and scope.has_units:
                    note = say("at {} rad/s", Measure(speed))
                sides, value = [size], load.value.xreplace(scope.values)
                if value.is_number and not load.value.is_number:
                    sides.append(scope.measured(value, dim.MOMENT))
                found.append(equation(scope.symbols.unused(f"T_{number}"), *sides, note=note))
        if found:
            reason = "Power is torque times angular speed, in radians per unit time."
            yield step("Torque from power", reason, found)

    def _equilibrium(self) -> Step:
        beyond = label(self.terms.labels[1], JustAfter(self.model.length))
        found = [equation(beyond, 0)]
        found += [equation(self.names[k], self._form(f)) for k, f in self.working.removed.items()]
        reason = f"The {self.terms.load}s on the whole {self.terms.noun} balance"
        return step("Equilibrium", f"{reason}, so none is left beyond its end.", found)

    def _on(self, stretch: Any) -> tuple[Expr, Expr, Expr] | None:
        return (stretch.start, X, stretch.end) if len(self.model.spans) > 1 else None

    def _stiffness(self) -> Step:
        model, terms, scope = self.model, self.terms, self.scope
        found: list[Equation] = []
        known: dict[Expr, Expr] = {}
        count = sum(len(span.parts) for span in model.spans)
        for span, whole in zip(model.spans, self.working.rigidity, strict=True):
            products = []
            for part in span.parts if any(part.shape for part in span.parts) else ():
                geometry = model.geometry(part) or S.One
                if part.shape:
                    name = scope.symbols.unused(terms.geometry + f"_{len(known) + 1}" * (count > 1))
                    known[name], noun = geometry, part.shape.name.replace("_", " ")
                    size = scope.described(geometry, terms.geometry_size)
                    where = self._on(span) if geometry.has(X) else None
                    found.append(equation(name, size, note=noun, where=where))
                    geometry = name
                products.append(scope.tidy(part.factor) * geometry)
            sides = [Add(*products)] if products else []
            sides.append(scope.described(whole.value, terms.rigidity_size))
            found.append(equation(label(terms.rigidity, X), *sides, where=self._on(span)))
        what = "torsion constant" if terms is SHAFT else "area"
        reason = f"It is the modulus times the {what} of the section."
        reason += " Parts in parallel move together, so their stiffnesses add." * (
            count > len(model.spans)
        )
        return step("Stiffness", reason, found, meanings=known)

    def _conditions(self) -> Step:
        model, working, found = self.model, self.working, []
        for condition, support in zip(working.conditions, model.supports or [None], strict=True):
            note = "fixed" if support and support.k is None else "spring" if support else "datum"
            sides = [label(self.terms.labels[2], condition.at.expr)]
            if len(working.conditions) <= _MOST_EQUATIONS:
                sides.append(self._form(working.series["movement"].value(condition.at)))
            found.append(equation(*dict.fromkeys(sides), self._form(condition.equals), note=note))
        reason = f"Each support sets the {self.terms.movement} at its own position."
        if not model.supports:
            reason = f"With no support, the {self.terms.movement} is measured from the left end."
        return step("Boundary conditions", reason, found)

    def shares(self, stressed: bool) -> list[Step]:
        """Each part's load, or its stress, as a multiple of the whole resultant."""
        count, found = stress.part_count(self.model), []
        head = self.terms.labels[3 if stressed else 1]
        for number in range(1, count + 1):
            name = label(head + f"_{number}" * (count > 1), X)
            for factor in stress.factors(self.model, number, stressed):
                value = build.product(S.One, [self.scope.tidy(factor.value), self.resultant])
                found.append(equation(name, value, where=self._on(factor)))
        shared = "Parts in parallel take load in proportion to their stiffness."
        if not stressed:
            return [step("Shares of the load", shared, found)]
        reason = "The stress is the force over the area."
        if self.terms is SHAFT:
            reason = "The greatest stress in each section is proportional to its torque."
        return [step("Stress in each section", reason + f" {shared}" * (count > 1), found)]
