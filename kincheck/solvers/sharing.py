"""A rigid body on more than six elastic, frictionless contacts, in N and mm.

The twist x minimises Σ ∫F dδ − w·x, with the approach δᵢ = −rowᵢ·x − gapᵢ. The energy is convex,
so Newton's method finds its one minimum. Valid for small motions of parts that are made exactly,
so that every contact touches before any load acts.
"""

from typing import NamedTuple

import numpy as np

from kincheck.solvers.arrays import Floats, lengths
from kincheck.solvers.hertz import Springs
from kincheck.solvers.loads import LoadSet

_BALANCED = 1e-9
_ASCENTS = 8


class State(NamedTuple):
    """The solution for each of a stack of wrenches."""

    twists: Floats
    forces: Floats
    compliance: Floats  # (stack, 6, 6), tangent
    balanced: np.ndarray[tuple[int, ...], np.dtype[np.bool_]]


class ElasticBed(NamedTuple):
    rows: Floats
    shares: Floats  # a row carries this share of the force that its spring's law gives
    gaps: Floats
    springs: Springs
    radius: float

    def settle(self, loads: Floats) -> State:
        """Return the equilibrium of contacts that only push.

        Where there is none, because the load pulls the part off, the contacts are let pull: their
        negative forces then show where it lifts, as they do in an exactly constrained coupling.
        """
        state = self.solve(loads, pulls=True)
        lifted = np.flatnonzero((state.forces < 0).any(axis=1))
        if lifted.size:
            pushing = self.solve(loads[lifted], pulls=False, start=state.twists[lifted])
            for whole, part in zip(state, pushing, strict=True):
                whole[lifted[pushing.balanced]] = part[pushing.balanced]
        return state

    def solve(self, loads: Floats, pulls: bool, start: Floats | None = None) -> State:
        scale = np.array([1, 1, 1, *[1 / self.radius] * 3])
        rows, target = self.rows * scale, loads * scale
        size = np.maximum(lengths(target), 1e-9)
        typical = self.springs.stiffness(size[:, None] / self.shares.sum()) * (self.gaps == 0)
        linear = (rows.T * (typical * self.shares)[:, None, :]) @ rows
        twists = _times(np.linalg.inv(linear), target) if start is None else start / scale
        can_pull = pulls & (self.gaps == 0)
        reach = 3 * lengths(twists) + 1e-12

        def respond(twists: Floats) -> tuple[Floats, Floats]:
            approaches = -twists @ rows.T - self.gaps
            acting = np.where(can_pull | (approaches > 0), np.sign(approaches), 0.0)
            forces = acting * self.springs.force(np.abs(approaches))
            return forces, target + (forces * self.shares) @ rows

        forces, excess = respond(twists)
        for _ in range(60):
            stiffness = self.springs.stiffness(np.abs(forces)) * (forces != 0) * self.shares
            # The small linear part keeps a direction that has lifted off from being singular.
            compliance = np.linalg.inv((rows.T * stiffness[:, None, :]) @ rows + 1e-9 * linear)
            balanced = lengths(excess) <= _BALANCED * size
            if balanced.all():
                break
            step = _times(compliance, excess) * ~balanced[:, None]
            step *= np.minimum(1, reach / np.maximum(lengths(step), 1e-300))[:, None]
            descent = (excess * step).sum(axis=1)
            for _ in range(25):  # halve a step that overshoots the minimum along it
                forces, excess = respond(twists + step)
                overshoots = (excess * step).sum(axis=1) < -0.5 * descent
                if not overshoots.any():
                    break
                step[overshoots] /= 2
                descent[overshoots] /= 2
            twists = twists + step
        return State(twists * scale, forces, compliance * np.outer(scale, scale), balanced)

    def force_extremes(self, loads: LoadSet, count: int, sign: int, pulls: bool = False) -> Floats:
        """Return the greatest (`sign` 1) or least (−1) force of the first `count` rows in one case.

        Each starts from the load that is worst for the seated stiffness, and moves on to the one
        that is worst for the stiffness there until nothing changes. NaN marks a failure to balance.
        """
        own = np.arange(count)
        gradients = -sign * self.rows[:count]
        compliance = self.solve(loads.seated[None], pulls=True).compliance
        best, tried = np.full(count, -np.inf), None
        for _ in range(_ASCENTS):
            candidates = loads.worst(_times(compliance, gradients))
            if tried is not None and np.abs(candidates - tried).max() <= 1e-4 * np.abs(tried).max():
                break
            tried = candidates
            distinct, back = np.unique(candidates, axis=0, return_inverse=True)
            state = self.solve(distinct, pulls=True) if pulls else self.settle(distinct)
            back = back.reshape(-1)
            found = np.where(state.balanced[back], sign * state.forces[back, own], np.nan)
            best, compliance = np.maximum(best, found), state.compliance[back]
        return sign * best


def _times(matrices: Floats, vectors: Floats) -> Floats:
    return (matrices @ vectors[..., None])[..., 0]
