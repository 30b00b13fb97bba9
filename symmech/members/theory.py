"""How a theory of a straight member is declared: z' = A z + f, one law for each state."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from sympy import Add, Dummy, Expr, S

from symmech.notation import dimensions as dim
from symmech.notation.dimensions import Dimension


class Variable(Dummy):
    """A function of x: a state, the load per unit length, or a property of the member.

    A property is read from the problem's `key`, and from the same key of a segment.
    """

    noun: str
    dimension: Dimension
    key: str
    __hash__ = object.__hash__  # each is unique, and SymPy's own is slow

    def __new__(cls, name: str, noun: str, dimension: Dimension, key: str = "") -> Variable:
        made: Variable = super().__new__(cls, name)
        made.noun, made.dimension, made.key = noun, dimension, key or name
        return made


@dataclass(frozen=True, eq=False)
class Pair:
    """An internal force with the movement that it works through, and what acts on the two."""

    effort: Variable
    movement: Variable
    load: type  # the part that applies it at a point
    senses: tuple[str, ...]  # the keys of a load's size: the positive way, then the other
    held_by: tuple[type, ...]  # the supports that prevent the movement
    spring: type  # the support that resists it

    @property
    def turns(self) -> bool:
        return self.movement.dimension.angle

    @property
    def noun(self) -> str:
        return self.load.__name__.lower()

    @property
    def imposed_key(self) -> str:
        return "rotation" if self.turns else "displacement"

    @property
    def rate_dimension(self) -> Dimension:
        return replace(self.effort.dimension / self.movement.dimension, angle=False)


@dataclass(frozen=True)
class Coupling:
    """One term of a law: a number, times powers of properties, times a state or the load."""

    source: Variable
    number: Expr
    properties: Mapping[Variable, int]


@dataclass(frozen=True, eq=False)
class Theory:
    """`laws` gives each state's derivative, in the order of integration: efforts, then movements.

    A law is linear in the states and the load. A term is left out where the member lacks one of
    its properties, so y' = theta - V/GA is y' = theta if no GA is given.
    """

    noun: str
    load: Variable
    laws: Mapping[Variable, Expr]
    pairs: Sequence[Pair]  # in the order of their efforts
    signs: str  # the convention, as a sentence for the working

    def amended(self, laws: Mapping[Variable, Expr], noun: str = "") -> Theory:
        """The same theory, with these laws in place of its own."""
        return replace(self, laws={**self.laws, **laws}, noun=noun or self.noun)

    @cached_property
    def couplings(self) -> dict[Variable, list[Coupling]]:
        found: dict[Variable, list[Coupling]] = {state: [] for state in self.laws}
        for state, law in self.laws.items():
            for term in filter(None, Add.make_args(S(law))):
                number, factors = term.as_coeff_mul()
                powers = {base: int(n) for base, n in (f.as_base_exp() for f in factors)}
                (source,) = (v for v in powers if v in self.laws or v == self.load)
                del powers[source]
                found[state].append(Coupling(source, number, powers))
        return found

    @cached_property
    def properties(self) -> list[Variable]:
        terms = (term for terms in self.couplings.values() for term in terms)
        return list(dict.fromkeys(name for term in terms for name in term.properties))

    def terms(self, state: Variable, present: Collection[Variable]) -> list[Coupling]:
        return [
            term for term in self.couplings[state] if all(p in present for p in term.properties)
        ]

    def feeds_back(self, state: Variable, term: Coupling) -> bool:
        """Whether the term needs a state that is integrated later, as -k y does in V'."""
        states = list(self.laws)
        return term.source in self.laws and states.index(term.source) >= states.index(state)

    def divides_by(self, name: Variable) -> bool:
        """Such a property is infinite where it is absent; any other is zero there."""
        return any(
            t.properties.get(name, 0) < 0 for terms in self.couplings.values() for t in terms
        )

    def impulse(self, pair: Pair) -> tuple[int, int]:
        """A unit point load as a term of the load function: its sign, and its bracket's power."""
        order = self.pairs.index(pair)
        return (-1) ** order, -1 - order

    def jump(self, pair: Pair) -> int:
        """What a unit point load adds to its effort."""
        size, source = self.impulse(pair)[0], self.load
        for earlier in self.pairs[: self.pairs.index(pair) + 1]:
            size *= next(
                int(t.number) for t in self.couplings[earlier.effort] if t.source == source
            )
            source = earlier.effort
        return size


def per_length(name: str, effort: Variable) -> Variable:
    return Variable(name, "load", effort.dimension / dim.LENGTH)
