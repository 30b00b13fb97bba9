"""Puts a frame's solved forces back into equilibrium and compatibility."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from symmech.algebra.frac import Frac
from symmech.algebra.linear import Form, accumulate
from symmech.frames.least_work import LeastWork
from symmech.frames.model import Element
from symmech.frames.paths import ACTIONS
from symmech.frames.statics import State
from symmech.frames.vectors import Vector


def checks(work: LeastWork) -> Iterator[tuple[str, bool]]:
    """Any sum of states in equilibrium is in equilibrium, so each is checked on its own."""
    states = [work.applied, *work.states.values()]
    left = [_unbalanced(work, state) for state in states]
    rounded = {node for e in work.model.elements if e.path.rounded for node in e.nodes}
    for node in (node for node in work.model.nodes if node not in rounded):
        parts = (value for form in left for (at, _), value in form.items() if at == node)
        yield f"the forces and moments at {node} balance", all(part.is_zero() for part in parts)
    for number, state in enumerate(work.states.values(), 1):
        gap = work.derivative(state, work.straining, moved=True)
        yield f"the energy is least with respect to redundant {number}", gap.is_zero()


def _unbalanced(work: LeastWork, state: State) -> dict[Any, Frac]:
    """From the internal forces at the members' ends, which the solver itself never forms."""
    model, left = work.model, Form()

    def add(node: object, turns: bool, vector: Vector) -> None:
        accumulate(left, {(node, k): part for k, part in enumerate(vector, 3 * turns)})

    for load in model.node_loads if state.loaded else ():
        add(load.node, load.turns, load.vector)
    for r in model.restraints:
        add(r.node, r.turns, r.direction * state.values.get(r, work.field.zero))
    for element in model.elements:
        for end, node in enumerate(element.nodes):
            t = work.field.zero if end == element.path.backward else element.path.along.end
            force, moment = (vector * (1 - 2 * end) for vector in resultants(element, state, t))
            add(node, False, force)
            add(node, True, moment)
            if element.hinged[end]:
                accumulate(left, {(node, (element, k)): part for k, part in enumerate(moment)})
    return left


def resultants(element: Element, state: State, t: Frac) -> tuple[Vector, Vector]:
    path, local = element.path, [t.field.zero] * 6
    for action, (place, sign) in ACTIONS.items():
        local[place] = path.along.value(state.profile(element, action), t) * sign
    c, s = (path.along.value(part, t) for part in path.bend)
    force, moment = (
        path.in_space([x * c - y * s, x * s + y * c, z]) for x, y, z in (local[:3], local[3:])
    )
    return force, moment
