"""The module itself: its docstring, a function for each result, and the helpers they use."""

from __future__ import annotations

import ast
import re
import warnings
from collections.abc import Iterator
from importlib.resources import files

import symmech
from symmech.core.analysis import Analysis
from symmech.core.contents import Contents
from symmech.core.narration import assumption_texts
from symmech.core.reply import replies
from symmech.errors import InputError, quoted
from symmech.render.options import Options
from symmech.render.python.functions import Function, docstring
from symmech.render.python.source import identifier

_IMPORTS = {
    "math": "import math",
    "Callable": "from collections.abc import Callable",
    "Decimal": "from decimal import Context, Decimal, localcontext",
    "Any": "from typing import Any",
}


def render(document: Contents, options: Options) -> str:
    if len(document.entries) > 1:
        raise InputError("a Python module holds one problem. Write one for each.")
    solution, queries = document.entries[0]
    sources: dict[str, str] = {}
    definitions: dict[str, str] = {}
    refusals: list[str] = []
    for result in {result.quantity: result for result in replies(solution, queries)}.values():
        name = identifier(_plain_name(result.quantity), sources, function=True)
        try:
            function = Function(result, name)
            sources[name] = function.source()
            definitions |= function.printer.definitions
        except InputError as error:
            refusals.append(f"{quoted(result.quantity)} is left out of the module: {error}")
    if not sources:
        raise InputError(refusals[0].replace("is left out of the", "cannot go in a"))
    for refusal in refusals:
        warnings.warn(refusal, stacklevel=2)
    parts = [*sources.values(), *(source.strip() for source in definitions.values())]
    body = "\n\n\n".join([*parts, *_helpers("\n".join(parts))])
    imports = [line for name, line in _IMPORTS.items() if re.search(rf"\b{name}\b", body)]
    head = [_docstring(solution, refusals), "\n".join(imports), "import numpy as np"]
    return "\n\n".join([*head, f"__all__ = {list(sources)!r}"]) + f"\n\n\n{body}\n"


def _plain_name(query: str) -> str:
    """deflection(x) gives deflection, and deflection(l/2) gives deflection_l_over_2."""
    for sign, word in {"(x)": "", "/": " over ", "-": " minus ", "+": " plus "}.items():
        query = query.replace(sign, word)
    return query[:60]


def _docstring(solution: Analysis, refusals: list[str]) -> str:
    assumed = "; ".join(assumption_texts(solution.scope))
    units = "coherent SI (m, N, Pa, rad)" if solution.scope.has_units else "any consistent units"
    return docstring(
        f"{solution.problem.title or solution.problem.kind.capitalize()}".rstrip(".") + ".",
        f"Written by symmech {symmech.__version__}; it needs only NumPy. Arguments are numbers or "
        f"arrays that broadcast together, in {units}. Defaults are the problem's own values. An "
        "argument that breaks an assumption raises ValueError.",
        f"It assumes {assumed}." if assumed else "",
        *refusals,
    )


def _helpers(code: str) -> Iterator[str]:
    """The definitions in runtime.py that this code needs, directly or through one another."""
    source = files(__package__).joinpath("runtime.py").read_text(encoding="utf-8")
    helpers = {
        node.name: ast.get_source_segment(source, node) or ""
        for node in ast.parse(source).body
        if isinstance(node, (ast.FunctionDef, ast.ClassDef))
    }
    needed, waiting = set[str](), [code]
    while waiting:
        found = set(re.findall(r"\b_\w+", waiting.pop())) & set(helpers) - needed
        needed |= found
        waiting += [helpers[name] for name in found]
    return (helper for name, helper in helpers.items() if name in needed)
