"""The names that users give stay text, in whatever is drawn or typeset."""

import html
import subprocess

import cmarkgfm
import pytest
from matplotlib.mathtext import MathTextParser

import symmech as sm
from symmech.notation.latex import name_latex
from tests.render.programs import program, typesetting_faults

ODD = "a-b <c> & {x}^~%"


def frame(*names, **keys):
    first, second, third = names
    return sm.Frame(
        nodes={first: (0, 0), second: (0, "h"), third: ("l", "h")},
        members=[sm.Straight(first, second), sm.Straight(second, third)],
        supports=[sm.Fixed(first)],
        loads=[sm.Force(third, fy="-F")],
        **keys,
    ).solve()


def test_a_name_is_drawn_in_its_own_characters():
    drawn = set()
    for label in frame("A", "top_left", ODD).plot("problem").axes[0].texts:
        assert label.get_parse_math()
        found = MathTextParser("path").parse(label.get_text(), 72, label.get_fontproperties())
        if all(glyph[0].family_name == "STIXGeneral" for glyph in found.glyphs):
            drawn.add("".join(chr(glyph[2]) for glyph in found.glyphs))
    assert {"top_left", "a‐b<c>&{x}ˆ˜%"} <= drawn


def test_any_alphabet_takes_subscripts():
    assert name_latex("Б1") == r"\text{Б}_1"
    assert name_latex("R_Б_y") == r"R_{\text{Б},y}"
    assert name_latex("σ_макс") == r"\sigma_{\text{макс}}"


@pytest.mark.parametrize("engine", ["pdflatex", "lualatex"])
def test_no_character_is_dropped(engine, tmp_path):
    if engine == "lualatex":
        found = subprocess.run([program("kpsewhich"), "luaotfload.sty"], capture_output=True)
        if found.returncode:
            pytest.skip("LuaLaTeX is not installed")
    source = frame("A", "Б1", "C", title="Рама 梁 é ệ").derivation().render("latex")
    probe = r"\setbox0\hbox{梁}\setbox2\hbox{[U+6881]}\ifdim\wd0=\wd2 \else\undefined\fi"
    assert not typesetting_faults(
        source.replace(r"\section", probe + r"\section"), tmp_path, engine
    )
    assert "Missing character" not in (tmp_path / "page.log").read_text(errors="replace")


def test_a_prime_before_a_subscript_opens_no_emphasis():
    loads = [sm.Force("l", down="P_cr'")]
    beam = sm.Beam(length="l", supports=[sm.Fixed(0)], loads=loads, values={"P_cr'": 2, "l": 1})
    source = beam.solve().derivation().render("markdown")
    page = html.unescape(cmarkgfm.github_flavored_markdown_to_html(source))
    assert "{cr}" in source and page.count("_") == source.count("_")
