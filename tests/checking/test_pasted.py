"""Whole statements as they are copied from books, web pages, code and spreadsheets.

The right formulas are those of the standard beam tables.
"""

from functools import cache

import pytest
import sympy

import symmech as sm


@cache
def solved(name):
    return sm.load(name).solve()


SAG = "simple-uniform", "-deflection(l/2)"
PEAK = "simple-uniform", "max_moment"
TIP = "cantilever-end-load", "deflection(l)"
BENT = "cantilever-end-load", "deflection(x)"
ROOT = "cantilever-uniform", "max_moment"
KINK = "simple-off-centre-load", "moment(x)"
LEFT = "simple-off-centre-load", "reaction(0)"
TWIN = "simple-twin-loads", "shear(x)"
PROPPED = "propped-uniform", "max_deflection"

RIGHT = {
    SAG: [
        r"\(\large{ \Delta_{max} = \frac{5\;w\;l^4}{384\;E\;I} }\)",
        r"{\displaystyle \delta _{C}={\frac {5wl^{4}}{384EI}}}",
        r"\Large \boldsymbol{\delta} = \mathbf{\frac{5 w l^4}{384 E I}}",
        r"\color{red}{\hat{y}_{\text{mid}} = \tfrac{5}{384}\,\tfrac{w l^4}{\mathit{EI}}}",
        r"\begin{aligned} y &= 5(wl^4/8EI)/48 \\[2pt] &= \frac{5wl^4}{384EI} \end{aligned}",
        r"\boxed{\updelta \equiv \frac{5wl^4}{384EI}} \qquad (4.12)",
        r"\left. y \right|_{x = l/2} = \frac{5wl^4}{384EI}",
        r"y_{x=\frac{l}{2}} = \frac{5wl^4}{384EI}",
        r"\therefore \delta = \frac{5wl^4}{384EI} \quad \text{at } x = \frac{l}{2}",
        "δ<sub>max</sub> = 5wl<sup>4</sup>/384EI",
        "Maximum deflection: 5wl^4/384EI",
        "y(l/2) = 5wl^4/384EI",
        "y (x = l/2) = 5wl^4/384EI",
        "5wl^4/384EI = y(l/2)",
        "y|x=l/2 = 5wl^4/384EI  (Eq. 4.2)",
        "(y)_{x=l/2} = 5wl^4/384EI",
        "deflection at x = l/2: 5wl^4/384EI",
        "Sag at midspan = 5wl^4/384EI",
        "`5*w*l**4/(384*E*I)`",
        "delta = 5.*w.*l.^4./(384.*E.*I);  % midspan",
        "f = @(w, l, E, I) 5*w*power(l,4)/(384*E*I);",
        "return 5 * w * np.power(l, 4) / (384.0 * E * I)  # sag",
        "def sag(w, l, E, I): return 5*w*l**4/384/E/I",
        "sag = lambda w, l, E, I: sp.Rational(5,384)*w*l**4/(E*I)",
        "double d = 5.0*w*std::pow(l, 4)/(384.0*E*I); // sag",
        "y := 5*w*l^4/ ...\n (384*E*I)",
        "=5*w*POWER(l,4)/(384*E*I)",
        "=2,5*w*POWER(l;4)/(192*E*I)",
        "=5*w*l^4/(SQRT(147456)*E*I)*SIN(PI()/2)",
        "5*w*Math.pow(l, 4)/(384*E*I)*Math.cos(2*Math.PI)",
        "5*w*nthroot(l^12, 3)/(768*E*I*sind(30))",
        "=5*w*l^4/(192*E*I*LOG(100))",
    ],
    PEAK: [
        r"M_{\max} = M_C = \frac{wl^2}{8} = 0.125\,wl^2",
        "Mmax = (wl/2)(l/2) - (wl/2)(l/4) = wl²/8",
        "M(l/2) = wl^2/8",
        r"\(\large{ M_{max} \; \left(at \; center\right) = \frac{w\;l^2}{8} }\)",
        r"M_{max}^{+} = wl^2/8 \hspace{1cm} x = l/2",
        "Max. B.M. = wl^2/8 at mid-span",
        "<b>M = wl²/8</b>&nbsp;",
        "M = wl^2/8    x = l/2",
        "M = w * l**2 \\\n    / 8",
        "=PRODUCT(w,l,l)/SUM(4,4)",
        "M_x,max = wl^2/8",
        "M = wl^2/8 @ x = l/2",
        "At x = l/2, M = wl^2/8",
        "M_max = wl^2/8 (at x = 0.5l)",
        "moment(l/2) = max_moment = wl^2/8",
    ],
    TIP: ["v(l) = -Fl^3/3EI", "deflection = -Fl^3/3EI", "ȳ_B = -Fl³/3EI", "yB = -Fl^3/3EI"],
    BENT: ["w(x) = Fx^2(x - 3l)/6EI, 0 ≤ x ≤ l", "y = -Fl^3/3EI for x = l"],
    ROOT: [r"M_{max} = -\frac{wl^2}{2} \qquad x = 0", "M_A = -wl^2/2; x = 0"],
    LEFT: ["Ra = Fb/l", "R_1 = V_1 = F(l - a)/l = Fb/l", "Fa = Fb/l", "R = F/2 when a = b"],
    KINK: [
        "M_AB = Fbx/l (0 < x < a)",
        "Fbx/l [x ≤ a]",
        r"M_x \left(\text{when } x < a\right) = Fbx/l",
        "M(0 <= x <= a) = Fbx/l",
        "F*b*x/l - F*(x - a)*((x > a) & (x <= l))",
        "0 <= x <= a: M = Fbx/l",
        r"M = \frac{Fa}{l}(l - x) \quad \text{for} \quad a \le x \le l",
        r"M(x) = \frac{Fbx}{l}, \; x \in [0, a]",
        r"M = \left\{ \begin{array}{ll} Fbx/l, & x \le a \\ Fa(l-x)/l, & x > a \end{array} \right.",
        r"\frac{F}{l} \begin{cases} bx & \text{if } x < a, \\ a(l-x) & x \geq a. \end{cases}",
        r"\begin{cases} Fbx/l & x < a \\ Fab/l & x = a \\ Fa(l-x)/l & x > a \end{cases}",
        "F*b*x/l if x <= a else F*a*(l - x)/l",
        "np.where(x < a, F*b*x/l, F*a*(l - x)/l)",
        "np.minimum(F*b*x/l, F*a*(l - x)/l)",
        "=IF(x<=a,F*b*x/l,F*a*(l-x)/l)",
        "=F*b*x/l-F*MAX(0,x-a)",
        "M = F*b*x/l - F*(x - a).*(x > a);",
        "F*b*x/l - F*(x - a)*heaviside(x - a)",
        "Piecewise((F*b*x/l, x < a), (F*a*(l - x)/l, x <= l))",
    ],
    TWIN: [
        r"\begin{cases} F & 0 \le x \le a \\ -F & l-a \le x \le l \end{cases}",
        "=IF(x<a,F,IF(AND(x>a,x<l-a),0,-F))",
        "Piecewise((0, (x > a) & (x < l - a)), (F, x < l/2), (-F, True))",
        "V = dM/dx = F, x < a",
        "F (x < a); 0 (a < x < l - a); -F (x > l - a)",
        "V = F for x < a, V = -F for x > l - a",
    ],
    ("simple-uniform", "reaction(0)"): [r"\mathsf{\overline{R}_A = \frac{1}{2}wl}"],
    ("simple-uniform", "slope(0)"): ["θ(0) = -θ(l) = -wl^3/24EI", "y'(0) = -wl^3/24EI"],
    ("shigley-4-1", "moment(10 in)"): ["M(10) = 4000 lbf in", "M(254 mm) = 4000 lbf in"],
    ("khurmi-shafts-in-series", "twist(l1 + l2)"): ["θ(l_1 + l_2) = T l1/(G1 J1) + T l2/(G2 J2)"],
    ("simple-uniform", "E I slope(0)"): [r"EI\frac{dy}{dx} = -\frac{wl^3}{24}"],
    ("simple-uniform", "abs(max_shear)"): ["|V|_max = wl/2 at x = 0 and x = l"],
    ("cantilever-end-load", "deflection(l)/l"): ["y/l = -Fl^2/3EI"],
    ("simple-off-centre-load", "abs(max_shear)"): ["F max(a, b)/l"],
}  # fmt: skip

