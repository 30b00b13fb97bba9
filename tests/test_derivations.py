"""Every bundled derivation solves, and every equation that it shows is true."""

import pytest

import symmech as sm
from symmech.files.library import bundled, folder


def test_names_are_unique():
    assert len(bundled()) == len(list(folder().rglob("*.toml")))


@pytest.mark.parametrize("name", bundled())
def test_every_equation_shown_holds(name):
    solution = sm.load(name).solve()
    assert solution.verify()
    assert solution.derivation().verify()
