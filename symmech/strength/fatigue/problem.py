"""A part under fluctuating load, as the user describes it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, ClassVar

from sympy import Expr

from symmech.core.analysis import Analysis
from symmech.core.parts import Value
from symmech.core.problem import Problem
from symmech.core.scope import Scope
from symmech.core.tables import word_of
from symmech.errors import InputError
from symmech.strength.fatigue.loads import KEYS, Load, read_load, read_sensitivity
from symmech.strength.fatigue.material import read_material
from symmech.strength.fatigue.model import THEORY_NAMES, FatigueModel
from symmech.strength.fatigue.notches import Notch, keep_within_table, read_notch
from symmech.strength.fatigue.solution import FatigueAnalysis

if TYPE_CHECKING:
    from symmech.sections.shape import Shape


@dataclass(frozen=True, kw_only=True)
class Fatigue(Problem):
    """One point of a part whose loads fluctuate together, designed for unlimited life.

    >>> from symmech import Fatigue
    >>> part = Fatigue(bending_stress={"mean": 75, "alternating": 225},
    ...                ultimate_strength=1050, endurance_limit=525)
    >>> part.solve().safety_factor("goodman")
    2
    """

    kind: ClassVar[str] = "fatigue"
    _analysis: ClassVar[type[Analysis]] = FatigueAnalysis
    coordinates: ClassVar[tuple[str, ...]] = ()

    axial_force: Any = None
    moment: Any = None
    torque: Any = None
    axial_stress: Any = None
    bending_stress: Any = None
    shear_stress: Any = None
    section: Any = None
    fibre: str | None = None
    notch: Any = None
    notch_sensitivity: Value = None
    notch_on_mean: str = "none"
    ultimate_strength: Value = None
    yield_strength: Value = None
    endurance_limit: Value = None
    material: str | None = None
    shear_ultimate_strength: Value = None
    shear_yield_strength: Value = None
    shear_endurance_limit: Value = None
    factors: Any = None
    theory: str = "tresca"

    def _read(self, scope: Scope) -> FatigueModel:
        notch = None if self.notch is None else read_notch(self.notch, scope)
        shape = self._read_shape(scope, notch)
        loads = self._read_loads(scope)
        if not loads and not notch:
            raise InputError(
                'there is no load. Add a line such as  moment = { max = "M", min = 0 }  (one of: '
                f"{', '.join(KEYS)})."
            )
        for load in loads.values():
            _check_section(load, shape, notch)
            if notch and load.Kt is None and load.Kf is None:
                keep_within_table(notch, load.mode, scope)
        twisting = loads.get("torsion")
        if twisting and twisting.load_factor is not None and self.shear_endurance_limit is not None:
            raise InputError(
                f"{twisting.key}.load_factor: it only estimates shear_endurance_limit. Give one."
            )
        return FatigueModel(
            loads,
            shape,
            notch,
            read_material(vars(self), scope, _diameter(shape, notch)),
            None if self.fibre is None else word_of(self.fibre, "fibre", ("top", "bottom")),
            word_of(self.theory, "theory", THEORY_NAMES),
            word_of(self.notch_on_mean, "notch_on_mean", ("none", "kt", "kf")),
        )

    def _read_loads(self, scope: Scope) -> dict[str, Load]:
        shared = read_sensitivity(self.notch_sensitivity, "notch_sensitivity", scope)
        loads: dict[str, Load] = {}
        for key, (mode, _, _) in KEYS.items():
            if getattr(self, key) is not None:
                if mode in loads:
                    raise InputError(f"{key}: {loads[mode].key} is given as well. Keep one.")
                load = read_load(getattr(self, key), key, scope)
                loads[mode] = replace(load, q=shared) if load.q is load.Kf is None else load
                if loads[mode].q is not None and load.Kt is None and self.notch is None:
                    if load.q is not None:
                        raise InputError(f"{key}.q: it needs a notch. Give Kt too, or `notch`.")
                    loads[mode] = load
        return loads

    def _read_shape(self, scope: Scope, notch: Notch | None) -> Shape | None:
        diameter = notch.diameter if notch else None
        if self.section is None and diameter is None:
            return None
        from symmech.sections.catalogue import read_section  # noqa: PLC0415  (a heavy topic)

        if self.section is None:
            solid = {"shape": "circle", "diameter": self.notch["small_diameter"]}
            return read_section(solid, scope, "notch")
        shape = read_section(self.section, scope, "section")
        if notch and notch.ratios and not _is_disc(shape, diameter):
            raise InputError(
                f"section: the Kt of a {notch.name} refers to the net section that the notch "
                "itself describes. Remove `section`, or give Kt in place of `notch`."
            )
        return shape


def _check_section(load: Load, shape: Shape | None, notch: Notch | None) -> None:
    if load.is_stress or shape or (notch and load.mode in notch.net):
        return
    stress = next(k for k, (mode, *_) in KEYS.items() if mode == load.mode and k != load.key)
    if notch and notch.name == "plate_hole" and load.mode == "axial":
        raise InputError(f"notch: {load.key} needs the plate's thickness. Add it.")
    if notch and notch.ratios:
        raise InputError(
            f"{load.key}: a {notch.name} has no nominal stress for this load. Give {stress}."
        )
    raise InputError(
        f'{load.key}: it needs a section, such as  section = {{ shape = "circle", diameter = "d" }}'
        f". Add one, or give {stress} instead."
    )


def _radii(shape: Shape) -> tuple[Expr, ...]:
    """Those of an outline that is one circle, or two with one centre; else none."""
    from symmech.sections.shear_theory import disc_radius, ring_radii  # noqa: PLC0415  (heavy)

    radius = disc_radius(shape)
    return ring_radii(shape) if radius is None else (radius,)


def _is_disc(shape: Shape, diameter: Expr | None) -> bool:
    radii = _radii(shape)
    if diameter is None or len(radii) != 1:
        return False
    return shape.scope.field(2 * radii[0] - diameter).is_zero()


def _diameter(shape: Shape | None, notch: Notch | None) -> Expr | None:
    """The outer diameter of a round part."""
    if notch and notch.name == "cross_hole":
        return notch.sizes[0]
    radii = _radii(shape) if shape else ()
    return 2 * radii[-1] if radii else None
