"""Whether the last open contact closes against friction, in N and mm.

With all contacts but one closed, the part has one motion left. Each closed contact then pushes
along n − μ ŝ, where ŝ is the direction in which it slides. The part stalls at the μ for which these
forces alone balance the load: a root of det(A₀ − μ A₁) = 0.

Valid for rigid bodies, Coulomb friction and slow motion. It knows nothing of a ball wedging.
Source: U. Weber and M. Nefzi, Practical method for checking of self-locking in kinematic couplings
with linear equations.
"""

from typing import NamedTuple

import numpy as np

from kincheck.solvers.arrays import Floats, cross, lengths, wrenches

_STILL = 1e-7  # a speed, or a pitch, this small against the others is rounding


def sliding_wrenches(twists: Floats, points: Floats) -> Floats:
    """Return the unit wrenches [ŝ, p × ŝ] of `points` under each twist: (twists, points, 6).

    A point that does not slide has no direction of friction, and gets zero.
    """
    slips = twists[:, None, :3] + cross(twists[:, None, 3:], points)
    speeds = lengths(slips)
    moving = speeds > _STILL * speeds.max(axis=1, keepdims=True)
    return wrenches(points, slips * (moving / np.maximum(speeds, 1e-300))[..., None])


def accelerating_wrenches(twists: Floats, radius: float) -> Floats:
    """Return the wrench that a unit of Weber and Nefzi's L_acc stands for (their equation 10).

    On a screw it is 1 N along the axis with |pitch| × 1 N about it, and for a translation 1 N at
    the origin. For a pure rotation the paper has a torque; here its unit is `radius` × 1 N.
    """
    result = []
    for vx, vy, vz, wx, wy, wz in twists.tolist():
        speed, rate = (vx * vx + vy * vy + vz * vz) ** 0.5, (wx * wx + wy * wy + wz * wz) ** 0.5
        if rate * radius < _STILL * speed:
            result.append((vx / speed, vy / speed, vz / speed, 0.0, 0.0, 0.0))
            continue
        pitch = (vx * wx + vy * wy + vz * wz) / rate**2
        if abs(pitch) < _STILL * radius:
            arm = radius / rate
            result.append((0.0, 0.0, 0.0, arm * wx, arm * wy, arm * wz))
        else:  # a wrench on the same screw is the twist with its halves exchanged
            size = (1 if pitch > 0 else -1) / rate
            result.append((size * wx, size * wy, size * wz, size * vx, size * vy, size * vz))
    return np.array(result)


def locking_factors(drag: Floats, forces: Floats, last: list[int]) -> Floats:
    """Return, for each of a stack of problems, the least multiple of `drag` that stalls the part.

    Loads are in contact coordinates: a wrench is given by the forces with which frictionless
    contacts would balance it. `forces[k]` is the applied load, `last[k]` the open contact, and
    `drag[k, i]` the friction that 1 N at contact i causes. `drag[k, last[k]]` is any friction that
    comes with the load itself. The factor is 0 if the load does not close the contact even without
    friction, and infinite if no friction stops it.
    """
    stack = np.arange(len(last))
    driving = forces[stack, last]
    closes = driving > 1e-9 * np.abs(forces).max(axis=1)
    # A₀ is the identity with the open contact's row replaced by the load, so A₁A₀⁻¹ is explicit.
    share = drag[stack, :, last] / np.where(closes, driving, 1.0)[:, None]
    matrix = drag - share[:, :, None] * forces[:, None, :]
    matrix[stack, :, last] = -share
    roots = np.linalg.eigvals(matrix)
    real = np.where(np.abs(roots.imag) <= 1e-6 * np.abs(roots.real), roots.real, 0.0).max(axis=1)
    return np.where(closes, np.where(real > 1e-6, 1 / np.maximum(real, 1e-6), np.inf), 0.0)


class Closing(NamedTuple):
    accelerating_load: Floats  # per problem
    forces: Floats  # per problem and contact; the open contact's entry means nothing


def closing_forces(drag: Floats, forces: Floats, last: list[int], driven: Floats) -> Closing:
    """Solve Weber and Nefzi's equation 12 at the actual friction, in `locking_factors`' terms.

    `driven[k]` is the unit accelerating wrench. A problem on a pole of L_acc gives NaN.
    """
    stack = np.arange(len(last))
    matrix = np.eye(forces.shape[1]) - drag
    matrix[stack, last] = driven
    load = forces + drag[stack, last]
    try:
        solved = np.linalg.solve(matrix.swapaxes(1, 2), load[:, :, None])[:, :, 0]
    except np.linalg.LinAlgError:
        solved = np.full(load.shape, np.nan)
    return Closing(solved[stack, last], solved)
