"""Writes symmech/__init__.pyi, from which editors and type checkers learn the public names.

    python -m tools.stubs

The package loads its names on first use, and a solution's quantities depend on its kind, so
neither can be read from the source.
"""

import inspect
import re
from pathlib import Path

import symmech as sm
from symmech.core.quantity import Argument, Quantity

STUB = Path(sm.__file__).with_suffix(".pyi")
OPENING = """\
# Written by `python -m tools.stubs`.
from abc import ABCMeta
from os import PathLike

from sympy import Expr

from symmech.core.parts import Value
"""
BASES = """
__version__: str
_Value = Expr | str | float

class Problem(_Problem, metaclass=ABCMeta):
    def solve(self, method: str | None = None) -> Solution: ...

def load(source: str | PathLike[str]) -> Problem:
    \"""{load}\"""
def loads(text: str) -> Problem:
    \"""{loads}\"""
"""


def summary(function: object) -> str:
    return (inspect.getdoc(function) or "").splitlines()[0]


def member(quantity: Quantity) -> str:
    parameters = ["self"]
    taken = [] if quantity.is_attribute else quantity.parameters
    for parameter, kind in zip(taken, quantity.arguments, strict=False):
        wanted = {Argument.WORD: "str", Argument.INDEX: "int"}.get(kind, "_Value")
        default = "" if parameter.default is parameter.empty else " = ..."
        parameters.append(f"{parameter.name}: {wanted}{default}")
    lines = ["@property"] if quantity.is_attribute else []
    lines.append(f"def {quantity.name}({', '.join(parameters)}) -> Expr:")
    lines.append(f'    """{summary(quantity.method)}"""')
    return "".join(f"    {line}\n" for line in lines)


def stub() -> str:
    imports, classes = [], []
    for name in sm.__all__:
        item = getattr(sm, name)
        is_problem = isinstance(item, type) and issubclass(item, sm.Problem)
        if name not in ("load", "loads"):
            imports.append(f"from {item.__module__} import {name} as {'_' * is_problem}{name}\n")
        if is_problem and item is not sm.Problem:
            members = "".join(map(member, item._analysis.declared.values()))
            for offered in item._analysis.offered:
                signature = str(inspect.signature(getattr(item._analysis, offered))).replace(
                    "'", ""
                )
                members += f"    def {offered}{signature}: ...\n"
            classes.append(f"\nclass _{name}Solution(Solution):\n{members}")
            classes.append(
                f"\nclass {name}(_{name}, Problem):\n"
                f"    def solve(self, method: str | None = None) -> _{name}Solution: ...\n"
            )
    bases = BASES.format(load=summary(sm.load), loads=summary(sm.loads))
    return re.sub(
        r"\n{3,}", "\n\n", f"{OPENING}{''.join(sorted(imports))}{bases}{''.join(classes)}"
    )


if __name__ == "__main__":
    STUB.write_text(stub(), encoding="utf-8")
