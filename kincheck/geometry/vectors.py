"""Three-vectors as tuples: for a handful of them, quicker than arrays."""

import math

from kincheck.design.fields import Vector

X: Vector = (1.0, 0.0, 0.0)
Y: Vector = (0.0, 1.0, 0.0)
Z: Vector = (0.0, 0.0, 1.0)


def minus(a: Vector, b: Vector) -> Vector:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


def scaled(s: float, a: Vector) -> Vector:
    return s * a[0], s * a[1], s * a[2]


def blend(s: float, a: Vector, t: float, b: Vector) -> Vector:
    """Return s·a + t·b."""
    return s * a[0] + t * b[0], s * a[1] + t * b[1], s * a[2] + t * b[2]


def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def unit(a: Vector) -> Vector | None:
    """Return `a` at length 1, or None if it is too short to have a direction."""
    length = math.hypot(*a)
    return scaled(1 / length, a) if length > 1e-7 else None


def square_to(normal: Vector, a: Vector | None) -> Vector | None:
    """Return the unit vector nearest to `a` that is square to `normal`."""
    return None if a is None else unit(blend(1, a, -dot(a, normal), normal))


def mean(points: list[Vector]) -> Vector:
    x, y, z = (sum(values) / len(points) for values in zip(*points, strict=True))
    return x, y, z
