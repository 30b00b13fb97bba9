"""Other values, for a formula whose result can be found only with numbers in."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from sympy import Rational

from symmech.checking.setting import Assertion, Setting, settings
from symmech.checking.verdict import Finding, judge
from symmech.errors import SymmechError

#: The largest that the problem allows is taken. They are odd, so that no two positions meet.
_FACTORS = [Rational(n, 100) for n in (10100, 1100, 310, 170, 130, 103)]


def elsewhere(setting: Setting, claim: Assertion) -> Iterator[tuple[Setting, Finding]]:
    """The claim judged with each symbol in turn far above, and far below, its given value."""
    general = setting.general
    for symbol in sorted(setting.varied, key=str):
        for side in (1, -1):
            for factor in _FACTORS:
                changed = {symbol: general.scope.values[symbol] * factor**side}
                try:
                    solution = general.at({**general.scope.values, **changed})
                    other = next(settings(solution, claim))
                    other = replace(other, general=general, changed=changed)
                    finding = judge(other)
                except SymmechError:  # those values break an assumption, or `where`
                    continue
                yield other, finding
                break
