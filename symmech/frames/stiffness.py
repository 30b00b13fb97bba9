"""The terms of a member's strain energy, each with its stiffness.

    u = N^2 / 2EA + M^2 / 2EI + T^2 / 2GJ + C V^2 / 2GA        (Shigley, Eqs. 4-15 to 4-19)

Thick arcs and sections with inclined axes couple two forces; see `symmech.frames.laws`.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import product
from typing import Any, NamedTuple

from sympy import Add, Dummy, Expr, S

from symmech.algebra.tidy import Tidier
from symmech.core.tables import listed
from symmech.errors import InputError, located, quoted, suggest
from symmech.frames import laws
from symmech.frames.extent import Extent
from symmech.frames.model import IN_PLANE, OUT_OF_PLANE, Factors, Inertia, Store
from symmech.notation import dimensions as dim
from symmech.notation.operations import X

EFFECTS = ("bending", "torsion", "axial", "shear", "curvature")
Lazy = Callable[[], Expr]


class _Recipe(NamedTuple):
    effect: str
    key: str  # the product, where that is given whole
    modulus: str
    measure: str
    of_section: Callable[[Any], Expr]


def _torsion_constant(shape: Any) -> Expr:
    from symmech.sections.torsion.constants import torsion_constant  # noqa: PLC0415  (NumPy)

    return torsion_constant(shape)


_RECIPES = {
    "M": _Recipe("bending", "EI", "E", "I", lambda shape: shape.I_x),
    "M'": _Recipe("bending", "EI", "E", "I", lambda shape: shape.I_y),
    "T": _Recipe("torsion", "GJ", "G", "J", _torsion_constant),
    "N": _Recipe("axial", "EA", "E", "A", lambda shape: shape.area),
    "V": _Recipe("shear", "GA", "G", "A", lambda shape: shape.area),
    "V'": _Recipe("shear", "GA", "G", "A", lambda shape: shape.area),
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


def read_effects(raw: Any) -> tuple[str, ...]:
    words = {str(word).strip().lower() for word in listed(raw, "effects")}
    for word in sorted(words - set(EFFECTS)):
        raise InputError(f"effects: unknown effect {quoted(word)}. {suggest(word, EFFECTS)}")
    if "curvature" in words:
        words.add("bending")
    return tuple(effect for effect in EFFECTS if effect in words)


@dataclass
class Stiffnesses:
    """Reads one member's. What the member does not give comes from the frame, or is a symbol."""

    extent: Extent
    part: Any
    whole: Any
    key: str
    kind: str
    shared: dict[str, Any]  # by key, the sections and constants that any member has read
    factors: dict[str, Factors] = field(default_factory=dict)  # filled by `stores`
    _read: dict[str, Expr] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._check()

    def stores(self, effects: tuple[str, ...], loaded: frozenset[int]) -> list[Store]:
        part, kind, scope = self.part, self.kind, self.extent.scope
        if kind == "spring":
            rate = scope.positive(part.k, dim.INTENSITY, f"{self.key}.k", role="stiffness")
            self.factors["k"] = Factors(rate)
            return [Store("springs", "N", "N", True, lambda: rate * self.extent.length)]
        thick = kind == "arc" and "curvature" in effects and not part.rigid
        found = []
        for action, recipe in _RECIPES.items():
            if kind == "bar" and action != "N":
                continue
            if part.rigid:
                unknown = Dummy(recipe.key, positive=True)
                found.append(Store(recipe.effect, action, action, False, _fixed(unknown)))
                continue
            counted = recipe.effect in effects or (action == "N" and (thick or kind == "bar"))
            used = counted and bool(loaded & (IN_PLANE if action in "NVM" else OUT_OF_PLANE))
            if thick and action == "M":
                found += self._thick(used)
            else:
                stiffness = self._product(action, used or kind == "bar")
                found.append(Store(recipe.effect, action, action, counted, self._in_t(stiffness)))
        if self.inertia and thick:
            return [replace(store, find_stiffness=self._refuse_thick) for store in found]
        if self.inertia:
            return self._coupled("bending" in effects) + [s for s in found if s.effect != "bending"]
        return found

    @cached_property
    def inertia(self) -> Inertia | None:
        """Where its bending stiffness comes from a section whose principal axes are inclined."""
        if self.kind not in ("beam", "arc") or self.part.rigid:
            return None
        shape = self._factors("M", used=False).measure
        if isinstance(shape, Expr) or _located(shape, lambda s: s.I_xy) == 0:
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

    def _coupled(self, counted: bool) -> list[Store]:
        assert self.inertia
        (E, I_x, I_y, I_xy), scope = self.inertia, self.extent.scope

        def stiffness(first: int, second: int) -> Expr:
            section = laws.stiffness(laws.inclined_axes, first, second, S.One, I_x, I_y, I_xy)
            return E * Tidier(scope.known)(scope.field(section))

        return [
            Store("bending", first, second, counted, partial(stiffness, i, j))
            for (i, first), (j, second) in product(enumerate(("M", "M'")), repeat=2)
        ]

    def _in_t(self, stiffness: Lazy) -> Lazy:
        return lambda: self.extent.in_t(stiffness())

    def _check(self) -> None:
        """Reads every key that is given, so that a slip in one that is not counted is seen."""
        if not isinstance(self.part.rigid, bool | None):
            raise InputError(f"{self.key}.rigid: expected true or false.")
        for owner in (self.part, self.whole):
            for word in _SIZES:
                if self._has(owner, word):
                    self._value(owner, word)
            if self._has(owner, "section"):
                self._shape(owner)
            for whole, factor in (("EI", "I"), ("GJ", "J"), ("GA", "C")):
                if self._has(owner, whole) and self._has(owner, factor):
                    raise InputError(
                        f'{self._where(owner, whole)}: "{factor}" is given as well. Give only one.'
                    )

    @staticmethod
    def _has(owner: Any, word: str) -> bool:
        return getattr(owner, word, None) is not None

    def _where(self, owner: Any, word: str) -> str:
        return f"{self.key}.{word}" if owner is self.part else word

    def _value(self, owner: Any, word: str) -> Expr:
        key = self._where(owner, word)
        if key not in self._read and key not in self.shared:
            raw = getattr(owner, word) if self._has(owner, word) else word
            value = self.extent.varying(raw, _SIZES[word], key, "stiffness")
            self.extent.positive(value, key)
            (self._read if value.has(X) else self.shared)[key] = value
        return self._read[key] if key in self._read else self.shared[key]

    def _factor(self, word: str, used: bool) -> Expr:
        """One that no result is known to need does not join the problem's symbols."""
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

    def _shape(self, owner: Any) -> Any:
        from symmech.sections.catalogue import read_section  # noqa: PLC0415  (slow to load)

        scope, key = self.extent.scope, self._where(owner, "section")
        if key not in self.shared:
            before = len(scope.stated)
            shape = read_section(owner.section, scope, key, varying=True)
            # What was assumed of the arc's angle must instead be shown to hold all along it.
            swept = [s for s in scope.stated[before:] if S(s[2] - s[0]).has(self.extent.angle or X)]
            scope.stated[before:] = [s for s in scope.stated[before:] if s not in swept]
            self.shared[key] = shape, [*shape.conditions, *((s[2] - s[0], key) for s in swept)]
        shape, conditions = self.shared[key]
        if owner is self.part or not self._has(self.part, "section"):
            for gap, where in conditions:
                self.extent.positive(self.extent.in_x(gap), where)
        return shape

    def _source(self, word: str, used: bool) -> Any:
        """The factor itself, or the section that supplies it."""
        for owner in (self.part, self.whole):
            if self._has(owner, word):
                break
            if self._has(owner, "section"):
                return self.shared[self._where(owner, "section")][0]
        return self._factor(word, used)

    def _measure(self, source: Any, of_section: Callable[[Any], Expr]) -> Expr:
        if isinstance(source, Expr):
            return source
        return self.extent.in_x(_located(source, of_section))

    def _factors(self, action: str, used: bool) -> Factors:
        recipe, part = _RECIPES[action], self.part
        keys = ("EI_lateral", "EI") if action == "M'" else (recipe.key,)
        own = self._has(part, recipe.measure) or self._has(part, "section")
        for owner in (part,) if own else (part, self.whole):
            for word in keys:
                if self._has(owner, word):
                    if owner is not part and used and self._has(part, recipe.modulus):
                        raise InputError(
                            f"{self.key}.{recipe.modulus}: the frame gives only the product "
                            f"{word}, so one factor cannot be changed. Give this member {word} too."
                        )
                    return Factors(self._value(owner, word))
        modulus, measure = self._factor(recipe.modulus, used), self._source(recipe.measure, used)
        divisor = self._source("C", used) if recipe.effect == "shear" else S.One
        return Factors(modulus, measure, divisor)

    def _product(self, action: str, used: bool) -> Lazy:
        modulus, measure, divisor = self.factors[action] = self._factors(action, used)
        return lambda: (
            modulus
            * self._measure(measure, _RECIPES[action].of_section)
            / self._measure(divisor, _shear_factor(action))
        )

    def _check_inside(self, inner_radius: Expr) -> None:
        try:
            self.extent.positive(inner_radius, self.key)
        except InputError:
            raise InputError(
                f"{self.key}: its section reaches the centre of the arc. Make the radius greater, "
                "or the section less deep."
            ) from None

    def _thick(self, used: bool) -> list[Store]:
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
            Store("bending", "M", "M", True, self._in_t(bending)),
            Store("curvature", "M", "N", True, coupling),
            Store("curvature", "N", "M", True, coupling),
        ]


def _neutral_radius(shape: Any, radius: Expr) -> Expr:
    inner = Dummy(positive=True)  # so that the logarithm comes out as a book writes it
    found, depth = shape.neutral_radius(inner), shape.c_bottom
    sums = (part for part in found.atoms(Add) if inner in part.args)
    radii = {part: radius + (part - inner - depth).factor() for part in sums}
    return found.xreplace(radii).xreplace({inner: radius - depth})


def _fixed(value: Expr) -> Lazy:
    return lambda: value


def _located(shape: Any, of_section: Callable[[Any], Expr]) -> Expr:
    with located(shape.key):
        return of_section(shape)


def _shear_factor(action: str) -> Callable[[Any], Expr]:
    def factor(shape: Any) -> Expr:
        from symmech.sections.shear_energy import shear_factor  # noqa: PLC0415  (needs a section)

        return shear_factor(shape if action == "V" else shape.placed(S.Pi / 2))

    return factor
