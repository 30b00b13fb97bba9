"""Reads the stiffness of each stretch: a product, its factors, a section, or parts in parallel."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from sympy import Expr, S

from symmech.algebra.line import Line
from symmech.core.member import Member, Stretch, covering
from symmech.core.parts import Segment
from symmech.core.tables import only
from symmech.errors import InputError
from symmech.notation import dimensions as dim
from symmech.shafts.model import Part, Span, Terms

Given = dict[str, tuple[Any, str]]  # each word's raw value, and its full key


def read_spans(
    member: Member, line: Line, whole: Any, ranges: list[tuple[Expr, Expr]], terms: Terms
) -> tuple[Span, ...]:
    """Spans that cover the member. `ranges` holds the ends of `whole.segments`."""
    segments = {f"segments[{n}]": part for n, part in enumerate(whole.segments, 1)}
    own = [Stretch(*ends, S.One, key) for key, ends in zip(segments, ranges, strict=True)]
    spans = []
    for stretch in covering(line, Stretch(S.Zero, member.length, S.One), own):
        reader = _Reader(member, stretch, terms)
        given = reader.given(whole, "")
        if stretch.key:
            given = reader.over(reader.given(segments[stretch.key], f"{stretch.key}."), given)
        spans.append(Span(stretch.start, stretch.end, reader.parts(given)))
    return tuple(spans)


class _Reader:
    def __init__(self, member: Member, stretch: Stretch, terms: Terms) -> None:
        self.member, self.stretch, self.terms = member, stretch, terms
        self.shapes = {terms.geometry, "section", "parallel"}  # rival ways to give the geometry

    def given(self, owner: Any, prefix: str) -> Given:
        terms = self.terms
        words = terms.rigidity, terms.modulus, terms.geometry, "section", "parallel"
        raws = {word: getattr(owner, word, None) for word in words}
        given = {word: (raw, prefix + word) for word, raw in raws.items() if raw is not None}
        rivals = [word for word in given if word != terms.modulus or terms.rigidity in given]
        if len(rivals) > 1:
            raise InputError(
                f'{prefix}{rivals[0]}: "{rivals[1]}" is given as well. Give {terms.rigidity}, or '
                f"{terms.modulus} with one of {terms.geometry}, section and parallel."
            )
        return given

    def over(self, own: Given, shared: Given) -> Given:
        """What a segment gives, completed by what the whole member gives."""
        terms = self.terms
        if not own or terms.rigidity in own:
            return own or shared
        if terms.rigidity in shared and len(own) < 2 and "parallel" not in own:
            raise InputError(
                f"{next(iter(own.values()))[1]}: the {terms.noun} gives only the product "
                f"{terms.rigidity}, so one factor cannot be changed. Give this segment "
                f"{terms.rigidity} too, or give the {terms.noun} {terms.modulus} and "
                f"{terms.geometry}."
            )
        dropped = {terms.rigidity, *(self.shapes if self.shapes & set(own) else ())}
        return {word: item for word, item in shared.items() if word not in dropped} | own

    def parts(self, given: Given) -> tuple[Part, ...]:
        if "parallel" not in given:
            return (self._part(given),)
        terms, (raw, key) = self.terms, given["parallel"]
        words = f"{terms.rigidity} {terms.modulus} {terms.geometry} section"
        found = []
        for number, item in enumerate(only(Segment, words).many(raw, key), 1):
            own = self.given(item, f"{key}[{number}].")
            if not set(own) - {terms.modulus}:
                raise InputError(
                    f"{key}[{number}]: it has no size. Give it {terms.rigidity}, "
                    f"{terms.geometry} or a section."
                )
            found.append(self._part(self.over(own, given)))
        if not found:
            raise InputError(f"{key}: it is empty. List the parts that share the load.")
        return tuple(found)

    def _part(self, given: Given) -> Part:
        terms = self.terms

        def read(word: str, size: dim.Dimension) -> Expr:
            raw, key = given.get(word, (word, word))
            value = self.member.varying(raw, size, key, "stiffness")
            self.member.check_positive(replace(self.stretch, value=value, key=key), "value")
            return value

        if terms.rigidity in given:
            return Part(read(terms.rigidity, terms.rigidity_size))
        modulus = read(terms.modulus, dim.STRESS)
        if "section" not in given:
            return Part(modulus, read(terms.geometry, terms.geometry_size))
        from symmech.sections.shapes import read_section

        raw, key = given["section"]
        shape = read_section(raw, self.member.scope, key, varying=True)
        for size, where in shape.conditions:
            self.member.check_positive(replace(self.stretch, value=size, key=where), "size")
        return Part(modulus, shape=shape)
