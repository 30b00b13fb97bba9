"""The working of a section's area, centroid and second moments."""

from __future__ import annotations

from collections.abc import Hashable
from functools import cache, cached_property

from sympy import Add, Dummy, Expr, Integral, Mul, S, cos, sin

from symmech.algebra.frac import Frac
from symmech.core.steps import Equation, Sentence, Step, Table, equation, say, step
from symmech.sections.levels import fingerprint
from symmech.sections.outline import Curved, Edge, Straight
from symmech.sections.regular import Regular
from symmech.sections.shape import Shape, about_centroid

SECOND = {"I_x": (0, 2), "I_y": (2, 0), "I_xy": (1, 1)}
_MOST_INTEGRALS, _MOST_PARTS, _MOST_ROWS = 4, 6, 24


class MomentSteps:
    """Integrals round the outline. `area`, `centroid` and `second` each include those before."""

    def __init__(self, shape: Shape) -> None:
        self.shape, self.scope, self.edges = shape, shape.scope, shape.edges
        unused = self.scope.symbols.unused
        self.A, self.centre = unused("A", "A_s"), (unused("x_c", "x_G"), unused("y_c", "y_G"))
        self.names = {powers: unused(name) for name, powers in SECOND.items()}
        self.xy = [self.scope.symbols[name] for name in "xy"]
        self.area, self.centroid, self.second = map(
            cache, (self._area, self._centroid, self._second)
        )

    @cached_property
    def meanings(self) -> dict[Expr, Expr]:
        shape = self.shape
        found = {name: shape.central(*powers).expr for powers, name in self.names.items()}
        return found | {self.A: shape.area, **dict(zip(self.centre, shape.centroid, strict=True))}

    def _area(self) -> list[Step]:
        value = self.shown(self.shape.moment(0, 0))
        shown = [_chain(self.A, self._sum(0, 0), value)]
        table = self._table([(0, 0), (1, 0), (0, 1)])
        return [step("Area", self._area_reason(), shown, table=table, meanings=self.meanings)]

    def _centroid(self) -> list[Step]:
        shown = []
        for axis, name in enumerate(self.centre):
            value = self.shown(self.shape.centre(axis))
            moment = self._sum(1 - axis, axis) if value else None
            quotient = None if moment is None else Mul(1 / self.A, moment, evaluate=False)
            shown.append(_chain(name, quotient, value))
        reason = "Divide each first moment by the area."
        if not any(self.shape.centroid):
            reason = "Both first moments vanish, so the centroid is at the origin."
        return [*self.area(), step("Centroid", reason, shown, meanings=self.meanings)]

    def _second(self) -> list[Step]:
        shown = []
        for powers, name in self.names.items():
            value = self.shown(self.shape.central(*powers))
            shown.append(_chain(name, self._central(*powers) if value else None, value))
        reason, table = self._second_reason(), self._table(list(self.names))
        moments = step("Second moments", reason, shown, table=table, meanings=self.meanings)
        return [*self.centroid(), moments]

    def shown(self, value: Frac) -> Expr:
        """The value tidied, and zero even where only an identity makes it so."""
        return S.Zero if value.is_zero() else self.shape.tidy(value)

    def caution(self) -> Sentence:
        """The warning, if any, for a formula that takes the axes to be principal."""
        if self.shape.central(1, 1).is_zero():
            return ()
        return say(
            " Since {} is not zero, this gives the stress only if the beam is held to bend in one "
            "plane.",
            self.names[1, 1],
        )

    def _area_reason(self) -> Sentence:
        if not self.shape.loops:
            return say("Integrate over the section.")
        (x, y), unused = self.xy, self.scope.symbols.unused
        p, q = unused("p", "m"), unused("q", "n")
        rising = [e for e in self.edges if isinstance(e, Straight) and e.start[1] != e.end[1]]
        paired = self._sum(0, 0) is not None and len(self._integrals(0, 0)) < len(rising)
        return say(
            "By Green's theorem, the integral of {} over the area is that of {} with respect to {} "
            "round the outline.{}",
            *(x**p * y**q, x ** (p + 1) * y**q / (p + 1), y),
            " Opposite sides pair up into strips." if paired else "",
        )

    def _second_reason(self) -> Sentence:
        x, y = self.xy
        moved = ", and move to the centroid by the parallel-axis theorem"
        return say(
            "Integrate {}, {} and {} in the same way{}.",
            *(y**2, x**2, x * y),
            moved if any(self.shape.centroid) else "",
        )

    def _central(self, p: int, q: int) -> Expr | None:
        whole = self._sum(p, q)
        if whole is None or not self.shape.centre(0) ** p * self.shape.centre(1) ** q:
            return whole
        return about_centroid(whole, self.A, *self.centre, p, q)

    def _sum(self, p: int, q: int) -> Expr | None:
        terms = self._integrals(p, q) if 0 < len(self.edges) <= _MOST_ROWS else []
        return Add(*terms) if 0 < len(terms) <= _MOST_INTEGRALS else None

    def _integrals(self, p: int, q: int) -> list[Expr]:
        """The integrals whose sum is that of x^p y^q dA, with opposite sides paired in strips."""
        # Unless a side slopes, a power of x alone is simpler with the axes, and sign, swapped.
        field, tidy = self.scope.field, self.scope.tidy
        straight = [edge for edge in self.edges if isinstance(edge, Straight)]
        sloping = any(e.start[0] != e.end[0] and e.start[1] != e.end[1] for e in straight)
        axis = 0 if p and not q and not sloping else 1
        own, other = (p, q)[axis], (p, q)[1 - axis] + 1
        sign, v, found = 2 * axis - 1, self.xy[axis], []
        strips: dict[Hashable, tuple[Frac, Frac, Frac]] = {}
        for edge in self.edges:
            if isinstance(edge, Curved):
                t = self.scope.symbols.unused("t", "theta", "psi")
                point = [
                    tidy(edge.centre[0]) + tidy(edge.a) * cos(t),
                    tidy(edge.centre[1]) + tidy(edge.b) * sin(t),
                ]
                integrand = point[1 - axis] ** other * point[axis] ** own * point[axis].diff(t)
                found.append(Integral(integrand * sign / other, (t, edge.first, edge.last)))
                continue
            low, high = field(edge.start[axis]), field(edge.end[axis])
            if (high - low).is_zero():
                continue
            start, end = field(edge.start[1 - axis]), field(edge.end[1 - axis])
            side = start + (end - start) * (field(v) - low) / (high - low)
            share = side**other * field(v) ** own * sign / other
            if self.shape.known.sign(high - low) == -1:
                low, high, share = high, low, -share
            key = fingerprint(low), fingerprint(high)
            strips[key] = low, high, share + (strips[key][2] if key in strips else 0)
        return found + [
            Integral(tidy(f), (v, tidy(low), tidy(high))) for low, high, f in strips.values() if f
        ]

    def _table(self, columns: list[tuple[int, int]]) -> Table | None:
        """Each edge's share, where there are too many to write out as integrals."""
        if all(
            self._sum(*powers) is not None or not self.shape.moment(*powers) for powers in columns
        ):
            return None
        if not 0 < len(self.edges) <= _MOST_ROWS:
            return None
        x, y = self.xy
        tidy, field = self.scope.tidy, self.scope.field
        edges = [e for e in self.edges if e.start[1] != e.end[1] or isinstance(e, Curved)]
        rows = []
        subjects: dict[tuple[int, int], tuple[Expr, ...]] = {}
        for row, edge in enumerate(edges):
            ends = (say("({}, {})", *map(tidy, point)) for point in (edge.start, edge.end))
            shares = (say("{}", self.shown(edge.moment(*powers, field))) for powers in columns)
            rows.append((*ends, *shares))
            meant = [edge.start, edge.end, *((_along(edge, *powers),) for powers in columns)]
            subjects |= {(row, column): subject for column, subject in enumerate(meant)}
        heads = (say("Integral of {}", x**p * y**q) if p or q else say("Area") for p, q in columns)
        return Table((say("From"), say("To"), *heads), tuple(rows), subjects)


