"""The set of wrenches that may act in each load case, and its exact extremes.

A case is a fixed wrench plus independent variable parts: intervals (preload tolerances and the
components of ranges) and balls (loads from any direction). For a linear measure g of the wrench,
an interval contributes the worse of its ends and a ball ‖B g‖, so no extreme is ever sampled.
Forces are in N and moments in N·mm.
"""

from typing import NamedTuple

import numpy as np

from kincheck.solvers.arrays import Floats, Indices, directions, lengths


class Ranges(NamedTuple):
    ends: Floats  # (2, components, 6): each component's wrench at its min and at its max
    case: Indices
    one_at_a_time: Indices  # the cases that combine `each`


class Balls(NamedTuple):
    bases: Floats  # (balls, 3, 6): the wrench when the load points along x, y and z
    case: Indices


class Extremes(NamedTuple):
    """Linear measures of the parts of the load; the last axis is the measure."""

    preload_min: Floats
    preload_max: Floats
    weight: Floats
    own_min: Floats  # (cases, measures): of each case's own loads
    own_max: Floats


class LoadSet(NamedTuple):
    """The loads of every case. Case 0 is the seated one, which has none of its own."""

    preloads: Floats  # (copies, 6), nominal
    factors: Floats  # (2, copies): the least and the greatest multiple of nominal
    weight: Floats
    fixed: Floats  # (cases, 6)
    balls: Balls | None = None
    ranges: Ranges | None = None

    @property
    def seated(self) -> Floats:
        return self.preloads.sum(axis=0) + self.weight

    def variable_cases(self) -> set[int]:
        """Return the cases that have a range, or a load from any direction."""
        return {case for part in (self.balls, self.ranges) if part for case in part.case.tolist()}

    def with_preload_scale(self, scale: float | Floats) -> "LoadSet":
        return self._replace(preloads=self.preloads * scale)

    def only(self, case: int, scale: float = 1.0) -> "LoadSet":
        """Return a set whose only case, 0, is `case` with its own loads times `scale`."""
        balls = ranges = None
        if self.balls and (kept := np.flatnonzero(self.balls.case == case)).size:
            balls = Balls(self.balls.bases[kept] * scale, kept * 0)
        if self.ranges and (kept := np.flatnonzero(self.ranges.case == case)).size:
            each = np.zeros(int(case in self.ranges.one_at_a_time), np.intp)
            ranges = Ranges(self.ranges.ends[:, kept] * scale, kept * 0, each)
        return self._replace(fixed=self.fixed[case : case + 1] * scale, balls=balls, ranges=ranges)

    def extremes(self, measures: Floats) -> Extremes:
        """Return the extremes of `wrench @ measures`, for measures of shape (6, count)."""
        copies = self.preloads @ measures
        weak, strong = self.factors[:, :, None] * copies
        own = self.fixed @ measures
        own_min = own_max = own
        if self.balls:
            reach = np.zeros(own.shape)
            np.add.at(reach, self.balls.case, lengths((self.balls.bases @ measures).swapaxes(1, 2)))
            own_min, own_max = own - reach, own + reach
        if self.ranges:
            ends = self.ranges.ends @ measures
            own_min = own_min - self._most(-ends)
            own_max = own_max + self._most(ends)
        return Extremes(
            np.add.reduce(np.minimum(weak, strong)),
            np.add.reduce(np.maximum(weak, strong)),
            self.weight @ measures,
            own_min,
            own_max,
        )

    def _most(self, ends: Floats) -> Floats:
        """Return, for each case, the most that its ranges add."""
        assert self.ranges
        worst = np.maximum(ends[0], ends[1])
        total = np.zeros((len(self.fixed), worst.shape[1]))
        np.add.at(total, self.ranges.case, worst)
        each = self.ranges.one_at_a_time
        if each.size:
            single = np.full(total.shape, -np.inf)
            np.maximum.at(single, self.ranges.case, worst)
            total[each] = single[each]
        return total

    def worst(self, gradients: Floats, vary_preload: bool = True) -> Floats:
        """Return the wrench that is greatest along each gradient, for a set with one case."""
        total: Floats = np.zeros(gradients.shape) + self.weight + self.fixed[0]
        if vary_preload:
            total += np.where(gradients @ self.preloads.T > 0, *self.factors[::-1]) @ self.preloads
        else:
            total += self.preloads.sum(axis=0)
        if self.balls:
            pulls = gradients @ self.balls.bases.swapaxes(1, 2)
            total += (directions(pulls) @ self.balls.bases).sum(axis=0)
        if self.ranges:
            low, high = self.ranges.ends
            if self.ranges.one_at_a_time.size:
                ends = np.concatenate([low, high])
                total += ends[(gradients @ ends.T).argmax(axis=1)]
            else:
                total += low.sum(axis=0) + (gradients @ (high - low).T > 0) @ (high - low)
        return total


def reserve_factors(held: Floats, own_min: Floats) -> Floats:
    """Return, per case, the multiple of its own loads at which the first measure falls to zero.

    `held` is each measure's least value without them. The factor is 0 if one is not positive
    even then, and infinite if the case lowers none.
    """
    if held.min() <= 0:
        return np.zeros(len(own_min))
    usage = (own_min / -held).max(axis=1)
    return np.where(usage > 1e-12, 1 / np.maximum(usage, 1e-12), np.inf)


def scale_window(slope: Floats, offset: Floats) -> tuple[float, float]:
    """Return the ends of the range of s ≥ 0 in which every `s·slope + offset` is positive.

    The range is empty if the first end is above the second.
    """
    rising, falling = slope > 0, slope < 0
    if (offset[~rising & ~falling] <= 0).any():
        return np.inf, 0.0
    low = (-offset[rising] / slope[rising]).max(initial=0.0)
    return float(low) + 0.0, float((-offset[falling] / slope[falling]).min(initial=np.inf))