WRONG = {
    ("fixed-uniform", "moment(l/2)"): ["0.5*w*l*0.5*l - 0.5*w*(0.5*l)**2", "0.2 w l^2/6"],
    SAG: [
        "w*(0.5*l)**4/(6*E*I)",
        "0.1 w l^4/(8 E I)",
        "w l^4/(8.5 * 8.5 E I)",
        "y(l/4) = 5wl^4/384EI",
        "y at 0 = 5wl^4/384EI",
        r"\left. y \right|_{x = 0} = \frac{5wl^4}{384EI}",
        "5wl^4/384EI at x = l/3",
        "y = 5wl^4/384EI = 0.0132 wl^4/EI",
        "=5*w*l^4/384*E*I",
        "=5*w*l^4/(384*E*I)*LOG(EXP(1))",
        "5*w*pow(4, l)/(384*E*I)",
    ],
    PEAK: [
        "wl = wl^2/8",
        "M = wl^2/12 = wl^2/8",
        "M = wl^2/8 = wl^2/12",
        "M(0) = wl^2/8",
        "M_max = wl^2/8, x = l/4",
        "moment(0) = wl^2/8",
        "l = wl^2/8",
    ],
    TIP: ["y(0) = -Fl^3/3EI", "y(x) = -Fl^3/3EI", "deflection(l/2) = -Fl^3/3EI",
          "y (at centre) = -Fl^3/3EI", "-Fl^3/3EI at the left end"],
    ROOT: [r"M_{max} = -wl^2/2, \quad x = l"],
    LEFT: ["R = F = Fb/l", "R(l) = Fb/l", "F/2 when a = l/3", "F (l - 0.9a)/(1.0 l)"],
    KINK: [
        r"\begin{cases} Fbx/l & x \le a \\ Fa(l-x)/l & x \ge a/2 \end{cases}",
        r"\begin{cases} Fbx/l & x < a \\ Fa & x = a \\ Fa(l-x)/l & x > a \end{cases}",
        r"\begin{cases} Fbx/l & x < a \\ Fa & \text{otherwise} \end{cases}",
        "Fbx/l (0 < x < l/2)",
        "M(x >= a) = Fbx/l",
        "Fbx/l for x < a or x > l/2",
        "F*b*x/l if x >= a else F*a*(l - x)/l",
        "F*b*x/l - F*(x - a).*(x > b)",
    ],
    TWIN: [
        r"\begin{cases} F & 0 \le x \le a \\ F & l-a \le x \le l \end{cases}",
        "F if x < a; F if x > a",
    ],
    ("shigley-4-1", "moment(10 in)"): ["M(5) = 4000 lbf in"],
    PROPPED: ["y_max = -0.0054 wl^4/EI at x = 0.4215 l"],
    ("simple-uniform", "slope(0)"): ["θ(0) = θ(l) = -wl^3/24EI"],
    ("simple-off-centre-load", "abs(max_shear)"): ["F min(a, b)/l", "F a/l"],
}  # fmt: skip

