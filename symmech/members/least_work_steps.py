"""The working of least work, as beams and frames both tell it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import NamedTuple

from sympy import Add, Derivative, Dummy, Expr, Float, Integral, Mul, S

from symmech.algebra import build
from symmech.algebra.frac import Frac
from symmech.algebra.tidy import cost
from symmech.core.steps import Equation, Sentence, Step, equation, joined, say, step
from symmech.members.least_work import ForceSystem, LeastWork, SpringTerm, Superposition

#: What a force system gives for one value, such as the moment along a member.
Reading = Callable[[ForceSystem], Frac]
#: A value as it is shown, given the symbols that stand for forces in it.
Writer = Callable[[Frac, Iterable[Expr]], Expr]
_MOST_NAMED = 6  # redundants that are carried through the working as symbols
_GUARD = Dummy()


class WrittenIntegral(Integral):
    """Stays an integral on the page, where decimals would otherwise put its value."""

    is_number = False


def product(*factors: Expr) -> Expr:
    """A product in which no number is multiplied into a sum."""
    merged = Mul.make_args(Mul(_GUARD, *factors))
    return build.product(S.One, [part for part in merged if part != _GUARD])


def listed_sum(terms: Iterable[Expr]) -> Expr:
    """A sum whose like terms stay apart."""
    parts = [part for term in terms for part in Add.make_args(term) if part != 0]
    return Add._from_args(parts, True)


def derivative(label: Expr, load: Expr) -> Expr:
    return Derivative(label, load, evaluate=False)


def reaction(work: LeastWork, restraint: Hashable) -> Reading:
    return lambda system: system.values.get(restraint, work.field.zero)


class Integrand(NamedTuple):
    """One term of the energy as written: two forces, most often the same, over a stiffness."""

    label: Expr  # of the first force
    first: Reading
    second: Reading
    write: Writer
    #: The integral of the product of these factors over the stiffness.
    integral: Callable[..., Expr]

    @classmethod
    def of_spring(cls, work: LeastWork, term: SpringTerm, label: Expr, write: Writer) -> Integrand:
        R = reaction(work, term.restraint)
        return cls(label, R, R, write, lambda *factors: product(*factors, 1 / term.k))

    def under(self, unit: ForceSystem) -> Expr:
        """The first force under a unit load, which is its derivative by that load."""
        return self.write(self.first(unit), ())


@dataclass(frozen=True)
class WrittenForces:
    """A known part, and force systems that stand behind symbols."""

    work: LeastWork
    known: Superposition
    named: Mapping[ForceSystem, Expr]

    def _known(self, read: Reading) -> Frac:
        return self.work.arithmetic.total((w, read(s)) for s, w in self.known.items())

    def terms(self, read: Reading, write: Writer) -> Expr:
        """The value, with a term for each symbol."""
        parts = ((read(system), name) for system, name in self.named.items())
        named = (product(write(part, ()), name) for part, name in parts if part)
        return build.total([write(self._known(read), ()), *named])

    def value(self, read: Reading, write: Writer) -> Expr:
        """The value as `terms`, or in one piece where that is shorter."""
        found = self.terms(read, write)
        if not self.named or not found.is_Add or not self.work.arithmetic.exact:
            return found
        named = (read(system) * self.work.field(name) for system, name in self.named.items())
        return min(found, write(sum(named, self._known(read)), self.named.values()), key=cost)

    def is_short(self) -> bool:
        """Whether each weight is a few terms over a constant or a single product."""
        for weight in self.known.values():
            below = weight.denominator
            if weight.size > 6 or (below.size > 2 and below.expr.free_symbols):
                return False
            if any(atom.has(Integral) for atom in weight.atoms()):
                return False
        return True


@dataclass(frozen=True)
class Differentiation:
    """dU/dQ under `forces`, where Q is `load` and `by` is the force system under Q = 1."""

    forces: WrittenForces
    by: ForceSystem
    load: Expr

    def of(self, label: Expr) -> Expr:
        return derivative(label, self.load)

    def integrals(self, integrands: Iterable[Integrand]) -> Expr:
        """The sum of the integrals of F (dF/dQ) / K, without those that vanish."""
        return listed_sum(
            one.integral(force, one.under(self.by))
            for one in integrands
            if one.first(self.by) and (force := self.forces.value(one.second, one.write)) != 0
        )

    @cached_property
    def settlement(self) -> Frac:
        work = self.forces.work
        is_loaded = any(system.is_loaded for system in self.forces.known)
        return work.settlement(self.by) if is_loaded else work.field.zero


class LeastWorkSteps(ABC):
    """`names` has the symbol of each reaction and each redundant."""

    def __init__(self, work: LeastWork, names: Mapping[Hashable, Expr], energy: Expr) -> None:
        self.work, self.names, self.energy = work, names, energy
        self.is_named = len(work.redundants) <= _MOST_NAMED
        named = {system: names[key] for key, system in work.redundants.items()}
        #: The forces with each redundant as a symbol.
        self.unknown = WrittenForces(work, {work.applied: work.field.one}, named)

    # ---- what a kind supplies

    @abstractmethod
    def write(self, value: Frac, names: Iterable[Expr] = ()) -> Expr:
        """A value in the working; see `Writer`."""

    @abstractmethod
    def result(self, value: Frac) -> Expr:
        """A value as an answer."""

    @abstractmethod
    def differentiated(self, title: str, slope: Differentiation, total: Expr) -> Iterator[Step]:
        """The integrals that make up the derivative by one redundant, unless they are too many."""

    # ---- the forces

    @cached_property
    def solved(self) -> WrittenForces:
        """The forces once the redundants are known; those stay as symbols if they are long."""
        found = WrittenForces(self.work, self.work.solved, {})
        return found if found.is_short() or not self.is_named else self.unknown

    def redundants_in(self, forces: Superposition) -> dict[Expr, Expr]:
        zero = self.work.field.zero
        return {name: self.result(forces.get(s, zero)) for s, name in self.unknown.named.items()}

    @cached_property
    def values(self) -> dict[Expr, Expr]:
        """The value of each redundant, by its symbol."""
        return self.redundants_in(self.work.solved)

    # ---- the steps

    def choice(self, chosen: Iterable[Sentence | Expr]) -> Iterator[Step]:
        if count := len(self.work.redundants):
            left = "one unknown" if count == 1 else f"{count} unknowns"
            reason = say("Statics leaves {}. Take {} as redundant.", left, joined(chosen))
            yield step("Redundants", reason)

    def reactions(self, restraints: Iterable[Hashable]) -> list[Equation]:
        """The reactions that are not redundant, in terms of those that are."""
        return [
            equation(self.names[r], self.unknown.value(reaction(self.work, r), self.write))
            for r in restraints
            if self.names[r] not in self.unknown.named.values()
        ]

    def least_work(
        self, solution: Step, remark: Sentence = (), further: Iterable[Equation] = ()
    ) -> Iterator[Step]:
        """The conditions, and their `solution`. `further` ones decide what least work does not."""
        work, conditions = self.work, []
        for number, key in enumerate(work.unknowns if self.is_named else (), 1):
            slope = Differentiation(self.unknown, work.redundants[key], self.names[key])
            stored = self.unknown.terms(partial(work.work, slope.by), self.write)
            total = listed_sum([stored, self.result(slope.settlement)])
            title = "Least work" if len(work.unknowns) == 1 else f"Least work ({number})"
            yield from self.differentiated(title, slope, total)
            conditions.append(self.vanishing(total, slope.of(self.energy)))
        conditions += further
        reason = self._principle() + remark
        if conditions:
            zeros = {line.sides[0]: S.Zero for line in conditions if len(line.sides) > 2}
            yield step("Compatibility", reason, conditions, meanings={**self.values, **zeros})
        yield solution if conditions else replace(solution, reason=reason)

    def _principle(self) -> Sentence:
        words = "The energy is least with respect to each redundant"
        if any(self.work.settlements.values()):
            words += (
                ", once the work of the reactions through the supports' movements is taken from it"
            )
        return say(
            words + ("." if self.is_named else ", which gives one linear equation for each.")
        )

    def vanishing(self, total: Expr, *labels: Expr, note: str = "") -> Equation:
        known, rest = total.as_independent(*self.values, as_Add=True)
        if known != 0 and total.has(Float):  # decimals never sum to exactly zero
            return equation(rest, -known, note=note or ())
        return equation(*labels, total, 0, note=note or ())
