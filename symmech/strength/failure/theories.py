"""The eight theories of failure: f(s1, s2, s3) reaches the value that it has in a uniaxial test.

A theory states only f, in the principal stresses s1 >= s2 >= s3. Its equivalent stress is the
tension that brings f as near to its limit; the factor of safety and the shear strength follow.
Seely and Smith, Advanced Mechanics of Materials, Arts. 30-33; Shigley's Mechanical Engineering
Design, chapter 5.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from sympy import Expr, Mul, S

from symmech.core.formula import Formula, Operand, sqrt, written
from symmech.core.tables import plain_word
from symmech.errors import InputError, quoted, suggest
from symmech.notation import dimensions as dim
from symmech.notation.dimensions import Dimension
from symmech.strength.failure.material import Material

#: The limited quantity; and a second one, if the compression test sets a limit of its own.
Law = Callable[[Formula, Formula, Formula, Material], list[Formula]]
_TENSION, _COMPRESSION, _PURE_SHEAR = (1, 0, 0), (0, 0, -1), (1, 0, -1)
_EVEN = Material(tensile=S.One, compressive=S.One, nu=S.Zero, E=S.One)


def _rankine(s1: Formula, s2: Formula, s3: Formula, m: Material) -> list[Formula]:
    return [s1, -s3]


def _tresca(s1: Formula, s2: Formula, s3: Formula, m: Material) -> list[Formula]:
    return [(s1 - s3) / 2]


def _von_mises(s1: Formula, s2: Formula, s3: Formula, m: Material) -> list[Formula]:
    return [(1 + m.nu) / (6 * m.E) * ((s1 - s2) ** 2 + (s2 - s3) ** 2 + (s3 - s1) ** 2)]


def _octahedral(s1: Formula, s2: Formula, s3: Formula, m: Material) -> list[Formula]:
    return [sqrt((s1 - s2) ** 2 + (s2 - s3) ** 2 + (s3 - s1) ** 2) / 3]


def _saint_venant(s1: Formula, s2: Formula, s3: Formula, m: Material) -> list[Formula]:
    return [(s1 - m.nu * (s2 + s3)) / m.E, (m.nu * (s1 + s2) - s3) / m.E]


def _haigh(s1: Formula, s2: Formula, s3: Formula, m: Material) -> list[Formula]:
    return [(s1**2 + s2**2 + s3**2 - 2 * m.nu * (s1 * s2 + s2 * s3 + s3 * s1)) / (2 * m.E)]


def _coulomb_mohr(s1: Formula, s2: Formula, s3: Formula, m: Material) -> list[Formula]:
    return [s1 / m.tensile - s3 / m.compressive]


def _modified_mohr(s1: Formula, s2: Formula, s3: Formula, m: Material) -> list[Formula]:
    return [s1 / m.tensile, s1 * (1 / m.tensile - 1 / m.compressive) - s3 / m.compressive]


@dataclass(frozen=True)
class Theory:
    title: str
    short: str
    tag: str  # the subscript of its labels
    hypothesis: str
    law: Law
    symbol: str = "sigma"  # of the limited quantity
    dimension: Dimension = dim.STRESS
    energy: bool = False  # that quantity goes as the square of the stress
    quadratic: bool = False  # the square of the equivalent stress is a quadratic form
    elastic: bool = False  # it needs Poisson's ratio
    uneven: bool = False  # it takes account of the compressive strength
    mohr: bool = False  # its limit is a line, which a stress may lead away from

    @property
    def stress_name(self) -> str:
        """The equivalent stress's label. Books keep sigma_oct for the octahedral normal stress."""
        return "sigma_e_oct" if self.tag == "oct" else f"sigma_{self.tag}"

    @property
    def names(self) -> list[str]:
        """The labels of the limited quantities."""
        is_lone = len(self.limited(_TENSION, _EVEN)) == 1
        return [self.symbol] if is_lone else [f"{self.symbol}_t", f"{self.symbol}_c"]

    def limited(self, principal: Sequence[Operand], material: Material) -> list[Formula]:
        """The quantities that the theory limits, at these principal stresses."""
        s1, s2, s3 = (Formula(written(stress)) for stress in principal)
        return self.law(s1, s2, s3, material)

    def in_tension(self, material: Material) -> Expr:
        """The first of them under a unit tension."""
        return self.limited(_TENSION, material)[0].expr

    def limits(self, material: Material) -> list[Expr]:
        """Their values at failure: the first in the tension test, any second in compression."""
        tensile = material.tensile**2 if self.energy else material.tensile
        found = [tensile * self.in_tension(material)]
        second = self.limited(_COMPRESSION, material)[1:]
        return found + [material.compressive * quantity.expr for quantity in second]

    def equivalents(self, principal: Sequence[Operand], material: Material) -> list[Formula]:
        """For each limit, the tension that comes as near to it. The greater one counts."""
        tensile = material.tensile**2 if self.energy else material.tensile
        pairs = zip(self.limited(principal, material), self.limits(material), strict=True)
        found = [_scaled(quantity, tensile / limit) for quantity, limit in pairs]
        return [sqrt(square) for square in found] if self.energy else found

    def weights(self, material: Material) -> list[tuple[Expr, ...]]:
        """For each limit of a linear theory: a, b and c of its equivalent a s1 + b s2 + c s3."""
        units = (self.equivalents(unit, material) for unit in ((1, 0, 0), (0, 1, 0), (0, 0, 1)))
        return [tuple(weight.expr for weight in row) for row in zip(*units, strict=True)]

    def combined(self, sigma: Operand, tau: Operand, material: Material = _EVEN) -> Formula:
        """The equivalent stress of a tension with a shear, by the limit of the tension test."""
        normal, shear = Formula(written(sigma)), Formula(written(tau))
        if self.quadratic:
            (in_shear,) = self.equivalents(_PURE_SHEAR, material)
            return sqrt(normal**2 + in_shear.expr**2 * shear**2)
        a, _, c = self.weights(material)[0]
        diameter = sqrt(normal**2 + 4 * shear**2)  # of Mohr's circle, whose ends are s1 and s3
        return ((a + c) * normal + (a - c) * diameter) / 2

    @property
    def shear_ratio(self) -> Expr:
        """Strength in shear over strength in tension, where compression is like tension."""
        return 1 / self.combined(0, 1).expr