REFUSED = {
    TIP: [
        *(
            f"{label} = -Fl^3/3EI"
            for label in (
                "Ey", "E y", "yEI", "EIv(l)", "2y", "y^2", "y/l", "1/y", "|y|", "abs(y)", "tan y",
                "sqrt(y)", "y'", "dy/dx", r"\dot{y}", "half deflection", "f(y)", "y (mm)",
            )
        ),
        "y = -Wl^3/3EI = -Fl^3/3EI",
        r"-F\bar{l}^3/3EI",
        "=-l^2*F*l/(3*E*I)",
        "-F.*l.^3.^1./(3.*E.*I)",
    ],
    KINK: [r"\begin{cases} Fbx/l & x < 0 \\ F & x > l \end{cases}"],
}  # fmt: skip


def each(table):
    return [(*key, printed) for key, entries in table.items() for printed in entries]


@pytest.mark.parametrize(("name", "quantity", "printed"), each(RIGHT))
def test_a_right_statement_is_proved(name, quantity, printed):
    found = solved(name).check(quantity, printed)
    assert (found.verdict, found.conditions) == ("proved", ())


@pytest.mark.parametrize(("name", "quantity", "printed"), each(WRONG))
def test_a_subtly_wrong_one_differs(name, quantity, printed):
    found = solved(name).check(quantity, printed)
    assert found.verdict == "differs"
    assert found.counterexample["difference"] != 0


@pytest.mark.parametrize(("name", "quantity", "printed"), each(REFUSED))
def test_what_cannot_be_tested_is_refused(name, quantity, printed):
    with pytest.raises(sm.InputError):
        solved(name).check(quantity, printed)


