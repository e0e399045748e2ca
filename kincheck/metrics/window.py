"""The range of preload between lift-off and overstress."""

import math
from typing import NamedTuple

import numpy as np

from kincheck.metrics.elastic import patches, shares_load, touches
from kincheck.metrics.forces import crossing, force_range
from kincheck.metrics.frame import held_frame
from kincheck.metrics.grip import spared_cases
from kincheck.metrics.loading import load_set
from kincheck.metrics.stresses import allowable_of
from kincheck.metrics.study import Study, Table, metric, shared, single
from kincheck.results import Skip
from kincheck.solvers.arrays import Floats
from kincheck.solvers.loads import scale_window

Span = tuple[float, float]


class Window(NamedTuple):
    """Ranges of one factor on all preloads. A range is empty if it ends below its start."""

    shut: Span  # no contact lifts
    sound: Span | None  # no contact is overstressed; None if a strength is unknown

    @property
    def both(self) -> Span | None:
        sound = self.sound or (0.0, math.inf)
        low, high = max(self.shut[0], sound[0]), min(self.shut[1], sound[1])
        return (low, high) if low < high else None


@shared
def allowable_forces(study: Study) -> Floats:
    """Return the force at which each contact's stress ratio is 1."""
    by_site = []
    for touch, patch in zip(touches(study), patches(study), strict=True):
        allowable, _, gap = allowable_of(touch)
        if gap:
            raise Skip(gap)
        by_site.append((allowable / patch.pressure) ** (1 / patch.exponent))
    return np.array([by_site[contact.site] for contact in study.layout.contacts])


@shared
def window(study: Study) -> Window:
    frame, loads = held_frame(study), load_set(study)
    try:
        allowed = allowable_forces(study)
    except Skip:
        allowed = None
    if shares_load(study):
        return _searched_window(study, allowed)
    parts = loads.extremes(frame.constraints.influence)
    spared = spared_cases(study)
    own_min, own_max = (np.delete(own, spared, axis=0) for own in (parts.own_min, parts.own_max))
    rounding = 1e-11 * np.abs(parts.preload_max).max()
    slope = np.where(np.abs(parts.preload_min) > rounding, parts.preload_min, 0.0)
    shut = scale_window(slope, parts.weight + own_min.min(axis=0))
    if allowed is None:
        return Window(shut, None)
    room = allowed[frame.owners] - parts.weight - own_max.max(axis=0)
    return Window(shut, scale_window(-parts.preload_max, room))


def _searched_window(study: Study, allowed: Floats | None) -> Window:
    """Search where forces are not linear in the preload, taking them to rise with it."""
    loads = load_set(study)

    def lifting(scale: float) -> float:
        return -float(force_range(study, loads.with_preload_scale(scale), pulls=True).least.min())

    least = crossing(lambda scale: lifting(scale) or 1e-30)
    if allowed is None:
        return Window((least, math.inf), None)
    start = least * (1 + 1e-5) if least < math.inf else 0.0

    def reserve(more: float) -> float:
        greatest = force_range(study, loads.with_preload_scale(start + more)).greatest
        return 1 - float((greatest / allowed).max())

    more = crossing(reserve)
    return Window((least, math.inf), (0.0, start + more if more else 0.0))


@metric("preload.scale_min", "", "least preload factor")
def scale_min(study: Study) -> Table | None:
    """The least factor on all preloads at which nothing lifts or is overstressed, if any."""
    span = window(study).both if study.design.preloads else None
    return single(span[0]) if span else _empty(study)


@metric("preload.scale_max", "", "greatest preload factor")
def scale_max(study: Study) -> Table | None:
    """The greatest such factor."""
    span = window(study).both if study.design.preloads else None
    if span:
        allowable_forces(study)
    return single(span[1]) if span else _empty(study)


def _empty(study: Study) -> Table | None:
    if not study.design.preloads:
        return None
    return single(math.nan, why="no preload both holds the contacts shut and spares them")
