"""The reader takes back what the printers write, and refuses random text politely."""

import random

import pytest
import sympy
from sympy import Rational, Symbol

import symmech as sm
from symmech.files.library import bundled
from symmech.notation import operations
from symmech.notation.entries import EntryParser, plain_text
from symmech.notation.latex import latex
from symmech.notation.operations import X
from symmech.notation.parser import Vocabulary, parse, parse_inequalities, parse_value
from symmech.notation.spelling import Speller
from symmech.notation.text import text

NAMES = "F w l a E I R1 k_t M_0 theta phi sigma_x tau_xy S_ut lambda Ri d' EA DeltaT".split()
SYMBOLS = [Symbol(name, positive=True) for name in NAMES]
SPELLER = Speller([*NAMES, "x"], operations.FUNCTIONS)
FUNCTIONS = [sympy.sin, sympy.cos, sympy.tan, sympy.log, sympy.exp, sympy.atan, sympy.sinh]
PIECES = [
    *"+ - * / ^ ( ) [ ] { } < > | , . = _ ' $ % ° √ ⟨ ⟩ ² ⁻ ½ − π θ ± \\ 0 1 2 10 4.2 1e3".split(),
    *r"\frac \sqrt \left \right \langle \rangle \, \text \sin \over \cdot \\ \infty".split(),
    *"e w l x E I wl EI sin ln max exp sqrt abs kN mm in reaction deflection(l/2) 1/2".split(),
    *[" "] * 6,
]


def expression(rng, depth):
    if not depth or rng.random() < 0.15:
        number = Rational(rng.randint(1, 400), rng.choice([1, 1, 1, 2, 3, 384]))
        return rng.choice([*rng.sample(SYMBOLS, 4), number, number, sympy.pi, X])
    a, b = expression(rng, depth - 1), expression(rng, depth - 1)
    positive = a if a.is_positive else rng.choice(SYMBOLS)
    return rng.choice(
        [
            *[
                lambda: a + b,
                lambda: a - b,
                lambda: a * b,
                lambda: a / (b if b and not b.has(sympy.SingularityFunction) else X),
            ]
            * 3,
            lambda: -a,
            lambda: (
                (a or X) ** rng.choice([2, 3, 12, -1, -2])
                if depth < 3 and not a.has(sympy.SingularityFunction)
                else a**2
            ),
            lambda: positive ** Rational(rng.choice([1, 3, -1]), rng.choice([2, 3, 4, 5])),
            lambda: rng.choice(SYMBOLS) ** (rng.choice(SYMBOLS) / rng.randint(1, 2)),
            lambda: rng.choice(FUNCTIONS)(rng.choice(SYMBOLS) / rng.choice([1, 1, 2, SYMBOLS[2]])),
            lambda: sympy.Abs(a - b),
            lambda: sympy.Max(a, b),
            lambda: b * sympy.SingularityFunction(X, rng.choice(SYMBOLS) / 2, rng.randint(0, 4)),
        ]
    )()


def read(written):
    return EntryParser(plain_text(written), Vocabulary(), SPELLER).expression()


def round_trip(seed):
    rng = random.Random(seed)
    expr = expression(rng, 3)
    point = {s: sympy.Float(Rational(rng.randint(500, 2000), 1009), 60) for s in [*SYMBOLS, X]}
    wanted = expr.xreplace(point)
    for written, reader in (latex(expr), read), (text(expr), read), (text(expr), parse):
        found = reader(written).xreplace(point)
        assert abs(sympy.N(found - wanted, 40)) <= 1e-30 * (abs(sympy.N(wanted)) + 1e-20), written


@pytest.mark.parametrize("block", range(4))
def test_random_expressions_round_trip(block):
    for seed in range(100 * block, 100 * block + 100):
        round_trip(seed)


@pytest.mark.parametrize("name", list(bundled())[::6])
def test_results_round_trip(name):
    solution = sm.load(name).solve()
    for result in solution.results():
        exact = result.method == "closed form" and not result._reply.analysis.style.decimals
        if exact and not result.expr.has(sympy.Piecewise, sympy.Sum):
            for written in result.latex, result.text:
                assert solution.check(result.quantity, written), (result.quantity, written)


def random_text(rng):
    return "".join(rng.choices(PIECES, k=rng.randint(1, 9)))


def test_random_text_raises_only_our_errors():
    rng, solution, outcomes = random.Random(0), sm.load("simple-uniform").solve(), set()
    readers = [parse, parse_value, parse_inequalities, read]
    readers += [lambda t: solution.check("deflection(x)", t)]
    readers += [lambda t: solution.check("reaction(0)", "w l/2", where=t)]
    for _ in range(1500):
        written = random_text(rng)
        for reader in readers:
            try:
                reader(written)
                outcomes.add("read")
            except sm.SymmechError as error:
                outcomes.add("refused" if str(error) else "silent")
    assert outcomes == {"read", "refused"}


@pytest.mark.parametrize(
    ("bars", "words"),
    [
        ("|w - a|a - l||", "abs(w - a abs(a - l))"),
        ("|a - w|a - l||/2", "abs(a - w abs(a - l))/2"),
        ("|a|a - l|^3 - w|", "abs(a abs(a - l)^3 - w)"),
        ("||a - w| - |a - l||", "abs(abs(a - w) - abs(a - l))"),
        ("|a - w|l|a - l|", "abs(a - w) l abs(a - l)"),
        ("|a - w|l + |(a - l)|", "abs(a - w) l + abs(a - l)"),
    ],
)
def test_bars_within_bars(bars, words):
    assert read(bars) == read(words) == read(latex(read(words)))
