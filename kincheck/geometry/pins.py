"""The three-pin planar coupling: three contacts in a plane, and the plane itself."""

import math

import numpy as np

from kincheck.design.coupling import Surface
from kincheck.design.design import Design
from kincheck.design.fields import Vector
from kincheck.design.friction import friction_range
from kincheck.design.keys import require
from kincheck.design.materials import Material
from kincheck.design.supports import PlacedPin
from kincheck.geometry.contacts import Contact, Layout, Plane, Site, Touch
from kincheck.geometry.vectors import Z, blend
from kincheck.problems import refuse
from kincheck.solvers.arrays import Floats

_AT = "/coupling/surface"
_GRID = 24  # a side, of the patches over which the plane's friction is summed


def lay_out_pins(design: Design, centroid: Vector, centres: list[Vector], radius: float) -> Layout:
    plane = _plane(design, centroid, centres)
    material = design.part_materials.get("surface")
    given = design.spec.friction
    friction, assumed = (
        (plane.friction[1], plane.assumed_friction) if given is None else (given, "")
    )
    sites, contacts = [], []
    for index, (placed, centre) in enumerate(zip(design.pins, centres, strict=True)):
        normal = (*placed.pin.normal, 0.0)
        pin_radius = (placed.pin.diameter or 0.0) / 2
        touch, missing = _touch(placed, material)
        name = placed.name
        sites.append(
            Site(
                name, centre, normal, Z, None, pin_radius, False, touch, missing, friction, assumed
            )
        )
        # The pins stand in the base, so each touches on the side towards which it pushes.
        contacts.append(Contact(name, index, blend(1, centre, pin_radius, normal), normal, Z))
    return Layout(centroid, radius, tuple(sites), tuple(contacts), 6, False, plane)


def _touch(placed: PlacedPin, surface: Material | None) -> tuple[Touch | None, str]:
    pin = placed.pin
    if surface is None:
        return None, "`coupling.surface.material`"
    if placed.material is None or pin.diameter is None or pin.length is None:
        return None, f"`diameter`, `length` and `material` of pin {placed.name}"
    length = pin.contact_length or pin.length
    curvature = 1 / pin.crown_radius if pin.crown_radius else 0.0, 2 / pin.diameter
    line_length = 0.0 if pin.crown_radius else length
    room = length / 2, math.inf
    return Touch((placed.material, surface), curvature, curvature, room, (), line_length), ""


def _plane(design: Design, centroid: Vector, centres: list[Vector]) -> Plane:
    surface = design.spec.coupling.surface or Surface.model_construct()
    given = design.spec.friction if surface.friction is None else surface.friction
    if given is None:
        material = design.part_materials.get("surface")
        lubricated = bool(design.spec.service and design.spec.service.lubricated)
        low, high = friction_range(material, material, lubricated)
        assumed = f"friction from {low:g} to {high:g} is assumed for the plane"
    else:
        low, high, assumed = given, given, ""
    x, y = surface.center or centroid[:2]
    centre = x - centroid[0], y - centroid[1]
    shape = _shape(surface)
    if shape is None:
        return Plane(centre, None, None, None, np.array(centres)[:, :2], (low, high), assumed)
    outline, gyration, patches = shape
    kern = outline[:, ::-1] / gyration[::-1] * (-1, 1)
    feet = outline if surface.diameter else (outline + np.roll(outline, 1, axis=0)) / 2
    rim = feet[:, ::-1] / (feet**2).sum(axis=1, keepdims=True) * (-1, 1)
    return Plane(centre, outline + centre, kern, rim, patches + centre, (low, high), assumed)


def _shape(surface: Surface) -> tuple[Floats, Floats, Floats] | None:
    """Return the outline, the mean squares of x and y, and points of equal area."""
    steps = (np.arange(_GRID) + 0.5) / _GRID
    if surface.diameter is not None:
        if surface.width or surface.length:
            raise refuse("a plane has `diameter`, or `width` and `length`, not both", _AT)
        outer, inner = surface.diameter / 2, (surface.inner_diameter or 0.0) / 2
        if inner >= outer:
            raise refuse("must be under `diameter`", f"{_AT}/inner_diameter")
        turns = np.radians(np.arange(360.0))
        circle = np.stack([np.cos(turns), np.sin(turns)], axis=1)
        radii = np.sqrt(inner**2 + steps * (outer**2 - inner**2))
        patches = (radii[:, None, None] * circle[::3]).reshape(-1, 2)
        return outer * circle, np.full(2, (outer**2 + inner**2) / 4), patches
    if surface.inner_diameter is not None:
        require(surface, ("diameter",), "a plane with a bore", _AT)
    if surface.width is None and surface.length is None:
        return None
    require(surface, ("width", "length"), "a rectangular plane", _AT)
    size = np.array([surface.width, surface.length], dtype=float)
    corners = np.array([[1, 1], [-1, 1], [-1, -1], [1, -1]]) * size / 2
    patches = np.stack(np.meshgrid(steps - 0.5, steps - 0.5), axis=-1).reshape(-1, 2) * size
    return corners, size**2 / 12, patches
