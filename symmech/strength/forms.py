"""The tidier of stresses, together with the problem that it writes for."""

from symmech.algebra.tidy import RadicalTidier, Squares
from symmech.core.scope import Scope

__all__ = ["Forms", "Squares"]


class Forms(RadicalTidier):
    def __init__(self, scope: Scope) -> None:
        super().__init__(scope.tidy)
        self.scope, self.known = scope, scope.known