class PartSteps(MomentSteps):
    """Sums over the parts of a built-up shape."""

    def _symbol(self, stem: str, number: int | str) -> Expr:
        return self.scope.symbols.unused(f"{stem}{number}" if "_" in stem else f"{stem}_{number}")

    @staticmethod
    def _properties(part: Shape) -> dict[str, Frac]:
        own = {name: part.central(*powers) for name, powers in SECOND.items()}
        return {"A": part.moment(0, 0), "x": part.centre(0), "y": part.centre(1), **own}

    @cached_property
    def meanings(self) -> dict[Expr, Expr]:
        return MomentSteps(self.shape).meanings | {
            self._symbol(stem, n): value.expr
            for n, (_, part) in enumerate(self.shape.parts[:_MOST_ROWS], 1)
            for stem, value in self._properties(part).items()
        }

    def _area_reason(self) -> Sentence:
        less = ", less those taken away" if any(sign < 0 for sign, _ in self.shape.parts) else ""
        return say("Integrate round each part, by Green's theorem, and add the parts{}.", less)

    def _second_reason(self) -> Sentence:
        return say(
            "Each part has its second moments about its own centroid, and the parallel-axis "
            "theorem moves them to that of the whole."
        )

    def _sum(self, p: int, q: int) -> Expr | None:
        if len(self.shape.parts) > _MOST_PARTS:
            return None
        return Add(
            *(
                sign * self._symbol("A", n) * self._symbol("x", n) ** p * self._symbol("y", n) ** q
                for n, (sign, part) in enumerate(self.shape.parts, 1)
                if part.moment(p, q)
            )
        )

    def _central(self, p: int, q: int) -> Expr | None:
        if len(self.shape.parts) > _MOST_PARTS:
            return None
        stem = next(name for name, powers in SECOND.items() if powers == (p, q))
        terms = []
        for n, (sign, part) in enumerate(self.shape.parts, 1):
            moved = sign * self._symbol("A", n)
            for axis, power in enumerate((p, q)):
                moved *= self._arm(n, part, axis) ** power
            terms += [sign * self._symbol(stem, n) if part.central(p, q) else S.Zero, moved]
        return Add(*terms)

    def _arm(self, n: int, part: Shape, axis: int) -> Expr:
        """The distance from the centroid of the whole to that of the n-th part."""
        centre, own = self.shape.centre(axis), self._symbol("xy"[axis], n)
        if not part.centre(axis) - centre:
            return S.Zero
        return own - self.centre[axis] if centre else own

    def _table(self, columns: list[tuple[int, int]]) -> Table | None:
        parts = [self._properties(part) for _, part in self.shape.parts[: _MOST_ROWS + 1]]
        stems = ["A", "x", "y"] if (0, 0) in columns else list(SECOND)
        stems = [stem for stem in stems if any(part[stem] for part in parts)]
        if len(parts) > _MOST_ROWS:
            return None
        rows = (
            (
                say(f"{n}, {part.name.replace('_', ' ')}" + (" taken away" if sign < 0 else "")),
                *(say("{}", self.shown(values[stem])) for stem in stems),
            )
            for n, ((sign, part), values) in enumerate(zip(self.shape.parts, parts, strict=True), 1)
        )
        heads = (
            say("Own {}", self.names[SECOND[s]]) if s in SECOND else say("{}", self._symbol(s, "i"))
            for s in stems
        )
        subjects = {
            (row, column): (self._symbol(stem, row + 1),)
            for row in range(len(parts))
            for column, stem in enumerate(stems, 1)
        }
        return Table((say("Part"), *heads), tuple(rows), subjects)


