"""Free, uniform expansion of the two parts and their balls, with the contacts sliding."""

from functools import partial
from typing import NamedTuple

import numpy as np

from kincheck.design.materials import Material
from kincheck.metrics.elastic import touches
from kincheck.metrics.frame import held_frame, relative
from kincheck.metrics.stiffness import linear_influence
from kincheck.metrics.study import Study, Table, add_metric, metric, shared, single
from kincheck.results import Skip
from kincheck.solvers.arrays import Floats, cross, lengths, shift_to


class Warming(NamedTuple):
    """Motions in µm, from the bottom of the service range to its top."""

    drift: Floats
    base_growth: Floats  # of the base's own point that lies at the point of interest
    sliding: Floats  # per contact


def _expansion(material: Material) -> float:
    if material.thermal_expansion is None:
        raise Skip(f"add `{material.key('thermal_expansion')}`")
    return material.thermal_expansion * 1e-6


def _centres(study: Study) -> Floats:
    layout = study.layout
    return np.array(
        [layout.sites[layout.contacts[o].site].centre for o in held_frame(study).owners]
    )


@shared
def _warming(study: Study) -> Warming:
    design, layout = study.design, study.layout
    needed = [
        f"`{part}.material`" for part in ("body", "base") if part not in design.part_materials
    ]
    needed += [] if design.temperatures else ["`service.temperature`"]
    if needed or not design.temperatures:
        raise Skip(f"add {' and '.join(needed)}")
    rise = 1e3 * (design.temperatures[1] - design.temperatures[0])
    moving, base = (rise * _expansion(design.part_materials[part]) for part in ("body", "base"))
    frame, centres = held_frame(study), _centres(study)
    balls = [touches(study)[layout.contacts[owner].site].materials[0] for owner in frame.owners]
    swelling = rise * np.array([[_expansion(ball)] for ball in balls]) * (frame.points - centres)
    if layout.balls_move:
        mismatch = moving * centres + swelling - base * frame.points
    else:
        mismatch = moving * frame.points - base * centres - swelling
    normals = frame.rows[:, :3]
    twist = linear_influence(study) @ (mismatch * normals).sum(axis=1)
    slips = mismatch + twist[:3] + cross(twist[3:], frame.points)
    slips -= normals * (slips * normals).sum(axis=1, keepdims=True)
    point = relative(study, design.spec.point_of_interest)
    drift = (moving * point + (shift_to(point) @ twist)[:3]).round(10)
    return Warming(drift, base * point, frame.greatest(lengths(slips)).round(10))


@metric("thermal.sliding", "µm", "thermal sliding")
def sliding(study: Study) -> Table:
    """How far each contact slides over the service range."""
    return Table(study.contact_names, (None,), _warming(study).sliding.tolist())


@metric("thermal.drift", "µm", "thermal drift")
def drift(study: Study) -> Table:
    """How far the point of interest moves over that range, from the base at the centroid."""
    return single(float(lengths(_warming(study).drift)))


@metric("thermal.mismatch", "µm", "thermal mismatch")
def mismatch(study: Study) -> Table:
    """The same, from a reference at the point of interest that grows with the base."""
    warming = _warming(study)
    return single(float(lengths(warming.drift - warming.base_growth).round(9)))


def _drift_along(axis: int, study: Study) -> Table:
    return single(float(_warming(study).drift[axis]))


def _centre_along(axis: int, study: Study) -> Table:
    openings = (_centres(study) * held_frame(study).rows[:, :3]).sum(axis=1)
    twist = linear_influence(study) @ openings  # for a unit strain of the moving part
    still = np.linalg.solve(np.eye(3) + cross(twist[3:], np.eye(3)).T, -twist[:3])
    return single(round(float(still[axis]) + study.layout.centroid[axis], 9))


for _axis, _name in enumerate("xyz"):
    add_metric(
        f"thermal.drift.{_name}", "µm", f"thermal drift in {_name}",
        "A component of the drift, on warming.", partial(_drift_along, _axis),
    )  # fmt: skip
for _axis, _name in enumerate("xyz"):
    add_metric(
        f"thermal.center.{_name}", "mm", f"thermal centre, {_name}",
        "The point that stays put when one part expands.", partial(_centre_along, _axis),
    )  # fmt: skip
