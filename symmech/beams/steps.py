"""The working of a beam, told from the solver's own series and conditions."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping
from functools import partial
from typing import Any

from sympy import Expr, S, SingularityFunction

from symmech.algebra import build
from symmech.algebra.frac import Frac
from symmech.algebra.linear import Form, accumulate
from symmech.algebra.sweep import Condition
from symmech.beams.description import description
from symmech.beams.model import BeamModel, Restraint
from symmech.beams.solver import Working
from symmech.core import narration
from symmech.core.curve import Curve, bracket_form
from symmech.core.scope import Scope
from symmech.core.steps import Detail, Equation, Step, chain, equation, joined, say, step
from symmech.notation.display import JustAfter, label
from symmech.notation.operations import X

Names = Mapping[Hashable, Expr]
_FEW_EQUATIONS, _MOST_EQUATIONS = 12, 24


def unknown_names(model: BeamModel, scope: Scope) -> dict[Hashable, Expr]:
    """R_1 and M_1 for the first support, or R_A and M_A if the user has taken such a name."""
    numbers: dict[Any, int] = {}
    stems: dict[Hashable, tuple[str, int]] = {}
    for restraint in model.restraints:
        number = numbers.setdefault(restraint.key, len(numbers) + 1)
        stems[restraint] = "M" if restraint.turns else "R", number
    taken = {name.replace("_", "") for name in (*scope.symbols.by_name, *scope.definitions)}
    lettered = len(numbers) <= 26 and any(f"{head}{n}" in taken for head, n in stems.values())
    unused = scope.symbols.unused
    names = {
        key: unused(f"{head}_{chr(64 + n) if lettered else n}") for key, (head, n) in stems.items()
    }
    names |= {hinge: unused(f"Deltatheta_{n}") for n, hinge in enumerate(model.hinges, 1)}
    names["load"] = unused("q", "p", "w", "f")  # never q(x) = -q
    return names | {"C1": unused("C_1", "D_1"), "C2": unused("C_2", "D_2")}


def meanings(
    model: BeamModel, working: Working, names: Names, curve: Callable[[str], Curve]
) -> dict[Any, Any]:
    line = model.line

    def value(name: str, at: Expr) -> Expr:
        if isinstance(at, JustAfter):
            return working.solved(name).value(line.end).get(None, line.field.zero).expr
        return curve(name).at(at).expr

    found: dict[Any, Any] = {
        names[key]: _plain(model, number) for key, number in working.values.items()
    }
    found |= {
        shown: partial(value, name)
        for name, shown in (("V", "V"), ("M", "M"), ("theta", "theta"), ("slope", "y'"), ("y", "y"))
    }
    found[str(names["load"])] = lambda x: curve("V").expr.diff(X).xreplace({X: x})
    found["EI"] = lambda x: sum(
        s.value * (SingularityFunction(x, s.start, 0) - SingularityFunction(x, s.end, 0))
        for s in model.rigidity
    )
    return found


def _plain(model: BeamModel, value: Frac, tidy: Callable[[Frac], Expr] = lambda f: f.expr) -> Expr:
    """With a bracket for each order that is still open."""
    flags = {
        flag: SingularityFunction(p.expr, q.expr, 0)
        for flag, (p, q) in model.line.open_steps.items()
    }
    return tidy(value).xreplace(flags) if flags else tidy(value)


def steps(model: BeamModel, scope: Scope, working: Working, names: Names) -> Iterator[Step]:
    yield narration.given(scope, description(model, scope))
    yield from _Teller(model, scope, working, names).steps()


class _Teller:
    def __init__(self, model: BeamModel, scope: Scope, working: Working, names: Names) -> None:
        self.model, self.scope, self.working, self.names = model, scope, working, names
        self.one = scope.field.one
        #: Equations of a uniform beam are multiplied through by EI, as in the textbooks.
        self.rigidity = scope.field(model.rigidity[0].value) if working.uniform else self.one

    def steps(self) -> Iterator[Step]:
        working = self.working
        yield from self._forces()
        if not working.uniform:
            yield from self._statics_first()
        yield from self._displacements()
        conditions = [
            self._support(r, c)
            for r, c in zip(self.model.restraints, working.supports, strict=True)
        ]
        pending = list(working.supports)
        if working.uniform:
            conditions += map(self._static, working.statics)
            pending += working.statics
        yield step("Boundary conditions", "There is one condition for each unknown.", conditions)
        if len(pending) <= _MOST_EQUATIONS:
            reason = "Putting the integrated equations into these conditions gives a linear system."
            yield step(
                "Equations",
                reason,
                filter(None, map(self._written_out, pending)),
                detail=Detail.MAIN if len(pending) <= _FEW_EQUATIONS else Detail.FULL,
            )
        solved = (
            equation(self.names[key], self._tidy(value)) for key, value in working.values.items()
        )
        yield step(
            "Reactions and constants",
            "Solving the system gives the reactions and the constants of integration.",
            solved,
        )
        if len(working.values) <= _MOST_EQUATIONS and not self.model.line.open_steps:
            reason = "With these values in place, the four integrals read as follows."
            yield step("Substitution", reason, self._substituted(), detail=Detail.FULL)

    def _substituted(self) -> Iterator[Equation]:
        for name in ("V", "M", "theta", "y"):
            series, scaled = self.working.solved(name).inside(), name in ("theta", "y")
            yield equation(
                self._times_rigidity(name) if scaled else label(name, X),
                bracket_form(series.scaled(self.rigidity) if scaled else series, self.scope.tidy),
            )

    def _tidy(self, value: Frac) -> Expr:
        return _plain(self.model, value, self.scope.tidy)

    def _form(self, form: Form) -> Expr:
        terms = (
            self._tidy(c) if key is None else build.product(S.One, [self._tidy(c), self.names[key]])
            for key, c in form.items()
        )
        return build.total(terms)

    def _series(self, name: str, scaled: bool = False) -> Expr:
        series = self.working.series[name]
        return bracket_form(
            series.scaled(self.rigidity) if scaled else series, self.scope.tidy, self.names
        )

    def _times_rigidity(self, name: str) -> Expr:
        return build.product(S.One, [self.scope.tidy(self.rigidity), label(name, X)])

    def _forces(self) -> Iterator[Step]:
        reactions = [self.names[restraint] for restraint in self.model.restraints]
        named = (
            joined(reactions)
            if len(reactions) <= 6
            else say("{} to {}", *reactions[:: len(reactions) - 1])
        )
        reason = say(
            "The loads and the reactions ({}, from the left) enter as singularity functions, each "
            "of which is zero to the left of its own position.",
            named,
        )
        load = label(str(self.names["load"]), X)
        yield step("Load equation", reason, [equation(load, self._series("q"))])
        reason = say(
            "Integrate once; the reactions are part of {}, so no constant is needed.", load
        )
        yield step(
            "First integration: shear force", reason, [equation(label("V", X), self._series("V"))]
        )
        reason = say("Integrate again, since {}.", chain(label("V", X), "=", label("M'", X)))
        yield step(
            "Second integration: bending moment",
            reason,
            [equation(label("M", X), self._series("M"))],
        )

    def _statics_first(self) -> Iterator[Step]:
        working = self.working
        yield step(
            "Equilibrium",
            "Statics comes first, because the stiffness varies.",
            map(self._static, working.statics),
        )
        if len(working.values) <= _MOST_EQUATIONS:
            found = [*filter(None, map(self._written_out, working.statics))]
            found += [
                equation(self.names[key], self._form(working.removed[key]))
                for key in self.names
                if key in working.removed
            ]
            yield step(
                "Reactions from statics",
                "These conditions, written out and solved, remove as many reactions.",
                found,
            )
        found = [
            equation(label("EI", X), self.scope.tidy(s.value), where=(s.start, X, s.end))
            for s in self.model.rigidity
        ]
        found.append(equation(label("M", X) / label("EI", X), self._series("curvature")))
        yield step("Curvature", "Divide the moment by the stiffness of each stretch.", found)

    def _displacements(self) -> Iterator[Step]:
        model, names = self.model, self.names
        what = "rotation" if model.shear_rigidity else "slope"
        law: object = (
            chain(self._times_rigidity("theta'"), "=", label("M", X))
            if self.working.uniform
            else "the curvature"
        )
        kinks = say(", and an unknown kink at each hinge") if model.hinges else ()
        reason = say("Integrate {}, adding the constant {}{}.", law, names["C1"], kinks)
        yield step(
            f"Third integration: {what}",
            reason,
            [equation(self._times_rigidity("theta"), self._series("theta", True))],
        )
        law = "the slope"
        if model.shear_rigidity:
            stiffness = (
                model.shear_rigidity[0].value if len(model.shear_rigidity) == 1 else label("GA", X)
            )
            law = say(
                "the slope {}, which includes the shear strain",
                chain(label("y'", X), "=", label("theta", X) - label("V", X) / stiffness),
            )
        reason = say("Integrate {}, adding the constant {}.", law, names["C2"])
        yield step(
            "Fourth integration: deflection",
            reason,
            [equation(self._times_rigidity("y"), self._series("y", True))],
        )

    def _support(self, restraint: Restraint, condition: Condition) -> Equation:
        if restraint.k is not None:
            does = "yields in proportion to its " + ("moment" if restraint.turns else "force")
        elif restraint.imposed != 0:
            does = "is turned" if restraint.turns else "is displaced"
        else:
            does = "allows no " + ("rotation" if restraint.turns else "deflection")
        return equation(
            label(condition.series, restraint.at),
            self._form(condition.equals),
            note=f"the {restraint.support} {does}",
        )

    def _static(self, condition: Condition) -> Equation:
        if condition.at is not self.model.line.end:
            return equation(label("M", condition.at.expr), 0, note="a hinge carries no moment")
        what = "forces" if condition.series == "V" else "moments"
        return equation(
            label(condition.series, JustAfter(condition.at.expr)),
            0,
            note=f"the {what} on the whole beam balance",
        )

    def _written_out(self, condition: Condition) -> Equation | None:
        scale = self.rigidity if condition.series in ("y", "theta") else self.one
        form: Form = {}
        accumulate(form, self.working.series[condition.series].value(condition.at), scale)
        right = {key: value * scale for key, value in condition.equals.items()}
        return equation(self._form(form), self._form(right)) if form else None
