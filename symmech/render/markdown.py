"""A derivation as Markdown with LaTeX mathematics, as Jupyter shows it."""

from __future__ import annotations

import re

from symmech.core.derivation import Derivation
from symmech.notation.latex import LatexPrinter
from symmech.render.typeset import aligned_rows, sentence


def render(derivation: Derivation) -> str:
    printer = LatexPrinter(derivation.style)
    parts = [f"## {_escaped(derivation.title)}"]
    for number, step in enumerate(derivation.steps, 1):
        parts += [f"### {number}. {_escaped(step.title)}", sentence(step.reason, printer, _escaped)]
        if step.equations:
            rows = " \\\\\n".join(aligned_rows(step.equations, printer, 42))
            parts.append(f"$$\n\\begin{{aligned}}\n{rows}\n\\end{{aligned}}\n$$")
    return "\n\n".join(filter(None, parts)) + "\n"


def _escaped(words: str) -> str:
    return re.sub(
        r"[\\`*_\[\]<>&$#|~]", lambda found: f"&#{ord(found[0])};", " ".join(words.split())
    )
