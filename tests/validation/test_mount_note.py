"""The design note "Design for Kinematic Mounts" (2010)."""

import math

import numpy as np
import pytest
from designs import Measured, plain
from scipy.integrate import quad

from kincheck.solvers.detent import Detent
from kincheck.solvers.hertz import contact_modulus, line_contact, point_contact

CERAMIC_ON_TITANIUM = contact_modulus(345e3, 0.24, 113.8e3, 0.34)


def test_ball_on_a_flat():
    patch = point_contact(2 / 12.7, 2 / 12.7, CERAMIC_ON_TITANIUM)
    assert patch.pressure * 5 ** (1 / 3) == pytest.approx(602, abs=1)  # by a table


def test_ball_in_a_groove_has_the_printed_length_but_is_no_circle():
    patch = point_contact(2 / 3.97, 2 / 3.97 - 1 / 2.5, CERAMIC_ON_TITANIUM)
    growth = (25 * math.sqrt(0.5)) ** (1 / 3)
    assert patch.across * growth == pytest.approx(0.138, abs=0.0005)
    # The printed 443 MPa spreads the force over a circle of that radius.
    assert patch.pressure * growth * patch.along / patch.across == pytest.approx(443, abs=1.5)


@pytest.mark.parametrize(
    ("modulus", "nu", "pressure", "shear"), [(300e3, 0.21, 319, 96), (200e3, 0.32, 302, 90)]
)
def test_rod_on_a_flat(modulus, nu, pressure, shear):
    patch = line_contact(2 / 3.18, 4.5, contact_modulus(113.8e3, 0.34, modulus, nu))
    assert 5 * patch.pressure == pytest.approx(pressure, abs=1)  # the rod is 1/8 in, printed 3.18
    rods = plain(
        materials={
            "hard": {"youngs_modulus": 113.8e3, "poisson_ratio": 0.34},
            "guide": {"youngs_modulus": modulus, "poisson_ratio": nu},
        },
        coupling={
            "ball": {"type": "rod", "diameter": 3.18, "length": 4.5},
            "seat": {"material": "guide"},
        },
        preloads=[{"force": 25 * math.sqrt(2), "at": "supports"}],
    )
    # The note takes 0.3 p₀. With ν under 0.24, the shear along the rod is a little greater.
    assert Measured(rods)("contact.shear_max", "A.1", "seated") == pytest.approx(
        shear, rel=0.01 if nu > 0.24 else 0.08
    )


@pytest.mark.parametrize(("force", "deflection", "rate"), [(15, 2, 7.5), (19.6, 1.75, 11.2)])
def test_tapered_springs(force, deflection, rate):
    spring = {"type": "tapered-spring", "name": "leaf", "force": force, "deflection": deflection}
    spring |= {"width": 4.5, "material": "leaf", "stress_fraction": 0.55}
    leaf = {"base": "ti-6al-4v", "youngs_modulus": 113e3, "yield_strength": 880}
    measured = Measured(plain(materials={"leaf": leaf}, preloads=[spring]))
    length = measured("spring.required_length", "leaf")
    assert length == pytest.approx(16.25, abs=0.01)
    assert measured("spring.rate", "leaf") == pytest.approx(rate)
    assert measured("spring.stress", "leaf") == pytest.approx(484)

    def thickness(x):
        return 2 * math.sqrt(1.5 * force * (length - x) / (484 * 4.5))

    assert measured("spring.thickness", "leaf", "at:30%") == pytest.approx(thickness(0.3 * length))
    give = quad(lambda x: 12 * (length - x) ** 2 / (113e3 * 4.5 * thickness(x) ** 3), 0, length)[0]
    assert measured("spring.beam_rate", "leaf") == pytest.approx(1 / give, rel=1e-6)


def top_mount(overtravel=1.0, **more):
    sizes = {
        "rate": 7.5,
        "deflection": 2,
        "tip_radius": 1.5875,
        "entry_angle": 0,
        "crest_length": 1,
    }
    sizes |= {"exit_angle": math.pi / 4, "weight": 0, "lift": 0, "friction": 0.2, "wedge": 1}
    return Detent(overtravel=overtravel, **sizes | more).forces(np.array([0.0, overtravel + 0.5]))


def test_travel_ends_with_the_tip_still_on_the_corner():
    """The note's 1.658 mm takes the tip to be on the ramp, which it reaches only after 1.12 mm."""
    forces = top_mount()
    assert forces.spring[1] == 15
    assert forces.spring[0] / 7.5 == pytest.approx(2 - 1.5875 + math.sqrt(1.5875**2 - 1))
    lean = math.asin(1 / 1.5875)
    normal = forces.spring[0] / (math.cos(lean) + 0.2 * math.sin(lean))
    pull = normal * (math.sin(lean) - 0.2 * math.cos(lean))
    assert forces.insertion[0] == pytest.approx(0.2 * forces.spring[0] - pull)
    assert forces.insertion[0] < 0  # it pulls itself home, as the note says


def test_on_the_ramp_the_forces_are_those_of_a_wedge():
    forces = top_mount(tip_radius=0, overtravel=0.342)
    assert forces.spring[0] / 7.5 == pytest.approx(1.658)
    assert forces.insertion[0] == pytest.approx(forces.spring[0] * (0.2 - 0.8 / 1.2))
    assert forces.retraction[0] == pytest.approx(21.8, rel=0.04)  # printed, by an approximation


def test_the_hanging_weight_adds_the_printed_drag():
    west, east = top_mount(), top_mount(weight=24.5, lift=19.6)
    assert east.ball[0] - west.ball[0] == pytest.approx(19.8 - 14.9)
    assert east.insertion[0] - west.insertion[0] == pytest.approx(-2.1 + 7.0)
