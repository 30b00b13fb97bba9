"""The working for solid sections: Poisson's equation, phi, the torque, and the stresses."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

from sympy import Derivative, Expr, Function, Integral, S, Sum, Symbol

from symmech.core.steps import Equation, Sentence, Step, equation, joined, say, supposed
from symmech.notation import dimensions as dim
from symmech.notation.display import Measure, label
from symmech.sections.torsion import laws
from symmech.sections.torsion.approximate import Approximate, Numerical
from symmech.sections.torsion.estimate import rounded_up
from symmech.sections.torsion.polynomial import FromEquation, Triangle, U, V
from symmech.sections.torsion.trial import Trial
from symmech.sections.torsion.twist import PEAK, Twist

_MOST_CORNERS = 4


class Re(Function):
    latex_name = r"\operatorname{Re}"


def _slopes(twist: Twist) -> list[tuple[Expr, Expr]]:
    """Each stress's label, with the slope of phi that it is."""
    names = map(twist.scope.symbols.unused, ("tau_zx", "tau_zy"))
    slopes = laws.shear_stresses(Derivative(twist.phi, twist.x), Derivative(twist.phi, twist.y))
    return list(zip(names, slopes, strict=True))


def _poisson(twist: Twist, *worked: Expr) -> Equation:
    laplacian = laws.laplacian(twist.phi, Derivative, twist.x, twist.y)
    return equation(laplacian, *worked, laws.poisson(twist.G_theta))


def _volume(twist: Twist) -> Expr:
    return Integral(twist.phi, twist.scope.symbols.unused("A", "A_s"))


def governing(twist: Twist, unit_phi: Expr) -> Step:
    """`unit_phi` is any solution of Poisson's equation, on which the step is verified."""
    phi, holes = twist.phi, any(loop.hole for loop in twist.theory.shape.loops)
    reason = say(
        "The stresses {} and {} are in equilibrium for any {}. A twist {} per unit length makes "
        "them compatible if Poisson's equation holds. The surface is free of load, so {} on the "
        "{}.",
        *(supposed(name, "=", slope) for name, slope in _slopes(twist)),
        phi,
        twist.theta.label,
        supposed(phi, "=", 0),
        say("outer edge, and {} is constant round each hole", phi) if holes else "edge",
    )
    shown = [_poisson(twist), *twist.given]
    return twist.step("Prandtl's stress function", reason, shown, {phi: twist.G_theta * unit_phi})


def torque(
    twist: Twist,
    how: Sentence | str = ".",
    *worked: Expr,
    hole: Expr = S.Zero,
    before: Iterable[Equation] = (),
    after: Iterable[Equation] = (),
    means: Mapping[Expr, Expr] | None = None,
) -> Step:
    """T, and so J. `how` ends the sentence, and `hole` is the volume over a hole."""
    T, volume = twist.T.label, _volume(twist)
    law = equation(T, laws.torque(volume + hole), *worked, twist.G_theta * twist.J.label)
    reason = say("The moment of the stresses is twice the volume under {}{}", twist.phi, how)
    shown = [*before, law, *after, *twist.J.equations]
    return twist.step("Torque", reason, shown, {volume: T / 2, **(means or {})})


def trial_function(twist: Twist, trial: Trial) -> Step:
    phi, laplacian, constant = trial.written, trial.laplacian, trial.constant
    field = twist.scope.field
    if trial.is_bare:
        constant = twist.sheet.free_label("C C_0")
        phi, laplacian = constant * phi, field(constant) * laplacian
    shown = [equation(twist.phi, phi), _poisson(twist, twist.tidy(laplacian))]
    means = {twist.phi: phi}
    if constant is not None:
        rest, slope = laplacian.coefficients(constant)
        value = twist.tidy((field(laws.poisson(twist.G_theta)) - rest) / slope)
        shown.append(equation(constant, value))
        means = {twist.phi: phi.xreplace({constant: value}), constant: value}
    reason = say(
        "It meets the boundary condition on every edge, and Poisson's equation {}. So it is the "
        "stress function{}.",
        "too" if constant is None else "for one value of its constant",
        "" if trial.is_polynomial else ", provided that it is smooth within the section",
    )
    return twist.step("The trial function", reason, shown, means)


