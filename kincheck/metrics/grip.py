"""The plane of a planar coupling as linear measures of the load: how it opens, and how it slips."""

import numpy as np

from kincheck.geometry.contacts import Plane
from kincheck.metrics.loading import clamps
from kincheck.metrics.preloads import copies
from kincheck.metrics.study import Study, shared
from kincheck.results import Skip
from kincheck.solvers.arrays import Floats, lengths
from kincheck.solvers.loads import LoadSet, reserve_factors

NO_OUTLINE = "add `coupling.surface.diameter`, or its `width` and `length`"
PRESSING = np.array([[0.0], [0], [-1], [0], [0], [0]])


def closure_measures(plane: Plane) -> Floats:
    """Return pressure × area at each border point, for a linear pressure over a closed plane.

    Without an outline there is only the mean: the force across the plane.
    """
    if plane.kern is None:
        return PRESSING
    about_x, about_y = plane.kern.T
    pressing = -1 - plane.centre[1] * about_x + plane.centre[0] * about_y
    zero = np.zeros(len(pressing))
    return np.array([zero, zero, pressing, about_x, about_y, zero])


@shared
def slip_measures(study: Study) -> Floats:
    """Return μ N − F·e ∓ T/r for directions e all around; the plane holds while all are positive.

    Adding force and torque so is on the safe side. The friction radius r is the lesser of the
    clamps' and the plane's mean distance from the centre of clamping.
    """
    plane = study.layout.plane
    assert plane
    points = np.array([copy.point[:2] for copy in copies(study)]).reshape(-1, 2)
    weights = clamps(study) * [copy.rating.force for copy in copies(study)]
    centre, radii = np.array(plane.centre), []
    if weights.any():
        centre = np.average(points, axis=0, weights=weights)
        spread = float(np.average(lengths(points - centre), weights=weights))
        radii += [spread] if spread > 1e-6 else []
    if plane.outline is not None:
        radii.append(float(lengths(plane.patches - centre).mean()))
    if not radii:
        raise Skip(NO_OUTLINE)
    turns = np.radians(np.arange(720.0))
    twist = np.repeat([1.0, -1.0], 360) / min(radii)
    along_x, along_y = np.cos(turns) + twist * centre[1], np.sin(turns) - twist * centre[0]
    zero = np.zeros(720)
    return -np.array([along_x, along_y, zero + plane.friction[0], zero, zero, twist])


def seated_grip(study: Study, loads: LoadSet) -> Floats:
    """Return the least friction force that the seated plane offers. The pins bear the rest."""
    assert study.layout.plane
    parts = loads.extremes(PRESSING)
    return study.layout.plane.friction[0] * (parts.preload_min + parts.weight)


def slip_factors(study: Study, loads: LoadSet) -> Floats:
    """Return, per case, the multiple of its own loads at which the plane slips."""
    return reserve_factors(seated_grip(study, loads), loads.extremes(slip_measures(study)).own_min)


def trusted_slip_factors(study: Study, loads: LoadSet) -> Floats | None:
    """Return `slip_factors` if the plane is clamped, and the design gives all that they need."""
    plane = study.layout.plane
    if plane is None or plane.assumed_friction or not clamps(study).any():
        return None
    try:
        return slip_factors(study, loads)
    except Skip:
        return None
