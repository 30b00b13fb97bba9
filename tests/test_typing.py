"""What a user's editor and type checker make of the package."""

import os
import re
from pathlib import Path

import pytest

from tools import stubs

ROOT = Path(__file__).parents[1]
# Ignoring the package's own errors lets mypy skip the bodies of its functions.
SETTINGS = f"""
[mypy]
mypy_path = {ROOT}, {ROOT / "typings"}
[mypy-symmech.*]
ignore_errors = True
[mypy-symmech]
ignore_errors = False
[mypy-contourpy.*,flint.*,latex2mathml.*,matplotlib.*,mpmath.*,numpy.*,pint.*]
follow_imports = skip
follow_imports_for_stubs = True
"""
RIGHT = """\
from sympy import Expr

import symmech as sm
from symmech.algebra.frac import Frac

beam = sm.Beam(length="l", supports=[sm.Fixed(0)], loads=[sm.Force("l", down="F")])
tip: Expr = beam.solve().deflection("l")
peak: Expr = beam.solve().max_moment
value: float | None = sm.load("simple-uniform").solve().find("max_moment").value
verdict: str = beam.solve().check("reaction(0)", "F").verdict

def doubled(expr: Expr) -> Expr:
    return 2 * expr

fraction: Frac
doubled(fraction.expr)
"""
#: Each line, with the code of mypy's complaint.
WRONG = {
    "sm.Nonsense(lenght=3)": "attr-defined",
    "sm.Beam(lenght=3)": "call-arg",
    "beam.solve().deflektion(0)": "attr-defined",
    "doubled(fraction)": "arg-type",
}


@pytest.fixture(scope="module")
def complaints(tmp_path_factory):
    """The code of mypy's complaint about each line of the program, by the line's text."""
    if os.environ.get("SYMMECH_REQUIRE_PROGRAMS"):
        from mypy import api
    else:
        api = pytest.importorskip("mypy.api")
    folder, lines = tmp_path_factory.mktemp("typing"), [*RIGHT.splitlines(), *WRONG]
    (folder / "mypy.ini").write_text(SETTINGS, encoding="utf-8")
    (folder / "program.py").write_text("\n".join(lines), encoding="utf-8")
    options = [f"--config-file={folder / 'mypy.ini'}", f"--cache-dir={folder / 'cache'}"]
    out, errors, status = api.run([*options, str(folder / "program.py")])
    assert status in (0, 1), out + errors
    assert "__init__.pyi" not in out, out
    found = re.findall(r"program\.py:(\d+): error: .*\[([a-z-]+)\]$", out, re.MULTILINE)
    return {lines[int(number) - 1]: code for number, code in found}


def test_the_stub_is_up_to_date():
    assert stubs.STUB.read_text(encoding="utf-8") == stubs.stub(), "run  python -m tools.stubs"


def test_the_package_says_that_it_is_typed():
    assert stubs.STUB.with_name("py.typed").is_file()


def test_a_right_program_is_accepted(complaints):
    assert complaints.keys() <= WRONG.keys()


@pytest.mark.parametrize("line", WRONG)
def test_a_slip_is_rejected(complaints, line):
    assert complaints.get(line) == WRONG[line]
