"""The working for the stress on a section. Each method writes its lines, and returns them."""

from __future__ import annotations

from collections.abc import Iterator

from sympy import Expr, S, Symbol

from symmech.core.formula import Formula, sqrt
from symmech.core.steps import Sentence, Step, equation, joined, say, step
from symmech.core.worksheet import Heading, Line, Worksheet
from symmech.notation import dimensions as dim
from symmech.notation.display import Measure, label
from symmech.strength.failure.material import MaterialProblem
from symmech.strength.failure.ranking import Ranking
from symmech.strength.failure.steps import Input, as_typed, opening, principal_names
from symmech.strength.member.model import ACTIONS, SIDES, whole_moment
from symmech.strength.member.normal import Winkler, bending_stress, curved_bending_stress
from symmech.strength.member.points import SectionPoint, SectionPoints
from symmech.strength.member.shear import torsional_stress, transverse_stress
from symmech.strength.stress_state import MohrCircle, StressState

_WORDS = {
    "axial_force": "an axial force {} (tension positive)",
    "moment": "a bending moment {} (positive when it stretches the lowest fibre)",
    "lateral_moment": "a lateral moment {} (positive when it stretches the left side)",
    "shear_force": "a shear force {}",
    "lateral_shear": "a lateral shear force {}",
    "torque": "a torque {}",
}
_SOUGHT = {"t": "the greatest tension", "c": "the greatest compression", "s": "the greatest shear"}


