"""A frame's results against a matrix model of it, in floats.

The model is built twice, with different stations. The gap between the two measures its own error.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partialmethod

import numpy as np
from sympy import Expr, Rational

from symmech.core.quantity import Answer
from symmech.errors import SymmechError
from symmech.frames.layout import joined_name
from symmech.frames.matrix import JointLoad, Matrices, Part, Response, joint
from symmech.frames.model import FrameModel, in_play
from symmech.frames.stations import FORCES, floats, unit
from symmech.frames.supports import freedom
from symmech.frames.vectors import AXES, Vector
from symmech.notation.operations import X
from symmech.verification.findings import Finding, agree, unchecked
from symmech.verification.points import Array, Point, share
from symmech.verification.route import Found, Route

#: A model's value of a quantity, and the size of the greatest of its kind.
Readout = Callable[[Matrices], tuple[float, float]]
_COUNTS = (40, 31)


class FrameRoute(Route):
    def __init__(
        self,
        point: Point,
        answer: Callable[..., Answer],
        model: FrameModel,
        direction: Callable[[str], Vector],
    ) -> None:
        super().__init__(point, answer)
        self.model, self.direction = model, direction
        self._built: dict[tuple[object, ...], list[Matrices]] = {}
        self.is_rounded = any(element.path.rounded for element in model.elements)

    def _models(self, point: Point, freedoms: frozenset[int]) -> list[Matrices]:
        """A query may bring in a symbol, such as a stiffness that no load of the frame uses."""
        point = Point(point.scope, {s: value for s, value in point.values.items() if s != X})
        key = freedoms, *point.values.items()
        if key not in self._built:
            self._built[key] = [Matrices(self.model, point, freedoms, n) for n in _COUNTS]
        return self._built[key]

    def _agrees(
        self, found: Found, read: Readout, *lone: JointLoad, how: str = "by the matrix model"
    ) -> Finding:
        """`lone` are loads other than the frame's own, which may act out of its plane."""
        used = {k for load in lone for k, part in enumerate(load.vector, 3 * load.turns) if part}
        needed = in_play(self.model.flat, used) if used else self.model.freedoms
        freedoms = self.model.freedoms if needed <= self.model.freedoms else needed
        (value, greatest), (other, _) = map(read, self._models(found.point, freedoms))
        tolerance = 1e-5 if self.is_rounded or "curvature" in self.model.effects else 1e-7
        error = 10 * abs(value - other) + greatest * (1e-5 if self.is_rounded else 1e-9)
        if abs(value - other) > 1e-3 * greatest:
            return unchecked("the matrix model does not settle on a value")
        return found.equals(value, how, tolerance, error / tolerance)

    def places(self, rng: random.Random) -> list[Mapping[Expr, Expr]]:
        lengths = {self.point(element.path.length.expr) for element in self.model.elements}
        return [{X: share(rng) * Rational(length)} for length in (min(lengths), max(lengths))]

    def _load(self, found: Found, node: str, turns: bool, direction: str) -> JointLoad:
        return JointLoad(
            self.model.node(node), turns, unit(floats(self.direction(direction), found.point))
        )

    # ---- movements

    def _movement(self, found: Found, *loads: JointLoad) -> Finding:
        return self._agrees(found, lambda m: _moved(m.own, loads))

    def displacement(self, found: Found, node: str, direction: str) -> Finding:
        return self._movement(found, self._load(found, node, False, direction))

    def rotation(self, found: Found, node: str, axis: str = "z") -> Finding:
        return self._movement(found, self._load(found, node, True, axis))

    def end_rotation(self, found: Found, node: str, other: str, axis: str = "z") -> Finding:
        member, load = self.model.member(node, other, True), self._load(found, node, True, axis)
        return self._movement(found, load._replace(joint=joint(member, member.nodes.index(node))))

    def _relative(self, found: Found, node: str, load: JointLoad) -> Finding:
        return self._movement(
            found, load, JointLoad(self.model.node(node), load.turns, -load.vector)
        )

    def relative_displacement(
        self, found: Found, node: str, other: str, direction: str = ""
    ) -> Finding:
        if direction:
            return self._relative(found, node, self._load(found, other, False, direction))
        first, second = (floats(self.model.nodes[name], found.point) for name in (node, other))
        return self._relative(found, node, JointLoad(other, False, unit(second - first)))

    def relative_rotation(self, found: Found, node: str, other: str, axis: str = "z") -> Finding:
        return self._relative(found, node, self._load(found, other, True, axis))

    def _either(self, found: Found, node: str, direction: str) -> JointLoad:
        if named := freedom(found.point.scope, direction):
            return JointLoad(self.model.node(node), named[0], floats(named[1], found.point))
        return self._load(found, node, False, direction)

    def flexibility(
        self, found: Found, node: str, direction: str, load_node: str = "", load_direction: str = ""
    ) -> Finding:
        at = self._either(found, node, direction)
        load = self._either(found, load_node or node, load_direction or direction)
        return self._agrees(found, lambda m: _moved(m.solved([load]), [at]), at, load)

    def spring_rate(self, found: Found, node: str, direction: str) -> Finding:
        load = self._either(found, node, direction)

        def read(m: Matrices) -> tuple[float, float]:
            rate = 1 / _moved(m.solved([load]), [load])[0]
            return rate, abs(rate)

        return self._agrees(found, read, load)

    # ---- energy

    def _chosen(self, m: Matrices, words: Sequence[str]) -> list[Part]:
        owners = {joined_name(*e.nodes[::-1]): e.name for e in reversed(self.model.elements)}
        owners |= {part.owner: part.owner for part in m.parts}
        parts = m.counted
        for word in filter(None, words):
            parts = [
                p
                for p in parts
                if (p.owner == owners[word] if word in owners else p.effect == word)
            ]
        return parts

    def _share(self, turns: bool, found: Found, node: str, direction: str, *words: str) -> Finding:
        load = self._load(found, node, turns, direction)

        def read(m: Matrices) -> tuple[float, float]:
            virtual, strains = m.solved([load]), m.strains(m.own.forces, self._chosen(m, words))
            if set(filter(None, words)) == {"settlement"}:
                strains = -m.imposed
            return float(virtual.forces @ strains), virtual.greatest_force * m.own.greatest_movement

        return self._agrees(found, read, how="by virtual work in the matrix model")

    displacement_share = partialmethod(_share, False)
    rotation_share = partialmethod(_share, True)

    def energy_share(self, found: Found, *words: str) -> Finding:
        def read(m: Matrices) -> tuple[float, float]:
            own = m.own
            stored = own.forces @ m.strains(own.forces, self._chosen(m, words)) / 2
            return float(stored), own.greatest_force * own.greatest_movement

        return self._agrees(found, read, how="by quadrature")

    def strain_energy(self, found: Found) -> Finding:
        def read(m: Matrices) -> tuple[float, float]:
            own = m.own
            # A distributed load works through its member's own strains, and its far end's movement.
            spread = own.strains[-1] + m.balance[:, -1] @ own.movements
            work = own.loading @ own.movements + spread + own.forces @ own.imposed
            return work / 2, own.greatest_force * own.greatest_movement

        return self._agrees(found, read, how="it is the work of the loads and the supports")

    # ---- forces

    def _reaction(self, turns: bool, found: Found, node: str, direction: str = "z") -> Finding:
        load = self._load(found, node, turns, direction)

        def read(m: Matrices) -> tuple[float, float]:
            here = [r for r in m.reactions if (r.node, r.turns) == (load.joint, turns)]
            total = sum(m.own.forces[m.reactions[r]] * m.held(r).vector @ load.vector for r in here)
            return total * m.units[3 * turns], m.own.greatest_force * m.units[3 * turns]

        return self._agrees(found, read)

    reaction = partialmethod(_reaction, False)
    reaction_moment = partialmethod(_reaction, True)

    def _internal(self, force: str, found: Found, node: str, other: str, x: float = 0) -> Finding:
        element, k = self.model.member(node, other, force != "N"), FORCES.index(force)
        back = node != element.nodes[0]

        def read(m: Matrices) -> tuple[float, float]:
            member, (columns, basis) = m.members[element], m.unknowns[element]
            forces = member.forces(np.array([member.length - x if back else x], float), back)
            return forces[0, k] @ basis @ m.own.forces[columns], m.own.greatest_force * m.units[k]

        return self._agrees(found, read)

    axial_force = partialmethod(_internal, "N")
    shear = partialmethod(_internal, "V")
    moment = partialmethod(_internal, "M")
    torque = partialmethod(_internal, "T")
    lateral_shear = partialmethod(_internal, "V'")
    lateral_moment = partialmethod(_internal, "M'")

    def laws(self) -> Iterator[Finding]:
        if not self.model.restraints:
            return
        with suppress(SymmechError):  # a reaction may have no one value, or no closed form
            yield from self._equilibrium(self._models(self.point, self.model.freedoms))

    def _equilibrium(self, models: Sequence[Matrices]) -> Iterator[Finding]:
        """Whether the whole frame balances under its loads and the reactions that are returned."""
        point, model, m = self.point, self.model, models[0]
        places = {name: floats(node, point) for name, node in model.nodes.items()}
        origin = places[model.restraints[0].node]

        def about_origin(node: str, six: Array) -> Array:
            return np.append(six[:3], six[3:] + np.cross(places[node] - origin, six[:3]))

        def loads(m: Matrices) -> Iterator[Array]:
            for load in model.node_loads:
                six = np.roll([*floats(load.vector, point), 0, 0, 0], 3 * load.turns)
                yield about_origin(load.node, six)
            for element, member in m.members.items():
                spread = member.resultants(np.array([member.length]), np.zeros((1, 3)))[0, :, 6]
                yield about_origin(element.nodes[0], -spread)

        held = dict.fromkeys((r.node, k) for r in m.reactions for k in sorted(r.freedoms))
        reactions = []
        for node, k in held:
            value = self.returned("reaction_moment" if k > 2 else "reaction", node, AXES[k % 3])
            reactions.append(about_origin(node, np.eye(6)[k] * point(value)))
        applied, other = (sum(loads(one), np.zeros(6)) for one in models)
        greatest = abs(np.array([*reactions, *loads(m)]) / m.units).max()
        tolerance = 1e-5 if self.is_rounded else 1e-8
        for k in m.freedoms:
            what = f"the {'moments about' if k > 2 else 'forces along'} {AXES[k % 3]} balance"
            scale = greatest * m.units[k] + 10 * abs(applied - other)[k] / tolerance
            yield agree(what, -sum(r[k] for r in reactions), applied[k], tolerance, scale)


def _moved(solved: Response, loads: Sequence[JointLoad]) -> tuple[float, float]:
    m = solved.matrices
    greatest = solved.greatest_movement / m.units[3 * loads[0].turns]
    return float(m.loading(loads) @ solved.movements), greatest
