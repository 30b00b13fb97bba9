"""The symbols that a frame's derivation uses, none of them one of the user's."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable

from sympy import Symbol

from symmech.core.scope import Scope
from symmech.frames.model import IN_PLANE, Element, FrameModel, NodeLoad, Redundant, Restraint
from symmech.frames.vectors import AXES, Vector

WORDS = {
    "N": "axial force", "V": "shear force", "M": "bending moment",
    "T": "torque", "V'": "lateral shear force", "M'": "lateral bending moment",
}  # fmt: skip


def upright(name: str) -> Symbol:
    """A node or a member, to be set as mathematics."""
    return Symbol(name)


class Names:
    def __init__(self, model: FrameModel, scope: Scope, redundants: Iterable[Hashable]) -> None:
        self.model, self.scope = model, scope
        self._given: dict[Hashable, Symbol] = {}
        self._taken: set[Symbol] = set()
        self.dummy = self.symbol("Q"), self.symbol("Q_M")
        self.energy = self.symbol("U")
        keys = list(redundants)
        inner = [key for key in keys if not self._is_reaction(key)]
        self.redundants = {
            key: self.symbol("X", *[str(inner.index(key) + 1)] * (len(inner) > 1))
            if key in inner
            else self._reaction(key)
            for key in keys
        }

    def symbol(self, head: str, *subscripts: str, key: Hashable = None) -> Symbol:
        key = (head, *subscripts) if key is None else key
        if key not in self._given:
            below = (re.sub(r"[\W_]+", "_", part).strip("_") for part in subscripts)
            name = "_".join([head.rstrip("'"), *filter(None, below)]) + "'" * head.count("'")
            while (found := self.scope.symbols.unused(name)) in self._taken:
                name += "'"
            self._given[key] = found
            self._taken.add(found)
        return self._given[key]

    @staticmethod
    def _is_reaction(key: Hashable) -> bool:
        return isinstance(key, Restraint) or (isinstance(key, Redundant) and key.member is None)

    def _reaction(self, key: Hashable) -> Symbol:
        assert isinstance(key, (Restraint, Redundant)) and key.direction is not None
        if isinstance(key, Restraint):
            return self.restraint(key)
        return self.reaction(key.node, key.turns, key.direction)

    def restraint(self, restraint: Restraint) -> Symbol:
        place = restraint.node, restraint.turns
        others = (r for r in self.model.restraints if (r.node, r.turns) == place)
        alone = all(r is restraint or not r.direction.dot(restraint.direction) for r in others)
        if alone and restraint.direction.along:
            return self.reaction(*place, restraint.direction)
        head = "M" if restraint.turns else "R"
        return self.symbol(head, restraint.node, *"s" * (restraint.k is not None), key=restraint)

    def reaction(self, node: str, turns: bool, direction: Vector) -> Symbol:
        return self.at("M" if turns else "R", node, turns, direction)

    def at(self, head: str, node: str, turns: bool, direction: Vector) -> Symbol:
        """R_A,y, or M_A where there is only one way to turn."""
        along = direction.along
        if along is None or along[1] < 0:
            return self.symbol(head, node, "n", key=(head, node, *(p.expr for p in direction)))
        plain = turns and along[0] == 2 and self.model.freedoms == IN_PLANE
        return self.symbol(head, node, *AXES[along[0]] * (not plain))

    def under(self, force: Symbol, load: NodeLoad) -> Symbol:
        """A force due to a unit load, in place of the frame's own loads."""
        along = load.vector.along
        way = ("r" if load.turns else "") + (AXES[along[0]] if along else "n")
        key = force, load.node, load.turns, *(part.expr for part in load.vector)
        return self.symbol(force.name, load.node, way, key=key)

    def action(self, element: Element, action: str) -> Symbol:
        return self.symbol(action, element.name, key=(element, action))
