"""A crack runs when its stress intensity reaches the toughness:

    K_I = beta sigma sqrt(pi a) = K_Ic

Shigley's Mechanical Engineering Design, chapter 5.
"""

from __future__ import annotations

from functools import cached_property

from sympy import Expr, S

from symmech.core.formula import Formula, Operand, least, pi, sqrt
from symmech.core.steps import Role, chain, say, supposed
from symmech.core.worksheet import Heading, Line, Worksheet
from symmech.notation import dimensions as dim
from symmech.notation.display import label
from symmech.strength.fracture import field
from symmech.strength.fracture.model import SIZE, TOUGHNESS, FractureModel
from symmech.strength.safety_factors import INFINITE, factor_of_safety, least_factor

STRESSES = ("sigma_x", "sigma_y", "tau_xy", "sigma_z")


def stress_intensity(beta: Operand, sigma: Formula, a: Operand) -> Formula:
    return beta * sigma * field.wide_plate(a)


def near_tip(K: Formula, r: Operand) -> Formula:
    """The stress straight ahead of the tip. Every other stress there is a multiple of it."""
    return K / sqrt(2 * pi * r)


class Crack:
    """The lines of a fracture problem's worksheet."""

    def __init__(self, model: FractureModel, sheet: Worksheet) -> None:
        self.model, self.sheet = model, sheet
        self.sigma = sheet.given("sigma sigma_0", model.stress, dim.STRESS)
        self.a = sheet.given("a a_0", model.size, dim.LENGTH)
        self.beta = sheet.given("beta Y", model.beta, dim.NUMBER)
        self.K_Ic = sheet.given("K_Ic K_c", model.toughness, TOUGHNESS)
        self.S_y = sheet.given("S_y", model.strength, dim.STRESS)
        self.tension = sheet.positive_part(self.sigma)
        self.K_I = self._intensity()

    def _intensity(self) -> Line:
        corrections = []
        if self.beta.value != 1:
            corrections.append("The given geometry factor corrects this for the part's own shape.")
        if self.tension is not self.sigma:
            corrections.append("Compression closes the crack.")
        wide = self._in_wide_plate("K_0" if corrections else "K_I")
        if not corrections:
            return wide
        heading = self.sheet.under("Stress intensity factor", " ".join(corrections))
        K_I = heading.define("K_I", stress_intensity(self.beta, self.tension, self.a), TOUGHNESS)
        return K_I.after(wide)

    def _in_wide_plate(self, name: str) -> Line:
        sheet, zeta = self.sheet, self.sheet.free_label("zeta")
        reason = say(
            "Westergaard's function for a wide plate is quoted, at a complex distance {} from the "
            "tip. It leaves the crack's faces free, and tends to {} at the tip.",
            zeta,
            near_tip(Formula(sheet.free_label(name)), zeta).written,
        )
        heading = sheet.under("Crack in a wide plate", reason)
        function = field.westergaard(self.sigma.label, self.a.label, zeta)
        Z = heading.state(label("Z", zeta), function, role=Role.QUOTED)
        return heading.define(name, stress_intensity(1, self.sigma, self.a), TOUGHNESS).after(Z)

    # ---- fracture and yield

    @cached_property
    def critical_stress(self) -> Line:
        reason = "The crack runs when the stress intensity reaches the toughness."
        sigma_c = self.sheet.under("Critical stress", reason).solve(
            "sigma_c", lambda s: (stress_intensity(self.beta, s, self.a), self.K_Ic), dim.STRESS
        )
        return sigma_c.after(self.K_I)

    def safety_against_fracture(self) -> Line:
        heading = self.sheet.under(
            "Safety against fracture",
            "The stress intensity, which is in proportion to the stress, may rise to the "
            "toughness.",
        )
        n = heading.define("n_fracture", factor_of_safety(self.K_Ic, self.K_I), dim.NUMBER)
        return n.after(self.K_I)

    def safety_against_yield(self) -> Line:
        reason = "Away from the crack, the stress may rise to the yield strength."
        n = factor_of_safety(self.S_y, self.sheet.magnitude(self.sigma))
        return self.sheet.under("Safety against yield", reason).define("n_yield", n, dim.NUMBER)

    def least_safety(self) -> Line:
        n = least_factor(self.sheet, [self.safety_against_fracture(), self.safety_against_yield()])
        least_n = self._yield_or_fracture().define("n n_min", n, dim.NUMBER)
        return least_n if n.written.is_Atom else least_n.after(self.critical_stress)

    def failure_stress(self) -> Line:
        lesser = least(self.critical_stress, self.S_y)
        return self._yield_or_fracture().define("sigma_f", lesser, dim.STRESS)

    def _yield_or_fracture(self) -> Heading:
        sigma_c, S_y = self.critical_stress.label, self.S_y.label
        gap = self.sheet.number(self.critical_stress.value - self.S_y.value)
        if gap is None:
            words = "The part fractures first if {}, and else yields first."
            reason = say(words, supposed(sigma_c, "<", S_y))
        elif gap < 0:
            reason = say("The part fractures before it yields, since {}.", chain(sigma_c, "<", S_y))
        else:
            reason = say("The part yields first, since {}.", chain(sigma_c, ">=", S_y))
        return self.sheet.under("Yield or fracture", reason)

    def limiting_size(self, name: str, sigma: Formula, growing_beta: Expr, reason: str) -> Line:
        """The least crack that runs under this stress."""
        sheet, follows, root = self.sheet, growing_beta.has(SIZE), None
        if sigma.written == 0:
            closed = sheet.under("Limiting crack", "The crack is closed, so no size is critical.")
            return closed.define(name, INFINITE, dim.LENGTH).after(self.K_I)

        def law(a: Formula) -> tuple[Formula, Formula]:
            beta = growing_beta.xreplace({SIZE: a.written}) if follows else self.beta
            return stress_intensity(beta, sigma, a), self.K_Ic

        if follows:
            from symmech.strength.fracture.growth import first_size  # noqa: PLC0415  (NumPy)

            reason += " The geometry factor grows with it, and the least root counts."
            K, K_Ic = law(Formula(SIZE))
            root = first_size(sheet.value(K / K_Ic), sheet.value((K_Ic / sigma) ** 2))
        elif self.beta.value != 1:
            reason += " The geometry factor is taken as constant."
        heading = sheet.under("Limiting crack", reason)
        return heading.solve(name, law, dim.LENGTH, root=root).after(self.K_I)

    # ---- near the tip

    @cached_property
    def _field(self) -> dict[str, Line]:
        r, theta = self.model.polar
        reason = say(
            "The leading term of Westergaard's function gives the field in plane {}, at a distance "
            "{} much less than {} and an angle {} from the line of the crack.",
            "stress" if self.model.constraint == 0 else "strain",
            r,
            self.a.label,
            theta,
        )
        heading = self.sheet.under("Crack-tip field", reason, whole=True)
        return {name: self._stress(heading, name, r, theta).after(self.K_I) for name in STRESSES}

    def _stress(self, heading: Heading, name: str, r: Expr, theta: Expr) -> Line:
        shapes = field.angular(theta)
        shapes["sigma_z"] = field.through_thickness(theta, self.model.constraint)
        stress, named = near_tip(self.K_I, r) * shapes[name], label(name, r, theta)
        return self.sheet.line(str(named), stress.written, dim.STRESS, heading, label=named)

    def tip_stress(self, name: str, r: Expr, theta: Expr) -> Line:
        general = self._field[name]
        if (r, theta) == self.model.polar:
            return general
        heading = self.sheet.under("Stress near the tip", "Put the place into the field.")
        return self._stress(heading, name, r, theta).after(general)

    def plastic_zone(self, theta: Expr) -> Line:
        stresses, (r, any_theta) = self._field.values(), self.model.polar
        joined = near_tip(self.K_I, r) * field.von_mises(any_theta, self.model.constraint)
        general = self.sheet.line(
            "sigma_vm",
            joined.written,
            dim.STRESS,
            self.sheet.under("Von Mises stress", "Join the four stresses by distortion energy."),
            label=label("sigma_vm", r, any_theta),
        ).after(*stresses)
        shape = field.von_mises(theta, self.model.constraint)
        reason = "Set that equal to the yield strength, and solve for the distance."
        heading = self.sheet.under("Plastic zone", reason)
        if self.sheet.value(self.K_I * shape) == 0:
            return heading.define("r_y", S.Zero, dim.LENGTH).after(general)
        r_y = heading.solve("r_y", lambda r: (near_tip(self.K_I, r) * shape, self.S_y), dim.LENGTH)
        return r_y.after(general)
