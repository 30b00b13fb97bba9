"""The working for the stress on a section. Each answer calls for the steps that it needs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from sympy import Expr, Pow, S, Symbol

from symmech.algebra import build
from symmech.core.steps import Equation, Sentence, Step, equation, joined, say
from symmech.notation import dimensions as dim
from symmech.notation.display import Measure, label
from symmech.strength.failure.gauge import Gauge
from symmech.strength.failure.steps import opening
from symmech.strength.member.model import ACTIONS, SIDES
from symmech.strength.member.normal import Winkler
from symmech.strength.member.points import Point, Points
from symmech.strength.point.state import State
from symmech.strength.sheet import Sheet, principal_labels

_WORDS = {
    "axial_force": "an axial force {} (tension positive)",
    "moment": "a bending moment {} (positive when it stretches the lowest fibre)",
    "lateral_moment": "a lateral moment {} (positive when it stretches the left side)",
    "shear_force": "a shear force {}",
    "lateral_shear": "a lateral shear force {}",
    "torque": "a torque {}",
}
_SOUGHT = {"t": "the greatest tension", "c": "the greatest compression", "s": "the greatest shear"}
_PROPERTIES = {"area": ("A", dim.AREA)} | {
    n: (n, dim.SECOND_MOMENT) for n in ("I_x", "I_y", "I_xy")
}


class Working:
    def __init__(self, points: Points) -> None:
        self.normal, self.shear, self.model = points.normal, points.shear, points.model
        self.forms, self.scope = points.forms, points.forms.scope
        self.sheet = Sheet(self.scope)
        self.x, self.y = (self.scope.symbols.coordinates[name] for name in "xy")
        self.named = {
            key: self.sheet.known_as(self.forms.written(value), ACTIONS[key][0])
            for key, value in self.model.actions.items()
            if value != 0
        }

    def problem(self, problem: Any) -> Step:
        model, sheet = self.model, self.sheet
        name = model.shape.name.replace("_section", "").replace("_", " ")
        name = f"{name.upper()} shape" if len(name) == 1 else name
        words = say(
            "The section of a {} member is {} {}{}; {} and {} are measured from its centroid.",
            "straight" if model.inner_radius is None else "curved",
            "an" if name[0] in "aeiouIH" else "a",
            name + " shape" * (name in ("composite", "thin walled", "boundary")),
            self._sizes(problem.section),
            self.x,
            self.y,
        )
        if self.named:
            words += say(
                " It carries {}.", joined(say(_WORDS[k], v) for k, v in self.named.items())
            )
        lines = [
            sheet.line(name, dimension=ACTIONS[key][1])
            for key, name in self.named.items()
            if name != sheet.meanings[name]
        ]
        return opening(sheet, words, lines, model.material, problem)

    def _sizes(self, keys: Iterable[str]) -> Sentence:
        """The dimensions that the user gave, in words."""
        shape, scope, found = self.model.shape, self.scope, []
        for key in keys:
            if key in shape.sizes and key not in ("sides", "angle"):
                size = shape.sizes[key]
                measured = size.is_number and scope.has_units
                shown = Measure(size, scope.units.length) if measured else scope.tidy(size)
                found.append(say("{} {}", key.replace("_", " "), shown))
        turned = say(", turned through {}", shape.rotation) if shape.rotation else ()
        return (say(" of {}", joined(found)) if found else ()) + turned

    def property(self, name: str) -> Symbol:
        value = self.forms.written(getattr(self.model.shape, name))
        return self.sheet.name(value, _PROPERTIES[name][0])

    def _length(self, value: Expr, *names: str) -> Symbol:
        return self.sheet.known_as(self.forms.written(value), *names)

    def properties(self, *names: str) -> Iterator[Step]:
        lines = [self.sheet.line(self.property(n), dimension=_PROPERTIES[n][1]) for n in names]
        if lines:
            yield self.sheet.step("Section", "Integrate over its area.", lines)

    def _moments(self) -> tuple[list[Expr], list[Equation]]:
        """The labels of the two whole moments, and how an eccentric force adds to them."""
        model, sheet, labels, lines = self.model, self.sheet, [], []
        for axis, key in enumerate(("lateral_moment", "moment")):
            own = self.named.get(key, S.Zero)
            if model.offset[axis] == 0:
                labels.append(own)
                continue
            arm = self._length(model.offset[axis], f"{'xy'[axis]}_N")
            names = [f"M_{'yx'[axis]}", f"M_{'yx'[axis]}_total"]
            names = ["M"] * (axis == 1 and own == 0 and model.moments[0] == 0) + names[own != 0 :]
            labels.append(sheet.name(self.forms.written(model.moments[axis]), *names))
            formula = own - self.named.get("axial_force", S.Zero) * arm
            lines += [sheet.line(arm, dimension=dim.LENGTH)] * (arm != sheet.meanings[arm])
            lines.append(sheet.line(labels[-1], formula, dimension=dim.MOMENT))
        return labels, lines

    def normal_stress(self) -> Iterator[Step]:
        (across, up), lines = self._moments()
        force, skew = self.named.get("axial_force", S.Zero), self.model.shape.I_xy != 0
        if force == 0 and across == 0 and up == 0:
            return
        curved, bent = isinstance(self.normal, Winkler), across != 0 or up != 0
        wanted = {
            "area": force != 0 or curved,
            "I_x": not curved and (up != 0 or (skew and bent)),
            "I_y": across != 0 or (skew and bent),
            "I_xy": skew and bent,
        }
        yield from self.properties(*(name for name in wanted if wanted[name]))
        if lines:
            reason = "A force off the centroid is the same force at the centroid, with a moment."
            yield self.sheet.step("Eccentric load", reason, lines)
        if curved:
            yield from self._curved(force, up)
            return
        area, i_x, i_y, i_xy = (self.property(n) if wanted[n] else S.One for n in wanted)
        formula = force / area - up * self.y / i_x - across * self.x / i_y
        if wanted["I_xy"]:
            slopes = (up * i_xy - across * i_x, self.x), (across * i_xy - up * i_y, self.y)
            bending = build.total(build.product(S.One, pair) for pair in slopes)
            formula = force / area + bending / (i_x * i_y - i_xy**2)
        yield self.sheet.step(
            "Normal stress",
            "Plane sections stay plane, so the stress is linear; its resultants are the force and "
            "the moments.",
            [
                equation(label("sigma", self.x, self.y), formula),
                *self._fibres(up != 0 and not skew),
            ],
        )

    def _fibres(self, wanted: bool) -> Iterator[Equation]:
        for side, word in ((1, "top"), (-1, "bottom")) if wanted else ():
            height = self.sheet.name(self.forms.written(self.model.reach(1, side)), f"y_{word}")
            yield self.sheet.line(height, dimension=dim.LENGTH)

    def radii(self) -> Iterator[Step]:
        bar, sheet = self.normal, self.sheet
        assert isinstance(bar, Winkler)
        inner, centroid, neutral, shift = self._radii(bar)
        outer = self._outer(bar)
        lines = [sheet.line(r, dimension=dim.LENGTH) for r in (inner, outer, centroid, neutral)]
        yield sheet.step(
            "Neutral axis of a curved bar",
            say(
                "A fibre at the radius {} has a strain in proportion to {}. In pure bending there "
                "is no net force, so {} is the area divided by the integral of {} over it.",
                r := self.scope.symbols.unused("r", "rho"),
                (neutral - r) / r,
                neutral,
                1 / r,
            ),
            [
                *lines,
                equation(
                    *_without_form(sheet.line(shift, centroid - neutral, dimension=dim.LENGTH))
                ),
            ],
        )

    def _outer(self, bar: Winkler) -> Symbol:
        return self._length(bar.centroid_radius + self.model.shape.c_top, "r_o")

    def _radii(self, bar: Winkler) -> tuple[Symbol, Symbol, Symbol, Symbol]:
        return (
            self._length(bar.inner_radius, "r_i"),
            self._length(bar.centroid_radius, "R", "r_c"),
            self.sheet.name(bar.neutral_radius, "r_n"),
            self.sheet.name(bar.shift, "e", "e_n"),
        )

    def _curved(self, force: Expr, moment: Expr) -> Iterator[Step]:
        bar = self.normal
        assert isinstance(bar, Winkler)
        yield from self.radii()
        area, (inner, centroid, neutral, shift) = self.property("area"), self._radii(bar)

        def stress(radius: Expr) -> Expr:
            return force / area + moment * (neutral - radius) / (area * shift * radius)

        lines = [equation(label("sigma", self.x, self.y), stress(centroid + self.y))]
        for side, word, radius in ((-1, "inner", inner), (1, "outer", self._outer(bar))):
            name = self.sheet.name(bar.at(S.Zero, self.model.reach(1, side)), f"sigma_{word}")
            lines.append(equation(name, stress(radius)))
        yield self.sheet.step(
            "Normal stress (Winkler)",
            "The moment about the centroid fixes the size of the hyperbola, and the force adds a "
            "uniform stress.",
            lines,
        )

    def shear_stress(self) -> Iterator[Step]:
        model, sheet, shear = self.model, self.sheet, self.shear
        if "torque" in self.named:
            peak = sheet.name(shear.twisting, "tau_T")
            if model.round:
                polar, radius = (
                    sheet.name(shear.polar_moment, "J"),
                    self._length(model.reach(1, 1), "c"),
                )
                reason = "Radii stay straight, so the stress grows with the radius to the surface."
                lines = [
                    sheet.line(polar, dimension=dim.SECOND_MOMENT),
                    sheet.line(radius, dimension=dim.LENGTH),
                    sheet.line(peak, self.named["torque"] * radius / polar),
                ]
            else:
                source = "thin-wall theory" if model.thin else "Saint-Venant's solution"
                reason = (
                    f"This is the peak of {source}. Taking it to act with the greatest of the "
                    "other stresses errs on the safe side."
                )
                lines = [sheet.line(peak)]
            yield sheet.step("Torsion", reason, lines)
        lines = []
        for axis, key in enumerate(("lateral_shear", "shear_force")):
            if key in self.named:
                peak = sheet.name(shear.peak(axis), "tau_V" + "_x" * (not axis))
                mean = [self.named[key] / self.property("area")] if model.uniform_shear else []
                lines.append(sheet.line(peak, *mean))
        if lines and model.uniform_shear:
            area = sheet.line(self.property("area"), dimension=dim.AREA)
            yield sheet.step("Direct shear", "The force is spread evenly.", [area, *lines])
        elif lines:
            v, q, i, b = (Symbol(name, real=True) for name in "VQIb")
            words = say(
                "Across a width {} the mean stress is {}; this is its peak.", b, v * q / (i * b)
            )
            yield sheet.step("Transverse shear", words, lines)

    def search(self, point: Point, gauge: Gauge, usual: bool) -> Iterator[Step]:
        yield from self.normal_stress()
        yield from self.shear_stress()
        sought = f"the worst stress ({gauge.theory.short})" if gauge.theory else _SOUGHT[gauge.tag]
        words = say("A numerical search of the whole section finds {} at ", sought)
        if usual:
            words += say("the {}{}", point.words, ", " if point.at else "")
        if point.at:
            at = (self.sheet.measure(part, dim.LENGTH) or part for part in point.at)
            words += say("{} and {}", *map(equation, (self.x, self.y), at))
        yield self.sheet.step("Worst point", words + say("."), [])

    def point(self, point: Point, state: State, suffix: str) -> Iterator[Step]:
        yield from self.normal_stress()
        yield from self.shear_stress()
        sheet = Sheet(self.scope, self.sheet.meanings)
        sigma, tau = (
            sheet.name(point.sigma, "sigma" + suffix),
            sheet.name(point.tau, "tau" + suffix),
        )
        lines = [
            sheet.line(
                sheet.name(self.forms.written(at), axis + (suffix or "_P")), dimension=dim.LENGTH
            )
            for axis, at in zip("xy", point.at or (), strict=False)
            if at != 0 and point.tag not in SIDES
        ]
        lines += [sheet.line(sigma), sheet.line(tau)]
        high, middle, low = principal_labels(sheet, state.principal, suffix)
        if point.tau == 0:
            reason = "There is no shear here, so the other two principal stresses are zero."
            lines = lines[:-1] + [sheet.line(name) for name in (high, middle, low)]
        else:
            reason = "Mohr's circle gives two principal stresses, and the middle one is zero."
            radius = Pow(Pow(sigma / 2, 2, evaluate=False) + tau**2, S.Half, evaluate=False)
            lines += [
                sheet.line(high, sigma / 2 + radius),
                sheet.line(middle),
                sheet.line(low, sigma / 2 - radius),
            ]
        yield sheet.step(f"At the {point.words}", reason, lines)

    def kern(self, name: Symbol | None = None, toward: tuple[int, int] = (0, 0)) -> Iterator[Step]:
        """With the label of the kern's reach along one axis, its equation is shown too."""
        skew, lines = self.model.shape.I_xy != 0, []
        yield from self.properties("area", "I_x", "I_y", *["I_xy"] * skew)
        if name is not None and not skew:
            axis = abs(toward[1])
            far = self.forms.written(-toward[axis] * self.model.reach(axis, -toward[axis]))
            word = next(w for w, side in SIDES.items() if side == (-toward[0], -toward[1]))
            distance, area = self.sheet.name(far, f"c_{word}"), self.property("area")
            inertia = self.property("I_x" if axis else "I_y")
            lines = [self.sheet.line(distance, dimension=dim.LENGTH)]
            self.sheet.meanings[name] = (inertia / (area * distance)).xreplace(self.sheet.meanings)
            lines.append(equation(name, inertia / (area * distance)))
        yield self.sheet.step(
            "Kern",
            "With the force on the edge of the kern, the bending stress at the farthest fibre just "
            "cancels the direct stress.",
            lines,
        )


def _without_form(line: Equation) -> list[Expr]:
    """The label, its definition and its value: the closed form would only repeat the others."""
    return [side for k, side in enumerate(line.sides) if k < 2 or not isinstance(side, Expr)]
