"""The working for the stress at a point. Each method writes one step, and returns its lines."""

from __future__ import annotations

from sympy import Expr, Symbol, cos, sin, sqrt

from symmech.core.formula import Formula, acos, greatest, least
from symmech.core.formula import sqrt as root
from symmech.core.steps import Step, chain, joined, say
from symmech.core.worksheet import Line, Worksheet
from symmech.notation import dimensions as dim
from symmech.notation.display import label
from symmech.strength import stress_state as laws
from symmech.strength.failure.material import Material, MaterialProblem
from symmech.strength.failure.steps import labelled, opening, principal_labels, principal_names
from symmech.strength.failure.theories import THEORIES
from symmech.strength.point import elastic
from symmech.strength.stress_state import MohrCircle, StressState


class PointSteps:
    def __init__(self, sheet: Worksheet, state: StressState, material: Material) -> None:
        self.sheet, self.scope, self.state, self.tidier = sheet, sheet.scope, state, state.tidier
        self.material = material
        self.named = self._components(sheet)
        self.plane = state.plane or "xy"
        first, second = (self.named[f"sigma_{axis}"] for axis in self.plane)
        self.mohr = MohrCircle[Formula](first, second, self.named[f"tau_{self.plane}"])

    def _components(self, sheet: Worksheet) -> dict[str, Line]:
        return {
            name: sheet.shown_elsewhere(name, self.tidier.written(value), dim.STRESS)
            for name, value in self.state.components.items()
        }

    def problem(self, problem: MaterialProblem) -> Step:
        present = {name: line for name, line in self.named.items() if line.value != 0}
        words = say("The point is free of stress.")
        if present:
            rest = "; the other components are zero" if len(present) < 6 else ""
            labels = joined(line.label for line in present.values())
            words = say("A point carries {}, with tension positive{}.", labels, rest)
        inputs = [(name, line.value, dim.STRESS) for name, line in present.items()]
        return opening(self.scope, words, inputs, self.material, problem)

    def transformation(self) -> list[Line]:
        symbols, mohr = self.scope.symbols, self.mohr
        theta = symbols.fresh("theta")
        if "theta" in self.scope.definitions or any(
            v.has(theta) for v in self.state.components.values()
        ):
            theta = symbols.unused("phi", "psi")
        words = (
            "Balance the forces on a wedge whose sloping face has its normal at {} from the {} "
            "axis, turning toward the {} axis."
        )
        wedge = self.sheet.under("Transformation", say(words, theta, *map(Symbol, self.plane)))
        a, b, tau, c, s = mohr.first, mohr.second, mohr.shear, cos(theta), sin(theta)
        along, across = a * c**2 + b * s**2 + 2 * tau * s * c, (b - a) * s * c + tau * (c**2 - s**2)
        return [
            wedge.state(label("sigma", theta), along, mohr.normal_stress(theta)),
            wedge.state(label("tau", theta), across, mohr.shear_stress(theta)),
        ]

    def circle(self) -> list[Line]:
        """The centre, the radius and the two ends of Mohr's circle."""
        circle, turned = self.state.circle(self.plane), self.transformation()
        heading = self.sheet.under(
            "Mohr's circle",
            "As the face turns, its two stresses trace a circle, and the shear vanishes at the "
            "circle's ends.",
        )
        C = heading.record(
            "C c", self.tidier.written(circle.centre), dim.STRESS, self.mohr.centre
        ).after(*turned)
        R = heading.record("R r", circle.radius, dim.STRESS, root(self.mohr.radius_squared))
        high = heading.record("sigma_A", circle.ends[0], dim.STRESS, C + R)
        return [C, R, high, heading.record("sigma_B", circle.ends[1], dim.STRESS, C - R)]

    def angle(self) -> list[Line]:
        circle, value = self.circle(), self.state.circle(self.plane).angle
        R = Formula(circle[1].label)
        theta = self.sheet.shown_elsewhere("theta_p", value, dim.ANGLE).label
        heading = self.sheet.under(
            "Principal plane",
            "The normal stress is greatest where the shear vanishes, and the shear is greatest "
            "half a right angle before that.",
        )
        return [
            *circle,
            heading.state(R * sin(2 * theta), self.mohr.shear),
            heading.state(R * cos(2 * theta), self.mohr.half_difference),
            heading.record("theta_s", laws.shear_angle(value), dim.ANGLE, laws.shear_angle(theta)),
        ]

    def invariants(self) -> list[Line]:
        """I_1, I_2 and I_3, and then the cubic."""
        s = self.sheet.shown_elsewhere("sigma s", self.state.roots[0], dim.STRESS).label
        words = (
            "On a principal plane the traction is {} times the normal, so {} is an eigenvalue of "
            "the stress tensor."
        )
        heading = self.sheet.under("Characteristic equation", say(words, s, s))
        pairs = zip(self.state.invariants, laws.invariants(self.named), strict=True)
        I1, I2, I3 = (
            heading.record(f"I_{n}", value, dim.STRESS**n, formula)
            for n, (value, formula) in enumerate(pairs, 1)
        )
        return [I1, I2, I3, heading.state(Formula(s) ** 3 - I1 * s**2 + I2 * s - I3, 0)]

    def principal(self) -> list[Line]:
        state, sheet, earlier = self.state, self.sheet, list[Line]()
        if state.trigonometric:
            return self._trigonometric()
        if not state.sheared:
            roots = [self.named[f"sigma_{axis}"] for axis in "xyz"]
            why = say("With no shear stress, the normal stresses are the principal ones")
        elif state.plane:
            earlier = self.circle()
            roots = [*earlier[2:], self.named[f"sigma_{state.normal_axis}"]]
            why = say(
                "The face normal to {} has no shear, so its normal stress, {}, is the third "
                "principal stress",
                Symbol(state.normal_axis),
                "zero" if roots[2].value == 0 else roots[2].label,
            )
        else:
            earlier = self.invariants()
            reason = "The cubic has a linear factor, and the quadratic that is left gives the rest."
            pairs = zip(("sigma_A", "sigma_B", "sigma_C"), state.roots, strict=True)
            roots = [sheet.under("Roots", reason).record(*pair, dim.STRESS) for pair in pairs]
            why = say("These are the principal stresses")
        (s1, s2, s3), (a, b, c) = principal_labels(sheet, state.principal), roots
        middle = greatest(b, least(a, c)) if state.sheared else a + b + c - s1 - s3
        order = chain(s1.written, ">=", s2.written, ">=", s3.written)
        heading = sheet.under("Order of the principal stresses", why + say("; take {}.", order))
        known = dict(zip(state.roots[::-1], roots[::-1], strict=True))
        formulas = greatest(a, b, c), middle, least(a, b, c)
        rows = zip(principal_names(self.scope), state.principal, formulas, strict=True)
        ordered = [heading.record(name, v, dim.STRESS, known.get(v, f)) for name, v, f in rows]
        return [*earlier, *roots, *ordered]

    def _trigonometric(self) -> list[Line]:
        state, lines = self.state, self.invariants()
        I1, I2, I3, _ = lines
        reason = "The cubic does not factor; the trigonometric solution gives its roots in order."
        heading = self.sheet.under("Roots", reason)
        mises = heading.record("sigma_vM", state.von_mises, dim.STRESS, root(I1**2 - 3 * I2))
        phase = self.sheet.shown_elsewhere("phi psi", state.phase, dim.ANGLE).label
        # Without distortion the three roots are equal, whatever the angle.
        if self.tidier.sign(self.scope.expanded(state.von_mises).xreplace(self.scope.values)) != 0:
            cosine = laws.cosine_of_triple_phase(I1, I2, I3, mises)
            heading.record("phi psi", state.phase, dim.ANGLE, acos(cosine) / 3)
        formulas = laws.trigonometric_roots(I1, mises, phase)
        rows = zip(principal_names(self.scope), state.principal, formulas, strict=True)
        return lines + [heading.record(name, v, dim.STRESS, formula) for name, v, formula in rows]

    def directions(self) -> list[Line]:
        lines = self.principal() + (self.angle() if self.state.plane and self.state.sheared else [])
        reason = "Each is the unit eigenvector of the stress tensor for its principal stress."
        return [*lines, self.sheet.under("Principal directions", reason).state()]

    def octahedral(self) -> list[Line]:
        lines, stresses = self.principal(), principal_labels(self.sheet, self.state.principal)
        s1, s2, s3 = stresses
        reason = say("Its normal has the cosine {} with each principal axis.", 1 / sqrt(3))
        heading = self.sheet.under("Octahedral plane", reason)
        mean = heading.record("sigma_m", self.state.mean, dim.STRESS, (s1 + s2 + s3) / 3)
        value = elastic.octahedral_shear(self.state, self.material)
        (law,) = THEORIES["octahedral"].limited(stresses, self.material)
        shear = heading.record("tau_oct", value, dim.STRESS, law)
        square = Formula(shear.label) ** 2 + mean.label**2
        return [*lines, heading.state(square, (s1**2 + s2**2 + s3**2) / 3)]

    def strains(self) -> list[Line]:
        """The working of the principal stresses, and last the three principal strains."""
        lines, stresses = self.principal(), principal_labels(self.sheet, self.state.principal)
        named = labelled(self.sheet, self.material)
        reason = "Each stress stretches its own direction and contracts the other two."
        heading = self.sheet.under("Hooke's law", reason)
        for n in range(3):
            value = elastic.principal_strain(self.state, self.material, n)
            law = elastic.strain([stresses[n], *stresses[:n], *stresses[n + 1 :]], named)
            lines.append(heading.record(f"epsilon_{n + 1}", value, dim.NUMBER, law))
        return lines

    def energy(self) -> list[Line]:
        lines, stresses = self.strains(), principal_labels(self.sheet, self.state.principal)
        (s1, s2, s3), (e1, e2, e3) = stresses, lines[-3:]
        named = labelled(self.sheet, self.material)
        heading = self.sheet.under(
            "Strain energy",
            "The stresses do work on their strains. The mean stress alone changes the volume, and "
            "the rest of the energy changes the shape.",
        )
        u, u_v, u_d = (
            self.sheet.shown_elsewhere(name, value, dim.STRESS).label
            for name, value in elastic.energies(self.state, self.material).items()
        )
        work = (s1 * e1 + s2 * e2 + s3 * e3) / 2
        return [
            *lines,
            heading.state(u, work, *THEORIES["haigh"].limited(stresses, named)),
            heading.state(u_v, elastic.volumetric_energy(s1 + s2 + s3, named)),
            heading.state(u_d, Formula(u) - u_v, *THEORIES["von_mises"].limited(stresses, named)),
        ]

    def traction(self, *normal: Expr) -> list[Step]:
        """The steps for one oblique plane, which has a sheet of its own."""
        sheet, tidier = Worksheet(self.scope), self.tidier
        heading = sheet.under(
            "Traction",
            "Balance the forces on a tetrahedron whose sloping face has this unit normal; then "
            "resolve the traction along the normal and across it.",
        )
        size = tidier.length([(1, part) for part in normal])
        unit = [tidier.written(part / size) for part in normal]
        n = [heading.record(f"n_{'xyz'[k]}", unit[k], dim.NUMBER) for k in range(3)]
        values = laws.traction(self.state.components, unit)
        formulas = laws.traction(self._components(sheet), n)
        t = [
            heading.record(f"t_{'xyz'[k]}", tidier.written(values[k]), dim.STRESS, formulas[k])
            for k in range(3)
        ]
        sigma, tau = (Formula(label(name, *normal)) for name in ("sigma_n", "tau_n"))
        along = heading.state(sigma, t[0] * n[0] + t[1] * n[1] + t[2] * n[2])
        across = heading.state(tau**2 + sigma**2, t[0] ** 2 + t[1] ** 2 + t[2] ** 2)
        return sheet.steps(*n, *t, along, across)
