"""How far the point of interest moves under load, and how nearly it comes back."""

import math
from functools import partial

import numpy as np

from kincheck.design.loading import SEATED
from kincheck.metrics.elastic import bed, shares_load, touches
from kincheck.metrics.frame import held_frame, relative
from kincheck.metrics.loading import load_set
from kincheck.metrics.seating import assumed_friction
from kincheck.metrics.stiffness import compliance, seated_forces, tangents
from kincheck.metrics.study import COUPLING, Study, Table, add_metric, metric, shared, single
from kincheck.results import Skip
from kincheck.solvers.arrays import Floats, cross, directions, lengths, shift_to, spread_directions
from kincheck.solvers.loads import LoadSet

_LIFTS = "a contact lifts in a load case, so the motion has no bound; see force-reversal"
_STARTS, _CLIMBS = 150, 200


def _deflect(study: Study, loads: Floats) -> tuple[Floats, Floats]:
    """Return the twist from no load, NaN where the part lifts, and the tangent compliance."""
    if shares_load(study):
        state = bed(study).settle(loads)
        holds = state.balanced & (state.forces.min(axis=1) >= 0)
        return np.where(holds[:, None], state.twists, np.nan), state.compliance
    frame, springs = held_frame(study), bed(study).springs
    forces = loads @ frame.constraints.influence
    holds = forces.min(axis=1) >= -1e-11 * forces.max(axis=1)
    carried, forces = frame.constraints.influence * frame.shares, forces.clip(0)
    softness = 1 / springs.stiffness(forces + 1e-12)
    tangent = (carried * softness[:, None, :]) @ frame.constraints.influence.T
    return np.where(holds[:, None], springs.approach(forces) @ carried.T, np.nan), tangent


def _reporter(study: Study) -> Floats:
    """Return the matrix from a twist to µm and µrad at the point of interest."""
    shift = shift_to(relative(study, study.design.spec.point_of_interest))
    return shift * np.array([1e3] * 3 + [1e6] * 3)[:, None]


@shared
def _motions(study: Study) -> Floats:
    seated_forces(study)
    if len(study.design.cases) == 1:
        raise Skip("add `load_cases`")
    loads = load_set(study)
    twists = _deflect(study, loads.seated + loads.fixed)[0]
    motions = (twists - twists[0]) @ _reporter(study).T
    return np.where(np.abs(motions) < 1e-9, 0.0, motions)


def _component(axis: int, study: Study) -> Table:
    values, variable = _motions(study)[:, axis].copy(), sorted(load_set(study).variable_cases())
    lifts = np.isnan(np.delete(values, variable)).any()
    values[variable] = np.nan
    why = _LIFTS if lifts else 'a case with a range or "any" has only a greatest motion, `.max`'
    return study.by_case([None, *values.tolist()[1:]], why=why)


def _farthest(study: Study, loads: LoadSet, reporter: Floats) -> float:
    """Return the greatest length of the motion over a case's variable loads.

    From each of many directions, take the load that moves the point furthest that way by the
    tangent compliance, solve it in full, and repeat along the motion that it really causes.
    """
    frame = held_frame(study)
    rest, tangent = _deflect(study, loads.seated[None])
    gradients = spread_directions(_STARTS) @ reporter @ tangent[0]
    if not shares_load(study):  # it is softest where a contact is nearest to lifting
        unloading = -frame.constraints.influence.T
        gradients = np.concatenate([gradients, unloading])
    best = 0.0
    for climb in range(_CLIMBS):
        twists, tangent = _deflect(study, loads.worst(gradients, vary_preload=False))
        motions = (twists - rest) @ reporter.T
        sizes = lengths(motions)
        found = float(sizes.max())
        if math.isnan(found) or (climb > 5 and found <= best * (1 + 1e-9)):
            return found if math.isnan(found) else best
        best = max(best, found)
        kept = np.argsort(-sizes)[: 24 if climb > 2 else None]
        gradients = ((directions(motions) @ reporter)[:, None, :] @ tangent)[kept, 0]
    return best


def _greatest(part: slice, study: Study) -> Table:
    loads = load_set(study)
    values = lengths(_motions(study)[:, part]).tolist()
    for case in loads.variable_cases():
        values[case] = _farthest(study, loads.only(case), _reporter(study)[part])
    return study.by_case([None, *values[1:]], why=_LIFTS)


for _first, _name, _unit in ((0, "displacement", "µm"), (3, "rotation", "µrad")):
    for _axis in range(3):
        add_metric(
            f"{_name}.{'xyz'[_axis]}", _unit, f"{_name} in {'xyz'[_axis]}",
            "Of the point of interest, from the seated state, frictionless.",
            partial(_component, _first + _axis),
        )  # fmt: skip
    add_metric(
        f"{_name}.max", _unit, _name, "Its size, at the worst of a case's ranges and directions.",
        partial(_greatest, slice(_first, _first + 3)),
    )  # fmt: skip


@metric("repeatability.hysteresis", "µm", "hysteresis")
def hysteresis(study: Study) -> Table:
    """Schouten's bound along the preload: twice the friction force ÷ the stiffness."""
    frame, layout = held_frame(study), study.layout
    flexibility = compliance(study, "sliding", np.zeros(3))
    seated = load_set(study).seated
    pressing = float(lengths(seated[:3]))
    if pressing < 1e-9 * seated_forces(study).max():
        raise Skip("the preloads have no resultant force to measure along")
    twist = flexibility @ seated / pressing  # per N more of preload
    slips = twist[:3] + cross(twist[3:], frame.points)
    normals = frame.rows[:, :3]
    slips -= normals * (slips * normals).sum(axis=1, keepdims=True)
    sites = [layout.contacts[owner].site for owner in frame.owners]
    forces = seated_forces(study)[: len(sites)] * frame.shares
    rubbing = forces * [layout.sites[site].friction for site in sites]
    work = rubbing * lengths(slips)
    hinged = np.array([touches(study)[site].hinges is not None for site in sites])
    if hinged.any():
        # A hinge follows the ball across the groove, and resists only with its own stiffness. Hertz
        # travel from no load is 1.5 times what the tangent gives.
        ways, stiffness = tangents(study)
        along, across = np.abs((ways * slips).sum(axis=2))
        elastic = np.minimum(rubbing, stiffness[1] * 1.5 * across * pressing)
        work = np.where(hinged, np.minimum(work, rubbing * along + elastic * across), work)
    assumed = {COUPLING: assumed_friction(study)} if assumed_friction(study) else {}
    return single(2e3 * float(work.sum()), SEATED, assumed=assumed)
