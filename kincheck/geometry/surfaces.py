"""The curvatures and edges where a ball meets its seat."""

import math

from kincheck.design.supports import CONVEX_SEATS, PlacedSupport
from kincheck.geometry.contacts import Pair, Touch
from kincheck.problems import refuse

_ROUND_SEATS = ("cone", "relieved-cone")
_ROUNDING = 0.999  # touching pins, typed to a few digits, may overlap this much


def half_angle(support: PlacedSupport) -> float | None:
    """Return half the seat's included angle in radians, or None for a flat."""
    seat, kind = support.seat, support.seat_type
    if kind == "flat":
        return None
    if kind not in CONVEX_SEATS:
        return math.radians((seat.angle or 90.0) / 2)
    key = "circle" if kind == "three-balls" else "spacing"
    span, size = getattr(seat, key), seat.diameter or 0.0
    what = "pins" if kind == "rods" else "balls"
    reach = size + (support.ball.diameter or 0.0)
    if span >= reach * (1 - 1e-6):
        message = f"the ball falls between its {what}: `{key}` must be under {reach:g} mm"
        raise refuse(message, support.where("seat", key))
    least = size / math.sqrt(0.75) if kind == "three-balls" else size
    if span < least * _ROUNDING:
        message = f"the {what} overlap: `{key}` is between centres, so at least {least:g} mm"
        raise refuse(message, support.where("seat", key))
    return math.acos(span / reach)


def touch_of(support: PlacedSupport, half: float | None) -> Touch:
    ball, seat = _ball_curvature(support), _seat_curvature(support)
    curvature = ball[0] + seat[0], ball[1] + seat[1]
    if curvature[1] <= 1e-6 * ball[1]:
        message = (
            f"the arch is as tight as its ball, whose radius is {1 / ball[1]:g} mm, or tighter"
        )
        raise refuse(message, support.where("seat", "flank_radius"))
    unknown: list[str] = []
    ball_room, seat_room = _ball_room(support, unknown), _seat_room(support, half, unknown)
    room = min(ball_room[0], seat_room[0]), min(ball_room[1], seat_room[1])
    length = ring_radius = 0.0
    if support.seat_type in _ROUND_SEATS and half is not None:
        ring_radius = math.cos(half) / ball[0]
        arc = 360.0 if support.seat_type == "cone" else support.seat.arc or 0.0
        length, curvature = ring_radius * math.radians(arc), (0.0, curvature[1])
    elif curvature[0] == 0:
        if support.ball.length is None:
            raise refuse("a rod in line contact needs `length`", support.where("ball"))
        length = 2 * room[0]
        unknown = [key for key in unknown if key != "seat.length"]
    hinges = support.seat.self_adjusting if support.seat_type == "vee" else None
    return Touch(
        (support.ball_material, support.seat_material),
        curvature,
        (max(ball[0], abs(seat[0])), max(ball[1], abs(seat[1]))),
        room,
        tuple(unknown),
        length,
        ring_radius,
        (hinges.normal_ratio, hinges.tangential_ratio) if hinges else None,
    )


def _ball_curvature(support: PlacedSupport) -> Pair:
    ball, seat_type = support.ball, support.seat_type
    radius = (ball.diameter or 0.0) / 2
    if support.ball_type == "sphere":
        return 1 / radius, 1 / radius
    is_rod = support.ball_type == "rod"
    if seat_type in _ROUND_SEATS or (is_rod and seat_type in ("trihedral", "three-balls")):
        message = f"a {support.ball_type} cannot rest in a {seat_type} seat"
        raise refuse(message, support.where("ball", "type"))
    if is_rod:
        crown = 1 / ball.crown_radius if ball.crown_radius else 0.0
        return crown, 1 / (ball.radius_across or radius)
    both = ball.radius or radius
    return 1 / (ball.radius_along or both), 1 / (ball.radius_across or both)


def _seat_curvature(support: PlacedSupport) -> Pair:
    seat, kind = support.seat, support.seat_type
    if kind in CONVEX_SEATS and seat.diameter:
        return (0.0 if kind == "rods" else 2 / seat.diameter), 2 / seat.diameter
    return 0.0, (1 / seat.flank_radius if kind == "vee" and seat.flank_radius else 0.0)


def _half(size: float | None, key: str, unknown: list[str]) -> float:
    if size is None:
        unknown.append(key)
        return math.inf
    return size / 2


def _ball_room(support: PlacedSupport, unknown: list[str]) -> Pair:
    ball = support.ball
    if support.ball_type == "canoe":
        along = _half(ball.face_length, "ball.face_length", unknown)
        return along, _half(ball.face_width, "ball.face_width", unknown)
    if support.ball_type == "rod":
        return _half(ball.length, "ball.length", unknown), math.inf
    return math.inf, math.inf


def _seat_room(support: PlacedSupport, half: float | None, unknown: list[str]) -> Pair:
    seat, kind = support.seat, support.seat_type
    if half is None:
        if seat.diameter is None:
            along = _half(seat.length, "seat.length", unknown)
            return along, _half(seat.width, "seat.width", unknown)
        # A flat may inherit one outline and state the other; its own wins.
        own = support.own.seat if support.own else None
        if own and own.diameter is None and own.width and own.length:
            return own.length / 2, own.width / 2
        return seat.diameter / 2, seat.diameter / 2
    if kind in ("ball-pair", "three-balls"):
        return math.inf, math.inf
    if kind == "rods":
        return _half(seat.length, "seat.length", unknown), math.inf

    offset = (support.ball.diameter or 0.0) / 2 * math.cos(half)  # of the contact from the middle
    arch, relief = (seat.flank_radius, seat.relief or 0.0) if kind == "vee" else (None, 0.0)
    if seat.width is not None and relief >= seat.width:
        raise refuse("the relief is as wide as the groove", support.where("seat", "relief"))
    outward = _half(seat.width, "seat.width", unknown) - offset
    to_rim = math.inf if seat.width is None else _along_flank(outward, half, arch)
    across = min(to_rim, -_along_flank(relief / 2 - offset, half, arch))
    if kind == "vee":
        return _half(seat.length, "seat.length", unknown), across
    # A trihedral's faces meet at 60° to either side of a contact.
    return (offset * math.sqrt(3) if kind == "trihedral" else math.inf), across


def _along_flank(outward: float, half: float, radius: float | None) -> float:
    """Return the length of flank that takes a point `outward` mm further from the middle."""
    if radius is None or abs(radius) > 1e6 * abs(outward):
        return outward / math.sin(half)
    cosine = min(max(math.cos(half) - outward / radius, 0.0), 1.0)
    return radius * (math.acos(cosine) - half)
