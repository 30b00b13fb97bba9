"""How a section's results are written, their signs, and their digits in floats."""

import mpmath
import pytest

import symmech as sm

PLATES = {"width": "b", "height": "h", "flange_thickness": "t", "web_thickness": "w"}
RECTANGLE = {"shape": "rectangle", "width": "b", "height": "h"}
RATIOS = [1, 1.5, 30, 1e3, 1e6]


@pytest.mark.parametrize(
    ("shape", "printed"),
    [
        ("i_section", "(b*h^3 - (b - w)*(h - 2*t)^3)/12"),
        ("channel", "(b*h^3 - (b - w)*(h - 2*t)^3)/12"),
        ("box", "(b*h^3 - (b - 2*w)*(h - 2*t)^3)/12"),
    ],
)
def test_a_second_moment_is_the_whole_less_the_gaps(shape, printed):
    result = sm.Section(section={"shape": shape, **PLATES}).solve().find("I_x")
    assert str(result) == f"I_x = {printed}"


@pytest.mark.parametrize(
    ("section", "method"),
    [
        ({"shape": "ellipse", "width": 4, "height": 2}, None),
        ({"shape": "rectangle", "width": 4, "height": 2}, None),
        ({"shape": "box", "width": 4, "height": 2, "thickness": 0.1}, "thin_walled"),
    ],
)
@pytest.mark.parametrize("load", ["torque", "twist_rate"])
def test_a_greatest_stress_is_a_magnitude(section, method, load):
    queries = ["max_torsion_stress", "max_transverse_shear_stress"]
    queries += [] if method else ["torsion_stress(1, 0)"]
    forward, back = (
        sm.Section(section=section, method=method, G=7, shear_force=n, **{load: n}).solve()
        for n in (3, -3)
    )
    for query in queries:
        assert back.find(query).value == pytest.approx(forward.find(query).value)
        assert back.find(query).value > 0
    assert back.derivation(queries).verify()


def test_refused_torsion_has_no_figure():
    solution = sm.Section(section={"shape": "i_section", **PLATES}).solve()
    assert "stress function" not in solution.derivation().render("latex")


@pytest.mark.parametrize("ratio", RATIOS)
def test_the_neutral_offset_keeps_its_digits_as_the_bar_thins(ratio):
    circle = {"shape": "circle", "diameter": "h"}
    with mpmath.workdps(50):
        r = mpmath.mpf(ratio)
        for section, neutral in (
            (RECTANGLE, 1 / mpmath.log(1 + 1 / r)),
            (circle, (mpmath.sqrt(r) + mpmath.sqrt(r + 1)) ** 2 / 4),
        ):
            found = sm.Section(section=section).solve().find("neutral_offset(r)").function("r", "h")
            assert abs(float(found(ratio, 1)) / (r + 0.5 - neutral) - 1) < 1e-12


@pytest.mark.parametrize("ratio", RATIOS)
def test_a_rectangles_torsion_keeps_its_digits_either_way_round(ratio):
    solution = sm.Section(section=RECTANGLE).solve()
    constant = solution.find("torsion_constant").function("b", "h")
    stress = solution.find("max_torsion_stress").function("b", "h", "T")
    with mpmath.workdps(50):
        b, pi, odd = mpmath.mpf(ratio), mpmath.pi, range(1, 99, 2)
        tail = mpmath.fsum((1 - mpmath.tanh(n * pi * b / 2)) / n**5 for n in odd)
        J = (b - 192 / pi**5 * (31 * mpmath.zeta(5) / 32 - tail)) / 3
        peak = (1 - 8 / pi**2 * mpmath.fsum(mpmath.sech(n * pi * b / 2) / n**2 for n in odd)) / J
        for sides in ((ratio, 1), (1, ratio)):
            assert abs(float(constant(*sides)) / J - 1) < 1e-12
            assert abs(float(stress(*sides, 1)) / peak - 1) < 1e-12
