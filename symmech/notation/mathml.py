"""LaTeX to well-formed MathML, within the part of it that browsers draw (MathML Core)."""

from __future__ import annotations

import html
import re
from functools import lru_cache
from itertools import pairwise
from xml.etree import ElementTree

from symmech.notation.words import TEXT, unescaped

_NAMED = re.compile(r"\\(mathrm|mathit)\{([A-Za-z0-9]+)\}")
_OPERATOR = re.compile(r"(?:arc)?(?:sin|cos|tan|cot|sec|csc)h?|ln")
_PLACE = re.compile(r"WORD(\d+)")
_LEANING = frozenset("FHIJKMNPSTUVWYfτ")  # Chromium runs a superscript into these italics
_FENCES = "()[]|⟨⟩"


@lru_cache(maxsize=4096)
def mathml(latex: str, display: str = "block") -> str:
    from latex2mathml.converter import convert_to_element  # noqa: PLC0415  (slow to load)

    # The converter mishandles words, so they are taken out and put back afterwards.
    words: list[tuple[str, str]] = []

    def set_aside(font: str, word: str) -> str:
        words.append((font, word))
        return rf"\text{{WORD{len(words) - 1}}}"

    latex = TEXT.sub(lambda found: set_aside("text", unescaped(found[1])), latex)
    latex = _NAMED.sub(lambda found: set_aside(found[1], found[2]), latex)
    root = convert_to_element(latex, display=display)
    for element in list(root.iter()):
        # It also leaves character references in its text, which it would unescape too late.
        element.text = element.text and html.unescape(element.text)
        if place := _PLACE.fullmatch(element.text or ""):
            _restore(element, *words[int(place[1])])
    for element in list(root.iter()):
        _mend(element)
    return ElementTree.tostring(root, encoding="unicode")


def _restore(element: ElementTree.Element, font: str, word: str) -> None:
    element.text = word.replace(" ", "\N{NO-BREAK SPACE}")
    if font != "text":
        element.tag = "mi"
        element.attrib = {"mathvariant": "normal"} if font == "mathrm" else {}


def _mend(element: ElementTree.Element) -> None:
    """TeX's spacing, and brackets that keep the size they were given."""
    if element.tag == "mo" and element.text in ("/", "·", "⋅", "|"):
        space = "0.17em" if element.text in "·⋅" else "0"
        element.attrib |= {"lspace": space, "rspace": space}
    if element.tag == "mo" and element.text and element.text in _FENCES:
        sized = "minsize" in element.attrib
        element.attrib.setdefault("stretchy", "true" if sized else "false")
        if sized:
            element.attrib |= {"symmetric": "true", "lspace": "0", "rspace": "0"}
    if element.tag == "mi" and len(element.text or "") == 1 and "Α" <= (element.text or "") <= "Ω":
        element.set("mathvariant", "normal")
    if element.tag in ("msup", "msubsup"):
        _mend_superscript(element)
    if element.tag in ("msub", "msubsup") and element[0].text == "∑":
        element.tag = "munder" if element.tag == "msub" else "munderover"
    if element.text == "∂":
        element.tag = "mi"
    for before, sign in pairwise(element):
        if sign.text == "−" and before.tag == "mo" and before.text in tuple("=<>≤≥≈(,⟨"):
            sign.attrib |= {"lspace": "0", "rspace": "0"}
    if element.tag == "mrow":
        for index in reversed(range(len(element))):
            child = element[index]
            name = child[0] if child.tag == "msup" else child
            if _OPERATOR.fullmatch(name.text or ""):
                for at in (index + 1, index)[: 1 + bool(index and element[index - 1].tag != "mo")]:
                    if (at < len(element) and element[at].tag != "mo") or at == index:
                        element.insert(at, ElementTree.Element("mspace", width="0.167em"))


def _mend_superscript(element: ElementTree.Element) -> None:
    base, raised = element[0], element[-1]
    if set(raised.text or " ") <= set("′″‴"):  # the glyph is already raised
        raised.tag = "mtext"
        if element.tag == "msup":
            element.tag = "mrow"
        else:
            element.tag, element[:] = "msub", [_row(base, raised), element[1]]
    elif "minsize" in base.attrib:  # Chromium sizes a bracket only in a row with something else
        element[0] = _row(ElementTree.Element("mi"), base)
    elif base.tag == "mi" and not base.attrib and base.text in _LEANING:
        element[-1] = _row(ElementTree.Element("mspace", width="0.15em"), raised)


def _row(*parts: ElementTree.Element) -> ElementTree.Element:
    row = ElementTree.Element("mrow")
    row.extend(parts)
    return row
