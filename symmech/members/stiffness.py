"""Reads the stiffness of each stretch: a product, its factors, a section, or parts in parallel."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from sympy import Expr, S

from symmech.core.parts import Segment
from symmech.core.tables import only
from symmech.errors import InputError
from symmech.members.model import Stretch
from symmech.members.problem import Layout
from symmech.members.reading import Member, covering
from symmech.members.theory import Variable
from symmech.notation import dimensions as dim
from symmech.sections.shape import Shape

Given = dict[str, tuple[Any, str]]  # each word's raw value, and its full key


@dataclass(frozen=True)
class Part:
    """One of the members that share a stretch. Most stretches have just one."""

    factor: Expr  # the modulus; or the whole stiffness, where nothing else is known
    geometry: Expr | None = None
    shape: Shape | None = None

    def stiffness(self, of_shape: Callable[[Shape], Expr]) -> Expr:
        geometry = of_shape(self.shape) if self.shape else self.geometry
        return self.factor if geometry is None else self.factor * geometry


@dataclass(frozen=True)
class Span:
    start: Expr
    end: Expr
    parts: tuple[Part, ...]
    key: str

    def stiffness(self, of_shape: Callable[[Shape], Expr]) -> Stretch:
        """Parts in parallel move together, so their stiffnesses add."""
        total = sum((part.stiffness(of_shape) for part in self.parts), S.Zero)
        return Stretch(self.start, self.end, total, self.key, self.parts[0].shape)


def read_spans(layout: Layout, whole: Any, rigidity: Variable) -> tuple[Span, ...]:
    """Spans that cover the member. `rigidity` is named for its two factors, as EI or GJ."""
    segments = {stretch.key: part for part, stretch in layout.segments}
    everywhere, spans = Stretch(S.Zero, layout.member.length, S.One), []
    for stretch in covering(layout.line, everywhere, [s for _, s in layout.segments]):
        reader = _Reader(layout.member, stretch, rigidity)
        given = reader.given(whole, "")
        if stretch.key:
            given = reader.over(reader.given(segments[stretch.key], f"{stretch.key}."), given)
        parts = reader.parts(given)
        spans.append(Span(stretch.start, stretch.end, parts, stretch.key or rigidity.name))
    return tuple(spans)


class _Reader:
    def __init__(self, member: Member, stretch: Stretch, rigidity: Variable) -> None:
        self.member, self.stretch, self.size = member, stretch, rigidity.dimension
        self.product, (self.modulus, self.geometry) = rigidity.name, rigidity.name
        self.shapes = {self.geometry, "section", "parallel"}  # rival ways to give the geometry

    def given(self, owner: Any, prefix: str) -> Given:
        words = self.product, self.modulus, self.geometry, "section", "parallel"
        raws = {word: getattr(owner, word, None) for word in words}
        given = {word: (raw, prefix + word) for word, raw in raws.items() if raw is not None}
        rivals = [word for word in given if word != self.modulus or self.product in given]
        if len(rivals) > 1:
            raise InputError(
                f'{prefix}{rivals[0]}: "{rivals[-1]}" is given as well. Give {self.product}, or '
                f"{self.modulus} with {self.geometry}, or {self.modulus} with a section."
            )
        return given

    def over(self, own: Given, shared: Given) -> Given:
        """What a segment gives, completed by what the whole member gives."""
        if not own or self.product in own:
            return own or shared
        if self.product in shared and len(own) < 2 and "parallel" not in own:
            noun = self.member.noun
            raise InputError(
                f"{next(iter(own.values()))[1]}: the {noun} gives only the product {self.product}, "
                f"so one factor cannot be changed. Give this segment {self.product} too, or give "
                f"the {noun} {self.modulus} and {self.geometry}."
            )
        dropped = {self.product, *(self.shapes if self.shapes & set(own) else ())}
        return {word: item for word, item in shared.items() if word not in dropped} | own

    def parts(self, given: Given) -> tuple[Part, ...]:
        if "parallel" not in given:
            return (self._part(given),)
        raw, key = given["parallel"]
        words = f"{self.product} {self.modulus} {self.geometry} section"
        found = []
        for number, item in enumerate(only(Segment, words).many(raw, key), 1):
            own = self.given(item, f"{key}[{number}].")
            if not set(own) - {self.modulus}:
                raise InputError(
                    f"{key}[{number}]: it has no size. Give it {self.product}, {self.geometry} or "
                    "a section."
                )
            found.append(self._part(self.over(own, given)))
        if not found:
            raise InputError(f"{key}: it is empty. List the parts that share the load.")
        return tuple(found)

    def _part(self, given: Given) -> Part:
        def read(word: str, size: dim.Dimension) -> Expr:
            raw, key = given.get(word, (word, word))
            value = self.member.varying(raw, size, key, "stiffness")
            self.member.check_positive(replace(self.stretch, value=value, key=key))
            return value

        if self.product in given:
            return Part(read(self.product, self.size))
        modulus = read(self.modulus, dim.STRESS)
        if "section" not in given:
            return Part(modulus, read(self.geometry, self.size / dim.STRESS))
        from symmech.sections.catalogue import read_section  # noqa: PLC0415  (start-up)

        raw, key = given["section"]
        shape = read_section(raw, self.member.scope, key, varying=True)
        for size, where in shape.conditions:
            self.member.check_positive(replace(self.stretch, value=size, key=where), "size")
        return Part(modulus, shape=shape)
