"""The ways in which a coupling can be one contact short of seated, set up for the solver."""

import math
from typing import NamedTuple

import numpy as np

from kincheck.geometry.contacts import Contact
from kincheck.geometry.seats import spread_around
from kincheck.metrics.frame import held_frame
from kincheck.metrics.loading import assembly_load
from kincheck.metrics.study import Study, shared
from kincheck.results import Skip
from kincheck.solvers.arrays import Floats, wrenches
from kincheck.solvers.constraints import solve_constraints
from kincheck.solvers.seating import accelerating_wrenches, sliding_wrenches

_APPROACHES = 120  # directions from which a ball may slide down into its cone


class Closings(NamedTuple):
    """A stack of problems for `solvers.seating`, with a friction coefficient of 1 in `drag`."""

    drag: Floats
    friction: Floats  # the actual coefficient of each row of `drag`
    forces: Floats
    last: list[int]
    influence: Floats  # per problem, or one for all: wrench to contact coordinates
    twists: Floats
    contact: list[int]  # the open contact of each problem

    @property
    def actual_drag(self) -> Floats:
        return self.drag * self.friction[:, :, None]


@shared
def closings(study: Study) -> Closings:
    layout, frame = study.layout, held_frame(study)
    contacts = layout.contacts
    load = assembly_load(study)
    if not load.any():
        raise Skip("nothing presses it together; add `preloads` or `body.mass`")
    has_ring = any(contact.freedoms == 3 for contact in contacts)
    if layout.constraints > 6 and (has_ring or len(contacts) != 6):
        raise Skip("the method holds for six contacts, and this coupling has more")
    if has_ring:
        return _ring_closings(study, load)
    influence, points = frame.constraints.influence, frame.points
    if frame.starts is not None:  # an arc seats on its middle, as a ball does in a vee
        points = np.array([contact.point for contact in contacts])
        rows = wrenches(points, np.array([contact.normal for contact in contacts]))
        influence = _influence_of(rows, layout.radius)
    last = list(range(len(contacts)))
    twists = influence.T  # each closes one contact, and keeps the others shut
    drag = -sliding_wrenches(twists, points) @ influence
    friction = np.array([[layout.sites[contact.site].friction for contact in contacts]] * len(last))
    drag[last, last] = 0
    if layout.plane:
        patches = np.pad(layout.plane.patches, ((0, 0), (0, 1)))
        rubbing = sliding_wrenches(twists, patches).mean(axis=1) * max(-load[2], 0.0)
        drag[last, last], friction[last, last] = -rubbing @ influence, layout.plane.friction[1]
    forces = np.array([(load @ influence).tolist()] * len(last))
    return Closings(drag, friction, forces, last, influence, twists, last)


def _influence_of(rows: Floats, radius: float) -> Floats:
    constraints = solve_constraints(rows, radius)
    if constraints.rank < 6:
        raise Skip("the middles of the contacts do not constrain the part")
    return constraints.influence


def ring_modes(ring: Contact) -> Floats:
    """Return three line loads, (3, slices), that act on the part as a trihedral's contacts do."""
    assert ring.spread
    turns = 2 * math.pi * np.arange(len(ring.spread.shares)) / len(ring.spread.shares)
    return 1 + 2 * np.cos(turns - 2 * math.pi / 3 * np.arange(3)[:, None])


def _ring_closings(study: Study, load: Floats) -> Closings:
    """Set up three point contacts (rows 0 to 2) and a ring (rows 3 to 5).

    While a point contact closes, the ball turns in its cone and rubs all around the ring. While the
    ring closes, the ball slides straight down one side of the cone, which may be any side.
    """
    layout = study.layout
    at, ring = next(pair for pair in enumerate(layout.contacts) if pair[1].spread)
    others = [index for index in range(4) if index != at]
    assert ring.spread
    site, spread = layout.sites[ring.site], ring.spread
    points = np.array([layout.contacts[index].point for index in others])
    rows = wrenches(points, np.array([layout.contacts[index].normal for index in others]))
    friction = [layout.sites[layout.contacts[index].site].friction for index in others]

    modes = ring_modes(ring) * spread.shares
    ring_rows = modes @ wrenches(spread.points, spread.normals)
    seated = _influence_of(np.concatenate([rows, ring_rows]), layout.radius)
    sliding = sliding_wrenches(seated.T[:3], np.concatenate([points, spread.points]))
    rubbing = np.concatenate([sliding[:, :3], modes @ sliding[:, 3:]], axis=1)
    rubbing[range(3), range(3)] = 0

    turns = np.arange(_APPROACHES) * 2 * math.pi / _APPROACHES
    reach = -site.ball_radius if layout.balls_move else site.ball_radius
    sides = spread_around(site, reach, turns, [1.0] * _APPROACHES)
    uphill = np.cross(sides.normals, sides.alongs)
    uphill *= np.sign(uphill @ site.normal)[:, None]
    # The side that it rests on, a frictionless guide that keeps it on course, and the way out.
    normals = np.stack([sides.normals, sides.alongs, uphill], axis=1)
    on_side = wrenches(np.array(site.centre), normals)
    influence = -np.linalg.inv(np.concatenate([np.tile(rows, (_APPROACHES, 1, 1)), on_side], 1))
    side_rubbing = np.zeros((_APPROACHES, 6, 6))
    for index, point in enumerate(sides.points):
        touching = np.concatenate([points, point[None]])
        side_rubbing[index, :4] = sliding_wrenches(influence[index, None, :, 5], touching)[0]

    influences = np.concatenate([np.tile(seated, (3, 1, 1)), influence])
    last = [0, 1, 2] + [5] * _APPROACHES
    return Closings(
        -np.concatenate([rubbing, side_rubbing]) @ influences,
        np.array([friction + [site.friction] * 3] * len(last)),
        load @ influences,
        last,
        influences,
        influences[range(len(last)), :, last],
        others + [at] * _APPROACHES,
    )


def driven(study: Study, problems: Closings) -> Floats:
    """Return each problem's unit accelerating load, in its contact coordinates."""
    radius, twists = study.layout.radius, problems.twists
    if study.layout.plane:
        # Every motion in a plane has zero pitch, and a torque would not do for a nearly straight
        # one. The load is taken along the motion instead, as inertia would have it.
        unit: Floats = twists * [1, 1, 1, radius, radius, radius]
        unit = unit / np.linalg.norm(unit, axis=1, keepdims=True) * [1, 1, 1, *[radius] * 3]
    else:
        unit = accelerating_wrenches(twists, radius)
    return (unit[:, None, :] @ problems.influence)[:, 0]
