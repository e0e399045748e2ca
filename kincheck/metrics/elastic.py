"""The contacts as springs."""

import numpy as np

from kincheck.geometry.contacts import Touch
from kincheck.geometry.vectors import cross
from kincheck.metrics.frame import held_frame
from kincheck.metrics.loading import load_set
from kincheck.metrics.study import Study, shared
from kincheck.results import Skip
from kincheck.solvers.arrays import Floats
from kincheck.solvers.hertz import Patch, Springs, contact_modulus, line_contact, point_contact
from kincheck.solvers.sharing import ElasticBed


@shared
def touches(study: Study) -> list[Touch]:
    """Return each site's surfaces. Raises Skip if the design leaves one unknown."""
    for site in study.layout.sites:
        if site.touch is None:
            raise Skip(f"add {site.missing}")
    return [site.touch for site in study.layout.sites if site.touch]


def modulus_of(touch: Touch) -> float:
    one, other = touch.materials
    return contact_modulus(
        one.youngs_modulus, one.poisson_ratio, other.youngs_modulus, other.poisson_ratio
    )


def _patch(touch: Touch) -> Patch:
    modulus = modulus_of(touch)
    if touch.line_length:
        return line_contact(touch.curvature[1], touch.line_length, modulus, touch.ring_radius)
    return point_contact(*touch.curvature, modulus)


@shared
def patches(study: Study) -> list[Patch]:
    """Return each site's Hertz patch at 1 N."""
    surfaces = touches(study)
    first = _patch(surfaces[0])
    return [first if touch is surfaces[0] else _patch(touch) for touch in surfaces]


def shares_load(study: Study) -> bool:
    """Tell whether statics alone cannot give the forces."""
    return study.layout.constraints > 6 or study.layout.gap is not None


@shared
def hertz_springs(study: Study) -> Springs:
    """Return the Hertz law of each row of the frame."""
    contacts, by_site = study.layout.contacts, patches(study)
    return Springs.of([by_site[contacts[owner].site] for owner in held_frame(study).owners])


@shared
def open_bed(study: Study) -> ElasticBed:
    """Return the contacts, with any hinges in series."""
    frame, layout = held_frame(study), study.layout
    springs = hertz_springs(study)
    bed = ElasticBed(frame.rows, frame.shares, 0 * frame.shares, springs, layout.radius)
    hinges = [touches(study)[layout.contacts[owner].site].hinges for owner in frame.owners]
    if not any(hinges):
        return bed
    seated = load_set(study).seated
    if shares_load(study):
        forces = bed.settle(seated[None]).forces[0]
    else:
        forces = seated @ frame.constraints.influence
    softness = np.array([1 / ratios[0] if ratios else 0.0 for ratios in hinges])
    return bed._replace(springs=springs._replace(linear=softness / springs.stiffness(abs(forces))))


@shared
def bed(study: Study) -> ElasticBed:
    """Return the contacts, followed by the faces that meet once a gap has closed.

    Each face is a rigid punch of radius a, the ball's diameter, with the stiffness 2 E* a.
    """
    contacts, layout = open_bed(study), study.layout
    if layout.gap is None:
        return contacts
    sites = layout.sites
    zeros = np.zeros(len(sites))
    stiffness = [4 * modulus_of(site.touch) * site.ball_radius for site in sites if site.touch]
    faces = Springs(zeros, zeros, zeros, 1 / np.array(stiffness))
    return ElasticBed(
        np.concatenate([contacts.rows, face_rows(study)]),
        np.concatenate([contacts.shares, zeros + 1]),
        np.concatenate([contacts.gaps, zeros + layout.gap]),
        Springs(*map(np.concatenate, zip(contacts.springs, faces, strict=True))),
        layout.radius,
    )


def face_rows(study: Study) -> Floats:
    return np.array([site.normal + cross(site.centre, site.normal) for site in study.layout.sites])


def forces_under(study: Study, loads: Floats) -> Floats:
    """Return the force of each row of the frame, for each of a stack of wrenches."""
    frame = held_frame(study)
    if not shares_load(study):
        forces = loads @ frame.constraints.influence
        return without_rounding(forces, np.abs(forces).max(axis=1, keepdims=True))
    state = bed(study).settle(loads)
    return np.where(state.balanced[:, None], state.forces[:, : len(frame.rows)], np.nan)


def without_rounding(forces: Floats, size: float | Floats) -> Floats:
    """Return `forces` with exactly zero where they are zero but for rounding, which has a sign."""
    return np.where(np.abs(forces) > 1e-11 * size, forces, 0.0)
