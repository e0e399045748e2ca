"""A design's loads as wrenches about the centroid."""

from collections.abc import Sequence

import numpy as np

from kincheck.design.fields import Vector
from kincheck.design.loading import Load, Range
from kincheck.geometry.vectors import X, Y, Z, cross, minus, scaled
from kincheck.metrics.preloads import Copy, copies
from kincheck.metrics.study import Study, shared
from kincheck.results import Skip
from kincheck.solvers.arrays import Floats
from kincheck.solvers.loads import Balls, LoadSet, Ranges

_Wrench = tuple[float, ...]
_ZERO: Vector = (0.0, 0.0, 0.0)
_NONE: _Wrench = _ZERO + _ZERO


def _force_at(point: Vector, force: Vector) -> _Wrench:
    return force + cross(point, force)


def _weight(study: Study, gravity: Vector) -> _Wrench:
    body, centroid = study.design.spec.body, study.layout.centroid
    if body is None or body.mass is None:
        return _NONE
    return _force_at(minus(body.center_of_mass or centroid, centroid), scaled(body.mass, gravity))


def _wrench(study: Study, load: Load, vector: Vector) -> _Wrench:
    """Return the wrench of `load` when its value is `vector`."""
    if load.force is not None:
        return _force_at(minus(load.at, study.layout.centroid) if load.at else _ZERO, vector)
    if load.moment is not None:
        return _ZERO + scaled(1e3, vector)
    return _weight(study, scaled(-1, vector))


def value_of(load: Load) -> float | Vector | Range:
    if load.force is not None:
        return load.force
    return load.moment if load.moment is not None else load.acceleration or 0.0


def fixed_vector(load: Load) -> Vector | None:
    """Return a load's vector, or None if it is a range or comes from any direction."""
    value = value_of(load)
    if isinstance(value, float):
        return scaled(value, load.direction) if isinstance(load.direction, tuple) else None
    return None if isinstance(value, Range) else value


def _total(parts: Sequence[_Wrench]) -> _Wrench:
    return parts[0] if len(parts) == 1 else tuple(map(sum, zip(_NONE, *parts, strict=True)))


@shared
def load_set(study: Study) -> LoadSet:
    spec = study.design.spec
    fixed = [_NONE]
    bases, ball_cases, ends, range_cases, one_at_a_time = [], [], [], [], []
    for number, case in enumerate(spec.load_cases, start=1):
        parts = []
        for load in case.loads:
            value, vector = value_of(load), fixed_vector(load)
            if vector is not None:
                parts.append(_wrench(study, load, vector))
            elif isinstance(value, float):
                axes = X, Y, Z if load.direction == "any" else _ZERO
                bases.append([_wrench(study, load, scaled(value, axis)) for axis in axes])
                ball_cases.append(number)
            elif isinstance(value, Range):
                for axis, *span in zip((X, Y, Z), *value, strict=True):
                    ends.append([_wrench(study, load, scaled(end, axis)) for end in span])
                    range_cases.append(number)
        if case.combine == "each" and range_cases[-1:] == [number]:
            one_at_a_time.append(number)
        fixed.append(_total(parts))

    preloads = np.array([
        (*_force_at(c.point, scaled(c.rating.force, c.preload.spec.direction)), *c.rating[1:3])
        for c in copies(study)
    ]).reshape(-1, 8)  # fmt: skip
    ranges = None
    if ends:
        each = np.array(one_at_a_time, dtype=np.intp)
        ranges = Ranges(np.array(ends).swapaxes(0, 1), np.array(range_cases), each)
    return LoadSet(
        preloads[:, :6],
        preloads[:, 6:].T,
        np.array(_weight(study, spec.gravity)),
        np.array(fixed),
        Balls(np.array(bases), np.array(ball_cases)) if bases else None,
        ranges,
    )


def is_clamp(study: Study, copy: Copy) -> bool:
    """Tell whether a preload presses a plane shut once the coupling has seated."""
    spec = copy.preload.spec
    if study.layout.plane is None:
        return False
    return spec.type == "bolt" and spec.direction[2] < -0.7 if spec.clamp is None else spec.clamp


@shared
def clamps(study: Study) -> Floats:
    """Return 1 for each copy of a preload that is a clamp, and 0 for the others."""
    return np.array([float(is_clamp(study, copy)) for copy in copies(study)])


@shared
def assembly_load(study: Study) -> Floats:
    """Return the wrench that acts while the coupling seats."""
    spec, loads = study.design.spec, load_set(study)
    preload = loads.preloads if study.layout.plane is None else (
        loads.preloads * (1 - clamps(study))[:, None]
    )  # fmt: skip
    if spec.assembly is None:
        return np.add.reduce(preload) + loads.weight
    parts = [_weight(study, spec.assembly.gravity or spec.gravity)]
    for load in spec.assembly.loads:
        vector = fixed_vector(load)
        if vector is None:
            raise Skip("seating needs definite loads; give each of `assembly.loads` as a vector")
        parts.append(_wrench(study, load, vector))
    return np.add.reduce(preload) + _total(parts)
