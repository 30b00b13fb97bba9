"""LaTeX to well-formed MathML."""

from __future__ import annotations

import html
from xml.etree import ElementTree


def mathml(latex: str, display: str = "block") -> str:
    from latex2mathml.converter import convert_to_element

    root = convert_to_element(latex, display=display)
    # The converter leaves character references in its text, and its own serialiser then
    # unescapes everything, "<" included.
    for element in root.iter():
        element.text = element.text and html.unescape(element.text)
    return ElementTree.tostring(root, encoding="unicode")
