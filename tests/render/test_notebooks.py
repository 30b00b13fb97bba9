"""The notebooks run, and say what their text says they do."""

import json
import os
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

NOTEBOOKS = sorted((Path(__file__).parents[2] / "notebooks").glob("*.ipynb"))
#: A known result that each must show.
SHOWN = {
    "1-first-beam": r"\frac{F a^2 b^2}{3 E I l}",
    "2-indeterminate-beams": "4 -3/28",
    "3-castigliano": r"\frac{\pi F R^3}{4 E I}",
    "4-torsion": "0.141  0.208",
    "5-auditing-a-table": "simple-uniform       differs",
}


@pytest.fixture
def kernel(tmp_path, monkeypatch):
    """This very interpreter, whatever kernels the machine has."""
    folder = tmp_path / "kernels" / "testing"
    folder.mkdir(parents=True)
    command = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    spec = {"argv": command, "display_name": "testing", "language": "python"}
    (folder / "kernel.json").write_text(json.dumps(spec))
    for name in ("JUPYTER_PATH", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"):
        monkeypatch.setenv(name, os.fspath(tmp_path))
    monkeypatch.chdir(tmp_path)
    return "testing"


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_it_runs(path, kernel):
    book = nbformat.read(path, as_version=4)
    NotebookClient(book, kernel_name=kernel, timeout=300, startup_timeout=300).execute()
    outputs = [output for cell in book.cells for output in cell.get("outputs", [])]
    assert not [output for output in outputs if output.get("name") == "stderr"]
    shown = [part for o in outputs for part in (o.get("text", ""), *o.get("data", {}).values())]
    assert any(SHOWN[path.stem] in part for part in shown)
