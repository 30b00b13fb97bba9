"""The terms of a member's strain energy, each with its stiffness.

    u = N^2 / 2EA + M^2 / 2EI + T^2 / 2GJ + C V^2 / 2GA        (Shigley, Eqs. 4-15 to 4-19)

Thick arcs and sections with inclined axes couple two forces; see `symmech.frames.laws`.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import product
from typing import NamedTuple

from sympy import Add, Dummy, Expr, S

from symmech.algebra.tidy import Tidier
from symmech.core.tables import listed, word_of
from symmech.errors import InputError, located
from symmech.frames import laws
from symmech.frames.extent import Extent
from symmech.frames.members import Arc, Link, Straight
from symmech.frames.model import IN_PLANE, OUT_OF_PLANE, Factors, Inertia, StoredEnergy
from symmech.notation import dimensions as dim
from symmech.notation.operations import X
from symmech.sections.shape import Shape

EFFECTS = ("bending", "torsion", "axial", "shear", "curvature")
Lazy = Callable[[], Expr]


class _Keys(NamedTuple):
    effect: str
    key: str  # the product, where that is given whole
    modulus: str
    measure: str
    of_section: Callable[[Shape], Expr]


def _torsion_constant(shape: Shape) -> Expr:
    from symmech.sections.torsion.constants import torsion_constant  # noqa: PLC0415  (NumPy)

    return torsion_constant(shape)


_KEYS = {
    "M": _Keys("bending", "EI", "E", "I", lambda shape: shape.I_x),
    "M'": _Keys("bending", "EI", "E", "I", lambda shape: shape.I_y),
    "T": _Keys("torsion", "GJ", "G", "J", _torsion_constant),
    "N": _Keys("axial", "EA", "E", "A", lambda shape: shape.area),
    "V": _Keys("shear", "GA", "G", "A", lambda shape: shape.area),
    "V'": _Keys("shear", "GA", "G", "A", lambda shape: shape.area),
}
_SIZES = {
    **dict.fromkeys(("EI", "EI_lateral", "GJ"), dim.RIGIDITY),
    **dict.fromkeys(("EA", "GA"), dim.FORCE),
    **dict.fromkeys(("E", "G"), dim.STRESS),
    **dict.fromkeys(("I", "J"), dim.SECOND_MOMENT),
    "A": dim.AREA,
    "C": dim.NUMBER,
    "e": dim.LENGTH,
}


def read_effects(raw: object) -> tuple[str, ...]:
    words = {word_of(word, "effects", EFFECTS) for word in listed(raw, "effects")}
    if "curvature" in words:
        words.add("bending")
    return tuple(effect for effect in EFFECTS if effect in words)


@dataclass
class SharedInputs:
    """What any member has read, by key, and need not be read again."""

    constants: dict[str, Expr] = field(default_factory=dict)
    #: Each with what must stay positive along a member, and the key that asks for it.
    sections: dict[str, tuple[Shape, list[tuple[Expr, str]]]] = field(default_factory=dict)


@dataclass
class Stiffnesses:
    """Reads a member's stiffnesses. What it does not give comes from the frame, or is a symbol."""

    extent: Extent
    part: Link | Straight | Arc
    whole: object  # the frame
    key: str
    kind: str
    shared: SharedInputs
    factors: dict[str, Factors] = field(default_factory=dict)  # filled by `stores`
    _read: dict[str, Expr] = field(default_factory=dict)

    def __post_init__(self) -> None:
        """Reads every key that is given, so that a slip in one that is not counted is seen."""
        if not isinstance(self.part.rigid, bool | None):
            raise InputError(f"{self.key}.rigid: expected true or false.")
        for owner in (self.part, self.whole):
            for word in _SIZES:
                if self._has(owner, word):
                    self._value(owner, word)
            if (section := getattr(owner, "section", None)) is not None:
                self._shape(owner, section)
            for whole, factor in (("EI", "I"), ("GJ", "J"), ("GA", "C")):
                if self._has(owner, whole) and self._has(owner, factor):
                    raise InputError(
                        f'{self._where(owner, whole)}: "{factor}" is given as well. Give only one.'
                    )

    def stores(self, effects: tuple[str, ...], loaded: frozenset[int]) -> list[StoredEnergy]:
        part, kind, scope = self.part, self.kind, self.extent.scope
        if isinstance(part, Link) and part.k is not None:
            rate = scope.positive(part.k, dim.INTENSITY, f"{self.key}.k", role="stiffness")
            self.factors["k"] = Factors(rate)
            return [StoredEnergy("springs", "N", "N", True, lambda: rate * self.extent.length)]
        thick = kind == "arc" and "curvature" in effects and not part.rigid
        found = []
        for action, keys in _KEYS.items():
            if kind == "bar" and action != "N":
                continue
            if part.rigid:
                unknown = Dummy(keys.key, positive=True)
                found.append(StoredEnergy(keys.effect, action, action, False, _fixed(unknown)))
                continue
            counted = keys.effect in effects or (action == "N" and (thick or kind == "bar"))
            used = counted and bool(loaded & (IN_PLANE if action in "NVM" else OUT_OF_PLANE))
            if thick and action == "M":
                found += self._thick(used)
            else:
                stiffness = self._product(action, used or kind == "bar")
                found.append(
                    StoredEnergy(keys.effect, action, action, counted, self._in_t(stiffness))
                )
        if self.inertia and thick:
            return [replace(store, find_stiffness=self._refuse_thick) for store in found]
        if self.inertia:
            return self._coupled("bending" in effects) + [s for s in found if s.effect != "bending"]
        return found

    @cached_property
    def inertia(self) -> Inertia | None:
        """The constants of its section, if that has inclined principal axes and bends."""
        if self.kind not in ("beam", "arc") or self.part.rigid:
            return None
        shape = self._factors("M", used=False).measure
        if isinstance(shape, Expr) or self._measure(shape, lambda s: s.I_xy) == 0:
            return None
        modulus, lateral = self._factor("E", used=True), self._factors("M'", used=True)
        moments = shape.I_x, shape.I_y, shape.I_xy
        upright, across, mixed = map(self.extent.in_x, moments)
        if lateral.measure is not shape:
            across = lateral.modulus / modulus
            self._check_definite(upright * across - mixed**2)
        return Inertia(*map(self.extent.in_t, (modulus, upright, across, mixed)))

    def _refuse_thick(self) -> Expr:
        """Put off until a stiffness is needed, since statics alone may answer the query."""
        raise InputError(
            f"{self.key}: the principal axes of its section are inclined, and the theory of thick "
            'arcs does not cover that. Leave "curvature" out of `effects`; or, if the arc is held '
            "in its plane, give its A and e in place of the section."
        )

    def _check_definite(self, determinant: Expr) -> None:
        def refusal() -> str:
            return (
                f"{self.key}: EI_lateral is too small for its section, whose principal axes are "
                "inclined: it must exceed E I_xy^2/I_x. Raise it, or leave it to the section."
            )

        if determinant.has(X):
            self.extent.positive(determinant, f"{self.key}: I_x EI_lateral/E - I_xy^2")
        else:
            self.extent.scope.require(S.Zero, determinant, refusal)

    def _coupled(self, counted: bool) -> list[StoredEnergy]:
        assert self.inertia
        (E, I_x, I_y, I_xy), scope = self.inertia, self.extent.scope

        def stiffness(first: int, second: int) -> Expr:
            section = laws.stiffness(laws.inclined_axes, first, second, S.One, I_x, I_y, I_xy)
            return E * Tidier(scope.known)(scope.field(section))

        return [
            StoredEnergy("bending", first, second, counted, partial(stiffness, i, j))
            for (i, first), (j, second) in product(enumerate(("M", "M'")), repeat=2)
        ]

    def _in_t(self, stiffness: Lazy) -> Lazy:
        return lambda: self.extent.in_t(stiffness())

    @staticmethod
    def _has(owner: object, word: str) -> bool:
        return getattr(owner, word, None) is not None

    def _where(self, owner: object, word: str) -> str:
        return f"{self.key}.{word}" if owner is self.part else word

    def _value(self, owner: object, word: str) -> Expr:
        key = self._where(owner, word)
        value = self._read.get(key) or self.shared.constants.get(key)
        if value is None:
            raw = getattr(owner, word) if self._has(owner, word) else word
            value = self.extent.varying(raw, _SIZES[word], key, "stiffness")
            self.extent.positive(value, key)
            (self._read if value.has(X) else self.shared.constants)[key] = value
        return value

    def _factor(self, word: str, used: bool) -> Expr:
        """A modulus or a measure. Unless it is `used`, it does not join the problem's symbols."""
        scope = self.extent.scope
        if self._has(self.part, word):
            return self._value(self.part, word)
        if used or self._has(self.whole, word):
            return self._value(self.whole, word)
        if word in scope.symbols:
            return scope.plain(scope.meaning(word))
        if scope.declares(word):
            return scope.read(word, None, word, varying=True, role="stiffness")
        return scope.symbols.fresh(word)

    def _shape(self, owner: object, raw: object) -> Shape:
        from symmech.sections.catalogue import read_section  # noqa: PLC0415  (slow to load)

        scope, key = self.extent.scope, self._where(owner, "section")
        if key not in self.shared.sections:
            before = len(scope.stated)
            shape = read_section(raw, scope, key, varying=True)
            # What was assumed of the arc's angle must instead be shown to hold all along it.
            swept = [s for s in scope.stated[before:] if S(s[2] - s[0]).has(self.extent.angle or X)]
            scope.stated[before:] = [s for s in scope.stated[before:] if s not in swept]
            gaps = [*shape.conditions, *((s[2] - s[0], key) for s in swept)]
            self.shared.sections[key] = shape, gaps
        shape, conditions = self.shared.sections[key]
        if owner is self.part or not self._has(self.part, "section"):
            for gap, where in conditions:
                self.extent.positive(self.extent.in_x(gap), where)
        return shape

    def _source(self, word: str, used: bool) -> Expr | Shape:
        """The factor itself, or the section that supplies it."""
        for owner in (self.part, self.whole):
            if self._has(owner, word):
                break
            if self._has(owner, "section"):
                return self.shared.sections[self._where(owner, "section")][0]
        return self._factor(word, used)

    def _measure(self, source: Expr | Shape, of_section: Callable[[Shape], Expr]) -> Expr:
        if isinstance(source, Expr):
            return source
        with located(source.key):
            return self.extent.in_x(of_section(source))

    def _factors(self, action: str, used: bool) -> Factors:
        keys, part = _KEYS[action], self.part
        products = ("EI_lateral", "EI") if action == "M'" else (keys.key,)
        own = self._has(part, keys.measure) or self._has(part, "section")
        for owner in (part,) if own else (part, self.whole):
            for word in products:
                if self._has(owner, word):
                    if owner is not part and used and self._has(part, keys.modulus):
                        raise InputError(
                            f"{self.key}.{keys.modulus}: the frame gives only the product "
                            f"{word}, so one factor cannot be changed. Give this member {word} too."
                        )
                    return Factors(self._value(owner, word))
        modulus, measure = self._factor(keys.modulus, used), self._source(keys.measure, used)
        divisor = self._source("C", used) if keys.effect == "shear" else S.One
        return Factors(modulus, measure, divisor)

    def _product(self, action: str, used: bool) -> Lazy:
        modulus, measure, divisor = self.factors[action] = self._factors(action, used)
        return lambda: (
            modulus
            * self._measure(measure, _KEYS[action].of_section)
            / self._measure(divisor, partial(_shear_factor, action))
        )

    def _check_inside(self, inner_radius: Expr) -> None:
        try:
            self.extent.positive(inner_radius, self.key)
        except InputError:
            raise InputError(
                f"{self.key}: its section reaches the centre of the arc. Make the radius greater, "
                "or the section less deep."
            ) from None

    def _thick(self, used: bool) -> list[StoredEnergy]:
        path = self.extent.path
        radius, axial = path.scale.expr, self._product("N", used)
        source = self._source("e", used)
        self.factors["e"] = Factors(S.One, source)
        if not any(self._has(owner, "e") for owner in (self.part, self.whole)):
            self._check_inside(self._measure(source, lambda shape: radius - shape.c_bottom))

        def bending() -> Expr:
            e = self._measure(source, lambda shape: radius - _neutral_radius(shape, radius))
            return laws.stiffness(laws.thick_arc, 0, 0, axial(), e, radius)

        # Our moment straightens a bar that curves to the right. The coupling is free of e.
        coupling = self._in_t(
            lambda: laws.stiffness(laws.thick_arc, 0, 1, axial(), S.One, radius) * -path.turn
        )
        return [
            StoredEnergy("bending", "M", "M", True, self._in_t(bending)),
            StoredEnergy("curvature", "M", "N", True, coupling),
            StoredEnergy("curvature", "N", "M", True, coupling),
        ]


def _neutral_radius(shape: Shape, radius: Expr) -> Expr:
    inner = Dummy(positive=True)  # so that the logarithm comes out as a book writes it
    found, depth = shape.neutral_radius(inner), shape.c_bottom
    sums = (part for part in found.atoms(Add) if inner in part.args)
    radii = {part: radius + (part - inner - depth).factor() for part in sums}
    return found.xreplace(radii).xreplace({inner: radius - depth})


def _fixed(value: Expr) -> Lazy:
    return lambda: value


def _shear_factor(action: str, shape: Shape) -> Expr:
    from symmech.sections.shear_energy import shear_factor  # noqa: PLC0415  (needs a section)

    return shear_factor(shape if action == "V" else shape.placed(S.Pi / 2))
