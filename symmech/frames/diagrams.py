"""The solved frame in floats: its moment diagram, and the shape that its strains add up to."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from symmech import drawing
from symmech.drawing import Item
from symmech.frames.drawn import Array, DrawnFrame
from symmech.frames.energy import MemberTerm
from symmech.frames.least_work import FrameLeastWork
from symmech.frames.model import Element
from symmech.frames.paths import ACTIONS
from symmech.frames.tidier import FrameTidier
from symmech.members.least_work import Superposition
from symmech.notation import dimensions as dim
from symmech.notation.text import text

_EXAGGERATION = 0.1  # the greatest movement, as a share of the frame's size
_LONGEST_LABEL = 26  # characters


class _Forces:
    def __init__(self, drawn: DrawnFrame, work: FrameLeastWork, forces: Superposition) -> None:
        self.drawn, self.profile = drawn, work.statics.profile
        shown = (work.arithmetic.plain(weight).expr for weight in forces.values())
        self.weights = dict(zip(forces, map(drawn.at, shown), strict=True))

    def along(self, element: Element, action: str) -> Array:
        parts = ((self.profile(system, element, action), w) for system, w in self.weights.items())
        return sum(self.drawn.values(element, profile) * w for profile, w in parts)

    def reaction(self, restraint: object) -> float:
        parts = ((system.values.get(restraint), w) for system, w in self.weights.items())
        return sum(self.drawn.at(value.expr) * w for value, w in parts if value)


def moments(drawn: DrawnFrame, tidier: FrameTidier) -> Iterator[Item]:
    work = tidier.work
    forces = _Forces(
        drawn, work, work.forces if "bending" not in work.model.effects else work.solved
    )
    found = {e: forces.along(e, "M") for e in drawn.model.elements if e.bends}
    peak = max(abs(values).max() for values in found.values())
    labelled = set()
    for element, values in found.items():
        if abs(values).max() <= 1e-9 * peak:
            continue
        points = drawn.points(element)
        edge = points - drawn.axes(element)[1] * values[:, None] * 0.16 * drawn.size / peak
        yield drawing.Region(drawn.shown(np.vstack([points, edge[::-1]])), fill="shade", pen="thin")
        for k, t in ((0, work.field.zero), (-1, element.path.along.end)):
            mark = *np.round(points[k] / drawn.size, 6), round(abs(values[k]) / peak, 6)
            if mark[-1] and mark not in labelled and len(found) <= 12:
                labelled.add(mark)
                exact = work.action(element, "M", t) * (1 if values[k] > 0 else -1)
                words = drawn.at.shown(tidier(exact), dim.MOMENT)
                if len(text(words)) <= _LONGEST_LABEL:
                    point, side = drawn.shown(edge[k]), drawn.shown(edge[k] - points[k])
                    yield drawing.Label(point, words, side, optional=True)


def deflected(drawn: DrawnFrame, work: FrameLeastWork) -> Iterator[Item]:
    moves = movements(drawn, work)
    peak = max(np.linalg.norm(move, axis=1).max() for move in moves.values())
    scale = _EXAGGERATION * drawn.size / peak if peak else 0.0
    for element, move in moves.items():
        points = drawn.points(element) + move * scale
        if element.kind == "spring":
            points = drawn.coiled(points[0], points[-1])
        yield drawing.Path(drawn.shown(points), "curve")


def movements(drawn: DrawnFrame, work: FrameLeastWork) -> dict[Element, Array]:
    """Each member's strains are summed along it; then the members are fitted to their joints."""
    model, forces = drawn.model, _Forces(drawn, work, work.solved)
    own = {element: _strained(drawn, work, forces, element) for element in model.elements}
    joints: dict[object, int] = {}

    def slot(*joint: object) -> slice:
        index = joints.setdefault(joint, len(joints))
        return slice(3 * index, 3 * index + 3)

    def turning(element: Element, end: int) -> slice:
        free = element.hinged[end] or not element.bends
        return slot(element, end) if free else slot(element.nodes[end], "turn")

    equations: list[tuple[list[tuple[slice, Array]], Array]] = []
    eye = np.eye(3)
    for element, (move, turn) in own.items():
        near, far = int(element.path.backward), int(not element.path.backward)
        arm = np.cross(eye, drawn.points(element)[-1] - drawn.points(element)[0]).T / drawn.size
        ends = slot(element.nodes[far]), slot(element.nodes[near]), turning(element, near)
        equations.append((list(zip(ends, (eye, -eye, -arm), strict=True)), move[-1]))
        equations.append(([(turning(element, far), eye), (ends[2], -eye)], turn[-1] * drawn.size))
    for r in model.restraints:
        given = drawn.at(r.imposed.expr) - (
            0 if r.k is None else forces.reaction(r) / drawn.at(r.k)
        )
        place = slot(r.node, "turn") if r.turns else slot(r.node)
        equations.append(
            (
                [(place, drawn.vector(r.direction)[None])],
                np.array([given * drawn.size**r.turns]),
            )
        )
    rows = []
    for parts, right in equations:
        rows.append(np.zeros((len(right), 3 * len(joints))))
        for place, block in parts:
            rows[-1][:, place] += block
    solved = np.linalg.lstsq(
        np.vstack(rows), np.concatenate([r for _, r in equations]), rcond=1e-10
    )[0]
    return {
        e: move
        + solved[slot(e.origin)]
        + np.cross(
            solved[turning(e, e.path.backward)] / drawn.size,
            drawn.points(e) - drawn.points(e)[0],
        )
        for e, (move, _) in own.items()
    }


def _strained(
    drawn: DrawnFrame, work: FrameLeastWork, forces: _Forces, element: Element
) -> tuple[Array, Array]:
    """The movement and rotation of each point, with the member held at t = 0."""
    at, path, ts = drawn.at, element.path, drawn.ts(element)
    axes, points = drawn.axes(element), drawn.points(element)
    rates = [np.zeros_like(points), np.zeros_like(points)]  # of stretching, and of turning
    for term in work.terms:
        if isinstance(term, MemberTerm) and term.element is element:
            force = forces.along(element, term.store.second)
            if force.any():
                with np.errstate(all="ignore"):
                    strain = force / at.along(term.store.stiffness, path.along.t, ts)
                place, sign = ACTIONS[term.store.first]
                rates[place // 3] += (
                    axes[place % 3] * sign * np.nan_to_num(strain, posinf=0, neginf=0)[:, None]
                )
    step = (ts[1] - ts[0]) * at(path.scale.expr) * path.sense

    def summed(rate: Array) -> Array:
        return np.vstack([np.zeros(3), np.cumsum((rate[1:] + rate[:-1]) / 2 * step, axis=0)])

    turn = summed(rates[1])
    return summed(rates[0] + np.cross(turn, axes[0])), turn
