"""Every bundled derivation, in every format.

Starting LaTeX costs more than a derivation does, so they are compiled a batch at a time.
"""

import html
import json
import re
import warnings
from functools import lru_cache
from itertools import combinations, groupby
from xml.etree import ElementTree

import cmarkgfm
import numpy as np
import pytest
import sympy

import symmech as sm
from symmech.drawing import representative
from symmech.files.library import bundled
from symmech.numeric import precise
from symmech.public.document import Document
from symmech.render.figures.layout import Room
from symmech.render.figures.marks import Text
from symmech.render.figures.plates import plates
from symmech.render.python.source import identifier
from tests.render.programs import in_browser, typesetting_faults

pytestmark = pytest.mark.filterwarnings("error::symmech.render.figures.plates.FigureWarning")

TOPICS = {
    topic: list(names) for topic, names in groupby(bundled(), lambda n: bundled()[n].parent.name)
}
BATCHES = {
    f"{topic}-{k // 20 + 1}": names[k : k + 20]
    for topic, names in TOPICS.items()
    for k in range(0, len(names), 20)
}
MATHML = "{http://www.w3.org/1998/Math/MathML}"
ARITY = {"mfrac": 2, "msub": 2, "msup": 2, "mroot": 2, "msubsup": 3, "munderover": 3}


@lru_cache(maxsize=25)
def derivation(name):
    return sm.load(name).solve().derivation()


@lru_cache(maxsize=4)
def usual_values(solution):
    return {**representative(solution.scope).values, **solution.values}


def somewhere(result):
    """Values that the result's assumptions allow."""
    solution = result._reply.analysis
    values, span = usual_values(solution), solution.span()
    place = span[2].xreplace(values) * 3 / 7 if span else sympy.S.Zero
    return dict.fromkeys(solution.scope.symbols.coordinates.values(), place) | values


@pytest.fixture(scope="module", params=BATCHES)
def names(request):
    return BATCHES[request.param]


@pytest.mark.parametrize("format", ["latex", "beamer"])
def test_it_compiles_with_nothing_overfull(names, format, tmp_path):
    source = Document(map(derivation, names)).render(format, detail="full")
    assert not typesetting_faults(source, tmp_path)


def test_its_mathml_is_well_formed(names):
    for name in names:
        page = ElementTree.fromstring(derivation(name).render("html", detail="full"))
        formulas = list(page.iter(f"{MATHML}math"))
        assert formulas, name
        for element in (part for formula in formulas for part in formula.iter()):
            assert len(element) == ARITY.get(element.tag.removeprefix(MATHML), len(element)), name
            assert not re.search(r"[\\&]", element.text or ""), (name, element.text)
        ids = [element.get("id") for element in page.iter() if element.get("id")]
        assert len(ids) == len(set(ids)), name


def test_github_leaves_its_mathematics_alone(names):
    for name in names:
        source = derivation(name).render("markdown", detail="full")
        page = html.unescape(cmarkgfm.github_flavored_markdown_to_html(source))
        formulas = [re.findall(r"\$+([^$]+)\$+", text) for text in (source, page)]
        assert formulas[0] and formulas[0] == formulas[1], name
        assert r"\operatorname" not in source, name


def test_no_two_labels_touch(names):
    for name in names:
        for plate in plates(derivation(name).solution._analysis, Room()):
            texts = [mark for mark in plate.canvas.marks if isinstance(mark, Text)]
            for a, b in combinations(texts, 2):
                assert (abs(a.centre - b.centre) >= a.half + b.half).any(), (name, a.parts, b.parts)


def test_sympy_reads_its_json_back(names):
    for name in names:
        found = derivation(name)
        entries = json.loads(found.render("json"))["results"]
        for entry, result in zip(entries, found.origin.results(found.queries), strict=True):
            symbols = {symbol.name: symbol for symbol in result.expr.free_symbols}
            read = sympy.sympify(entry["expr"], locals=symbols)
            values = {s.name: v for s, v in somewhere(result).items()}
            point = {s: values.get(s.name, sympy.Rational(7, 11)) for s in symbols.values()}
            assert read.free_symbols <= set(point), (name, entry)
            if not read.has(sympy.Integral, sympy.Sum, sympy.core.function.AppliedUndef):
                wanted = complex(result.expr.xreplace(point).evalf(20))
                assert complex(read.xreplace(point).evalf(20)) == pytest.approx(wanted, nan_ok=True)


def test_its_numpy_module_gives_its_values(names):
    for name in names:
        found, module = derivation(name), {}
        with warnings.catch_warnings(record=True) as notes:
            warnings.simplefilter("always")
            exec(found.render("python"), module)
        left_out = {str(note.message).split('"')[1] for note in notes}
        assert all(re.search(r"stress_function|torsion_stress_[xy]", q) for q in left_out), name
        results = {r.quantity: r for r in found.origin.results(found.queries)}
        results = [result for query, result in results.items() if query not in left_out]
        for function, result in zip(map(module.get, module["__all__"]), results, strict=True):
            values = somewhere(result)
            if any(
                limit.free_symbols <= set(values) and precise.evaluate(limit, values) < 0
                for limit, _ in result._reply.answer.limits
            ) or not result._reply.plain.free_symbols <= set(values):
                continue
            arguments = function.__code__.co_varnames[: function.__code__.co_argcount]
            given = {identifier(s.name): float(v) for s, v in values.items()}
            wanted = float(precise.evaluate(result._reply.plain, values))
            if np.isfinite(wanted):
                got = function(**{a: given[a] for a in arguments})
                assert got == pytest.approx(wanted, rel=1e-8, abs=1e-13), (name, result.quantity)


def test_a_sample_in_a_real_browser(tmp_path):
    sample = [names[0] for names in TOPICS.values()] + ["shigley-4-7", "shigley-4-15"]
    pages = [derivation(name).render("html") for name in sample]
    reports = in_browser(pages, (1000, 375), tmp_path)
    assert len(reports) == 2 * len(sample)
    for name, desktop, phone in zip(sample, reports[::2], reports[1::2], strict=True):
        assert not desktop["scrolling"], name
        for report in (desktop, phone):
            assert report["overflow"] <= 0, name
            assert not re.search(r"\\[A-Za-z]|\$|[_^]\{", report["text"]), name
            assert report["stacked"] and not report["fetched"], name
            assert all(height > 20 for height in report["figures"]), name
    assert any(report["figures"] for report in reports)
