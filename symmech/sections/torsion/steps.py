"""The working for solid sections: Poisson's equation, phi, the torque, and the stresses."""

from __future__ import annotations

from collections.abc import Iterator

from sympy import Expr, Function, Piecewise, S, Sum, Symbol

from symmech.core.steps import Sentence, Step, equation, joined, say, supposed
from symmech.notation import dimensions as dim
from symmech.notation.display import Measure, label
from symmech.sections.torsion.estimate import rounded_up
from symmech.sections.torsion.notation import Notation
from symmech.sections.torsion.polynomial import Ellipse, FromEquation, Triangle, U, V
from symmech.sections.torsion.trial import Trial

_MOST_CORNERS = 4


class Re(Function):
    latex_name = r"\operatorname{Re}"


def governing(n: Notation, unit_phi: Expr) -> Step:
    """`unit_phi` is any solution of Poisson's equation, on which the step is verified."""
    holes = any(loop.hole for loop in n.theory.shape.loops)
    return n.step(
        "Prandtl's stress function",
        say(
            "The stresses {} and {} are in equilibrium for any {}. A twist {} per unit length "
            "makes them compatible if Poisson's equation holds. The surface is free of load, so "
            "{} on the {}.",
            supposed(n.name("tau_zx"), "=", n.slope(n.y)),
            supposed(n.name("tau_zy"), "=", -n.slope(n.x)),
            n.phi,
            n.theta,
            supposed(n.phi, "=", 0),
            say("outer edge, and {} is constant round each hole", n.phi) if holes else "edge",
        ),
        [equation(n.laplacian, -2 * n.load), *n.given],
        {n.phi: n.load * unit_phi},
    )


def trial_step(n: Notation, trial: Trial) -> Step:
    written, spread, constant = trial.written, trial.laplacian, trial.constant
    if trial.is_bare:
        constant = n.name("C", "C_0")
        written, spread = n.times(constant, written), spread * n.scope.field(constant)
    shown = [equation(n.phi, written), equation(n.laplacian, n.tidy(spread), -2 * n.load)]
    means = {n.phi: written}
    if constant is not None:
        rest, slope = spread.coefficients(constant)
        value = n.tidy((n.scope.field(-2 * n.load) - rest) / slope)
        shown.append(equation(constant, value))
        means = {n.phi: written.xreplace({constant: value}), constant: value}
    return n.step(
        "The trial function",
        say(
            "It meets the boundary condition on every edge, and Poisson's equation {}. So it is "
            "the stress function{}.",
            "too" if constant is None else "for one value of its constant",
            "" if trial.is_polynomial else ", provided that it is smooth within the section",
        ),
        shown,
        means,
    )


def from_equation(n: Notation, theory: FromEquation) -> Step:
    factor, written = n.name("B", "K"), theory.written.xreplace({U: n.x, V: n.y})
    source = (
        "The product of the three sides' equations"
        if isinstance(theory, Triangle)
        else "The edge's own equation"
    )
    return n.step(
        "Solving Poisson's equation",
        say(
            "{} is zero on the edge and has a constant Laplacian, so a multiple of it serves.",
            source,
        ),
        [
            equation(n.phi, n.times(factor, written)),
            equation(n.laplacian, n.times(factor, n.tidy(theory.laplacian)), -2 * n.load),
            equation(factor, n.loaded(theory.factor)),
        ],
        {n.phi: n.load * theory.phi(n.x, n.y), factor: n.load * theory.factor.expr},
    )


def torque(n: Notation, theory: FromEquation) -> Step:
    factor, value = n.name("B", "K"), n.load * theory.factor.expr
    means = {factor: value, n.volume: value * theory.integral.expr}
    moment, whole, shown = 2 * n.volume, theory.integral, []
    reason = say("The moment of the stresses is twice the volume under {}.", n.phi)
    if theory.hole is not None:
        level, area = n.name(f"{n.phi}_1"), n.name("A_1")
        moment, whole = moment + 2 * level * area, whole + theory.hole * theory.hole_area
        reason += say(
            " The hole's edge is a contour, so the volume includes the level {} over its area {}.",
            level,
            area,
        )
        shown = [
            equation(level, n.times(factor, n.tidy(theory.hole))),
            equation(area, n.shown(theory.hole_area, dim.AREA)),
        ]
        means |= {level: value * theory.hole.expr, area: theory.hole_area.expr}
    shown.append(equation(n.T, moment, n.times(factor, n.tidy(whole * 2)), n.law))
    return n.step("Torque", reason, [*shown, n.constant], means)


def traced_torque(n: Notation) -> Step:
    return n.step(
        "Torque",
        say(
            "The moment of the stresses is twice the volume under {}. Green's theorem turns that "
            "into an integral round the curve, which is taken numerically.",
            n.phi,
        ),
        [equation(n.T, 2 * n.volume, n.law), n.constant],
        {n.volume: n.T / 2},
    )


