"""Solids that stand in for a coupling's contacts in a finite-element model, in N, mm and MPa.

Each matches one stiffness, along the block's height.
Source: P. Willoughby, Kinematic Alignment of Precision Robotic Elements in Factory Environments,
MIT thesis (2002), appendix C.
"""

import math


def equivalent_modulus(stiffness: float, side: float, height: float) -> float:
    """Return E = k H / A of a square block with the given stiffness."""
    return stiffness * height / side**2


def flexure_compliance(height: float, side: float, modulus: float) -> float:
    """Return the thesis's C = ∫₀^π (H/2)(1 − cos θ) / (E W (L − H sin θ)) dθ, with W = L = `side`.

    The block has a half-round notch of diameter H in each side. The cosine's part is zero by
    symmetry, and the rest has a closed form. Valid for 0 ≤ H < L.
    """
    ratio = height / side
    integral = (math.pi + 2 * math.asin(ratio)) / (side * math.sqrt(1 - ratio**2))
    return height / 2 * integral / (modulus * side)


def flexure_height(stiffness: float, side: float, modulus: float) -> float:
    """Return the notch diameter H that gives the block this stiffness."""
    from scipy.optimize import brentq

    def miss(height: float) -> float:
        return flexure_compliance(height, side, modulus) * stiffness - 1

    top = side * (1 - 1e-15)
    return top if miss(top) < 0 else float(brentq(miss, 0, top, xtol=1e-14 * side))