class WedgeSteps(MomentSteps):
    """A regular polygon's equal triangles."""

    shape: Regular

    def _area_reason(self) -> Sentence:
        return say("Equal triangles meet at the centre. Integrate over one of them in strips.")

    def _second_reason(self) -> Sentence:
        return say("By symmetry, every axis through the centre has half of the polar moment.")

    def _sum(self, p: int, q: int) -> Expr:
        y, sizes, apothem = self.xy[1], self.shape.sizes, self.shape.apothem
        strip = sizes["side"] * y / apothem
        density = (strip * y**2 + strip**3 / 12) / 2 if p or q else strip
        return sizes["sides"] * Integral(self.scope.tidy(density), (y, 0, apothem))


def moment_steps(shape: Shape) -> MomentSteps:
    if isinstance(shape, Regular):
        return WedgeSteps(shape)
    return PartSteps(shape) if shape.parts else MomentSteps(shape)


def _along(edge: Edge, p: int, q: int) -> Expr:
    """An edge's share of the integral of x^p y^q dA, as Green's theorem states it."""
    t = Dummy("t", real=True)
    if isinstance(edge, Curved):
        (x, y), ends = edge.at(t), (edge.first, edge.last)
    else:
        x, y = (a + (b - a) * t for a, b in zip(edge.start, edge.end, strict=True))
        ends = S.Zero, S.One
    return Integral(x ** (p + 1) * y**q * y.diff(t) / (p + 1), (t, *ends))


def _chain(*sides: Expr | None) -> Equation:
    return equation(*(side for side in sides if side is not None))
