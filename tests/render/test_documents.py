"""Formats, levels of detail, tables, and words that must stay words."""

import ast
import html
import json
import re
import subprocess
import sys
from xml.etree import ElementTree

import pytest
import sympy
from markdown_it import MarkdownIt

import symmech as sm
from symmech.beams.solution import BeamAnalysis
from symmech.cli.app import main
from symmech.core.steps import Table, equation, say, step
from symmech.drawing import Figure
from symmech.notation.mathml import mathml
from symmech.render.figures.plates import FigureWarning
from tests.render.programs import program, typesetting_faults

AWKWARD = 'A 50% & R_1 #2 <b>\\input{x}</b> ~^ $5 """ café ệ Ωμ ≤ 梁 --'
TABLE = ("cantilever-end-load", "simple-uniform", "propped-off-centre-load")


def cantilever(load="F", **keys):
    loads = [sm.Force(at="l", down=load)]
    return sm.Beam(length="l", supports=[sm.Fixed(0)], loads=loads, **keys).solve()


def run(*arguments):
    with pytest.raises(SystemExit) as end:
        main(["derive", *map(str, arguments)])
    return end.value.code


@pytest.fixture(scope="module")
def awkward():
    return cantilever(sympy.Symbol("F%&<b>#\\x", positive=True), title=AWKWARD).derivation()


@pytest.mark.parametrize("options", [{}, {"format": "beamer"}, {"table": True}], ids=str)
def test_awkward_words_compile(awkward, options, tmp_path):
    source = awkward.render(**{"format": "latex", **options})
    assert r"\input" not in source
    assert not typesetting_faults(source, tmp_path)


def test_awkward_words_stay_text_on_a_web_page(awkward):
    page = ElementTree.fromstring(awkward.render("html"))
    assert page.find(".//h1").text == page.find(".//title").text == AWKWARD
    assert not [e for e in page.iter() if e.tag.rpartition("}")[2] in ("b", "script", "link")]
    assert "F%&<b>#\\x" in "".join(page.itertext())


def test_markdown_leaves_words_and_mathematics_alone(awkward):
    page = MarkdownIt().render(awkward.render("markdown"))
    heading = re.search("<h2>(.*)</h2>", page)[1]
    assert html.unescape(re.sub("</?span>", "", heading)) == AWKWARD
    for found in (awkward, sm.load("shigley-4-15").solve().derivation()):
        source = found.render("markdown")
        page = html.unescape(MarkdownIt().render(source.replace("\\\\\n", "\n")))
        for maths in re.findall(r"\$+([^$]+)\$+", source.replace(" \\\\\n", "\n")):
            assert maths.strip() in page


def test_markdown_keeps_its_figures_beside_it(tmp_path):
    cantilever().derivation().save(tmp_path / "my notes.md")
    links = re.findall(r"!\[.*\]\((.*)\)", (tmp_path / "my notes.md").read_text())
    assert len(links) == 2
    for link in links:
        assert ElementTree.parse(tmp_path / link.replace("%20", " ")).getroot().tag.endswith("svg")


@pytest.mark.parametrize("packages", ["amsmath", "amsmath,tikz"])
def test_a_fragment_fits_a_plain_article(packages, tmp_path):
    body = sm.load("shigley-4-15").solve().derivation().render("latex", fragment=True)
    assert r"\documentclass" not in body
    start = rf"\documentclass[12pt]{{article}}\usepackage{{{packages}}}\begin{{document}}"
    assert not typesetting_faults(f"{start}\n{body}\\end{{document}}", tmp_path)


@pytest.mark.parametrize("format", ["latex", "beamer"])
def test_very_long_results_stay_on_the_page(format, tmp_path):
    ends = ["0", "a", "a + b", "a + b + c", "a + b + c + d"]
    beam = sm.Beam(
        length=ends[-1],
        supports=[sm.Fixed(0), *map(sm.Roller, ends[1:])],
        loads=[sm.Distributed(down="w"), sm.Force(at="a/3", down="P")],
    )
    source = beam.solve().derivation(["reaction(a)", "moment(x)"]).render(format)
    assert r"\resizebox" not in source
    assert not typesetting_faults(source, tmp_path)


@pytest.mark.parametrize("format", ["latex", "beamer"])
def test_a_long_wide_table_in_a_step(format, monkeypatch, tmp_path):
    long = sympy.expand(sum(sympy.symbols("a:d")) ** 3 / 7)
    rows = tuple((say("row {} of many words " * 1, k), (long,), say("x " * 40)) for k in range(12))
    table = Table((say("Case"), say("Formula"), say("Remark")), rows)
    monkeypatch.setattr(BeamAnalysis, "steps", lambda _: [step("Sums", "All.", table=table)])
    derivation = cantilever().derivation("reaction(0)")
    assert not typesetting_faults(derivation.render(format), tmp_path)
    assert derivation.render("html").count("<tr><td><div>row") == 12
    assert derivation.render("markdown").count("| row") == 12


def test_each_level_of_detail_adds_to_the_last():
    derivation = cantilever().derivation("deflection(l)")
    answer, usual, full = (derivation.render(detail=d) for d in ("answer", "main", "full"))
    assert "y(l) = -F*l^3/(3*E*I)" in answer and "All symbols are positive" in answer
    assert "Boundary conditions" in usual and "Boundary conditions" not in answer
    assert len(usual) < len(full)
    with pytest.raises(sm.InputError, match='Did you mean "answer"'):
        derivation.render(detail="answers")


