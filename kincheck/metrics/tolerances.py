"""Interchangeability: where the point of interest lands when either part is exchanged."""

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from kincheck.design.coupling import Tolerances
from kincheck.design.supports import CONVEX_SEATS, PlacedSupport
from kincheck.geometry.contacts import Site
from kincheck.metrics.frame import held_frame, relative
from kincheck.metrics.stiffness import linear_influence
from kincheck.metrics.study import Study, Table, add_metric, by_subject, metric, shared, single
from kincheck.results import Skip
from kincheck.solvers import stackup
from kincheck.solvers.arrays import Floats, lengths, shift_to

_Errors = Iterator[tuple[str, float | Floats]]  # a name, and how much it opens each contact


def _convex_errors(tolerances: Tolerances, normals: Floats) -> _Errors:
    yield from _position_errors(tolerances, normals)
    if tolerances.size:
        yield "size", tolerances.size / 2


def _position_errors(tolerances: Tolerances, normals: Floats) -> _Errors:
    position = tolerances.position or 0.0
    for axis, limit in enumerate(position if isinstance(position, tuple) else [position] * 3):
        if limit:
            yield f"position.{'xyz'[axis]}", limit * normals[:, axis]


def _seat_errors(support: PlacedSupport, site: Site, normals: Floats) -> _Errors:
    tolerances = support.seat.tolerances
    if tolerances is None:
        return
    yield from _position_errors(tolerances, normals)
    if site.half_angle is None:
        return
    is_convex = support.seat_type in CONVEX_SEATS
    if tolerances.size:
        yield "size", tolerances.size / 2 * (1 if is_convex else math.cos(site.half_angle))
    if tolerances.spacing and is_convex:
        yield "spacing", tolerances.spacing / 2 * math.cos(site.half_angle)
    if tolerances.angle and not is_convex:  # each flank turns about the root by half of it
        yield (
            "angle",
            math.radians(tolerances.angle) / 2 * site.ball_radius / math.tan(site.half_angle),
        )


@shared
def _offsets(study: Study) -> dict[str, Floats]:
    """Return the offset of the point of interest in µm, for each tolerance at its limit."""
    design, layout = study.design, study.layout
    convex = [s.ball.tolerances for s in design.supports] or [p.pin.tolerances for p in design.pins]
    if not any(convex) and not any(support.seat.tolerances for support in design.supports):
        raise Skip("add `tolerances` to the balls, seats or pins")
    frame = held_frame(study)
    reporter = 1e3 * shift_to(relative(study, design.spec.point_of_interest))[:3]
    reporter = reporter @ linear_influence(study)
    offsets = {}
    for index, (site, tolerances) in enumerate(zip(layout.sites, convex, strict=True)):
        own = np.array([layout.contacts[owner].site == index for owner in frame.owners])
        normals, sources = frame.rows[:, :3], {}
        if tolerances:
            sources["ball" if design.supports else "pin"] = _convex_errors(tolerances, normals)
        if design.supports:
            sources["seat"] = _seat_errors(design.supports[index], site, normals)
        for part, errors in sources.items():
            for name, opening in errors:
                offsets[f"{site.name}.{part}.{name}"] = reporter @ (opening * own)
    if not offsets:
        raise Skip("none of the `tolerances` applies to these balls and seats")
    return offsets


def _stack(study: Study) -> Floats:
    return np.array(list(_offsets(study).values()))


@shared
def _simulated(study: Study) -> Floats:
    return 3 * stackup.monte_carlo(_stack(study)).std(axis=0)


_METHODS: dict[str, tuple[str, str, Callable[[Study], Floats]]] = {
    "worst_case": (
        "worst-case",
        "with every tolerance at its worst limit",
        lambda s: abs(_stack(s)).sum(axis=0),
    ),
    "rss": (
        "RSS",
        "as the root sum of squares: 3σ, if each limit is 3σ",
        lambda s: stackup.root_sum_square(_stack(s)),
    ),
    "monte_carlo": (
        "Monte Carlo",
        f"as 3σ of {stackup.SAMPLES:,} seeded, normally distributed builds",
        _simulated,
    ),
}


def total_offset(method: str, study: Study) -> Table:
    if method == "worst_case":
        value = stackup.worst_case(_stack(study))
    else:
        value = float(lengths(_METHODS[method][2](study)))

    def detail(case: int, subject: int) -> str:
        largest = list(_shares(study))[:3]
        return f"{_METHODS[method][0]}; the largest contributors are {', '.join(largest)}"

    return single(value, detail=detail)


def _along(method: str, axis: int, study: Study) -> Table:
    return single(round(float(_METHODS[method][2](study)[axis]), 10))


for _method, (_label, _how, _) in _METHODS.items():
    _name, _label = f"interchangeability.{_method}", f"{_label} offset"
    _meaning = f"The offset of the point of interest, {_how}."
    add_metric(_name, "µm", _label, _meaning, partial(total_offset, _method))
    for _axis in range(3):
        add_metric(
            f"{_name}.{'xyz'[_axis]}", "µm", f"{_label} in {'xyz'[_axis]}", "Along one axis, ±.",
            partial(_along, _method, _axis),
        )  # fmt: skip


def _shares(study: Study) -> dict[str, float]:
    squares = {name: float(offset @ offset) for name, offset in _offsets(study).items()}
    total = sum(squares.values()) or 1.0
    ranked = sorted(squares, key=lambda name: -round(squares[name] / total, 9))
    return {name: round(100 * squares[name] / total, 9) for name in ranked}


@metric("interchangeability.share", "%", "share of the variance")
def share(study: Study) -> Table | None:
    """Each tolerance's share of the variance, the largest first."""
    return by_subject(_shares(study))
