"""The command among pipes, disks, terminals and processes that fail."""

import errno
import io
import multiprocessing
import os
import subprocess
import sys
from pathlib import Path

import pytest

from symmech.cli.app import main
from symmech.files import batch

posix = pytest.mark.skipif(sys.platform != "linux", reason="it needs /dev/full and fork")


def status_of(*arguments):
    with pytest.raises(SystemExit) as stop:
        main(list(map(str, arguments)))
    return stop.value.code


def process(*arguments, stdout):
    command = [sys.executable, "-m", "symmech", *map(str, arguments)]
    done = subprocess.run(command, stdout=stdout, stderr=subprocess.PIPE, text=True)
    return done.returncode, done.stderr


@posix
def test_a_closed_pipe_leaves_the_status_alone(tmp_path):
    table = tmp_path / "claims.csv"
    table.write_text("problem,quantity,printed\nsimple-uniform,reaction(0),w*l/3\n")
    reader, writer = os.pipe()
    os.close(reader)
    assert process("list", stdout=writer) == (0, "")
    assert process("check", table, stdout=writer) == (1, "")
    os.close(writer)


@posix
@pytest.mark.parametrize("command", ["list", "--help"])
def test_standard_output_on_a_full_disk(command):
    with open("/dev/full", "w") as full:
        status, error = process(command, stdout=full)
    assert status == 2 and error.startswith("error: ") and error.count("\n") == 1


def test_a_full_disk_damages_no_file(tmp_path, monkeypatch, capsys):
    def half_written(path, data):
        path.write_text("half")
        raise OSError(errno.ENOSPC, "No space left on device")

    (tmp_path / "out.txt").write_text("old")
    monkeypatch.setattr(Path, "write_bytes", half_written)
    assert status_of("derive", "simple-uniform", "-o", tmp_path / "out.txt") == 2
    assert "Make room" in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize("command", ["derive", "check"])
def test_a_folder_or_a_read_only_file_is_not_written(command, tmp_path, capsys):
    assert status_of(command, "simple-uniform", "--format", "text", "-o", "/") == 2
    assert "it is a folder" in capsys.readouterr().err
    kept = tmp_path / "kept.txt"
    kept.write_text("old")
    kept.chmod(0o444)
    assert status_of(command, "simple-uniform", "-o", kept) == 2
    assert "read-only" in capsys.readouterr().err and kept.read_text() == "old"


def test_a_latin_1_terminal(monkeypatch):
    class Terminal(io.TextIOWrapper):
        def isatty(self):
            return True

    screen = Terminal(io.BytesIO(), encoding="latin-1")
    monkeypatch.setattr(sys, "stdout", screen)
    assert status_of("derive", "simple-uniform", "--title", "Träger σ") == 0
    assert screen.buffer.getvalue().startswith(b"Tr\xe4ger \\u03c3")


def in_a_pool(monkeypatch, method):
    context = multiprocessing.get_context(method)
    monkeypatch.setattr(multiprocessing, "get_context", lambda: context)
    return status_of("check", "simple-uniform", "cantilever-uniform", "-j", 2)


@posix
def test_a_killed_worker(monkeypatch, capsys):
    monkeypatch.setattr(batch, "load_problem", lambda path: os.kill(os.getpid(), 9))
    assert in_a_pool(monkeypatch, "fork") == 2
    assert "a worker process was killed" in capsys.readouterr().err


def limit_on_digits(path, claims):
    return [(f"limit {sys.get_int_max_str_digits()}", True)] * len(claims)


def test_a_spawned_worker_has_our_limit_on_digits(monkeypatch, capsys):
    monkeypatch.setattr(batch, "_all_outcomes", limit_on_digits)
    monkeypatch.setattr(sys, "get_int_max_str_digits", lambda: 12345)
    in_a_pool(monkeypatch, "spawn")
    assert "limit 12345" in capsys.readouterr().err
