"""Symbol names: Greek letters, subscripts and primes."""

from __future__ import annotations

import re

GREEK = dict(
    zip(
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
        "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega".split(),
        "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ",
        strict=True,
    )
)
_NAME = re.compile(
    r"(?P<head>[^\W\d_]+)(?P<early>'*)(?:_(?P<word>\w+)|(?P<digits>\d+))?(?P<late>'*)"
)


def split_name(name: str) -> tuple[str, str, str] | None:
    """Head, subscript and primes: R1 and R_1 both give ("R", "1", ""). None for anything else."""
    found = _NAME.fullmatch(re.sub(r"^\\|(?<=_)\{|\}$", "", name))
    if not found:
        return None
    return found["head"], found["word"] or found["digits"] or "", found["early"] + found["late"]
