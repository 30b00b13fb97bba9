"""A weight that strikes a spring: the energy balance for the peak, and the motion that leads to it.

    U(delta) = m v^2 / 2 + W (h + delta)        m y'' = W - k (y - h)

Shigley's Mechanical Engineering Design, 8th ed., chapter 4.
"""

from __future__ import annotations

from functools import cached_property, partial

from sympy import Add, Expr, S

from symmech.core.formula import Formula, atan, cos, pi, sin, sqrt
from symmech.core.steps import say
from symmech.core.worksheet import Line
from symmech.errors import InputError
from symmech.notation import dimensions as dim
from symmech.notation.display import label
from symmech.springs import numerics
from symmech.springs.dynamics import ACCELERATION, MASS, VELOCITY
from symmech.springs.laws import STRETCH, inverse
from symmech.springs.model import ImpactModel
from symmech.springs.network import Loading, Network


class Blow:
    """Of the height h and the speed v, one is zero. So is W in a horizontal blow."""

    def __init__(self, model: ImpactModel, network: Network) -> None:
        self.model, self.network, self.sheet = model, network, network.sheet
        given = self.sheet.given
        self.g = given("g", model.g, ACCELERATION)
        self.h = given("h H", model.height, dim.LENGTH)
        self.v = given("v", model.velocity or S.Zero, VELOCITY)
        if model.by_mass:
            self.m: Formula = given("m M", model.given, MASS)
            heading = self.sheet.under("Weight", "Gravity acts on the mass.")
            self.W = heading.define("W", self.m * self.g, dim.FORCE)
        else:
            self.W = given("W", model.given, dim.FORCE)
            self.m = self.W / self.g

    def energy_lost(self, delta: Formula) -> Formula:
        """By the weight, once it has come to rest at this deflection."""
        return self.m * self.v**2 / 2 + self.W * (self.h + delta)

    @cached_property
    def delta_max(self) -> Line:
        network, spring = self.network, self.network.root
        solve = self.sheet.under(
            "Energy balance",
            "At the greatest deflection the mass is at rest, so the spring holds all the energy "
            "that the mass has given up.",
        ).solve
        names, lost = "delta_max Delta_max", self.energy_lost
        if spring.rate is not None:
            k = spring.line
            return solve(names, lambda delta: (k * delta**2 / 2, lost(delta)), dim.LENGTH)
        root = network.plain(self._arrest())
        line = solve(names, lambda delta: (self._stored(delta), lost(delta)), dim.LENGTH, root=root)
        if spring.force is None:
            peak = Loading(network.force(spring, root), root)
            self.sheet.meanings[self._stored(line)] = network.energy(peak)
        return line

    def _stored(self, delta: Formula) -> Expr:
        """The area under a nonlinear law, or U(delta) if that has no closed form."""
        law = self.network.root.force
        if law is None:
            return label("U", delta.written)
        area = self.sheet.scope.tidy(self.network.energy(Loading(law, STRETCH)))
        return area.xreplace({STRETCH: delta.written})

    def _arrest(self) -> Expr:
        """A nonlinear balance has a closed root only if speed or weight acts alone."""
        network, scope = self.network, self.sheet.scope
        kinetic, weight = self.sheet.value(self.energy_lost(Formula(S.Zero))), self.W.value
        if network.root.force is not None and 0 in (kinetic, weight):
            stored = scope.expanded(self._stored(Formula(STRETCH)))
            side, value = (stored / STRETCH, weight) if weight else (stored, kinetic)
            if root := inverse(scope.field(side).expr, STRETCH, value, scope):
                return root
        lost = self.sheet.value(self.energy_lost(Formula(STRETCH)))
        source = partial(numerics.arrest, network.root, network.stored, lost)
        return network.solved("greatest deflection", source, lost)

    @cached_property
    def F_max(self) -> Line:
        spring, delta = self.network.root, self.delta_max
        heading = self.sheet.under("Greatest force", "It is the spring's force at that deflection.")
        if spring.rate is not None:
            return heading.define("F_max", spring.line * delta, dim.FORCE)
        force = self.network.plain(self.network.force(spring, delta.value))
        return heading.define("F_max", force, dim.FORCE).after(delta)

    @cached_property
    def delta_st(self) -> Line:
        spring = self.network.root
        heading = self.sheet.under("Static deflection", "Let the same weight rest on the spring.")
        if spring.rate is not None:
            return heading.define("delta_st", self.W / spring.line, dim.LENGTH)
        moved = self.network.plain(self.network.deflection(spring, self.W.value))
        return heading.define("delta_st", moved, dim.LENGTH)

    @cached_property
    def v_0(self) -> Line:
        if self.model.velocity is not None:
            return self.v
        heading = self.sheet.under("Speed at contact", "The weight falls freely from rest.")
        return heading.define("v_0", sqrt(2 * self.g * self.h), VELOCITY)

    @cached_property
    def k(self) -> Line:
        if self.network.root.rate is None:
            raise InputError(
                "the motion is harmonic only on a linear spring. For this law, ask for "
                "max_deflection, max_force or impact_factor."
            )
        return self.network.root.line


class Motion:
    """On a linear spring, with y from the point of release and t from the moment of contact."""

    def __init__(self, blow: Blow) -> None:
        self.sheet, self.t = sheet, t = blow.sheet, blow.model.t
        k, m, W, h, v_0, delta_st = blow.k, blow.m, blow.W, blow.h, blow.v_0, blow.delta_st
        y, way = label("y", t), "down" if blow.model.g else "forward"
        origin = "release" if blow.model.height != 0 else "contact"
        newton = sheet.under(
            "Equation of motion",
            say(
                "Measure {} {} from the point of {}, and {} from the moment of contact. The mass "
                "oscillates about the point at which the spring would hold it at rest.",
                *(y, way, origin, t),
            ),
        )
        law = newton.state(m * label("y''", t), W - k * (Formula(y) - h))
        self.omega = omega = newton.define("omega Omega", sqrt(k / m), dim.SPEED).after(law)
        start = sheet.under(
            "Initial conditions",
            "The position and the speed at contact give the constants of the two waves.",
            whole=True,
        )
        start.state(label("y", 0), h)
        start.state(label("y'", 0), v_0)
        A = start.define("A C_1", -delta_st, dim.LENGTH)
        B = start.define("B C_2", v_0 / omega, dim.LENGTH)
        self.terms = h, delta_st, A * cos(omega * t), B * sin(omega * t)
        self.curve = start.state(y, sum(self.terms))
        for order in range(3):
            sheet.meanings["y" + "'" * order] = partial(self.at, order=order)
        heading = sheet.under("Phase", "The two waves add to one, which peaks at this angle.")
        angle = pi - atan(v_0 * omega / blow.g) if blow.model.g else pi / 2
        self.phase = heading.define("phi psi", angle, dim.ANGLE).after(self.curve)
        heading = sheet.under("Time to peak", "Divide the phase by the frequency.")
        self.t_p = heading.define("t_p", self.phase / omega, dim.TIME)

    def at(self, when: Expr, order: int = 0) -> Expr:
        """y, or a derivative of it."""
        terms = (self.sheet.value(term).diff(self.t, order) for term in self.terms)
        return self.sheet.form(Add(*terms).xreplace({self.t: when}))