def rational(n: Notation) -> Iterator[Step]:
    theory = n.theory
    fit, size = theory.solved.fit, theory.solved.region.frame[1]  # type: ignore[attr-defined]
    z, j, k = n.name("z", "zeta"), n.name("j", "m"), n.name("k", "p")
    c, pole, a = (Symbol(f"{head}_{index}") for head, index in (("c", j), ("z", j), ("a", k)))
    f, degree = label("f", z), len(fit.f.polynomial) - 1
    form = Sum(c / (z - pole), (j, 1, len(fit.f.poles))) + Sum(a * z**k, (k, 0, degree))
    yield governing(n, -(n.x**2 + n.y**2) / 2)
    yield n.step(
        "Rational approximation",
        say(
            "With {}, Poisson's equation holds for any {} that is analytic in the section. Its "
            "poles are placed outside, clustered at the corners, and its coefficients are fitted "
            "to the boundary condition by least squares. The misfit on the edge is at most {} "
            "times {}, and by the maximum principle so is the error in {}.",
            supposed(z, "=", n.x + Symbol("i") * n.y),
            f,
            n.load,
            n.shown(rounded_up(fit.residual * size**2) * theory.scale**2, dim.AREA),  # type: ignore[attr-defined]
            n.phi,
        ),
        [supposed(n.phi, "=", n.load * (Re(f) - (n.x**2 + n.y**2) / 2)), supposed(f, "=", form)],
    )
    holes = any(loop.hole for loop in theory.shape.loops)
    yield n.step(
        "Torque",
        say(
            "The moment of the stresses is twice the volume under {}{}, which Green's theorem "
            "turns into an integral round the edge. From the misfit, the relative error of {} "
            "is estimated at less than {}.",
            n.phi,
            ", continued level over the holes" * holes,
            n.J,
            Measure(theory.error),
        ),
        [equation(n.T, 2 * n.volume, n.law), n.constant],
        {n.volume: n.T / 2},
    )


def fitted(n: Notation) -> Step:
    phi = n.load * n.theory.fitted(n.x, n.y)  # type: ignore[attr-defined]
    names = (Symbol(name) for name in ("Phi", "Phi_x", "Phi_y"))
    reason = say("We call the fitted function {}, and its slopes {} and {}.", *names)
    return n.step("The fitted function", reason, [equation(n.phi, phi)], {n.phi: phi})


def stresses(n: Notation, exact: bool) -> Step:
    """Only an `exact` phi can be differentiated again to verify the step."""
    names, slopes = (n.name("tau_zx"), n.name("tau_zy")), (n.slope(n.y), -n.slope(n.x))
    values = [n.loaded(v) if exact else n.load * v for v in n.theory.stress(n.x, n.y)]
    rows = zip(names, slopes, values, strict=True)
    return n.step(
        "Stresses",
        say("The stresses are the slopes of {}.", n.phi),
        [equation(name, *[slope] * exact, value) for name, slope, value in rows],
        {n.phi: n.load * n.theory.phi(n.x, n.y), **dict(zip(names, values, strict=True))}
        if exact
        else dict(zip(names, values, strict=True)),
    )


def peak(n: Notation, where: str | None = None) -> Step:
    theory = n.theory
    if theory.peak is S.Infinity:
        corners = theory.corners  # type: ignore[attr-defined]
        places = [say("({}, {})", *(n.shown(part, dim.LENGTH) for part in c)) for c in corners]
        listed: Sentence = (
            joined(places) if len(places) <= _MOST_CORNERS else say("{} and others", places[0])
        )
        return n.step(
            "Re-entrant corner" + "s" * (len(places) > 1),
            say(
                "The shear stress is unbounded at a sharp re-entrant corner, as at {}. A real "
                "section has a fillet there, whose radius sets the peak.",
                listed,
            ),
            [equation(n.peak, S.Infinity)],
            {n.peak: S.Infinity},
        )
    if where is None:
        where = "on the edge"
        if isinstance(theory, Ellipse):
            where = (
                "all round the outer edge" if theory.is_circle else "at the ends of the minor axis"
            )
        elif isinstance(theory, Triangle):
            where = "at the middle of each side"
    known = not any(part.has(Piecewise) for part in theory.peak_at)
    value = n.stress(theory.peak)
    return n.step(
        "Where the stress is greatest",
        say(
            "The resultant stress is the steepest slope of {}, which is greatest {}{}.",
            n.phi,
            where,
            say(", as at {}", n.place(theory.peak_at)) if known else "",
        ),
        [equation(n.peak, value)],
        {n.peak: value},
    )
