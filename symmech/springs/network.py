"""A network under load: each spring's force, deflection, rate and energy."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property, partial
from typing import NamedTuple

from sympy import Add, Expr, Mul, Pow, S, sqrt

from symmech.algebra import build
from symmech.algebra.computed import Computed, computed, folded
from symmech.algebra.precision import Real
from symmech.core.formula import Formula
from symmech.core.scope import Scope
from symmech.core.steps import Sentence, Step, joined, say
from symmech.core.worksheet import Worksheet
from symmech.errors import needs_values
from symmech.notation import dimensions as dim
from symmech.springs import numerics
from symmech.springs.elements import Element, leaves
from symmech.springs.kinks import area, slope
from symmech.springs.laws import LOAD, MOST, STRETCH, Assembly, Node, combined
from symmech.springs.structures import Structure


class Loading(NamedTuple):
    """A point on a spring's curve."""

    force: Expr
    deflection: Expr


def _under_one_root(product: Expr) -> Expr:
    """sqrt(E I / l^3), where SymPy has sqrt(E) sqrt(I) / l^(3/2)."""
    roots = [f for f in product.args if f.is_Pow and (2 * f.exp).is_odd]
    if all(abs(f.exp) < 1 for f in roots):
        return product
    whole = sqrt(Mul(*(f**2 for f in roots)), evaluate=False)
    return build.product(S.One, [whole, *(f for f in product.args if f not in roots)])


class Network:
    def __init__(self, element: Element, scope: Scope, turning: bool = False) -> None:
        self.element, self.scope, self.turning = element, scope, turning
        self.sheet = Worksheet(scope, self._book_form)
        numbered = enumerate(leaves(element), 1)
        self.structures = {n: leaf for n, leaf in numbered if isinstance(leaf, Structure)}
        self.force_size = dim.MOMENT if turning else dim.FORCE
        self.move_size = dim.ANGLE if turning else dim.LENGTH
        self.rate_size = dim.MOMENT if turning else dim.INTENSITY

    @cached_property
    def root(self) -> Node:
        return Assembly(self.element, self.sheet, self.turning).root

    def shown(self, value: Expr) -> Expr:
        return folded(value) if value.is_number and value.has(Computed) else self.scope.tidy(value)

    def plain(self, value: Expr) -> Expr:
        """As it is shown, but with abbreviations written out."""
        return self.scope.expanded(self.shown(value))

    def _book_form(self, value: Expr) -> Expr:
        """One fraction, unless that would multiply out a root's formula."""
        if any(p.free_symbols and not p.exp.is_Integer for p in value.atoms(Pow)):
            return Formula(value).expr.replace(lambda part: part.is_Mul, _under_one_root)
        return self.plain(value)

    def solved(self, what: str, source: Callable[[], Real], *given: Expr) -> Expr:
        """A number that has no closed form, once nothing that it depends on is a symbol."""
        laws = [spring.force for spring in self.root.springs]
        symbols = set().union(*(S(expr).free_symbols for expr in (*laws, *given))) - {STRETCH}
        if symbols:
            raise needs_values(f"the {what}", symbols)
        return computed(source)

    def deflection(self, node: Node, load: Expr) -> Expr:
        if node.deflection is not None or load == 0:
            return load if load == 0 else S(node.deflection).xreplace({LOAD: load})
        return self.solved(
            "deflection", partial(numerics.solved, numerics.deflection, node, load), load
        )

    def force(self, node: Node, y: Expr) -> Expr:
        if node.force is not None or y == 0:
            return y if y == 0 else S(node.force).xreplace({STRETCH: y})
        return self.solved("force", partial(numerics.solved, numerics.force, node, y), y)

    def loadings(self, whole: Loading, node: Node | None = None) -> dict[Node, Loading]:
        """Parts in series share the force, and parts in parallel the deflection."""
        node = node or self.root
        found = {node: whole}
        for part in node.parts:
            if node.series:
                own = Loading(whole.force, self.deflection(part, whole.force))
            else:
                own = Loading(self.force(part, whole.deflection), whole.deflection)
            found |= self.loadings(own, part)
        return found

    def share(self, spring: Node) -> Expr:
        """The fraction of the load that a spring of a linear network carries."""
        return self.loadings(Loading(S.One, self.deflection(self.root, S.One)))[spring].force

    def tangent(self, node: Node, loading: Loading) -> Expr:
        """The rate dF/dy at this point of the curve."""
        if node.rate is not None:
            return node.rate
        if node.force is not None:
            return slope(node.force, STRETCH).xreplace({STRETCH: loading.deflection})
        loadings = self.loadings(loading, node)
        rates = [Formula(self.tangent(part, loadings[part])) for part in node.parts]
        return combined(rates, node.series).expr

    @cached_property
    def stored(self) -> dict[Node, Expr]:
        """Each spring's energy, as a function of its own deflection."""
        return {spring: area(S(spring.force), STRETCH, self.scope) for spring in self.root.springs}

    def energy(self, whole: Loading) -> Expr:
        loadings = self.loadings(whole)
        return Add(*(u.subs(STRETCH, loadings[s].deflection) for s, u in self.stored.items()))

    # ---- the working

    def words(self, node: Node | None = None) -> Sentence:
        """The arrangement, as "spring 1 in series with (spring 2 in parallel with spring 3)"."""
        node = node or self.root
        if len(node.springs) > MOST:
            return (f"a network of {len(node.springs)} springs",)
        if not node.parts:
            rate = say(" of rate {}", node.line.label) if node.line.heading is None else ()
            if node is not self.root:
                return say("spring {}{}", str(node.number), rate)
            kind = self.structures[1].problem.kind if self.structures else "spring"
            return say("a nonlinear {}{}" if node.rate is None else "a {}{}", kind, rate)
        first, *rest = (say("({})" if p.parts else "{}", self.words(p)) for p in node.parts)
        return say("{} in {} with {}", first, "series" if node.series else "parallel", joined(rest))

    def steps(self) -> Iterator[Step]:
        for number, structure in self.structures.items():
            yield from structure.steps(f"Spring {number}" if self.root.parts else "The structure")
        yield from self.sheet.steps(*(node.line for node in self.root.walk()))
