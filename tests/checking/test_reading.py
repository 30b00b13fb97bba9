"""Entries as people type or paste them."""

import pytest

import symmech as sm
from symmech.files.decoding import read_text

UNIFORM = sm.load("simple-uniform").solve()


def cantilever(length, force, **keys):
    loads = [sm.Force(at=length, down=force)]
    return sm.Beam(length=length, supports=[sm.Fixed(0)], loads=loads, **keys).solve()


@pytest.mark.parametrize(
    "printed",
    [
        "5*w*l**4/(384*E*I)",
        "5wl^4/384EI",
        "5/384 wl^4/EI",
        "5·w·ℓ⁴/(384×E×I)",
        "−(−5𝑤𝑙⁴)/384𝐸𝐼",
        "y = 5wl^4/384EI.",
        "tip deflection = 5wl^4/384EI",
        "δ_max ≈ 5wl⁴/384EI",
        r"$y_{\max} = \dfrac{5\,w l^{4}}{384\,EI}$",
        r"\[ \frac{5}{384}\frac{w\ell^4}{E\!I} \]",
        r"{5wl^4 \over 384EI}",
        r"\frac5{384} \left(\frac{l^2}{\sqrt{EI}}\right)^2 \cdot w",
        r"\frac{5 w \sqrt[3]{l^{12}}}{384 \mathrm{E} \mathrm{I}}",
    ],
)
def test_one_formula_in_many_hands(printed):
    found = UNIFORM.check("-deflection(l/2)", printed)
    assert (found.verdict, found.read_as) == ("proved", "5*l**4*w/(384*E*I)")


@pytest.mark.parametrize(
    ("printed", "message"),
    [
        ("5wL^4/384EI", 'no symbol.*"L". Did you mean "l"'),
        ("5Wl^4/384EI", 'Did you mean "w"'),
        ("2 L", 'Did you mean "l"'),
        ("5wl4/384EI", r"\^4"),
        ("(w + l)2", "ambiguous"),
        ("1,600 w", "1600 or 1.600"),
        ("√wl", "how far the root reaches"),
        ("sin l/2", "how far sin reaches"),
        ("w/(384 E I) l^4", "in the denominator"),
        ("±wl/2", "two entries"),
        ("5wl^4/384EI ↓", "Write a sign"),
        ("EIy = 5wl^4/384", "more than a name"),
        ("-y = 5wl^4/384EI", "more than a name"),
        (r"\frak{w}{2}", r"\\frac"),
        (r"\frac{w}{2", "not closed"),
        (r"\input{secret}", "not one that an entry may use"),
        ("__import__('os')", "no meaning"),
        ("exp(exp(exp(l)))", "too steep"),
        ("10 kN", "the problem has none"),
        ("", "empty"),
        (None, "expected a number or an expression"),
    ],
)
def test_refusals(printed, message):
    with pytest.raises(sm.InputError, match=f"^printed: .*{message}"):
        UNIFORM.check("deflection(l/2)", printed)


def test_subscripts_and_greek_run_together():
    solution = cantilever("l_1", "lambda P", EI="E1 I1")
    for printed in ("-λPl₁³/3E₁I₁", r"-\frac{\lambda Pl_1^3}{3E_1I_{1}}", "-lambdaPl1^3/3E1I1"):
        assert solution.check("deflection(l_1)", printed).verdict == "proved"


def test_letters_that_split_two_ways_are_refused():
    solution = cantilever("a + b + ab", "F")
    assert solution.check("reaction_moment(0)", "F(a + b + ab)")
    with pytest.raises(sm.InputError, match='"F ab" or "F a b"'):
        solution.check("reaction_moment(0)", "Fab")


def test_a_label_may_carry_the_quantitys_own_factors():
    assert UNIFORM.check("E I deflection(l/2)", "EIy = -5wl^4/384")


@pytest.mark.parametrize(
    ("quantity", "printed"),
    [
        ("reaction(0)", "100 lb"),
        ("reaction(0)", r"R_1 = 0{,}1\,\mathrm{kip}"),
        ("reaction_moment(0)", "150 lb-in"),
        ("reaction_moment(0)", "12.5 ft·lbf"),
        ("l", "1 1/2 in"),
        ("l", "1-1/2 in"),
        ("l", '1½"'),
        ("l", r"1\frac{1}{2}\text{ in}"),
        ("l", "38,1 mm"),
        ("E", "30 Mpsi"),
        ("E", "30 000 000 psi"),
        ("E", "30,000,000 lbf/in²"),
        ("E", "3 x 10^7 psi"),
        ("E", "30(10^6) psi"),
        ("E", r"30 \times 10^{6}\ \mathrm{psi}"),
    ],
)
def test_numbers_with_units(quantity, printed):
    solution = cantilever("l", "F", values={"l": "1.5 in", "F": "100 lbf", "E": "30 Mpsi"})
    assert solution.check(quantity, printed).verdict == "proved"


