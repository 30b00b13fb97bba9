"""A derivation as a LaTeX article, or as a fragment that needs only amsmath."""

from __future__ import annotations

from symmech.core.derivation import Derivation
from symmech.notation.latex import LatexPrinter, escaped
from symmech.render.typeset import aligned_rows, sentence

_PREAMBLE = r"""\documentclass[11pt,a4paper]{article}
\usepackage[T1]{fontenc}
\usepackage{lmodern}
\usepackage{amsmath}
\usepackage[margin=25mm]{geometry}
\allowdisplaybreaks
\setlength{\parindent}{0pt}
\begin{document}
"""


def render(derivation: Derivation, fragment: bool = False) -> str:
    printer = LatexPrinter(derivation.style)
    parts = [rf"\section*{{{escaped(derivation.title)}}}"]
    for number, step in enumerate(derivation.steps, 1):
        parts += [
            "",
            rf"\subsection*{{{number}.\enspace {escaped(step.title)}}}",
            sentence(step.reason, printer, escaped),
        ]
        if step.equations:
            rows = aligned_rows(step.equations, printer, 30 if fragment else 39)
            parts += [r"\begin{align*}", " \\\\\n".join(rows), r"\end{align*}"]
    body = "\n".join(parts) + "\n"
    return body if fragment else _PREAMBLE + body + "\\end{document}\n"
