"""The theories by NumPy's eigenvalues and the books' case-by-case rules, for comparison."""

import numpy as np

COMPONENTS = ("sigma_x", "sigma_y", "sigma_z", "tau_xy", "tau_yz", "tau_zx")


def tensor(sx, sy, sz, xy, yz, zx):
    return np.array([[sx, xy, zx], [xy, sy, yz], [zx, yz, sz]], float)


def components(matrix):
    return [matrix[i, j] for i, j in ((0, 0), (1, 1), (2, 2), (0, 1), (1, 2), (2, 0))]


def principal(*stress):
    return np.linalg.eigvalsh(tensor(*stress))[::-1]


def usage(stress, tensile, compressive, nu):
    """1 / n by each theory."""
    s1, s2, s3 = s = principal(*stress)
    mises = np.sqrt(((s1 - s2) ** 2 + (s2 - s3) ** 2 + (s3 - s1) ** 2) / 2)
    strains = s - nu * (s.sum() - s)
    slanted = (compressive - tensile) * s1 / (compressive * tensile) - s3 / compressive
    return {
        "rankine": max(s1 / tensile, -s3 / compressive),
        "tresca": (s1 - s3) / tensile,
        "von_mises": mises / tensile,
        "octahedral": mises / tensile,
        "saint_venant": max(strains.max() / tensile, -strains.min() / compressive),
        "haigh": np.sqrt(s @ strains) / tensile,
        "coulomb_mohr": max(s1 / tensile - s3 / compressive, 0),
        "modified_mohr": max(s1 / tensile if s1 >= -s3 else slanted, 0),
    }