def test_a_unit_that_is_also_a_symbol():
    solution = cantilever("a", "2 P", values={"a": "3 m", "P": "5 N"})
    assert solution.check("reaction_moment(0)", "2Pa").read_as == "2*P*a"
    solution = cantilever("l", "m g", values={"l": "3 m", "m": "2 kg", "g": "10 m/s^2"})
    assert solution.check("reaction_moment(0)", "60 N m").verdict == "proved"
    with pytest.raises(sm.InputError, match="both a unit and a symbol"):
        cantilever("l", "2*N", values={"l": "3 m", "N": "5 kN"}).check("reaction(0)", "2 N")


def test_decimals_are_shown_as_they_were_read():
    assert UNIFORM.check("-deflection(l/2)", "wl^4/76.8EI").read_as == "l**4*w/(76.8*E*I)"
    assert sm.load("shigley-4-1").solve().check("reaction(0)", "0.800 kip").read_as == "0.800 kip"


def test_cases_may_hold_decimals():
    printed = r"\begin{cases} 0.5wx(l-x) & x \le 0.25l \\ wx(l-x)/2 & \text{otherwise} \end{cases}"
    assert UNIFORM.check("moment(x)", printed).verdict == "proved"


LOADED = sm.Beam(
    length="6 m",
    supports=[sm.Pin(0), sm.Roller("6 m")],
    loads=[sm.Force("2 m", down="30 kN"), sm.Distributed(down="5 kN/m")],
).solve()


@pytest.mark.parametrize(
    "printed",
    ["60 KNm", "60 KN-m", r"\SI{60}{\kilo\newton\metre}", r"\qty{60e6}{\N \mm}"],
)
def test_units_as_they_are_typed(printed):
    assert LOADED.check("moment(2 m)", printed).verdict == "proved"


@pytest.mark.parametrize(
    ("printed", "verdict"),
    [
        ("M = (35x - 2.5x^2) kN·m", "proved"),
        (r"\{35x - 2.5x^2\}\ \mathrm{kN \cdot m}", "proved"),
        ("(35000x - 2500x^2) N m", "proved"),
        ("(35000x - 2500x^2) kN m", "differs"),
        ("(35x - 2.5x^2) N m", "differs"),
    ],
)
def test_a_unit_after_a_whole_formula(printed, verdict):
    assert LOADED.check("moment(x)", printed, where="0 <= x <= 2 m").verdict == verdict


@pytest.mark.parametrize(("unit", "message"), [("kN", "is a force"), ("kip ft", "open")])
def test_a_unit_that_does_not_fit_the_formula(unit, message):
    with pytest.raises(sm.InputError, match=message):
        LOADED.check("moment(x)", f"(35x - 2.5x^2) {unit}", where="0 <= x <= 2 m")


@pytest.mark.parametrize("where", ["x in [0, a]", "x ∈ (0; a)", r"$x \in \left[0, a\right]$"])
def test_a_range_may_be_an_interval(where):
    solution = sm.load("simple-off-centre-load").solve()
    assert solution.check("moment(x)", "Fbx/l", where=where).verdict == "proved"
    assert solution.check("moment(x)", "Fa(l - x)/l", where=where).verdict == "differs"


def test_the_first_of_several_labels_is_the_quantity():
    assert UNIFORM.check("slope(0)", "θ_A = −θ_B = −wl³/24EI").verdict == "proved"


def test_an_open_order_points_to_where():
    found = sm.load("simple-off-centre-load").solve().check("deflection(l/2)", "-Fb(3l²-4b²)/48EI")
    assert found.verdict == "differs"
    assert "right only where l/2 < a; limit it with `where`" in found.diagnosis


@pytest.mark.parametrize(
    ("printed", "verdict"),
    [
        ("tan u = u", "proved"),
        (r"\sin u - u\cos u = 0", "proved"),
        ("f(u) = sin u - u cos u", "proved"),
        ("tan u = -u", "differs"),
        ("u = u", "differs"),
    ],
)
def test_an_equation_may_have_two_sides(printed, verdict):
    column = sm.load("column-fixed-pinned").solve()
    assert column.check("characteristic_equation", printed).verdict == verdict


def test_a_stray_byte_does_not_garble_a_table_in_utf8(tmp_path):
    (tmp_path / "table.csv").write_bytes("−wl²/8,".encode() + "Müller".encode("cp1252"))
    assert read_text(tmp_path / "table.csv") == "−wl²/8,Müller"
