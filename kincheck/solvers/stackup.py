"""Sums of independent errors, each given by the offset (a row) that it causes at its ± limit.

Valid while the errors are small enough to add linearly.
"""

import numpy as np

from kincheck.solvers.arrays import Floats, lengths, spread_directions

SAMPLES, SEED = 20_000, 1


def worst_case(offsets: Floats) -> float:
    """Return the greatest |Σ ±offset|.

    The farthest corner is the extreme along its own direction, so a start from each of many
    directions climbs to a corner, and the best of those is taken.
    """
    corners = spread_directions(600)
    for _ in range(20):
        corners = np.where(corners @ offsets.T >= 0, 1.0, -1.0) @ offsets
    return float(lengths(corners).max())


def root_sum_square(offsets: Floats) -> Floats:
    """Return √Σ offset² for each axis: three standard deviations, if each limit is three."""
    return lengths(offsets.T)


def monte_carlo(offsets: Floats) -> Floats:
    """Return the offsets of simulated builds, each error normal with its limit at 3σ."""
    generator = np.random.default_rng(SEED)
    builds = np.zeros((SAMPLES, offsets.shape[1]))
    for offset in offsets:
        builds += np.outer(generator.standard_normal(SAMPLES) / 3, offset)
    return builds
