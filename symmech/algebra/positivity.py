"""The sign of a homogeneous polynomial whose variables are all positive."""

from __future__ import annotations

from flint import fmpq, fmpq_poly

from symmech.algebra.frac import Poly

_LARGEST = 5000  # terms


def sign_of_form(form: Poly) -> int | None:
    """1 or -1, or None where it takes both signs or no proof is found."""
    variables = form.context().gens()
    count = len(variables)
    corners = ([1 + 100 * (k == far) for k in range(count)] for far in range(count + 1))
    if not form or len({value > 0 for value in (form(*at) for at in corners) if value}) == 2:
        return None
    if count == 2:
        return _sign_on_half_line({int(powers[0]): c for powers, c in form.terms()})
    for _ in range(6):  # Polya: times a power of the sum, a positive form has positive terms
        signs = {coefficient > 0 for coefficient in form.coeffs()}
        if len(signs) == 1:
            return 1 if signs.pop() else -1
        if len(form) > _LARGEST:
            break
        form *= sum(variables[1:], variables[0]) ** 2
    return None


def _sign_on_half_line(terms: dict[int, fmpq]) -> int | None:
    poly = fmpq_poly([terms.get(power, 0) for power in range(min(terms), max(terms) + 1)])
    for root, multiplicity in poly.complex_roots():
        if multiplicity % 2 and root.imag.is_zero() and not root.real < 0:
            return None
    return 1 if terms[max(terms)] > 0 else -1
