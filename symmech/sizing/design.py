"""Several requirements together: where all are met, the limiting value, and which governs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, suppress
from functools import cached_property

from sympy import Expr, Integral

from symmech.algebra.extremes import contenders
from symmech.algebra.precision import Real
from symmech.core import inputs
from symmech.core.analysis import Analysis
from symmech.core.conditions import bounds_an_argument
from symmech.core.tables import listed
from symmech.errors import InputError, NoClosedFormError, located, needs_values
from symmech.notation.dimensions import Dimension, infer
from symmech.numeric import precise
from symmech.numeric.bracketing import Run, overlap
from symmech.sizing.bounds import Bound, beats, bound, tightest
from symmech.sizing.conditions import Limit, at_size, simplified
from symmech.sizing.constraint import Constraint, samples
from symmech.sizing.ranges import EVERYWHERE, Point

_SAMPLES = 8


class Design:
    """The ranges are found in numbers: at the given values, or else at trial ones. The ends that
    matter are then written as formulas, which are tested against the numbers."""

    def __init__(self, solution: Analysis) -> None:
        size, numbers = solution.problem.size, solution.scope.variant.numbers
        name = inputs.name_of(size.unknown)
        if name in numbers:  # a value given to the unknown has no part in sizing it
            solution = solution.variant(numbers={k: v for k, v in numbers.items() if k != name})
        self.solution, self.scope = solution, solution.scope
        self.unknown = self.scope.symbols[name]
        self.side = 1 if size.goal == "min" else -1
        self.texts = listed(size.require, "size.require")
        self.values = {s: v for s, v in self.scope.values.items() if s != self.unknown}
        self._ends: dict[tuple[int, int], Bound | None] = {}

    @cached_property
    def constraints(self) -> dict[int, Constraint]:
        found = {}
        for number, raw in enumerate(self.texts, 1):
            with in_requirement(number):
                found[number] = Constraint(self.solution, raw, self.unknown, self.side)
        return found

    def number(self, expr: Expr) -> Real:
        """Its value, or None while a symbol has none."""
        expr = self.scope.expanded(expr)
        if not expr.free_symbols <= set(self.values):
            return None
        return precise.evaluate(expr, self.values, 30)

    def label(self, number: int) -> Expr:
        return self.scope.symbols.unused(f"{self.unknown}_{number}", f"{self.unknown}_r{number}")

    @cached_property
    def dimension(self) -> Dimension | None:
        known = dict(self.scope.dimensions)
        for requirement in filter(None, (c.requirement for c in self.constraints.values())):
            known = requirement.dimensions | known
            for side in () if self.scope.inline_units else (requirement.lower, requirement.upper):
                with suppress(InputError):
                    infer(side, requirement.dimension, known)
        return known.get(self.unknown)

    # ---- in numbers

    @cached_property
    def symbols(self) -> set[Expr]:
        return set().union(*(constraint.needed for constraint in self.constraints.values()))

    @cached_property
    def unvalued(self) -> set[Expr]:
        return self.symbols - set(self.values)

    @cached_property
    def samples(self) -> list[Point]:
        return samples(self.scope, self.symbols, _SAMPLES)

    @cached_property
    def points(self) -> list[Point]:
        """The points at which ranges are found; first, that at which most requirements bind."""
        constraints = self.constraints.values()
        plain = all(c.power_law for c in constraints)  # one range each, whatever the values
        costly = any(
            c.needed and (not c.margin or c.margin.expr.has(Integral)) for c in constraints
        )
        points = self.samples[:1] if plain or costly else self.samples

        def interest(point: Point) -> tuple[bool, int]:
            roots = (run.roots for n in self.constraints for run in self.runs(n, point))
            return self.best(self.feasible(point), point) is not None, sum(map(len, roots))

        return sorted(points, key=interest, reverse=True) if len(points) > 1 else points

    def runs(self, number: int, point: Point) -> list[Run]:
        with in_requirement(number):
            return self.constraints[number].runs(point)

    def feasible(self, point: Point) -> list[Run]:
        found = [EVERYWHERE]
        for number, constraint in self.constraints.items():
            found = overlap(overlap(found, self.runs(number, point)), constraint.domain(point))
        return found

    def reachable(self, runs: list[Run], point: Point) -> list[Run]:
        """The ranges from the safe end as far as a pole, past which lies a buckled state."""
        ordered = runs[:: -self.side]
        for k in range(1, len(ordered)):
            if any(c.has_pole(point, *ordered[k - 1 : k + 1]) for c in self.constraints.values()):
                return ordered[:k]
        return ordered

    def best(self, runs: list[Run], point: Point) -> Real | None:
        """The best value at which a requirement ends one of these ranges."""
        ends = [
            r.end(self.side) for r in self.reachable(runs, point) if r.end(self.side) in r.roots
        ]
        return ends[-1] if ends else None

    def run(self, number: int, point: Point) -> Run | None:
        """The requirement's range that holds the answer; failing that, its own best."""
        runs = self.runs(number, point)
        if len(runs) > 1:
            for place in (self.best(self.feasible(point), point), self.best(runs, point)):
                if place is not None:
                    return next(run for run in runs if run.holds(place))
        return runs[:: -self.side][0] if runs else None

    def is_met(self, point: Point, size: Real) -> bool:
        """Whether the size meets every requirement, or is where a margin jumps to meet it."""
        return all(
            c.is_met(point, size) or c.is_met(point, size * (1 + self.side * 1e-12))
            for c in self.constraints.values()
        )

    # ---- in formulas

    def end(self, number: int, side: int) -> Bound | None:
        """The bound that a requirement sets from below (`side` 1) or from above."""
        if (number, side) not in self._ends:
            constraint, found = self.constraints[number], None
            if constraint.power_law and (constraint.power_law[1] == side or constraint.equal):
                found = Bound(constraint.power_law[0].expr, side)
            for point in () if constraint.power_law else self.points:
                run = self.run(number, point)
                if run and run.end(side) in run.roots:
                    with in_requirement(number):
                        found = bound(constraint, side, point, run.end(side), self.samples)
                    break
            self._ends[number, side] = found
        return self._ends[number, side]

    def far_end(self, number: int) -> Bound | None:
        """The bound from the safe side, if it has one that can be written."""
        try:
            return self.end(number, -self.side)
        except NoClosedFormError:
            if not self.constraints[number].margin:
                raise
            return None

    @cached_property
    def contenders(self) -> dict[int, Bound]:
        """The bounds that may govern, by the number of their requirement."""
        ends = {n: end for n in self.constraints if (end := self.end(n, self.side))}
        exact = [number for number in ends if self.constraints[number].equal]
        if exact:
            return {exact[0]: ends[exact[0]]}
        kept = contenders(
            ends, lambda a, b: beats(ends[a].expr, ends[b].expr, self.side, self.scope)
        )
        return {number: ends[number] for number in kept}

    @cached_property
    def governing(self) -> int | None:
        """The number of the requirement that sets the answer; None until values settle it."""
        sizes = {n: self.number(end.expr) for n, end in self.contenders.items()}
        if len(sizes) > 1 and any(size is None for size in sizes.values()):
            return None
        return max(sizes, key=lambda n: self.side * (sizes[n] or 0))

    @cached_property
    def size(self) -> Expr:
        return tightest([end.expr for end in self.contenders.values()], self.side, self.scope)

    @cached_property
    def limits(self) -> tuple[Limit, ...]:
        """The conditions of `size`, which is put back into every requirement on the way."""
        scope = self.scope
        size = scope.expanded(self.size)
        limits = [limit for number in self.constraints for limit in self._asked_by(number, size)]
        found = simplified([*limits, *self.assumed(size)], scope)
        for limit, reason in found:
            if (self.number(limit) or 0) < 0:
                raise InputError(f"size: {reason}. Relax a limit, or change the design.")
        testable = [limit for limit, _ in found if limit.free_symbols <= self.symbols]
        for point in self.points:
            if all(precise.evaluate(limit, point) >= 0 for limit in testable):
                value = precise.evaluate(size, point, 30)
                best = self.best(self.feasible(point), point)
                if not self.is_met(point, value) or (best and abs(value / best - 1) > 1e-10):
                    raise self._failure()
        return found

    def _failure(self) -> Exception:
        if self.symbols:
            return needs_values(self.unknown.name, self.unvalued or self.symbols)
        return InputError(
            f"size: the requirements change too abruptly for a limit on {self.unknown} to be "
            "found. Narrow its range with `assume`."
        )

    def assumed(self, size: Expr) -> list[Limit]:
        words = f"the limiting {self.unknown} breaks the assumption {{}} > 0"
        facts = [fact.expr for fact in self.scope.known.facts if fact.expr.has(self.unknown)]
        return self._at(size, [(fact, words.format(self.scope.show(fact))) for fact in facts])

    def _at(self, size: Expr, limits: Iterable[Limit]) -> list[Limit]:
        return [
            (found, words)
            for need, words in limits
            for found in at_size(need, self.unknown, size, self.scope)
        ]

    def provisos(self, number: int, end: Bound | None, size: Expr) -> list[Limit]:
        """The conditions of a requirement's bound, and those of its quantities at this size."""
        words = f"the formula for {self.unknown} does not apply"
        own = [(need, words) for need in end.provided] if end else []
        # That a position is on its member is evident in a query, but a condition of a size.
        inherited = [
            (need, f"at that size, {why}" if bounds_an_argument(need, why, self.solution) else why)
            for need, why in self.constraints[number].limits
        ]
        return own + self._at(size, inherited)

    def _asked_by(self, number: int, size: Expr) -> Iterator[Limit]:
        """What one requirement adds to the conditions of the answer."""
        scope, constraint, end = self.scope, self.constraints[number], self.end(number, self.side)
        fixed = number not in self.contenders and any(c.equal for c in self.constraints.values())
        yield from self.provisos(number, None if fixed else end, size)
        if not (size.free_symbols or constraint.symbols):
            return
        yield from self._passed_over(number)
        run = self.run(number, self.points[0])
        window = bool(run and run.end(-self.side) in run.roots)
        if set(self.contenders) == {number} or (
            end and end.is_sufficient and not window and not fixed
        ):
            return
        clash = f"no value of {self.unknown} meets both requirement {number} and the others"
        far = None if fixed and constraint.margin else self.far_end(number)
        if far and (window if end else far.is_sufficient and not far.provided):
            yield from ((need, clash) for need in far.provided)
            for n, other in self.contenders.items():
                if n != number:
                    yield self.side * scope.expanded(far.expr - other.expr), clash
        elif constraint.margin:
            room = constraint.margin.expr
            yield from self._at(size, [(-abs(room) if constraint.equal else room, clash)])
        elif constraint.symbols:
            raise self._failure()
        if fixed and end and not constraint.margin:
            yield self.side * (size - end.expr), clash

    def _passed_over(self, number: int) -> Iterator[Limit]:
        """A better range of one requirement is out of reach only while another rules it out."""
        point, side = self.points[0], self.side
        runs, own = self.runs(number, point)[::-side], self.run(number, point)
        better = runs[runs.index(own) + 1 :] if own else []
        rivals = [end.expr for n in self.constraints if n != number and (end := self.end(n, side))]
        if better and rivals and (start := better[0].end(-side)) in better[0].roots:
            rival = self.scope.expanded(tightest(rivals, side, self.scope))
            if side * (precise.evaluate(rival, point) - start) > 0:
                edge = bound(self.constraints[number], -side, point, start, self.samples)
                words = f"a better {self.unknown} lies in another range"
                yield from ((need, words) for need in edge.provided)
                yield side * (rival - self.scope.expanded(edge.expr)), words


def in_requirement(number: int) -> AbstractContextManager[None]:
    return located(f"size.require[{number}]")
