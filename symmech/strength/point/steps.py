"""The working for the stress at a point. Each answer calls for the steps that it needs."""

from __future__ import annotations

from collections.abc import Iterator

from sympy import Add, Expr, Matrix, Max, Min, Pow, Rational, S, Symbol, acos, cos, pi, sin, sqrt

from symmech.algebra import build
from symmech.core.steps import Step, chain, equation, joined, say
from symmech.notation import dimensions as dim
from symmech.notation.display import label
from symmech.strength.failure.material import Material, MaterialProblem
from symmech.strength.failure.steps import labelled, opening
from symmech.strength.failure.theories import THEORIES
from symmech.strength.point.state import State, invariants, tensor
from symmech.strength.sheet import Sheet, principal_labels


def _over(total: Expr, divisor: Expr | int) -> Expr:
    return build.product(S.One, [total, S.One / divisor])


class Working:
    def __init__(self, state: State, material: Material) -> None:
        self.state, self.forms, self.scope = state, state.forms, state.forms.scope
        self.sheet, self.material = Sheet(self.scope), material
        #: Each component's label; one that is zero drops out of the formulas.
        self.named = {
            name: S.Zero if value == 0 else self.sheet.name(self.forms.written(value), name)
            for name, value in state.components.items()
        }
        self.plane = state.plane or "xy"
        self.first, self.second = (self.named[f"sigma_{axis}"] for axis in self.plane)
        self.shear = self.named[f"tau_{self.plane}"]
        self.mean, self.swing = (_over(self.first + side * self.second, 2) for side in (1, -1))

    def problem(self, problem: MaterialProblem) -> Step:
        sheet, shown = self.sheet, [name for name in self.named.values() if name != 0]
        if not shown:
            words = say("The point is free of stress.")
        else:
            rest = "; the other components are zero" * (len(shown) < 6)
            words = say("A point carries {}, with tension positive{}.", joined(shown), rest)
        lines = [sheet.line(name) for name in shown if name not in self.scope.values]
        return opening(sheet, words, lines, self.material, problem)

    def transformation(self) -> Iterator[Step]:
        symbols = self.scope.symbols
        theta = symbols.fresh("theta")
        if "theta" in self.scope.definitions or self.state.matrix.has(theta):
            theta = symbols.unused("phi", "psi")
        c, s, a, b, t = cos(theta), sin(theta), self.first, self.second, self.shear

        def times(factor: Expr, wave: Expr) -> Expr:
            return build.product(S.One, [factor, wave])

        yield self.sheet.step(
            "Transformation",
            say(
                "Balance the forces on a wedge whose sloping face has its normal at {} from the "
                "{} axis, turning toward the {} axis.",
                theta,
                *map(Symbol, self.plane),
            ),
            [
                equation(
                    label("sigma", theta),
                    a * c**2 + b * s**2 + 2 * t * s * c,
                    build.total([self.mean, times(self.swing, cos(2 * theta)), t * sin(2 * theta)]),
                ),
                equation(
                    label("tau", theta),
                    (b - a) * s * c + t * (c**2 - s**2),
                    build.total([t * cos(2 * theta), times(-self.swing, sin(2 * theta))]),
                ),
            ],
        )

    def circle(self) -> Iterator[Step]:
        sheet, circle = self.sheet, self.state.circle(self.plane)
        centre, radius = sheet.name(circle.centre, "C", "c"), sheet.name(circle.radius, "R", "r")
        squares = [Pow(t, 2, evaluate=False) for t in (self.swing, self.shear) if t != 0]
        high, low = (sheet.name(v, f"sigma_{k}") for k, v in zip("AB", circle.ends, strict=True))
        yield from self.transformation()
        yield sheet.step(
            "Mohr's circle",
            "As the face turns, its two stresses trace a circle, and the shear vanishes at the "
            "circle's ends.",
            [
                sheet.line(centre, self.mean),
                sheet.line(radius, Pow(build.total(squares), S.Half, evaluate=not squares)),
                sheet.line(high, centre + radius),
                sheet.line(low, centre - radius),
            ],
        )

    def principal(self) -> Iterator[Step]:
        state, sheet = self.state, self.sheet
        labels = principal_labels(sheet, state.principal)
        if state.trigonometric:
            yield from self._trigonometric(labels)
            return
        if not state.sheared:
            roots = [self.named[f"sigma_{axis}"] for axis in "xyz"]
            why = say("With no shear stress, the normal stresses are the principal ones")
        elif state.plane:
            yield from self.circle()
            roots = [sheet.name(v, f"sigma_{k}") for k, v in zip("AB", state.roots, strict=False)]
            roots.append(self.named[f"sigma_{state.normal_axis}"])
            why = say(
                "The face normal to {} has no shear, so its normal stress, {}, is the third "
                "principal stress",
                Symbol(state.normal_axis),
                "zero" if roots[2] == 0 else roots[2],
            )
        else:
            yield from self.invariants()
            roots = [sheet.name(v, f"sigma_{k}") for k, v in zip("ABC", state.roots, strict=True)]
            reason = "The cubic has a linear factor, and the quadratic that is left gives the rest."
            yield sheet.step("Roots", reason, map(sheet.line, roots))
            why = say("These are the principal stresses")
        middle = Max(roots[1], Min(roots[0], roots[2], evaluate=False), evaluate=False)
        if not state.sheared:
            middle = Add(*roots, -labels[0], -labels[2])
        lines = []
        for number, name in enumerate(labels):
            same = [r for r, v in zip(roots, state.roots, strict=True) if v == sheet.meanings[name]]
            general = [
                Max(*roots, evaluate=False),
                middle,
                Min(*roots, evaluate=False),
            ]
            lines.append(equation(name, same[0] if same else general[number]))
        order = chain(labels[0], ">=", labels[1], ">=", labels[2])
        yield sheet.step("Order of the principal stresses", why + say("; take {}.", order), lines)

    def _invariant_labels(self) -> list[Expr]:
        return [self.sheet.name(v, f"I_{n}") for n, v in enumerate(self.state.invariants, 1)]

    def invariants(self) -> Iterator[Step]:
        sheet, (first, second, third) = self.sheet, self._invariant_labels()
        s = sheet.name(self.state.roots[0], "sigma", "s")
        formulas = zip((first, second, third), invariants(self.named), strict=True)
        yield sheet.step(
            "Characteristic equation",
            say(
                "On a principal plane the traction is {} times the normal, so {} is an eigenvalue "
                "of the stress tensor.",
                s,
                s,
            ),
            [
                equation(s**3, first * s**2 - second * s + third),
                *(
                    sheet.line(name, formula, dimension=dim.STRESS**n)
                    for n, (name, formula) in enumerate(formulas, 1)
                ),
            ],
        )

    def _trigonometric(self, labels: list[Expr]) -> Iterator[Step]:
        yield from self.invariants()
        sheet, (first, second, third) = self.sheet, self._invariant_labels()
        mises, phase = sheet.name(self.state.von_mises, "sigma_vM"), self.state.phase
        angle = sheet.name(phase, "phi", "psi")
        cosine = _over(2 * first**3 - 9 * first * second + 27 * third, 2 * mises**3)
        lines = [
            sheet.line(mises, sqrt(first**2 - 3 * second)),
            sheet.line(angle, acos(cosine, evaluate=False) / 3, dimension=dim.ANGLE),
        ]
        if (
            self.forms.sign(self.scope.expanded(self.state.von_mises).xreplace(self.scope.values))
            == 0
        ):
            lines.pop()  # the three roots are equal, whatever the angle
        for name, turn in zip(labels, (0, -1, 1), strict=True):
            wave = cos(angle + turn * 2 * pi / 3, evaluate=False)
            lines.append(equation(name, first / 3 + build.product(Rational(2, 3), [mises, wave])))
        reason = "The cubic does not factor; the trigonometric solution gives its roots in order."
        yield sheet.step("Roots", reason, lines)

    def angle(self) -> Iterator[Step]:
        sheet, circle = self.sheet, self.state.circle(self.plane)
        yield from self.circle()
        angle = sheet.name(circle.angle, "theta_p")
        radius = sheet.name(circle.radius, "R", "r")
        lines = [
            equation(radius * sin(2 * angle), self.shear),
            equation(radius * cos(2 * angle), self.swing),
        ]
        lines.append(equation(sheet.name(circle.angle - pi / 4, "theta_s"), angle - pi / 4))
        reason = (
            "The normal stress is greatest where the shear vanishes, and the shear is greatest "
            "half a right angle before that."
        )
        yield sheet.step("Principal plane", reason, lines)

    def directions(self) -> Iterator[Step]:
        yield from self.principal()
        if self.state.plane and self.state.sheared:
            yield from self.angle()
        reason = "Each is the unit eigenvector of the stress tensor for its principal stress."
        yield self.sheet.step("Principal directions", reason, [])

    def traction(self, *normal: Expr) -> Iterator[Step]:
        sheet = Sheet(self.scope, self.sheet.meanings)
        size = self.forms.length([(1, part) for part in normal])
        unit = [
            sheet.name(self.forms.written(part / size), f"n_{axis}")
            for axis, part in zip("xyz", normal, strict=True)
        ]
        formulas = list(tensor(self.named) * Matrix(unit))
        parts = [
            sheet.name(self.forms.written(formula.xreplace(sheet.meanings)), f"t_{axis}")
            for axis, formula in zip("xyz", formulas, strict=True)
        ]
        pull = label("sigma_n", *normal)
        yield sheet.step(
            "Traction",
            "Balance the forces on a tetrahedron whose sloping face has this unit normal; then "
            "resolve the traction along the normal and across it.",
            [
                *(sheet.line(name, dimension=dim.NUMBER) for name in unit),
                *(sheet.line(name, f) for name, f in zip(parts, formulas, strict=True)),
                equation(pull, Add(*(t * n for t, n in zip(parts, unit, strict=True)))),
                equation(label("tau_n", *normal) ** 2 + pull**2, Add(*(t**2 for t in parts))),
            ],
        )

    def octahedral(self) -> Iterator[Step]:
        yield from self.principal()
        sheet = self.sheet
        stresses = principal_labels(sheet, self.state.principal)
        theory = THEORIES["octahedral"]
        mean = sheet.name(self.state.invariants[0] / 3, "sigma_m")
        shear = sheet.name(sqrt(2) * self.state.von_mises / 3, "tau_oct")
        yield sheet.step(
            "Octahedral plane",
            say("Its normal has the cosine {} with each principal axis.", 1 / sqrt(3)),
            [
                equation(mean, _over(Add(*stresses), 3)),
                equation(shear**2 + mean**2, _over(Add(*(s**2 for s in stresses)), 3)),
                equation(shear, theory.limited(stresses, self.material)[0].written),
            ],
        )

    def _strains(self) -> tuple[Material, list[Expr], list[Expr], list[Expr]]:
        sheet = self.sheet
        named, stresses = (
            labelled(sheet, self.material),
            principal_labels(sheet, self.state.principal),
        )
        formulas = [_over(s - named.nu * (Add(*stresses) - s), named.E) for s in stresses]
        strains = [
            sheet.name(formula.xreplace(sheet.meanings), f"epsilon_{n}")
            for n, formula in enumerate(formulas, 1)
        ]
        return named, stresses, strains, formulas

    def strains(self) -> Iterator[Step]:
        yield from self.principal()
        _, _, strains, formulas = self._strains()
        reason = "Each stress stretches its own direction and contracts the other two."
        yield self.sheet.step("Hooke's law", reason, map(equation, strains, formulas))

    def energy(self) -> Iterator[Step]:
        yield from self.strains()
        sheet, (named, stresses, strains, _) = self.sheet, self._strains()
        total, shape = (
            theory.limited(stresses, named)[0].written
            for theory in (THEORIES["haigh"], THEORIES["von_mises"])
        )
        volume = build.product(Rational(1, 6), [1 - 2 * named.nu, Add(*stresses) ** 2, 1 / named.E])
        u, u_v, u_d = (
            sheet.name(formula.xreplace(sheet.meanings), name)
            for formula, name in ((total, "u"), (volume, "u_v"), (shape, "u_d"))
        )
        work = _over(Add(*(s * e for s, e in zip(stresses, strains, strict=True))), 2)
        yield sheet.step(
            "Strain energy",
            "The stresses do work on their strains. The mean stress alone changes the volume, and "
            "the rest of the energy changes the shape.",
            [equation(u, work, total), equation(u_v, volume), equation(u_d, u - u_v, shape)],
        )
