"""The plane of a planar coupling as linear measures of the load: how it opens, and how it slips."""

import numpy as np

from kincheck.geometry.contacts import Plane
from kincheck.metrics.loading import clamps, load_set
from kincheck.metrics.preloads import copies
from kincheck.metrics.study import Study, shared
from kincheck.results import Skip
from kincheck.solvers.arrays import Floats, lengths
from kincheck.solvers.loads import LoadSet, reserve_factors

NO_OUTLINE = "add `coupling.surface.diameter`, or its `width` and `length`"
PRESSING = np.array([[0.0], [0], [-1], [0], [0], [0]])


def _pressing_less(plane: Plane, tilts: Floats | None) -> Floats:
    if tilts is None:  # without an outline there is only the force across the plane
        return PRESSING
    about_x, about_y = tilts.T
    pressing = -1 - plane.centre[1] * about_x + plane.centre[0] * about_y
    zero = np.zeros(len(pressing))
    return np.array([zero, zero, pressing, about_x, about_y, zero])


def closure_measures(plane: Plane) -> Floats:
    """Return pressure × area at each border point, for a linear pressure over a closed plane."""
    return _pressing_less(plane, plane.kern)


def tipping_measures(plane: Plane) -> Floats:
    """Return the moment that holds the part down about each edge ÷ that edge's distance."""
    return _pressing_less(plane, plane.rim)


@shared
def evenly_clamped(study: Study) -> LoadSet:
    """Return the loads with all clamps at their least. Each presses on its own part of the plane,
    so their scatter makes no moment that could open it."""
    loads = load_set(study)
    return loads._replace(factors=np.where(clamps(study) > 0, loads.factors[0], loads.factors))


@shared
def slip_measures(study: Study) -> Floats:
    """Return μ N − F·e ∓ T/r for directions e all around; the plane holds while all are positive.

    Adding force and torque so is on the safe side. The friction radius r is the lesser of the
    clamps' and the plane's mean distance from the centre of clamping. A bolt presses on a ring
    about one diameter from its axis, and any other single clamp on the whole plane.
    """
    plane = study.layout.plane
    assert plane
    points = np.array([copy.point[:2] for copy in copies(study)]).reshape(-1, 2)
    weights = clamps(study) * [copy.rating.force for copy in copies(study)]
    centre, radii = np.array(plane.centre), []
    if weights.any():
        centre = np.average(points, axis=0, weights=weights)
        own = [copy.preload.thread.diameter if copy.preload.thread else 0 for copy in copies(study)]
        spread = float(np.average(np.maximum(lengths(points - centre), own), weights=weights))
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
    """Return the friction that the seated plane has to spare in each direction, after the weight.

    The preloads in the plane are left to the pins.
    """
    assert study.layout.plane
    pressing = loads.extremes(PRESSING).preload_min
    return study.layout.plane.friction[0] * pressing + loads.weight @ slip_measures(study)


@shared
def slip_factors(study: Study) -> Floats:
    """Return, per case, the multiple of its own loads at which the plane slips."""
    loads = load_set(study)
    return reserve_factors(seated_grip(study, loads), loads.extremes(slip_measures(study)).own_min)


def gripped_cases(study: Study) -> list[int]:
    """Return the cases whose loads a clamped plane's friction bears alone, sparing the pins."""
    if study.layout.plane is None or not clamps(study).any():
        return []
    try:
        return np.flatnonzero(slip_factors(study) >= 1).tolist()
    except Skip:
        return []


def spared_cases(study: Study) -> list[int]:
    """Return those but the seated one, in which the pins still bear the preload."""
    return [case for case in gripped_cases(study) if case]
