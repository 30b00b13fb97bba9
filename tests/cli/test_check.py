"""`symmech check`: files, tables, folders, reports and exit status."""

import json
import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from symmech.cli.app import main
from symmech.files import batch
from symmech.files.library import folder

PROBLEM = """
kind = "beam"
length = "l"
supports = [{ type = "fixed", at = 0 }]
loads = [{ type = "force", at = "l", down = "F" }]
"""
ROWS = [
    ["problem", "quantity", "printed", "where", "tolerance", "source", "expect"],
    ["simple-uniform", "deflection(l/2)", "-5wl^4/384EI", "", "", "Müller", ""],
    ["simple-centre-load", "moment(x)", "F·x/2", "0 <= x <= 0.5 l", "", "Case 5, left", ""],
    ["shigley-4-15", "deflection(0)", "-1.386 mm", "", "", "", ""],
    ["propped-uniform", "reaction(0)/(w l)", "0.62", "", "0.01", "", ""],
    ["simple-uniform", "reaction(0)", "w l²/2", "", "", "", "differs"],
]
VERDICTS = ["proved", "proved", "agrees", "agrees", "differs"]


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(["check", *map(str, arguments)])
        return stop.value.code, *capsys.readouterr()

    return run


def table(rows=ROWS, delimiter=",", end="\n"):
    quoted = ([f'"{c}"' if delimiter in c else c for c in row] for row in rows)
    return "".join(delimiter.join(row) + end for row in quoted)


def claim(quantity, printed, more=""):
    return f'[[claims]]\nquantity = "{quantity}"\nprinted = {printed}\n{more}\n'


def verdicts(out):
    return [found["verdict"] for found in json.loads(out)["claims"]]


def test_every_bundled_claim_passes_and_has_a_source(run):
    code, out, err = run(folder(), "--format", "json")
    claims = json.loads(out)["claims"]
    assert [(c["problem"], c["quantity"]) for c in claims if not c["passed"]] == []
    assert [(c["problem"], c["quantity"]) for c in claims if not c["source"]] == []
    assert (code, err) == (0, "")
    assert len(claims) > 100


COMMAS = [[cell.replace(".", ",") for cell in row] for row in ROWS]
SAVED = {
    "clean": table().encode(),
    "byte-order mark": table(end="\r\n").encode("utf-8-sig"),
    "UTF-16 with tabs": table(delimiter="\t", end="\r\n").encode("utf-16"),
    "cp1252": table().encode("cp1252"),
    "semicolons": table(delimiter=";").encode(),
    "decimal commas": table(COMMAS, ";").encode("cp1252"),
    "quoted decimal commas": table(COMMAS).encode(),
    "commas in number cells only": table([*ROWS[:4], COMMAS[4], ROWS[5]], ";").encode(),
    "header case": table([[f" {name.upper()} " for name in ROWS[0]], *ROWS[1:]]).encode(),
    "title and blanks": ("sep=;\nTable 3;;\n\n" + table(delimiter=";", end="\n;;;\n")).encode(),
    "other columns": table([["page", *row[::-1]] for row in ROWS]).encode(),
}


@pytest.mark.parametrize("how", SAVED)
def test_tables_as_spreadsheets_save_them(run, tmp_path, how):
    (tmp_path / "t.csv").write_bytes(SAVED[how])
    code, out, _ = run("t.csv", "--format", "json")
    assert (code, verdicts(out)) == (0, VERDICTS)
    assert json.loads(out)["claims"][0]["source"] == "Müller"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_problem_files_as_windows_saves_them(run, tmp_path, encoding):
    text = PROBLEM + claim("deflection(l)", '"-F·l³/3EI"') + claim("slope(l) E I/(F l^2)", "-0.50")
    (tmp_path / "p.toml").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    code, out, _ = run("p.toml", "--format", "json")
    assert (code, verdicts(out)) == (0, ["proved", "proved"])
    assert json.loads(out)["claims"][1]["printed"] == "-0.50"


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("simple-uniform,reaction(0),wL/2", 'line 2: printed: .*Did you mean "l"'),
        ("simple-uniform,reacton(0),wl/2", 'line 2: quantity: .*"reaction"'),
        ("simple-unifrom,reaction(0),wl/2", 'line 2: problem: .*"simple-uniform"'),
        ("gone.toml,reaction(0),wl/2", "line 2: problem: there is no file"),
        ("simple-uniform,reaction(0),", "line 2: printed: the cell is empty"),
        ("simple-uniform,reaction(0),#NAME?", "line 2: .*took the entry for a formula"),
        ("simple-uniform,reaction(0),0,5 w l", "line 2: .*more cells"),
        ('shigley-4-15,reaction(a),"6,971 N"', "line 2: printed: 6,971 is ambiguous"),
    ],
)
def test_one_bad_row_does_not_stop_the_others(run, tmp_path, row, message):
    (tmp_path / "t.csv").write_text(
        f"problem,quantity,printed\n{row}\nsimple-uniform,reaction(0),wl/2"
    )
    code, out, err = run("t.csv", "--format", "json")
    assert (code, verdicts(out)) == (2, [None, "proved"])
    assert re.match(f"error: t.csv: {message}", err)


