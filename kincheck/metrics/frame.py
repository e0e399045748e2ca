"""The contacts as rows of a matrix, which every linear result starts from."""

import math
from typing import NamedTuple

import numpy as np

from kincheck.geometry.contacts import slices_of
from kincheck.geometry.vectors import cross, minus
from kincheck.metrics.study import Study, shared
from kincheck.results import Skip
from kincheck.solvers.arrays import Floats, Indices, wrenches
from kincheck.solvers.constraints import Constraints, solve_constraints


class Frame(NamedTuple):
    """One row for each point contact, and one for each slice of a ring or an arc.

    A slice's force is its line load times its whole contact's length, so it compares with the
    contact's; `shares` times that is what the slice itself carries.
    """

    rows: Floats
    points: Floats
    shares: Floats
    owners: Indices  # the contact of each row
    starts: Indices | None  # each contact's first row; None if every contact is one row
    constraints: Constraints

    def total(self, forces: Floats) -> Floats:
        if self.starts is None:
            return forces
        return np.add.reduceat(forces * self.shares, self.starts, axis=-1)

    def least(self, forces: Floats) -> Floats:
        return forces if self.starts is None else np.minimum.reduceat(forces, self.starts, axis=-1)

    def greatest(self, forces: Floats) -> Floats:
        return forces if self.starts is None else np.maximum.reduceat(forces, self.starts, axis=-1)


@shared
def frame(study: Study) -> Frame:
    layout = study.layout
    contacts, count = layout.contacts, len(layout.contacts)
    if any(contact.spread for contact in contacts):
        return _sliced_frame(study)
    table = np.array([(*c.normal, *cross(c.point, c.normal), *c.point, 1.0) for c in contacts])
    rows = table[:, :6]
    if layout.plane is None:
        constraints = solve_constraints(rows, layout.radius)
    else:  # the plane counts as three feet on the circle of the pins
        tilt = layout.radius * math.sqrt(1.5)
        plane = np.diag([0, 0, math.sqrt(3), tilt, tilt, 0])[2:5]
        constraints = solve_constraints(np.concatenate([rows, plane]), layout.radius)
        constraints = constraints._replace(influence=constraints.influence[:, :count])
    return Frame(rows, table[:, 6:9], table[:, 9], np.arange(count), None, constraints)


def _sliced_frame(study: Study) -> Frame:
    contacts = study.layout.contacts
    spreads = [slices_of(contact) for contact in contacts]
    points, normals, _, shares = (np.concatenate(part) for part in zip(*spreads, strict=True))
    owners = np.repeat(np.arange(len(contacts)), [len(spread.shares) for spread in spreads])
    # Weighted so, a ring counts exactly as the three contacts of a trihedral seat do.
    weights = np.sqrt(shares * np.array([3 if c.freedoms == 3 else 1 for c in contacts])[owners])
    rows = wrenches(points, normals)
    constraints = solve_constraints(rows * weights[:, None], study.layout.radius)
    constraints = constraints._replace(influence=constraints.influence * weights / shares)
    starts = np.flatnonzero(np.diff(owners, prepend=-1))
    return Frame(rows, points, shares, owners, starts, constraints)


def held_frame(study: Study) -> Frame:
    """Return the frame of a part that cannot move. Raises Skip if it can."""
    found = frame(study)
    if found.constraints.rank < 6:
        raise Skip("the part is free to move, so it has no equilibrium; see exact-constraint")
    return found


def relative(study: Study, point: tuple[float, float, float] | None) -> Floats:
    """Return a point of the design relative to the centroid, which is also its default."""
    return np.array(minus(point or study.layout.centroid, study.layout.centroid))
