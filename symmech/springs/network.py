"""A network under load: each spring's force, deflection, rate and energy, with the working."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property, partial
from typing import Any, NamedTuple

from sympy import Expr, S, Symbol

from symmech.algebra.computed import Computed, computed, folded
from symmech.core.scope import Scope
from symmech.core.steps import Equation, Sentence, Step, equation, joined, say, step
from symmech.errors import needs_values
from symmech.notation import dimensions as dim
from symmech.notation.display import label
from symmech.springs import numerics
from symmech.springs.elements import Element, Group, Y
from symmech.springs.kinks import area, slope
from symmech.springs.laws import LOAD, STRETCH, Node, assemble
from symmech.springs.structures import Structure

_MOST = 12  # springs that are named one by one


class State(NamedTuple):
    force: Expr
    deflection: Expr


def _leaves(element: Element) -> Iterator[Element]:
    if isinstance(element, Group):
        for part in element.parts:
            yield from _leaves(part)
    else:
        yield element


class Network:
    def __init__(self, element: Element, scope: Scope, turning: bool = False) -> None:
        self.element, self.scope, self.turning = element, scope, turning
        self.structures = {
            number: leaf
            for number, leaf in enumerate(_leaves(element), 1)
            if isinstance(leaf, Structure)
        }
        self.force_size = dim.MOMENT if turning else dim.FORCE
        self.move_size = dim.ANGLE if turning else dim.LENGTH
        self.rate_size = dim.MOMENT if turning else dim.INTENSITY

    @cached_property
    def root(self) -> Node:
        return assemble(self.element, self.scope)

    def shown(self, value: Expr) -> Expr:
        return folded(value) if value.is_number and value.has(Computed) else self.scope.tidy(value)

    def solved(self, what: str, source: Callable[[], Any], *given: Expr) -> Expr:
        """A number that has no closed form, once nothing that it depends on is a symbol."""
        laws = [spring.force for spring in self.root.springs]
        symbols = set().union(*(S(expr).free_symbols for expr in (*laws, *given))) - {STRETCH}
        if symbols:
            raise needs_values(f"the {what} for this law", symbols)
        return computed(source)

    def deflection(self, node: Node, load: Expr) -> Expr:
        if node.deflection is not None or load == 0:
            return load if load == 0 else S(node.deflection).xreplace({LOAD: load})
        return self.solved("deflection", partial(numerics.deflection_at, node, load), load)

    def force(self, node: Node, y: Expr) -> Expr:
        if node.force is not None or y == 0:
            return y if y == 0 else S(node.force).xreplace({STRETCH: y})
        return self.solved("force", partial(numerics.force_at, node, y), y)

    def states(self, whole: State, node: Node | None = None) -> dict[Node, State]:
        """Parts in series share the force, and parts in parallel the deflection."""
        node = node or self.root
        found = {node: whole}
        for part in node.parts:
            if node.series:
                own = State(whole.force, self.deflection(part, whole.force))
            else:
                own = State(self.force(part, whole.deflection), whole.deflection)
            found |= self.states(own, part)
        return found

    def tangent(self, node: Node, state: State) -> Expr:
        """dF/dy."""
        if node.rate is not None:
            return node.rate
        if node.force is not None:
            return slope(node.force, STRETCH).xreplace({STRETCH: state.deflection})
        states = self.states(state, node)
        rates = [self.tangent(part, states[part]) for part in node.parts]
        return 1 / sum(1 / rate for rate in rates) if node.series else sum(rates)

    @cached_property
    def stored(self) -> dict[Node, Expr]:
        """Each spring's energy, as a function of its own deflection."""
        return {spring: area(spring.force, STRETCH, self.scope) for spring in self.root.springs}

    def energy(self, whole: State) -> Expr:
        states = self.states(whole)
        return sum(u.subs(STRETCH, states[spring].deflection) for spring, u in self.stored.items())

    # ---- the working

    @cached_property
    def names(self) -> dict[Node, Symbol]:
        """Each rate: the user's own symbol, or k_1, k_2, ..., and k_a, k_b, ... for groups."""
        found, groups = {}, 0
        for node in self.root.walk():
            groups += bool(node.parts)
            own = self.scope.tidy(node.rate) if node.rate is not None else S.Zero
            tag = node.number or (chr(96 + groups) if groups <= 26 else f"g{groups}")
            options = ("k", "k_e") if node is self.root else (f"k_{tag}", f"K_{tag}")
            found[node] = own if own.is_Symbol else self.scope.symbols.unused(*options)
        return found

    def meanings(self) -> dict[Any, Any]:
        found: dict[Any, Any] = {}
        for node, name in self.names.items():
            if node.rate is not None and name != self.scope.tidy(node.rate):
                found[name] = node.rate
            if node.force is not None:
                found[self._law_name(node)] = partial(self.force, node)
        return found

    def _law_name(self, node: Node) -> str:
        head = "T" if self.turning else "F"
        return head if node is self.root else f"{head}_{self._tag(node)}"

    def _tag(self, node: Node) -> str:
        groups = [other for other in self.root.walk() if other.parts]
        return str(node.number or f"g{groups.index(node) + 1}")

    def words(self, node: Node | None = None) -> Sentence:
        """The arrangement, as "spring 1 in series with (spring 2 in parallel with spring 3)"."""
        node = node or self.root
        if len(node.springs) > _MOST:
            return (f"a network of {len(node.springs)} springs",)
        if not node.parts:
            rate = say(" of rate {}", self.names[node]) if self._is_named(node) else ()
            if node is not self.root:
                return say("spring {}{}", str(node.number), rate)
            kind = self.structures[1].problem.kind if self.structures else "spring"
            return say("a {}{}{}", "nonlinear " * (node.rate is None), kind, rate)
        first, *rest = (say("({})" if p.parts else "{}", self.words(p)) for p in node.parts)
        return say("{} in {} with {}", first, "series" if node.series else "parallel", joined(rest))

    def _is_named(self, node: Node) -> bool:
        return node.rate is not None and self.scope.tidy(node.rate) == self.names[node]

    def steps(self) -> Iterator[Step]:
        root, tidy = self.root, self.scope.tidy
        for number, structure in self.structures.items():
            yield from structure.steps(f"Spring {number}" if root.parts else "The structure")
        stated = [self._stated(s) for s in root.springs[: 4 * _MOST] if not self._is_named(s)]
        if stated:
            reason = "A linear spring is given by its rate, and any other by its law of force."
            linear = "A rate is a load divided by the movement that it causes."
            title = "Springs" if root.parts else "Spring"
            yield step(title, reason if root.rate is None else linear, stated)
        for node in [node for node in root.walk() if node.parts][-2 * _MOST :]:
            name, parts = self.names[node], [self.names[part] for part in node.parts]
            if node.series:
                title, reason = "In series", "These carry the same load, and their movements add."
            else:
                title, reason = "In parallel", "These move together, and their loads add."
            shown = []
            if node.rate is not None:
                power = -1 if node.series else 1
                total = sum(part**power for part in parts)
                shown.append(equation(name**power, total))
                shown += [self._stated(node)] * (tidy(node.rate) != total)
            elif node.force is not None:
                shown.append(self._stated(node))
            numbers = joined(str(spring.number) for spring in node.springs[:_MOST])
            yield step(
                title, say("Springs {}. {}", numbers, reason) if not shown else reason, shown
            )

    def _stated(self, node: Node) -> Equation:
        note = f"spring {node.number}" if node.number and self.root.parts else ()
        if node.rate is None:
            law = S(node.force).xreplace({STRETCH: Y})
            return equation(label(self._law_name(node), Y), law, note=note)
        rate = self.scope.tidy(node.rate)
        if rate.is_number and self.scope.has_units:
            return equation(self.names[node], self.scope.measured(rate, self.rate_size), note=note)
        return equation(self.names[node], rate, note=note)