def from_equation(twist: Twist, theory: FromEquation) -> Iterator[Step]:
    tidy, name, unit_phi = twist.tidy, twist.sheet.free_label, theory.phi(twist.x, twist.y)
    B, factor = name("B K"), twist.G_theta * tidy(theory.factor)
    source = "The edge's own equation"
    if isinstance(theory, Triangle):
        source = "The product of the three sides' equations"
    yield governing(twist, unit_phi)
    yield twist.step(
        "Solving Poisson's equation",
        f"{source} is zero on the edge and has a constant Laplacian, so a multiple of it serves.",
        [
            equation(twist.phi, B * theory.written.xreplace({U: twist.x, V: twist.y})),
            _poisson(twist, B * tidy(theory.laplacian)),
            equation(B, factor),
        ],
        {twist.phi: twist.G_theta * unit_phi, B: factor},
    )
    if theory.numeric:
        yield torque(
            twist,
            ". Green's theorem turns that into an integral round the curve, which is taken "
            "numerically.",
        )
        return
    moment = B * tidy(laws.torque(theory.volume))
    means = {B: factor, _volume(twist): factor * theory.integral.expr}
    if theory.hole is None:
        yield torque(twist, ".", moment, means=means)
        return
    level, area = name(f"{twist.phi}_1"), name("A_1")
    words = ". The hole's edge is a contour, so the volume includes the level {} over its area {}."
    hole = [
        equation(level, B * tidy(theory.hole)),
        equation(area, twist.shown(theory.hole_area, dim.AREA)),
    ]
    means |= {level: factor * theory.hole.expr, area: theory.hole_area.expr}
    yield torque(
        twist, say(words, level, area), moment, hole=level * area, before=hole, means=means
    )


def rational(twist: Twist, theory: Approximate) -> Iterator[Step]:
    fit, size = theory.solved.fit, theory.solved.region.frame[1]
    z, j, k = map(twist.sheet.free_label, ("z zeta", "j m", "k p"))
    c, pole, a = Symbol(f"c_{j}"), Symbol(f"z_{j}"), Symbol(f"a_{k}")
    f, degree = label("f", z), len(fit.f.polynomial) - 1
    form = Sum(c / (z - pole), (j, 1, len(fit.f.poles))) + Sum(a * z**k, (k, 0, degree))
    particular = -(twist.x**2 + twist.y**2) / 2
    yield governing(twist, particular)
    yield twist.step(
        "Rational approximation",
        say(
            "With {}, Poisson's equation holds for any {} that is analytic in the section. Its "
            "poles are placed outside, clustered at the corners, and its coefficients are fitted "
            "to the boundary condition by least squares. The misfit on the edge is at most {} "
            "times {}, and by the maximum principle so is the error in {}.",
            supposed(z, "=", twist.x + Symbol("i") * twist.y),
            f,
            twist.G_theta,
            twist.shown(rounded_up(fit.residual * size**2) * theory.scale**2, dim.AREA),
            twist.phi,
        ),
        [supposed(twist.phi, "=", twist.G_theta * (Re(f) + particular)), supposed(f, "=", form)],
    )
    how = say(
        "{}, which Green's theorem turns into an integral round the edge. From the misfit, the "
        "relative error of {} is estimated at less than {}.",
        ", continued level over the holes" if any(loop.hole for loop in theory.shape.loops) else "",
        twist.J.label,
        Measure(theory.error),
    )
    yield torque(twist, how)


def fitted(twist: Twist, theory: Approximate) -> Step:
    phi = twist.G_theta * theory.fitted(twist.x, twist.y)
    names = map(Symbol, ("Phi", "Phi_x", "Phi_y"))
    reason = say("We call the fitted function {}, and its slopes {} and {}.", *names)
    return twist.step("The fitted function", reason, [equation(twist.phi, phi)], {twist.phi: phi})


def stresses(twist: Twist, exact: bool) -> Step:
    """Only an `exact` phi can be differentiated again to verify the step."""
    theory, shown = twist.theory, []
    means = {twist.phi: twist.G_theta * theory.phi(twist.x, twist.y)}
    for (name, slope), unit in zip(_slopes(twist), theory.stress(twist.x, twist.y), strict=True):
        value = means[name] = twist.G_theta * (twist.tidy(unit) if exact else unit)
        shown.append(equation(name, slope, value) if exact else equation(name, value))
    return twist.step(
        "Stresses", say("The stresses are the slopes of {}.", twist.phi), shown, means
    )


def reentrant(twist: Twist, theory: Numerical) -> Step:
    places = [say("({}, {})", *(twist.shown(v, dim.LENGTH) for v in c)) for c in theory.corners]
    reason = say(
        "The shear stress is unbounded at a sharp re-entrant corner, as at {}. A real section has "
        "a fillet there, whose radius sets the peak.",
        joined(places) if len(places) <= _MOST_CORNERS else say("{} and others", places[0]),
    )
    title = "Re-entrant corners" if len(places) > 1 else "Re-entrant corner"
    peak = twist.sheet.free_label(PEAK)
    return twist.step(title, reason, [equation(peak, S.Infinity)], {peak: S.Infinity})