def test_no_line_is_shown_twice():
    lines = str(sm.load("propped-uniform").solve().derivation()).splitlines()
    for line in ("R_1 = 5*w*l/8", "x_M = 0"):
        assert [found.strip() for found in lines].count(line) == 1


def test_a_slide_has_two_steps_at_most():
    frames = cantilever().derivation().render("beamer").split(r"\begin{frame}")[1:]
    assert max(frame.count(r"\step{") for frame in frames) == 2


def test_a_handbook_table(tmp_path):
    document = sm.Document(map(sm.load, TABLE), title="Beams")
    assert "y_max = -5*w*l^4/(384*E*I)" in document.render(table=True)
    rows = ElementTree.fromstring(document.render("html", table=True)).findall(".//tr")
    assert [cell.text for cell in rows[0]] == ["Case", "Reactions", "Bending moment", "Deflection"]
    assert len(rows) == 1 + len(TABLE)
    source = document.render("latex", table=True)
    assert source.count(r"\begin{tikzpicture}") == len(TABLE)
    assert not typesetting_faults(source, tmp_path)


def test_several_problems_on_the_command_line(capsys):
    assert run("cantilever-end-*", "--find", "deflection(l)", "--format", "json") == 0
    problems = json.loads(capsys.readouterr().out)["problems"]
    assert [p["results"][0]["expr"] for p in problems] == ["M0*l**2/(2*E*I)", "-F*l**3/(3*E*I)"]
    assert run("no-such-*") == run(*TABLE, "--format", "python") == 2
    assert run(*TABLE, "--table", "--format", "beamer") == 2


@pytest.mark.parametrize("format", [None, "beamer"])
def test_pdf(format, tmp_path):
    program("pdflatex")
    cantilever().derivation().save(tmp_path / "beam.pdf", format)
    assert (tmp_path / "beam.pdf").read_bytes().startswith(b"%PDF")
    assert [path.name for path in tmp_path.iterdir()] == ["beam.pdf"]


def test_pdf_without_an_engine_keeps_the_old_file(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("PATH", str(tmp_path))
    (tmp_path / "beam.pdf").write_text("old")
    assert run("simple-uniform", "-o", tmp_path / "beam.pdf") == 2
    assert "LaTeX engine" in capsys.readouterr().err
    assert (tmp_path / "beam.pdf").read_text() == "old"


def test_a_figure_that_fails_does_not_stop_a_derivation(monkeypatch):
    monkeypatch.setattr(BeamAnalysis, "figures", lambda _: [Figure("odd", "", lambda: 1 / 0)])
    derivation = cantilever().derivation()
    with pytest.warns(FigureWarning, match="odd"):
        assert "Boundary conditions" in derivation.render("latex")


def test_text_and_json_import_nothing_for_figures():
    code = """
import sys, symmech
derivation = symmech.load("simple-uniform").solve().derivation()
derivation.render("text"), derivation.render("json")
print([name for name in ("numpy", "matplotlib", "latex2mathml") if name in sys.modules])"""
    found = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert ast.literal_eval(found.stdout) == []


def test_json_names_that_python_reserves():
    entry = json.loads(cantilever("lambda exp(1)").derivation("reaction(0)").render("json"))
    assert sympy.sympify(entry["results"][0]["expr"]) == sympy.Symbol("lambda") * sympy.E


def test_decimal_problems_read_as_decimals():
    beam = sm.Beam(
        length=8.5,
        EI=1,
        supports=[sm.Pin(0), sm.Roller(8.5)],
        loads=[sm.Distributed(down=4), sm.Force(at=2.3, down=7.57)],
    )
    derivation = beam.solve().derivation("shear(x)")
    assert "y(8.5)" in derivation.render("latex")
    assert "V(x) = 22.5216 - 4*x " in str(derivation)  # 17 + 7.57 * 6.2 / 8.5


def test_a_relation_never_ends_a_line():
    from symmech.notation.display import Style
    from symmech.render.equations import blocks

    long = sympy.expand(sum(sympy.symbols("a:d")) ** 4)
    for room in range(14, 40, 5):
        (block,) = blocks([equation(long, long + 1, long / 3)], Style(), room)
        bodies = [row.cells[0][1].strip() for row in block.rows]
        assert len(bodies) > 3 and not any(body.endswith(("=", "+", "-")) for body in bodies)


def test_the_load_function_gives_way_to_a_load_called_q():
    beam = sm.Beam(length="l", supports=[sm.Fixed(0)], loads=[sm.Distributed(down="q")])
    assert "p(x) = -q" in beam.solve().derivation().render()


def test_a_suffix_for_a_format_is_pointed_to_its_name():
    with pytest.raises(sm.InputError, match='Did you mean "latex"'):
        cantilever().derivation().render("tex")


def test_scripts_are_set_as_browsers_need_them():
    assert "<msub><mrow><mi>M</mi><mtext>′</mtext></mrow>" in mathml("M'_A")
    assert "<mi>F</mi><mrow><mspace" in mathml("F^2")
    assert "mspace" not in mathml("l^2")
    assert "<msup><mrow><mi /><mo " in mathml(r"a \Bigr)^2")


def test_a_familiar_fraction_of_pi_stays_a_fraction_among_decimals():
    assert "pi*d^3/16" in sm.load("khurmi-6-13").solve().derivation().render()
