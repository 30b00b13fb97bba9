"""The standalone module: its names, its checks and its accuracy."""

import ast
import runpy
import sys
from decimal import Context, Decimal, localcontext

import mpmath
import numpy as np
import pytest
import sympy

import symmech as sm
from symmech.render.python import runtime


def module(problem, *find):
    source, found = problem.solve().derivation(find).render("python"), {}
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, (ast.Import, ast.ImportFrom)):
            name = getattr(node, "module", None) or node.names[0].name
            assert name.split(".")[0] in {"numpy", *sys.stdlib_module_names}
    exec(source, found)
    return found


def cantilever(load, **keys):
    return sm.Beam(length="l", supports=[sm.Fixed(0)], loads=[sm.Force(at="l", down=load)], **keys)


def test_any_names_and_titles_are_safe():
    title = '"""\nraise SystemExit  # \\N{oops} \\'
    found = module(cantilever("lambda np xp k' formula", title=title), "deflection(l)")
    given = {"lambda_": 2, "np_": 3, "xp_": 5, "k_prime": 7, "formula_": 1, "l": 1, "E": 1, "I": 1}
    assert found["deflection_l"](**given) == pytest.approx(-70)
    assert "raise SystemExit" in found["__doc__"]


def test_arguments_broadcast_and_are_checked():
    deflection = module(sm.load("simple-off-centre-load"), "deflection(x)")["deflection"]
    usual = {"x": 1, "F": 48, "a": 1, "l": 2, "E": 1, "I": 1}
    assert deflection(**usual | {"F": [[48], [-96]], "x": [0, 1]}).tolist() == [[0, -8], [0, 16]]
    for wrong in ({"x": 2.1}, {"a": 3}, {"E": 0}, {"l": -2}, {"F": np.nan}, {"F": 1j}):
        with pytest.raises(ValueError, match="must|assumes|off the beam"):
            deflection(**usual | wrong)


def test_values_are_defaults_in_si():
    values = {"F": "3 kN", "l": "2000 mm", "E": "200 GPa", "I": "1e6 mm^4"}
    found = module(cantilever("F", values=values), "deflection(l)")["deflection_l"]
    assert (found(), found(l=1)) == pytest.approx((-0.04, -0.005))


def test_a_jump_gives_the_value_to_its_right():
    beam = sm.Beam(length="l", supports=[sm.Fixed(0)], loads=[sm.Force(at="l/10", down="F")])
    assert module(beam, "shear(x)")["shear"]([0.029, 0.03], F=5, l=0.3).tolist() == [5, 0]


def test_forty_spans_lose_no_digits():
    supports = [sm.Fixed(0), *map(sm.Roller, range(1, 40)), sm.Fixed(40)]
    beam = sm.Beam(length=40, EI=1, supports=supports, loads=[sm.Distributed(down=1)])
    x = np.linspace(0.013, 39.99, 301)
    clamped = -((x % 1) ** 2) * (1 - x % 1) ** 2 / 24  # by symmetry no support turns
    assert module(beam, "deflection(x)")["deflection"](x) == pytest.approx(clamped, rel=1e-10)


def test_a_formula_that_cancels():
    query = "reaction(0) (R - h / ln((2 R + h) / (2 R - h)))"
    found = module(cantilever("F R/h", assume=["h < R"]), query)
    for ratio in (10.0, 1e3, 1e5, 1e8):
        with mpmath.workdps(60):
            exact = ratio * (ratio - 1 / mpmath.log(mpmath.mpf(2 * ratio + 1) / (2 * ratio - 1)))
        value = found[found["__all__"][0]](F=1, R=ratio, h=1)
        assert value == pytest.approx(float(exact), rel=1e-11)


def test_an_integral_is_done_by_quadrature():
    beam = cantilever("F", EI="E I (2 + sin(x^2/l^2))")
    exact = -mpmath.quad(lambda x: (2 - x) ** 2 / (2 + mpmath.sin(x**2 / 4)), [0, 2])
    found = module(beam, "deflection(l)")["deflection_l"](F=1, E=1, I=1, l=2)
    assert found == pytest.approx(float(exact), rel=1e-12)


@pytest.mark.parametrize("name", ["sin", "cos", "arctan"])
@pytest.mark.parametrize("u", ["1e-9", "-0.7", "40"])
def test_decimal_trigonometry(name, u):
    with localcontext(Context(prec=90)):
        found = getattr(runtime._Decimals(), name)(Decimal(u))
    exact = getattr(sympy, name.replace("arc", "a"))(sympy.Rational(u)).evalf(90)
    assert abs(sympy.Float(str(found), 90) / exact - 1) < 1e-70


def test_a_slow_series():
    assert runtime._series(lambda n: 1 / n**2, 1) == pytest.approx(np.pi**2 / 6, rel=1e-12)


def test_a_long_sum(tmp_path):
    names = [f"F{n}" for n in range(1, 13)]
    loads = [sm.Force(at="l", down=name) for name in names]
    solution = sm.Beam(length="l", supports=[sm.Fixed(0)], loads=loads).solve()
    solution.derivation("reaction(0)").save(tmp_path / "many.py")
    reaction = runpy.run_path(str(tmp_path / "many.py"))["reaction_0"]
    assert reaction(**{name: n for n, name in enumerate(names, 1)}) == 78