class SectionSteps:
    def __init__(self, sheet: Worksheet, points: SectionPoints) -> None:
        self.normal, self.shear, self.model = points.normal, points.shear, points.model
        self.sheet, self.scope, self.tidier = sheet, sheet.scope, points.tidier
        self.x, self.y = (self.scope.symbols.coordinates[name] for name in "xy")
        self.inputs: list[Input] = []
        self.loads = dict.fromkeys(ACTIONS, Line(S.Zero, S.Zero, None, None))
        for key, (name, size) in ACTIONS.items():
            if key in self.model.loaded:
                value = self.tidier.written(self.model.actions[key])
                self.inputs.append((as_typed(name, value), value, size))
                self.loads[key] = sheet.shown_elsewhere(*self.inputs[-1])

    def problem(self, problem: MaterialProblem) -> Step:
        model = self.model
        name = model.shape.name.replace("_section", "").replace("_", " ")
        if len(name) == 1 or name in ("composite", "thin walled", "boundary"):
            name = f"{name.upper() if len(name) == 1 else name} shape"
        words = say(
            "The section of a {} member is {} {}{}; {} and {} are measured from its centroid.",
            "straight" if model.inner_radius is None else "curved",
            "an" if name[0] in "aeiouIH" else "a",
            name,
            self._sizes(),
            self.x,
            self.y,
        )
        if model.loaded:
            carried = (say(_WORDS[k], v.label) for k, v in self.loads.items() if k in model.loaded)
            words += say(" It carries {}.", joined(carried))
        return opening(self.scope, words, self.inputs, model.material, problem)

    def _sizes(self) -> Sentence:
        """The dimensions that the user gave, in words."""
        shape, scope, found = self.model.shape, self.scope, []
        for key in self.model.section_keys:
            if key in shape.sizes and key not in ("sides", "angle"):
                size = shape.sizes[key]
                measured = size.is_number and scope.has_units
                shown = Measure(size, scope.units.length) if measured else scope.tidy(size)
                found.append(say("{} {}", key.replace("_", " "), shown))
        turned = say(", turned through {}", shape.rotation) if shape.rotation else ()
        return (say(" of {}", joined(found)) if found else ()) + turned

    def section(self, name: str) -> Line:
        """The area, or a second moment of it."""
        heading = self.sheet.under("Section", "Integrate over its area.")
        value = self.tidier.written(getattr(self.model.shape, name))
        if name == "area":
            return heading.record("A", value, dim.AREA)
        return heading.record(name, value, dim.SECOND_MOMENT)

    def _length(self, heading: Heading, names: str, value: Expr) -> Line:
        length = self.tidier.written(value)
        return heading.record(as_typed(names, length), length, dim.LENGTH)

    # ---- normal stress

    def _moment(self, axis: int) -> Line:
        """The whole moment that goes with an offset along this axis."""
        model, own = self.model, self.loads["moment" if axis else "lateral_moment"]
        if model.offset[axis] == 0:
            return own
        reason = "A force off the centroid is the same force at the centroid, with a moment."
        heading, name = self.sheet.under("Eccentric load", reason), f"M_{'yx'[axis]}"
        arm = self._length(heading, f"{'xy'[axis]}_N", model.offset[axis])
        if own.value != 0:
            names = f"{name}_total"
        else:
            names = f"M {name}" if axis == 1 and model.moments[0] == 0 else f"{name} {name}_total"
        formula = whole_moment(own, self.loads["axial_force"], arm)
        return heading.record(names, self.tidier.written(model.moments[axis]), dim.MOMENT, formula)

    def normal_stress(self) -> list[Line]:
        force, shape = self.loads["axial_force"], self.model.shape
        if force.value == 0 and self.model.moments == (0, 0):
            return []
        across, up = self._moment(0), self._moment(1)
        direct = force / self.section("area") if force.value != 0 else force
        if isinstance(self.normal, Winkler):
            return self._curved(self.normal, direct, up)
        x, y = Formula(self.x), Formula(self.y)
        formula = direct + bending_stress(across, up, x, y, shape, self.section)
        heading = self.sheet.under(
            "Normal stress",
            "Plane sections stay plane, so the stress is linear; its resultants are the force and "
            "the moments.",
        )
        lines = [heading.state(label("sigma", self.x, self.y), formula)]
        if up.value != 0 and shape.I_xy == 0:
            for side, word in ((1, "top"), (-1, "bottom")):
                height = self.tidier.written(self.model.reach(1, side))
                lines.append(heading.record(f"y_{word}", height, dim.LENGTH))
        return lines

    def radii(self, bar: Winkler) -> dict[str, Line]:
        """The radii of a curved bar, and the shift of its neutral axis."""
        r = self.scope.symbols.unused("r", "rho")
        r_n = self.sheet.label_for("r_n", bar.neutral_radius)
        words = (
            "A fibre at the radius {} has a strain in proportion to {}. In pure bending there is "
            "no net force, so {} is the area divided by the integral of {} over it."
        )
        reason = say(words, r, (r_n - r) / r, r_n, 1 / r)
        heading = self.sheet.under("Neutral axis of a curved bar", reason)
        found = {
            "inner": self._length(heading, "r_i", bar.inner_radius),
            "outer": self._length(heading, "r_o", bar.centroid_radius + self.model.shape.c_top),
            "centroid": self._length(heading, "R r_c", bar.centroid_radius),
            "neutral": heading.record("r_n", bar.neutral_radius, dim.LENGTH),
        }
        shift = found["centroid"] - found["neutral"]
        return found | {"shift": heading.record("e e_n", bar.shift, dim.LENGTH, shift)}

    def _curved(self, bar: Winkler, direct: Formula, moment: Line) -> list[Line]:
        area, radii = self.section("area"), self.radii(bar)
        heading = self.sheet.under(
            "Normal stress (Winkler)",
            "The moment about the centroid fixes the size of the hyperbola, and the force adds a "
            "uniform stress.",
        )

        def stress(r: Formula) -> Formula:
            return direct + curved_bending_stress(moment, area, radii["neutral"], radii["shift"], r)

        lines = [heading.state(label("sigma", self.x, self.y), stress(radii["centroid"] + self.y))]
        for side, word in ((-1, "inner"), (1, "outer")):
            value = bar.at(S.Zero, self.model.reach(1, side))
            lines.append(heading.record(f"sigma_{word}", value, dim.STRESS, stress(radii[word])))
        return [*radii.values(), *lines]

    def kern(self, side: str | None = None, reach: Expr = S.Zero) -> list[Line]:
        """With the kern's `reach` toward one side, its equation is shown too."""
        skew = self.model.shape.I_xy != 0
        lines = [self.section(name) for name in ("area", "I_x", "I_y", "I_xy")[: 4 if skew else 3]]
        heading = self.sheet.under(
            "Kern",
            "With the force on the edge of the kern, the bending stress at the farthest fibre just "
            "cancels the direct stress.",
        )
        if side is None or skew:
            return [*lines, heading.state()]
        across, up = SIDES[side]
        opposite = next(word for word, way in SIDES.items() if way == (-across, -up))
        far = self.tidier.written(self.model.distance(-across, -up))
        c = heading.record(f"c_{opposite}", far, dim.LENGTH)
        A, I = self.section("area"), self.section("I_x" if up else "I_y")
        return [*lines, heading.record(f"k_{side}", reach, dim.LENGTH, I / (A * c))]

    # ---- shear stress

    def shear_stress(self) -> list[Line]:
        forces = {"tau_V_x": self.loads["lateral_shear"], "tau_V": self.loads["shear_force"]}
        lines = [self._torsion()] if self.loads["torque"].value != 0 else []
        for axis, (name, force) in enumerate(forces.items()):
            if force.value == 0:
                continue
            if self.model.uniform_shear:
                heading = self.sheet.under("Direct shear", "The force is spread evenly.")
                mean = force / self.section("area")
            else:
                law = transverse_stress(*(Formula(Symbol(letter, real=True)) for letter in "VQIb"))
                words = "Across a width {} the mean stress is {}; this is its peak."
                reason = say(words, Symbol("b", real=True), law.written)
                heading, mean = self.sheet.under("Transverse shear", reason), None
            lines.append(heading.record(name, self.shear.peak(axis), dim.STRESS, mean))
        return lines

    def _torsion(self) -> Line:
        if not self.model.round:
            source = "thin-wall theory" if self.model.thin else "Saint-Venant's solution"
            reason = (
                f"This is the peak of {source}. Taking it to act with the greatest of the other "
                "stresses errs on the safe side."
            )
            return self.sheet.under("Torsion", reason).record(
                "tau_T", self.shear.twisting, dim.STRESS
            )
        reason = "Radii stay straight, so the stress grows with the radius to the surface."
        heading = self.sheet.under("Torsion", reason)
        J = heading.record("J", self.shear.polar_moment, dim.SECOND_MOMENT)
        c = self._length(heading, "c", self.model.reach(1, 1))
        law = torsional_stress(self.loads["torque"], c, J)
        return heading.record("tau_T", self.shear.twisting, dim.STRESS, law)

    # ---- the two together

    def _both(self) -> list[Step]:
        return self.sheet.steps(*self.normal_stress(), *self.shear_stress())

    def search(self, point: SectionPoint, ranking: Ranking, usual: bool) -> list[Step]:
        theory = ranking.theory
        sought = f"the worst stress ({theory.short})" if theory else _SOUGHT[ranking.tag]
        words = say("A numerical search of the whole section finds {} at ", sought)
        if usual:
            words += say("the {}{}", point.words, ", " if point.at else "")
        if point.at:
            at = (self.sheet.measure(part, dim.LENGTH) or part for part in point.at)
            words += say("{} and {}", *map(equation, (self.x, self.y), at))
        return [*self._both(), step("Worst point", words + say("."))]

    def point(self, point: SectionPoint, state: StressState, suffix: str) -> Iterator[Step]:
        """The steps as far as one point's principal stresses. It has a sheet of its own."""
        yield from self._both()
        sheet = Worksheet(self.scope)
        reason = "Mohr's circle gives two principal stresses, and the middle one is zero."
        if point.tau == 0:
            reason = "There is no shear here, so the other two principal stresses are zero."
        heading = sheet.under(f"At the {point.words}", reason, whole=True)
        for axis, at in zip("xy", point.at or (), strict=False):
            if at != 0 and point.tag not in SIDES:
                heading.record(axis + (suffix or "_P"), self.tidier.written(at), dim.LENGTH)
        sigma = heading.record("sigma" + suffix, point.sigma, dim.STRESS)
        high = low = None
        if point.tau != 0:
            tau = heading.record("tau" + suffix, point.tau, dim.STRESS)
            mohr = MohrCircle[Formula](sigma, Formula(S.Zero), tau)
            radius = sqrt(mohr.radius_squared)
            high, low = mohr.centre + radius, mohr.centre - radius
        names = principal_names(self.scope, suffix)
        for name, value, formula in zip(names, state.principal, (high, None, low), strict=True):
            heading.record(name, value, dim.STRESS, formula)
        yield from sheet.steps(sigma)