def test_one_bad_claim_does_not_stop_the_others(run, tmp_path):
    text = PROBLEM + claim("reaction(0)", '"F"', 'were = "x < l"') + claim("reaction(0)", '"F"')
    (tmp_path / "p.toml").write_text(text)
    code, out, err = run("p.toml", "--format", "json")
    assert (code, verdicts(out)) == (2, [None, "proved"])
    assert 'p.toml: claims[1]: unknown key "were". Did you mean "where"?' in err


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("t.csv", "problem,quantity\na,b\n", 'column "printed" is missing'),
        ("t.csv", "problem,quantity,printed,tolerence\n", 'Did you mean "tolerance"'),
        ("t.csv", "problem,quantity,printed\n", "no claims"),
        ("t.csv", "", "no header"),
        ("p.toml", PROBLEM, "no claims"),
        ("p.toml", PROBLEM + "[[claim]]\n", 'Did you mean "claims"'),
        ("t.xlsx", "", "Save the sheet as CSV"),
    ],
)
def test_nothing_to_check_is_an_error(run, tmp_path, name, text, message):
    (tmp_path / name).write_text(text)
    code, _, err = run(name)
    assert code == 2
    assert message in err


@pytest.mark.parametrize(
    ("printed", "more", "status"),
    [
        ('"F"', "", 0),
        ('"2F"', "", 1),
        ('"2F"', 'expect = "differs"', 0),
        ('"F"', 'expect = "differs"', 1),
    ],
)
def test_exit_status(run, tmp_path, printed, more, status):
    (tmp_path / "p.toml").write_text(PROBLEM + claim("reaction(0)", printed, more))
    assert run("p.toml")[0] == status


def test_a_folder_solves_each_problem_once(run, tmp_path, monkeypatch):
    (tmp_path / "book/ch1").mkdir(parents=True)
    (tmp_path / "book/ch1/p.toml").write_text(PROBLEM + claim("reaction(0)", '"F"'))
    rows = "problem,quantity,printed\nch1\\p.toml,shear(x),F\nch1/p,moment(0),Fl\n"
    (tmp_path / "book/t.csv").write_text(rows)
    (tmp_path / "book/data.csv").write_text("r,Kt\n1,2\n")
    (tmp_path / "book/pyproject.toml").write_text("[project]\n")
    solves, analyse = [], batch.analyse
    monkeypatch.setattr(batch, "analyse", lambda model: solves.append(model) or analyse(model))
    code, out, _ = run("book", "--format", "json")
    assert (code, verdicts(out), len(solves)) == (1, ["proved", "differs", "proved"], 1)


def test_a_pool_gives_the_same_report(run, tmp_path):
    (tmp_path / "t.csv").write_bytes(SAVED["clean"])
    assert run("t.csv", "--jobs", 2, "--format", "json") == run("t.csv", "--format", "json")


def test_an_input_is_never_overwritten(run, tmp_path):
    (tmp_path / "t.csv").write_bytes(SAVED["clean"])
    assert run("t.csv", "--format", "json", "-o", "t.csv")[0] == 2
    assert (tmp_path / "t.csv").read_bytes() == SAVED["clean"]


@pytest.fixture
def awkward(tmp_path):
    source = "<script>&50% \\input{x} 梁 \x1b[31m"
    rows = [*ROWS, ["simple-uniform", "slope(0)", r"$\frac{wl^3}{24EI}$", "", "", source, ""]]
    rows.append(["simple-uniform", "slope(0)", r"\def\x{<b>}#", "", "", "", ""])
    (tmp_path / "t_1.csv").write_bytes(table(rows).encode())
    return "t_1.csv"


def test_the_text_report(run, awkward):
    out = run(awkward)[1]
    assert "-5*w*l^4/(384*E*I)" in out
    assert "derived: -w*l^3/(24*E*I)" in out
    assert "\x1b" not in out
    assert out.splitlines()[-1].startswith("7 claims: 2 proved, 2 agree, 1 differs as expected")


def test_the_html_report_keeps_text_as_text(run, awkward, tmp_path):
    run(awkward, "-o", "r.html")
    page = ElementTree.parse(tmp_path / "r.html").getroot()
    assert len(page.findall(".//tbody/tr")) == 7
    assert "<script>&50%" in "".join(page.itertext())
    assert page.find(".//script") is None


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_latex_report_compiles(run, awkward, tmp_path):
    run(awkward, "-o", "r.tex")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "r.tex"]
    done = subprocess.run(command, capture_output=True, timeout=120)
    assert done.returncode == 0
    assert b"Overfull" not in done.stdout
