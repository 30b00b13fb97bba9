"""Kt, the notch sensitivity and Kf for one mode of loading: K_f = 1 + q (K_t - 1).

Khurmi and Gupta, A Textbook of Machine Design, chapter 6.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from sympy import Expr, S

from symmech.core.formula import Formula, sqrt
from symmech.core.steps import Detail, Step, Table, joined, say, step, supposed
from symmech.core.worksheet import Heading, Line, Worksheet
from symmech.errors import InputError
from symmech.notation import dimensions as dim
from symmech.notation.display import Measure, label
from symmech.strength.fatigue import ellipse
from symmech.strength.fatigue.loads import WHEN
from symmech.strength.fatigue.model import FatigueModel
from symmech.strength.fatigue.notches import Notch
from symmech.strength.fatigue.tables import Cell, KtTable


@dataclass(frozen=True)
class Concentration:
    mode: str
    model: FatigueModel
    sheet: Worksheet

    def _typed(self, word: str) -> Expr | None:
        return getattr(self.model.loads.get(self.mode), word, None)

    def _name(self, name: str) -> str:
        if self.mode == "torsion":
            return f"{name}s" if "_" in name else f"{name}_s"
        return name + self.model.suffix(self.mode)

    def _given(self, name: str, value: Expr | None) -> Line:
        """An input, which is 1 by default."""
        return self.sheet.given(self._name(name), S.One if value is None else value, dim.NUMBER)

    def data(self) -> list[Line]:
        """The factors that the problem states."""
        return [getattr(self, word) for word in ("Kt", "Kf", "q") if self._typed(word) is not None]

    @property
    def _notch(self) -> Notch | None:
        """The notch, if Kt comes from it."""
        return self.model.notch if self._typed("Kt") is None else None

    @cached_property
    def Kt(self) -> Line:
        notch, table, title = self._notch, self._table, f"Stress concentration {WHEN[self.mode]}"
        if notch:
            factor = notch.factor(self.mode, self.sheet.scope.values)
            if table is None:
                return self._of_hole(title, notch, factor)
            heading = self._reading(title, notch, table)
            return heading.define(self._name("K_t"), factor, dim.NUMBER, quoted=True)
        if self._typed("Kt") is None and self._typed("Kf") is not None:
            raise InputError(
                f"{self.model.loads[self.mode].key} gives Kf alone, and this needs Kt. Add it."
            )
        return self._given("K_t", self._typed("Kt"))

    @cached_property
    def q(self) -> Line:
        if self._typed("Kf") is None:
            return self._given("q", self._typed("q"))
        if self.Kt.value == 1:
            raise InputError("there is no notch sensitivity where Kt is 1. Give the load its Kt.")
        reason = "It is the share of the extra stress that acts in fatigue."
        q = (self.Kf - 1) / (self.Kt - 1)
        return self.sheet.under("Sensitivity", reason).define(self._name("q"), q, dim.NUMBER)

    @cached_property
    def Kf(self) -> Line:
        if self._typed("Kf") is not None:
            return self._given("K_f", self._typed("Kf"))
        Kt, title = self.Kt, f"Fatigue notch factor {WHEN[self.mode]}"
        if Kt.value == 1 or self._typed("q") == 1:
            return Kt
        if self._typed("q") is None:
            words = "No notch sensitivity is given, so the whole of {} acts in fatigue."
            heading = self.sheet.under(title, say(words, Kt.label))
            return heading.name(self._name("K_f"), Kt, dim.NUMBER)
        reason = "By an empirical rule, only a share of the extra stress acts in fatigue."
        heading = self.sheet.under(title, reason)
        return heading.define(self._name("K_f"), 1 + self.q * (Kt - 1), dim.NUMBER, quoted=True)

    @property
    def on_mean(self) -> Line | int:
        """What multiplies the mean stress."""
        word = self.model.notch_on_mean
        return 1 if word == "none" else self.Kt if word == "kt" else self.Kf

    @property
    def needs_Kt(self) -> bool:
        return self._typed("Kf") is None or self.model.notch_on_mean == "kt"

    # ---- from a table

    @property
    def _table(self) -> KtTable | None:
        return self._notch.table(self.mode) if self._notch else None

    @cached_property
    def cells(self) -> list[Cell]:
        """The table's cells that the given values use; none if a value is missing."""
        if not (self._notch and self._table):
            return []
        point = self._notch.point(self.sheet.scope.values)
        return list(self._table.shares(point)) if point else []

    def limits(self) -> list[tuple[Expr, str]]:
        return self._notch.limits(self.mode) if self._notch else []

    def doubts(self) -> list[str]:
        """The suspect cells that Kt rests on; all of its table's, while that is open."""
        if (table := self._table) is None:
            return []
        return [table.doubt(c) for c in table.suspects if c in self.cells or not self.cells]

    def _reading(self, title: str, notch: Notch, table: KtTable) -> Heading:
        ratios = []
        for axis, ratio in zip(table.axes, notch.ratios, strict=True):
            valued = ratio.xreplace(self.sheet.scope.values)
            ratios.append(
                say("{} = {}", axis.name, ratio if valued.free_symbols else Measure(valued))
            )
        how = "Read" if len(self.cells) == 1 else "Interpolate linearly in"
        reason = say("{} {}, which is quoted, at {}.", how, table.title, joined(ratios))
        used = self._used(table) if len(self.cells) > 1 else None
        return self.sheet.under(title, reason, table=used, before=self._warnings)

    def _warnings(self) -> list[Step]:
        return [
            step("Suspect data", f"{doubt}; the printed value is used.", detail=Detail.ANSWER)
            for doubt in self.doubts()
        ]

    def _used(self, table: KtTable) -> Table:
        Kt = self.sheet.free_label(self._name("K_t"))
        rows = [
            (
                *(say(axis.printed[k]) for axis, k in zip(table.axes, cell, strict=True)),
                say(f"{table.hundredths[cell] / 100:.2f}"),
            )
            for cell in self.cells
        ]
        return Table((*(say(axis.name) for axis in table.axes), (Kt,)), tuple(rows), quoted=True)

    # ---- from the elliptical hole

    def _of_hole(self, title: str, notch: Notch, factor: Expr) -> Line:
        is_notch, zeta = notch.name == "edge_notch", self.sheet.free_label("zeta")
        z, phi = label("z", zeta), label("phi", zeta)
        reason = say(
            "Map the unit circle onto the hole by {}. A free edge and a unit remote tension fix "
            "the complex potential {}. The hoop stress is {}, and is greatest at {}.",
            z,
            phi,
            4 * label("phi'", zeta) / label("z'", zeta),
            supposed(zeta, "=", 1),
        )
        if is_notch:
            words = (
                "As an approximation, take the notch for half of an elliptical hole with the same "
                "depth and root radius. {}"
            )
            reason = say(words, reason)
        heading = self.sheet.under(title, reason, whole=True)
        across, along = notch.sizes
        if is_notch:
            along = heading.define("b", sqrt(across * along).expr, dim.LENGTH).label
        m = heading.define("m", ellipse.shape_parameter(across, along), dim.NUMBER).label
        heading.state(z, ellipse.mapping(zeta, m))
        heading.state(phi, Formula(ellipse.potential(zeta, m)) / 4)
        hoop = ellipse.peak_hoop_stress(m)
        return heading.record(self._name("K_t"), self.sheet.value(factor), dim.NUMBER, hoop)
