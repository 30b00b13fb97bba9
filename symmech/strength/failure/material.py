"""The material's keys, and the rule that chooses a theory from them."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import Expr, Rational, S

from symmech.core.parts import Value
from symmech.core.problem import Problem
from symmech.core.scope import Scope
from symmech.errors import InputError, NoClosedFormError, quoted
from symmech.notation import dimensions as dim

#: The true strain at fracture from which a material counts as ductile.
DUCTILE = Rational(1, 20)
KEYS = ("strength", "compressive_strength", "nu", "E", "fracture_strain", "conservative")


@dataclass(frozen=True)
class Material:
    tensile: Expr
    compressive: Expr
    nu: Expr
    E: Expr
    fracture_strain: Expr | None = None
    conservative: bool = False

    @property
    def even(self) -> bool:
        """Whether it is as strong in compression as in tension."""
        return bool(self.tensile == self.compressive)


@dataclass(frozen=True, kw_only=True)
class MaterialProblem(Problem):
    """A problem whose stress is judged against a strength."""

    strength: Value = None
    compressive_strength: Value = None
    nu: Value = None
    E: Value = None
    fracture_strain: Value = None
    conservative: bool = False

    def _read_material(self, scope: Scope) -> Material:
        tensile = compressive = scope.positive(_or(self.strength, "S_y"), dim.STRESS, "strength")
        if self.compressive_strength is not None:
            key = "compressive_strength"
            compressive = scope.read(self.compressive_strength, dim.STRESS, key)
            refusal = f"{key}: give its magnitude, which is positive."
            scope.require(S.Zero, compressive, refusal.__str__)
        if not isinstance(self.conservative, bool):
            raise InputError(f"conservative: give true or false, not {quoted(self.conservative)}.")
        strain = self.fracture_strain
        if strain is not None:
            strain = scope.read(strain, dim.NUMBER, "fracture_strain")
            refusal = "fracture_strain: it cannot be negative. Correct it."
            scope.require(S.Zero, strain, refusal.__str__, strict=False)
        modulus = scope.positive(_or(self.E, "E"), dim.STRESS, "E", role="stiffness")
        nu = self._read_poisson(scope)
        return Material(tensile, compressive, nu, modulus, strain, self.conservative)

    def _read_poisson(self, scope: Scope) -> Expr:
        nu = scope.read(_or(self.nu, "nu"), dim.NUMBER, "nu")

        def refusal() -> str:
            return (
                f"nu: Poisson's ratio lies above -1 and at most at 1/2, and {scope.show(nu)} does "
                "not. Correct it."
            )

        scope.require(S.NegativeOne, nu, refusal)
        scope.require(nu, S.Half, refusal, strict=False, state=self.nu is not None)
        return nu


def _or(raw: Value, default: str) -> Value:
    return default if raw is None else raw


def selection(material: Material, scope: Scope) -> tuple[str, str]:
    """The theory that the rule of Shigley's Figure 5-21 chooses, and why."""
    if material.fracture_strain is None:
        raise InputError(
            "name a theory, as in safety_factor(von_mises); or give the key fracture_strain, and "
            "one is chosen for the material."
        )
    sign = scope.known.sign(material.fracture_strain - DUCTILE)
    if sign is None:
        raise NoClosedFormError(
            "the choice of theory depends on whether fracture_strain reaches 0.05. Give it a value."
        )
    taste = (
        "the conservative theory" if material.conservative else "the theory that fits tests best"
    )
    if sign < 0:
        return (
            "coulomb_mohr" if material.conservative else "modified_mohr",
            f"The strain at fracture is below 0.05, so the material is brittle; we take {taste}.",
        )
    ductile = "The strain at fracture is at least 0.05, so the material is ductile"
    gap = scope.expanded(material.compressive - material.tensile)
    if gap != 0 and gap.xreplace(scope.values) == 0:
        raise NoClosedFormError("the two strengths have one value. Leave out compressive_strength.")
    if gap != 0:
        return "coulomb_mohr", f"{ductile}; its strengths differ, which calls for Coulomb-Mohr."
    theory = "tresca" if material.conservative else "von_mises"
    return theory, f"{ductile}; its strengths are equal, and we take {taste}."