@pytest.mark.parametrize(
    "printed", ["π(R^2_o - R^2_i)", r"\pi (R^{2}_{o} - R_i^2)", "π(R²_o−R²_i)"]
)
def test_a_power_before_a_subscript(printed):
    ring = sm.Section(
        section={"shape": "tube", "outer_diameter": "2 R_o", "inner_diameter": "2 R_i"}
    )
    assert ring.solve().check("area", printed).verdict == "proved"


def test_a_rounded_place_of_a_peak_agrees():
    found = solved(PROPPED[0]).check(PROPPED[1], "y_max = -0.0054 wl^4/EI at x = 0.5785 l")
    assert found.verdict == "agrees"


def test_a_place_in_words_that_cannot_be_found_is_not_passed_over_in_silence():
    found = solved(TIP[0]).check(TIP[1], "y = -Fl^3/3EI at the free end")
    assert found.diagnosis == 'The words "at the free end" were not checked.'


def test_a_label_that_names_another_node():
    frame = solved("shigley-4-10")
    drop = frame.find("displacement(A, y)").expanded
    others = sorted(set(frame.problem.nodes) - {"A"})
    assert frame.check("displacement(A, y)", f"δ_A = {drop}")
    assert not frame.check("displacement(A, y)", f"δ_{others[0]} = {drop}")


A, L = sympy.symbols("a l")


@pytest.mark.parametrize(
    ("quantity", "printed", "where", "verdict"),
    [
        ("moment(a)", "F l/4", "a = l/2", "proved"),
        ("moment(a)", "F l/4", "a = b", "proved"),
        ("moment(a)", "F l/4", "a/l = 0.5", "proved"),
        ("moment(a)", "F l/4", "4 a^2 = l^2", "proved"),
        ("moment(a)", "F l/4", sympy.Eq(A, L / 2), "proved"),
        ("moment(a)", "F l/4", "a = l/3", "differs"),
        ("moment(a)", "2 F l/9", "a = l/3 or a = 2l/3", "proved"),
        ("moment(a)", "2 F l/9", "a = l/3 or a = l/2", "differs"),
        ("max_deflection", "-F l^3/48EI", "a = l/2", "proved"),
        ("moment(x)", "F x/2", "a = l/2, x < a", "proved"),
        ("moment(x)", "0", "x = 0 or x = l", "proved"),
        ("moment(x)", "0", "x = a, x = l", "differs"),
        ("moment(x)", "F a b/2l", "2x = a", "proved"),
        ("moment(x)", "Fbx/l", "x^2 < a^2", "proved"),
        ("moment(x)", "Fbx/l", "x l < a^2", "proved"),
        ("moment(x)", "Fbx/l", "x^2 < a l", "differs"),
        ("moment(x)", "Fbx/l", "|x - a/2| < a/4", "proved"),
        ("moment(x)", "Fbx/l", "|x - a/2| > a/4", "differs"),
        ("moment(x)", "Fbx/l", "x < min(a, b)", "proved"),
        ("moment(x)", "Fbx/l", "x/a < 1", "proved"),
        ("moment(x)", "Fbx/l", "(x < a/4 or x > a/2) and x < a", "proved"),
        ("moment(x)", "Fbx/l", "x in [0, a/4] or x in [a/2, a]", "proved"),
        ("moment(x)", "Fbx/l", r"x \ne a", "differs"),
        ("deflection(l/2)", "-Fb(3l²-4b²)/48EI", "a^2 > b^2", "proved"),
    ],
)
def test_where(quantity, printed, where, verdict):
    assert solved(KINK[0]).check(quantity, printed, where=where).verdict == verdict


@pytest.mark.parametrize(
    "where", ["a = 2 l", "a = -l", "a > b, a = l/2", "a = l/2, a = l/3, x < a", "sin(a) = 0"]
)
def test_an_equality_that_settles_nothing_proves_nothing(where):
    with pytest.raises(sm.InputError, match="where"):
        solved(KINK[0]).check("moment(a)", "F l/4", where=where)


def test_a_corrected_case_comes_with_the_others():
    printed = "{Fbx/l if x < a; Fa(l + x)/l if x > a}"
    found = solved(KINK[0]).check("moment(x)", printed)
    assert "the case x > a" in found.diagnosis
    assert found.corrected == "cases((Fbx/l, x < a), (Fa(l - x)/l, x > a))"
