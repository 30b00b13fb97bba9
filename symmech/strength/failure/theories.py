"""The eight theories. Each names a quantity that causes failure, and the test that limits it.

Nothing else about a theory is stored. Its equivalent stress is the tension that brings the same
quantity as near to its limit, and the factor of safety and the shear strength follow from that.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from sympy import Expr, S, sqrt

from symmech.algebra import build
from symmech.errors import InputError, quoted, suggest
from symmech.notation import dimensions as dim
from symmech.notation.dimensions import Dimension
from symmech.strength.failure.material import Material

Principal = tuple[Expr, Expr, Expr]  # in descending order
Form = Callable[[Expr, Expr, Expr], Expr]


@dataclass(frozen=True)
class Limit:
    """Failure comes when `form` reaches the value that it has at failure in the test."""

    form: Form
    test: Principal
    test_name: str

    @property
    def value(self) -> Expr:
        return self.form(*self.test)


@dataclass(frozen=True)
class Theory:
    title: str
    short: str
    tag: str  # the subscript of its labels
    hypothesis: str
    limits: Callable[[Material], list[Limit]]
    #: The limiting quantity: its symbol and dimension, and how it follows from a limit's form.
    symbol: str = "sigma"
    dimension: Dimension = dim.STRESS
    quantity: Callable[[Expr, Material], Expr] = lambda form, _: form
    quadratic: bool = False
    elastic: bool = False  # it needs Poisson's ratio
    uneven: bool = False  # it takes account of the compressive strength
    mohr: bool = False  # its limit is a line, which a stress may lead away from

    @property
    def stress_name(self) -> str:
        """Of its equivalent stress. Books keep sigma_oct for the octahedral normal stress."""
        return "sigma_e_oct" if self.tag == "oct" else f"sigma_{self.tag}"


def _tension(form: Form, material: Material) -> Limit:
    return Limit(form, (material.tensile, S.Zero, S.Zero), "tension test")


def _compression(form: Form, material: Material) -> Limit:
    return Limit(form, (S.Zero, S.Zero, -material.compressive), "compression test")


def _line(through: Principal, material: Material) -> Form:
    """The form a sigma_1 + b sigma_3 that is 1 here and in the compression test."""
    b = -1 / material.compressive
    a = (1 - b * through[2]) / through[0]
    return lambda s1, s2, s3: a * s1 + b * s3


def _rankine(material: Material) -> list[Limit]:
    return [
        _tension(lambda s1, s2, s3: s1, material),
        _compression(lambda s1, s2, s3: -s3, material),
    ]


def _saint_venant(material: Material) -> list[Limit]:
    nu = material.nu
    return [
        _tension(lambda s1, s2, s3: s1 - _times(nu, s2 + s3), material),
        _compression(lambda s1, s2, s3: _times(nu, s1 + s2) - s3, material),
    ]


def _haigh(material: Material) -> list[Limit]:
    def form(s1: Expr, s2: Expr, s3: Expr) -> Expr:
        return s1**2 + s2**2 + s3**2 - _times(2 * material.nu, s1 * s2 + s2 * s3 + s3 * s1)

    return [_tension(form, material)]


def _differences(material: Material) -> list[Limit]:
    return [_tension(lambda s1, s2, s3: (s1 - s2) ** 2 + (s2 - s3) ** 2 + (s3 - s1) ** 2, material)]


def _coulomb_mohr(material: Material) -> list[Limit]:
    return [_tension(_line((material.tensile, S.Zero, S.Zero), material), material)]


def _modified_mohr(material: Material) -> list[Limit]:
    strength = material.tensile
    return [
        _tension(lambda s1, s2, s3: s1 / strength, material),
        _compression(_line((strength, S.Zero, -strength), material), material),
    ]


def _times(factor: Expr, total: Expr) -> Expr:
    """A product that keeps its bracket."""
    return build.product(S.One, [factor, total]) if total.is_Add else factor * total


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
        lambda material: [_tension(lambda s1, s2, s3: s1 - s3, material)],
        "tau",
        quantity=lambda form, _: _times(S.Half, form),
    ),
    "von_mises": Theory(
        "Distortion energy (von Mises)",
        "von Mises",
        "vM",
        "Yield comes when the energy of distortion per unit volume reaches its value in the "
        "tension test.",
        _differences,
        "u_d",
        quantity=lambda form, m: _times((1 + m.nu) / m.E / 6, form),
        quadratic=True,
    ),
    "octahedral": Theory(
        "Octahedral shear stress",
        "Octahedral",
        "oct",
        "Yield comes when the shear stress on the planes equally inclined to the principal axes "
        "reaches its value in the tension test.",
        _differences,
        "tau_oct",
        quantity=lambda form, _: sqrt(form) / 3,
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
        lambda form, m: _times(1 / m.E, form),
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
        quantity=lambda form, m: _times(1 / (2 * m.E), form),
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
    name = word.lower().replace(" ", "_").replace("-", "_")
    if name not in THEORIES:
        hint = suggest(_HINTS.get(name, name), THEORIES)
        raise InputError(f"unknown theory {quoted(word)}. {hint}")
    return THEORIES[name]
