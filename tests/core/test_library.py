"""What a program that imports symmech relies on: threads, its own settings, pickles and `==`."""

import copy
import pickle
import sys
from concurrent.futures import ThreadPoolExecutor

import flint
import matplotlib
import mpmath
import pytest
import sympy
from sympy.physics import units

import symmech as sm
from symmech.algebra.budget import within_budget
from symmech.algebra.precision import mp

#: With [let] names, in units, transcendental, numeric, a series, and sized.
VARIED = [
    "simple-off-centre-load", "khurmi-5-2", "shigley-4-20", "crack-in-finite-plate",
    "torsion-rectangle", "khurmi-5-3",
]  # fmt: skip
PROPPED = sm.Column(length="l", supports=[sm.Fixed(0), sm.Pin("l")])
COPIES = [copy.copy, copy.deepcopy, lambda thing: pickle.loads(pickle.dumps(thing))]


def everything(name):
    solution = sm.load(name).solve()
    checks = [solution.check(c.quantity, c.printed, where=c.where) for c in solution.problem.claims]
    results = [(str(r), r.value, r.expr) for r in solution.results()]
    return results, [check.verdict for check in checks], str(solution.derivation())


@pytest.fixture(scope="module")
def alone():
    return list(map(everything, VARIED))


@pytest.mark.parametrize("digits", [5, 100])
def test_the_callers_precision_neither_matters_nor_changes(alone, digits):
    sympy.core.cache.clear_cache()
    with mpmath.workdps(digits):
        assert list(map(everything, VARIED)) == alone
        assert mpmath.mp.dps == digits


def test_threads_give_what_one_gives(alone):
    before, interval = (mpmath.mp.prec, mp.prec, flint.ctx.prec), sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(3) as pool:
            assert list(pool.map(everything, VARIED)) == alone
    finally:
        sys.setswitchinterval(interval)
    assert (mpmath.mp.prec, mp.prec, flint.ctx.prec) == before


@pytest.mark.parametrize("digits", [5, 100])
def test_the_mpmath_backend_speaks_the_callers_mpmath(digits):
    load = PROPPED.solve().find("critical_load").function("l", "E", "I", backend="mpmath")
    with mpmath.workdps(digits):
        third = mpmath.mpf(1) / 3
        found = load(third, 1, 1)
        with mpmath.extradps(20):
            expected = (mpmath.findroot(lambda u: mpmath.tan(u) - u, 4.49) / third) ** 2
        assert type(found) is mpmath.mpf
        assert abs(found / expected - 1) <= mpmath.eps


def test_the_callers_matplotlib_settings_neither_matter_nor_change():
    derivation = sm.load("cantilever-end-load").solve().derivation()
    usual = derivation.render("svg"), derivation.render("png")
    theirs = {
        "text.usetex": True, "font.weight": "bold", "path.sketch": (1, 9, 2),
        "savefig.bbox": "tight", "figure.autolayout": True, "mathtext.default": "bf",
    }  # fmt: skip
    with matplotlib.rc_context(theirs):
        before = dict(dict.items(matplotlib.rcParams))
        assert (derivation.render("svg"), derivation.render("png")) == usual
        assert dict(dict.items(matplotlib.rcParams)) == before


@pytest.mark.parametrize("name", VARIED)
def test_what_is_returned_can_be_pickled_and_copied(name):
    solution = sm.load(name).solve()
    results, derivation = solution.results(), solution.derivation()
    checks = [solution.check(c.quantity, c.printed, where=c.where) for c in solution.problem.claims]
    plain = results, checks, [result.expr for result in results]
    for copied in COPIES:
        *twins, twin, own = copied((*plain, derivation, derivation.solution))
        assert tuple(twins) == plain
        assert [r.value for r in twins[0]] == [r.value for r in results]
        assert str(twin) == str(derivation)
        assert list(map(str, own.results())) == list(map(str, derivation.solution.results()))


@pytest.mark.parametrize("copied", COPIES)
def test_a_numeric_function_can_be_pickled_and_copied(copied):
    tip = sm.load("cantilever-end-load").solve().find("deflection(x)").function(*"xlFEI")
    assert tip(2, 2, 3, 1, 1) == copied(tip)(2, 2, 3, 1, 1) == pytest.approx(-8)


def test_expressions_equal_the_same_typed_in():
    w, a, b, E, I = sympy.symbols("w a b E I")
    beam = sm.Beam(
        length=a + b,
        supports=[sm.Pin(0), sm.Roller(a + b)],
        loads=[sm.Distributed(down=w)],
        E=E,
        I=I,
    )
    solution = beam.solve()
    assert solution.find("reaction(0)/w").expr == (a + b) / 2
    assert solution.find("reaction(0)/w").text == "(a + b)/2"
    assert solution.reaction(0) == w * (a + b) / 2
    assert solution.find("max_deflection").expanded == -5 * w * (a + b) ** 4 / (384 * E * I)
    (piece,) = solution.find("shear(x)").pieces
    assert piece.expr == sympy.sympify(sympy.srepr(piece.expr))


def test_sympys_units_are_refused_by_name():
    beam = sm.load("cantilever-end-load")
    for attempt in (
        lambda: beam.replace(values={"l": 2 * units.meter}),
        lambda: beam.replace(length=2 * units.meter),
        lambda: beam.solve().deflection(units.meter),
        lambda: beam.solve().check("reaction(0)", 3 * units.newton),
    ):
        with pytest.raises(sm.InputError, match='SymPy\'s units.*"2 m"'):
            attempt()


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
@pytest.mark.parametrize("calls", range(20, 28))
def test_a_budget_ends_work_wherever_it_runs_out(calls):
    def numbers():
        yield from (1, 2)

    def work():
        for _ in range(1000):
            with mp.workprec(99), mpmath.workprec(99):
                next(numbers())  # and the generator is closed
        return "finished"

    before = mp.prec, mpmath.mp.prec
    assert within_budget(work, calls) is None
    assert (mp.prec, mpmath.mp.prec) == before


def test_a_budget_outlives_being_swallowed():
    def work():
        for _ in range(1000):
            try:
                (lambda: None)()
            except BaseException:
                swallowed.append(1)
            (lambda: None)()
        return "finished"

    swallowed = []
    assert within_budget(work, 11) is None
    assert swallowed


@pytest.mark.filterwarnings("error")
def test_a_file_in_another_code_page_is_not_misread_in_silence(tmp_path):
    path, text = tmp_path / "state.toml", 'kind = "stress"\ntitle = "{}"\nsigma_x = 1\n'
    path.write_text(text.format("Größe, 20 µm²"), encoding="cp1252")
    assert sm.load(path).title == "Größe, 20 µm²"
    path.write_text(text.format("Балка"), encoding="cp1251")
    with pytest.warns(UserWarning, match="line 2 .* UTF-8"):
        sm.load(path)
