"""The working of any member, told from its theory's laws and the engine's own series."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping
from itertools import product

from sympy import Expr, S, exp

from symmech.algebra import build
from symmech.algebra.frac import Frac
from symmech.algebra.linear import Form, accumulate
from symmech.algebra.sweep import Condition
from symmech.core.scope import Scope
from symmech.core.steps import Detail, Equation, Step, equation, joined, say, step, supposed
from symmech.members.curve import bracket_form
from symmech.members.description import place
from symmech.members.model import MemberModel
from symmech.members.solved import Names, Solved
from symmech.members.theory import Variable
from symmech.members.waves import Waves, function_label
from symmech.notation.display import JustAfter, label
from symmech.notation.operations import X

_FEW_EQUATIONS, _MOST_EQUATIONS = 12, 24
_ORDINALS = ("First", "Second", "Third", "Fourth", "Fifth", "Sixth")


def unknown_names(model: MemberModel, unknowns: Iterable[Hashable], scope: Scope) -> Names:
    """R_1 and M_1 for the first support, or R_A and M_A if the user has taken such a name."""
    theory, unused = model.theory, scope.symbols.unused
    numbers = {key: n for n, key in enumerate(dict.fromkeys(r.key for r in model.restraints), 1)}
    stems = {
        r: ("R" if r.pair is theory.pairs[0] else r.pair.effort.name, numbers[r.key])
        for r in model.restraints
    }
    taken = {name.replace("_", "") for name in (*scope.symbols.by_name, *scope.definitions)}
    lettered = len(numbers) <= 26 and any(f"{head}{n}" in taken for head, n in stems.values())
    names: dict[Hashable, Expr] = {
        r: unused(f"{head}_{chr(64 + n) if lettered else n}") for r, (head, n) in stems.items()
    }
    for n, hinge in enumerate(model.hinges, 1):
        names[hinge] = unused(f"Delta{hinge.pair.movement.name}_{n}")
    constants: list[Hashable] = [pair.movement for pair in reversed(theory.pairs)]
    constants += [key for key in unknowns if key not in names and key not in constants]
    names |= {key: unused(f"C_{n}", f"D_{n}") for n, key in enumerate(constants, 1)}
    names[theory.load] = unused(theory.load.name, "p", "w", "f")  # never q(x) = -q
    return names


class MemberSteps:
    """`stiffness` is the kind's own step on how its stiffness is made up, if it has one."""

    def __init__(
        self, solved: Solved, scope: Scope, names: Names, stiffness: Step | None = None
    ) -> None:
        self.solved, self.scope, self.names, self.stiffness = solved, scope, names, stiffness
        self.model, self.theory = solved.model, solved.model.theory
        self.movements = {pair.movement.name for pair in self.theory.pairs}

    def __iter__(self) -> Iterator[Step]:
        solved = self.solved
        yield from self._waves(solved) if isinstance(solved, Waves) else self._integrations()
        pending = [*solved.conditions, *(solved.statics if solved.removed is None else ())]
        reason = "There is one condition for each unknown."
        if isinstance(solved, Waves) and len(solved.zones) > 1:
            reason = (
                "These hold, and each stretch starts with the values that the last one ends with."
            )
        yield step("Boundary conditions", reason, map(self._stated, pending))
        if len(pending) <= _MOST_EQUATIONS:
            reason = "Putting the integrated equations into these conditions gives a linear system."
            detail = Detail.MAIN if len(pending) <= _FEW_EQUATIONS else Detail.FULL
            lines = [*self._continuity(), *filter(None, map(self._written_out, pending))]
            yield step("Equations", reason, lines, detail=detail)
        yield step(
            "Reactions and constants",
            "Solving the system gives the reactions and the constants of integration.",
            (equation(self.names[key], self._written(v)) for key, v in solved.values.items()),
            # Such an answer is shown in these names, so they go wherever it does.
            detail=Detail.ANSWER if isinstance(solved, Waves) else Detail.MAIN,
        )
        is_brief = len(solved.values) <= _MOST_EQUATIONS and not self.model.line.open_steps
        if is_brief and not isinstance(solved, Waves):
            reason = "With these values in place, the integrals read as follows."
            yield step(
                "Substitution", reason, map(self._substituted, self.theory.laws), detail=Detail.FULL
            )

    # ---- the pieces of an equation

    def _scale(self, name: str) -> Frac:
        """Equations of a uniform beam are multiplied through by EI, as in the textbooks."""
        return self.solved.scale if name.rstrip("'") in self.movements else self.scope.field.one

    def _subject(self, name: str) -> Expr:
        return build.product(S.One, [self.scope.tidy(self._scale(name)), label(name, X)])

    def _series(self, name: str) -> Equation:
        shown = self.solved.shown(name, self._scale(name), self.scope.tidy, self.names)
        return equation(self._subject(name), shown)

    def _substituted(self, state: Variable) -> Equation:
        series = self.solved.solved(state.name).inside().scaled(self._scale(state.name))
        return equation(self._subject(state.name), bracket_form(series, self.scope.tidy))

    def _written(self, value: Frac) -> Expr:
        return self.solved.written(value, self.scope.tidy)

    def _form(self, form: Form) -> Expr:
        return build.total(
            self._written(c)
            if key is None
            else build.product(S.One, [self._written(c), self.names[key]])
            for key, c in form.items()
        )

    def _property(self, name: Variable) -> Expr:
        """Its value if that is one brief formula, and otherwise a label."""
        stretches = self.model.properties[name]
        value = self.scope.tidy(stretches[0].value)
        is_whole = [(s.start, s.end) for s in stretches] == [(0, self.model.length)]
        is_brief = value.is_Symbol or (value.is_Mul and all(f.is_Symbol for f in value.args))
        return value if is_whole and is_brief and not self.stiffness else label(name.name, X)

    def law(self, state: Variable) -> Equation:
        """The theory's own line, in the working's labels."""
        right = S.Zero
        for term in self.model.terms(state):
            source = (
                self.names[term.source].name
                if term.source == self.theory.load
                else term.source.name
            )
            size = term.number * label(source, X)
            for name, power in term.properties.items():
                size *= self._property(name) ** power
            right += size
        return equation(label(f"{state.name}'", X), right)

    def _stated(self, condition: Condition) -> Equation:
        at = condition.at.expr
        if condition in self.solved.statics and condition.at is self.model.line.end:
            at = JustAfter(at)
        return equation(
            label(condition.series, at), self._form(condition.equals), note=condition.reason
        )

    def _written_out(self, condition: Condition) -> Equation | None:
        scale, form = self._scale(condition.series), Form()
        accumulate(form, self.solved.at(condition.series, condition.at), scale)
        right = {key: value * scale for key, value in condition.equals.items()}
        return equation(self._form(form), self._form(right)) if form else None

    def _continuity(self) -> Iterator[Equation]:
        solved = self.solved
        if isinstance(solved, Waves):
            for zone, state in product(solved.zones[1:], self.theory.laws):
                arriving = self._form(solved.arriving(state, zone))
                note = say("the {} at {}", state.noun, place(zone.start.expr, self.scope))
                yield equation(self.names[zone, state], arriving, note=note)

    # ---- the general solution

    def _load(self, words: str) -> Step:
        reactions = [self.names[restraint] for restraint in self.model.restraints]
        named = (
            joined(reactions)
            if len(reactions) <= 6
            else say("{} to {}", reactions[0], reactions[-1])
        )
        also = say(" and the reactions ({}, from the left)", named) if reactions else ()
        shown = self.solved.shown(
            self.theory.load.name, self.scope.field.one, self.scope.tidy, self.names
        )
        load = label(self.names[self.theory.load].name, X)
        return step("Load equation", say(f"The loads{{}} {words}", also), [equation(load, shown)])

    def _integrations(self) -> Iterator[Step]:
        yield self._load(
            "enter as singularity functions, each of which is zero to the left of its own position."
        )
        for count, state in enumerate(self.theory.laws):
            is_first_movement = count == len(self.theory.pairs)
            if is_first_movement and self.solved.removed is not None:
                yield from self._statics_first(self.solved.removed)
                stiffness = self.stiffness or self._properties()
                if stiffness.equations:
                    yield stiffness
            more = say(", adding the constant {}", self.names[state]) if state in self.names else ()
            if any(hinge.pair.movement == state for hinge in self.model.hinges):
                more += say(", and an unknown kink at each hinge")
            if not count and self.model.restraints:
                more += say("; the reactions are part of the load, so no constant is needed")
            lines = [self._series(state.name)]
            if is_first_movement and self.solved.removed is not None:
                lines.insert(0, self._series(f"{state.name}'"))
            noun = (
                "slope" if state.noun == "rotation" and len(self.model.given) == 1 else state.noun
            )
            reason = say("Integrate {}{}.", self.law(state), more)
            yield step(f"{_ORDINALS[count]} integration: {noun}", reason, lines)

    def _statics_first(self, removed: Mapping[Hashable, Form]) -> Iterator[Step]:
        solved = self.solved
        found = list(map(self._stated, solved.statics))
        if len(solved.values) <= _MOST_EQUATIONS:
            found += filter(None, map(self._written_out, solved.statics))
            found += [
                equation(name, self._form(removed[key]))
                for key, name in self.names.items()
                if key in removed
            ]
        yield step(
            "Equilibrium", "Statics comes first, and removes as many reactions as it can.", found
        )

    def _properties(self) -> Step:
        found = [
            equation(
                label(name.name, X),
                self.scope.described(s.value, name.dimension),
                where=(s.start, X, s.end),
            )
            for name, stretches in self.model.properties.items()
            for s in stretches
            if self._property(name) == label(name.name, X)
        ]
        return step("Stiffness", "Each stretch has its own.", found)

    def _waves(self, solved: Waves) -> Iterator[Step]:
        yield self._load("enter as singularity functions.")
        reason = say("These are the laws of a short length.")
        laws = [*map(self.law, self.theory.laws), *self._properties().equations]
        yield step("Governing equations", reason, laws)
        first, u, s = solved.waves[0], *map(self.scope.symbols.unused, "us")
        family = first.family
        lines = [equation(wave.rate, wave.meaning) for wave in solved.waves]
        if family.order > 2:
            lines += [
                equation(function_label(first, n, u), f(u)) for n, f in enumerate(family.functions)
            ]
        reason = say(
            "With no load, {} is a solution if {}. Its real combinations take the place of the "
            "powers of {} in Macaulay's method.",
            exp(s * X),
            supposed(s**family.order + family.factor * first.rate**family.order, "=", 0),
            X,
        )
        yield step("Fundamental functions", reason, lines, detail=Detail.ANSWER)
        reason = say(
            "Each load and reaction adds a fundamental function that starts at its own position, "
            "and the constants are the values where a stretch starts."
        )
        yield step("General solution", reason, (self._series(s.name) for s in self.theory.laws))
