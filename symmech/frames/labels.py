"""How a frame's forces and movements are lettered: R_A,y, M_AB, delta_B,x."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable

from sympy import Expr, Symbol

from symmech.core.worksheet import Worksheet
from symmech.frames.model import IN_PLANE, Element, FrameModel, NodeLoad, Redundant, Restraint
from symmech.frames.vectors import AXES, Vector


class Labels:
    def __init__(self, model: FrameModel, sheet: Worksheet, redundants: Iterable[Hashable]) -> None:
        self.model, self.sheet = model, sheet
        self.dummy = self.symbol("Q"), self.symbol("Q_M")
        self.energy = self.symbol("U")
        #: Of each reaction and each redundant.
        self.forces: dict[Hashable, Symbol] = {r: self._restraint(r) for r in model.restraints}
        inner = []
        for key in redundants:
            if isinstance(key, Redundant) and key.direction:
                self.forces[key] = self.reaction(key.node, key.turns, key.direction)
            elif key not in self.forces:
                inner.append(key)
        for number, key in enumerate(inner, 1):
            self.forces[key] = self.symbol("X", str(number) if len(inner) > 1 else "")

    def symbol(self, head: str, *subscripts: str, key: Hashable = None) -> Symbol:
        below = (re.sub(r"[\W_]+", "_", part).strip("_") for part in subscripts)
        name = "_".join([head.rstrip("'"), *filter(None, below)]) + "'" * head.count("'")
        return self.sheet.reserved(name, key or (head, *filter(None, subscripts)))

    def _restraint(self, restraint: Restraint) -> Symbol:
        place = restraint.node, restraint.turns
        others = (r for r in self.model.restraints if (r.node, r.turns) == place)
        alone = all(r is restraint or not r.direction.dot(restraint.direction) for r in others)
        if alone and restraint.direction.along:
            return self.reaction(*place, restraint.direction)
        head, spring = "M" if restraint.turns else "R", "" if restraint.k is None else "s"
        return self.symbol(head, restraint.node, spring, key=restraint)

    def reaction(self, node: str, turns: bool, direction: Vector) -> Symbol:
        return self._directed("M" if turns else "R", node, turns, direction)

    def movement(self, node: str, turns: bool, direction: Vector) -> Symbol:
        return self._directed("theta" if turns else "delta", node, turns, direction)

    def _directed(self, head: str, node: str, turns: bool, direction: Vector) -> Symbol:
        """R_A,y, or M_A where there is only one way to turn."""
        along = direction.along
        if along is None or along[1] < 0:
            return self.symbol(head, node, "n", key=(head, node, tuple(p.expr for p in direction)))
        is_plain = turns and along[0] == 2 and self.model.freedoms == IN_PLANE
        return self.symbol(head, node, "" if is_plain else AXES[along[0]])

    def under(self, force: Expr, load: NodeLoad) -> Symbol:
        """A force due to a unit load, in place of the frame's own loads."""
        along = load.vector.along
        way = ("r" if load.turns else "") + (AXES[along[0]] if along else "n")
        key = force, load.node, load.turns, *(part.expr for part in load.vector)
        return self.symbol(str(force), load.node, way, key=key)

    def action(self, element: Element, action: str) -> Symbol:
        return self.symbol(action, element.name, key=(element, action))
