"""The command line: derive, list and show."""

import json

import pytest
import sympy

from symmech.cli.app import main

BEAM = """kind = "beam"
length = "l"
supports = [{ type = "fixed", at = 0 }]
loads = [{ type = "force", at = "l", down = "F" }]
"""


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def command(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(list(arguments))
        return stop.value.code, *capsys.readouterr()

    return command


def test_json(run):
    status, out, _ = run(
        "derive", "simple-off-centre-load", "--find", "deflection(a)", "--format", "json"
    )
    assert status == 0
    assert json.loads(out) == {
        "results": [
            {
                "quantity": "deflection(a)",
                "expr": "-F*a**2*b**2/(3*E*I*l)",
                "latex": r"-\frac{F a^2 b^2}{3 E I l}",
                "value": None,
                "unit": None,
            }
        ],
        "assumptions": ["0 < a < l"],
    }


def test_json_brackets_are_sympy_syntax(run):
    _, out, _ = run("derive", "simple-off-centre-load", "--find", "moment(x)", "--format", "json")
    expr = sympy.sympify(json.loads(out)["results"][0]["expr"])
    assert expr.subs({"F": 6, "a": 1, "b": 2, "l": 3, "x": 2}) == 2


def test_set_gives_si_values(run):
    settings = [f"--set={s}" for s in ("l=2 m", "w=3 kN/m", "E=200 GPa", "I=1e6 mm^4")]
    _, out, _ = run(
        "derive", "simple-uniform", "--find", "max_deflection", "--format", "json", *settings
    )
    (result,) = json.loads(out)["results"]
    assert (result["value"], result["unit"]) == (pytest.approx(-0.003125), "m")


def test_show_gives_a_file_that_derives(run, tmp_path):
    assert "simple-uniform" in run("list")[1]
    (tmp_path / "mine.toml").write_text(run("show", "simple-uniform")[1])
    assert run("derive", "mine.toml", "-o", "mine.tex")[0] == 0
    assert r"-\frac{5 w l^4}{384 E I}" in (tmp_path / "mine.tex").read_text()
    assert "documentclass" not in run("derive", "mine.toml", "--format", "latex", "--fragment")[1]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_files_as_windows_saves_them(run, tmp_path, encoding):
    (tmp_path / "b.toml").write_bytes(
        (BEAM + 'title = "Poutre encastrée"\n').replace("\n", "\r\n").encode(encoding)
    )
    status, out, _ = run("derive", "b.toml")
    assert (status, out.splitlines()[0]) == (0, "Poutre encastrée")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (BEAM.replace("fixed", "pin"), "mechanism: the whole beam can turn about x = 0"),
        (BEAM.replace("length", "lenght"), 'Did you mean "length"'),
        (BEAM.replace('at = "l"', 'at = "2 l"'), "loads[1].at: the position 2*l is off the beam"),
        (BEAM.replace('"l"', "l", 1), "in quotes"),
        (BEAM.replace('"l"', "“l”", 1), "curly"),
        (BEAM.replace("beam", "bean"), 'Did you mean "beam"'),
        (BEAM + '[values]\nl = 2\nfind = ["slope(0)"]', "Move it above"),
        (BEAM.replace('"F"', '"9^9^9^9"'), "limit"),
        (BEAM.replace('"F"', "1e999999"), "limit"),
        (BEAM.replace('"F"', '"' + "(" * 3000 + "F" + ")" * 3000 + '"'), "limit"),
        (BEAM + "hinges = " + "[" * 3000 + "]" * 3000, "limit"),
        (BEAM.replace('"F"', "\"__import__('os').mkdir('made')\""), "cannot read"),
        (BEAM + "#" * 2_000_001, "limit"),
        ("", '"kind" is missing'),
    ],
    ids=lambda value: value[-20:],
)
def test_bad_input_leaves_the_old_output(run, tmp_path, text, words):
    (tmp_path / "b.toml").write_text(text, encoding="utf-8")
    (tmp_path / "out.tex").write_text("old")
    status, out, err = run("derive", "b.toml", "-o", "out.tex")
    assert (status, out) == (2, "")
    assert "b.toml" in err
    assert words in err
    assert (tmp_path / "out.tex").read_text() == "old"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["b.toml", "out.tex"]


def test_unknown_names(run):
    assert 'Did you mean "simple-uniform"' in run("derive", "simple-unifrom")[2]
    assert "no such file" in run("derive", "simple-uniform.toml")[2]
    assert run("derive", "simple-uniform", "--set", "l")[0] == 2