def _scaled(quantity: Formula, scale: Expr) -> Formula:
    """Their product, without the factors that cancel."""
    rest = Formula(S.One)
    for factor in Mul.make_args(quantity.written):
        if 1 / factor in Mul.make_args(scale):
            scale *= factor
        else:
            rest *= factor
    return scale * rest


THEORIES = {
    "rankine": Theory(
        "Maximum normal stress (Rankine)",
        "Rankine",
        "R",
        "Failure comes when the greatest tension, or the greatest compression, reaches its value "
        "in the uniaxial test.",
        _rankine,
        uneven=True,
    ),
    "tresca": Theory(
        "Maximum shear stress (Tresca)",
        "Tresca",
        "T",
        "Yield comes when the greatest shear stress reaches its value in the tension test.",
        _tresca,
        "tau",
    ),
    "von_mises": Theory(
        "Distortion energy (von Mises)",
        "von Mises",
        "vM",
        "Yield comes when the energy of distortion per unit volume reaches its value in the "
        "tension test.",
        _von_mises,
        "u_d",
        energy=True,
        quadratic=True,
    ),
    "octahedral": Theory(
        "Octahedral shear stress",
        "Octahedral",
        "oct",
        "Yield comes when the shear stress on the planes equally inclined to the principal axes "
        "reaches its value in the tension test.",
        _octahedral,
        "tau_oct",
        quadratic=True,
    ),
    "saint_venant": Theory(
        "Maximum normal strain (Saint-Venant)",
        "Saint-Venant",
        "SV",
        "Failure comes when the greatest extension, or the greatest contraction, reaches its "
        "value in the uniaxial test; Hooke's law gives the strains.",
        _saint_venant,
        "epsilon",
        dim.NUMBER,
        elastic=True,
        uneven=True,
    ),
    "haigh": Theory(
        "Total strain energy (Haigh)",
        "Haigh",
        "H",
        "Failure comes when the strain energy per unit volume reaches its value in the tension "
        "test.",
        _haigh,
        "u",
        energy=True,
        quadratic=True,
        elastic=True,
    ),
    "coulomb_mohr": Theory(
        "Coulomb-Mohr",
        "Coulomb-Mohr",
        "CM",
        "Failure comes when the largest Mohr's circle touches the common tangent of the circles "
        "of the tension and compression tests, which is a linear condition on its two ends.",
        _coulomb_mohr,
        "f",
        dim.NUMBER,
        uneven=True,
        mohr=True,
    ),
    "modified_mohr": Theory(
        "Modified Mohr",
        "Modified Mohr",
        "MM",
        "The tensile strength governs as far as pure shear; from there the limit runs straight "
        "to the compression test.",
        _modified_mohr,
        "f",
        dim.NUMBER,
        uneven=True,
        mohr=True,
    ),
}

#: Other names in common use, offered when one is typed.
_HINTS = {
    **dict.fromkeys(("mns", "max_normal_stress", "principal_stress"), "rankine"),
    **dict.fromkeys(("mss", "guest", "max_shear", "max_shear_stress"), "tresca"),
    **dict.fromkeys(("de", "mises", "hencky", "distortion_energy"), "von_mises"),
    **dict.fromkeys(("max_strain", "principal_strain"), "saint_venant"),
    **dict.fromkeys(("beltrami", "total_energy", "strain_energy"), "haigh"),
    **dict.fromkeys(("dcm", "bcm", "mohr_coulomb"), "coulomb_mohr"),
    "mm": "modified_mohr",
}


def theory_named(word: str) -> Theory:
    name = plain_word(word)
    if name not in THEORIES:
        hint = suggest(_HINTS.get(name, name), THEORIES)
        raise InputError(f"unknown theory {quoted(word)}. {hint}")
    return THEORIES[name]
