"""Kt, the notch sensitivity and Kf for one mode of loading."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from sympy import Expr, S, sqrt

from symmech.algebra.build import product
from symmech.core.steps import Detail, Role, Step, Table, equation, say, step, supposed
from symmech.errors import InputError
from symmech.notation import dimensions as dim
from symmech.notation.display import Measure, label
from symmech.strength.fatigue import ellipse
from symmech.strength.fatigue.notches import Notch
from symmech.strength.fatigue.stresses import suffix
from symmech.strength.fatigue.tables import Cell, KtTable
from symmech.strength.old_worksheet import Line, Worksheet

if TYPE_CHECKING:
    from symmech.strength.fatigue.problem import FatigueModel

WHEN = {"axial": "under axial load", "bending": "in bending", "torsion": "in torsion"}


@dataclass(frozen=True)
class Concentration:
    mode: str
    model: FatigueModel
    sheet: Worksheet

    def _given(self, word: str) -> Expr | None:
        return getattr(self.model.loads.get(self.mode), word, None)

    def _line(self, name: str, formula: Expr, role: Role = Role.CLAIMED) -> Line:
        shear = ("s" if "_" in name else "_s") * (self.mode == "torsion")
        names = name + shear + suffix(self.mode, self.model)
        return self.sheet.line(names, formula, dim.NUMBER, role)

    @property
    def _notch(self) -> Notch | None:
        """The notch, if Kt comes from it."""
        return self.model.notch if self._given("Kt") is None else None

    @cached_property
    def Kt(self) -> Line:
        if self._notch:
            factor = self._notch.factor(self.mode, self.sheet.scope.values)
            return self._line("K_t", factor, Role.QUOTED if self._table else Role.CLAIMED)
        if self._given("Kt") is None and self._given("Kf") is not None:
            raise InputError(
                f"{self.model.loads[self.mode].key} gives Kf alone, and this needs Kt. Add it."
            )
        return self._line("K_t", self._given("Kt") or S.One)

    @cached_property
    def q(self) -> Line:
        if self._given("Kf") is None:
            return self._line("q", S.One if self._given("q") is None else self._given("q"))
        if self.Kt.value == 1:
            raise InputError("there is no notch sensitivity where Kt is 1. Give the load its Kt.")
        return self._line("q", (self.Kf.label - 1) / (self.Kt.label - 1))

    @cached_property
    def Kf(self) -> Line:
        if self._given("Kf") is not None:
            return self._line("K_f", self._given("Kf"))
        if self._given("q") is None:
            return self.Kt
        return self._line("K_f", 1 + self.q.term * (self.Kt.term - 1), Role.QUOTED)

    @property
    def on_mean(self) -> Expr:
        word = self.model.notch_on_mean
        return S.One if word == "none" else (self.Kt if word == "kt" else self.Kf).term

    @property
    def needs_Kt(self) -> bool:
        return self._given("Kf") is None or self.model.notch_on_mean == "kt"

    # ---- the table

    @property
    def _table(self) -> KtTable | None:
        return self._notch.table(self.mode) if self._notch else None

    @cached_property
    def _cells(self) -> list[Cell]:
        """Those that the given values use; none if a value is missing."""
        if not (self._notch and self._table):
            return []
        point = self._notch.point(self.sheet.scope.values)
        return list(self._table.shares(point)) if point else []

    def limits(self) -> list[tuple[Expr, str]]:
        return self._notch.limits(self.mode) if self._notch else []

    @property
    def is_read(self) -> bool:
        return bool(self._cells)

    def doubts(self) -> list[str]:
        """The suspect cells that Kt rests on; all of its table's, while that is open."""
        data = self._table
        suspects = data.suspects if data else {}
        used = [cell for cell in suspects if cell in self._cells or not self._cells]
        return [data.doubt(cell) for cell in used if data]

    # ---- working

    def data(self) -> list[Line]:
        return [getattr(self, word) for word in ("Kt", "Kf", "q") if self._given(word) is not None]

    def Kt_steps(self) -> list[Step]:
        title, notch, data = f"Stress concentration {WHEN[self.mode]}", self._notch, self._table
        if notch is None:
            return []
        if data is None:
            return [self._ellipse_step(title, notch)]
        ratios = [
            say("{} = {}", axis.name, self._ratio(ratio))
            for axis, ratio in zip(data.axes, notch.ratios, strict=True)
        ]
        how = "Read" if len(self._cells) == 1 else "Interpolate linearly in"
        place = say(" and ".join(["{}"] * len(ratios)), *ratios)
        reason = say("{} {}, which is quoted, at {}.", how, data.title, place)
        used = self._used(data) if len(self._cells) > 1 else None
        return [
            self.sheet.step(title, reason, [self.Kt], table=used),
            *(
                step("Suspect data", f"{doubt}; the printed value is used.", detail=Detail.ANSWER)
                for doubt in self.doubts()
            ),
        ]

    def _ratio(self, ratio: Expr) -> Expr | Measure:
        valued = ratio.xreplace(self.sheet.scope.values)
        return ratio if valued.free_symbols else Measure(valued)

    def _used(self, data: KtTable) -> Table:
        header = (*(say(axis.name) for axis in data.axes), say("{}", self.Kt.label))
        rows = [
            (
                *(say(axis.printed[k]) for axis, k in zip(data.axes, cell, strict=True)),
                say(f"{data.hundredths[cell] / 100:.2f}"),
            )
            for cell in self._cells
        ]
        return Table(header, tuple(rows), quoted=True)

    def _ellipse_step(self, title: str, notch: Notch) -> Step:
        across, along = notch.sizes
        words, lines = "", []
        if notch.name == "edge_notch":
            words = (
                "As an approximation, take the notch for half of an elliptical hole with the same "
                "depth and root radius. "
            )
            lines.append(self.sheet.line("b", sqrt(across * along), dim.LENGTH))
            along = lines[0].label
        m = self.sheet.line("m", ellipse.shape_parameter(across, along), dim.NUMBER)
        zeta = self.sheet.label("zeta")
        z, phi = label("z", zeta), label("phi", zeta)
        reason = say(
            "{}Map the unit circle onto the hole by {}. A free edge and a unit remote tension fix "
            "the complex potential {}. The hoop stress is {}, and is greatest at {}.",
            words,
            z,
            phi,
            4 * label("phi'", zeta) / label("z'", zeta),
            supposed(zeta, "=", 1),
        )
        shown = [
            equation(z, ellipse.mapping(zeta, m.label)),
            equation(phi, product(S.One / 4, [ellipse.potential(zeta, m.label)])),
            equation(self.Kt.label, ellipse.peak_hoop_stress(m.label), self.Kt.formula),
        ]
        return self.sheet.step(title, reason, [*lines, m, *shown])

    def Kf_steps(self) -> list[Step]:
        found = self.Kt_steps() if self.needs_Kt else []
        title = f"Fatigue notch factor {WHEN[self.mode]}"
        if self._given("Kf") is not None or self.Kt.value == 1:
            return found
        if self._given("q") is None:
            words = "No notch sensitivity is given, so the whole of {} acts in fatigue."
            return [*found, step(title, say(words, self.Kt.label))]
        reason = "By an empirical rule, only a share of the extra stress acts in fatigue."
        return [*found, self.sheet.step(title, reason, [self.q, self.Kf])]

    def q_steps(self) -> list[Step]:
        if self._given("Kf") is None:
            return []
        reason = "It is the share of the extra stress that acts in fatigue."
        return [*self.Kt_steps(), self.sheet.step("Sensitivity", reason, [self.Kf, self.q])]
