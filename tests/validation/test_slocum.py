"""A. H. Slocum, Precision Machine Design, lecture 12, and its design spreadsheet."""

import math

import pytest
from designs import Measured, case, plain
from scipy.integrate import quad

from kincheck.solvers.hertz import contact_modulus, mindlin_factor, point_contact


@pytest.fixture(scope="module")
def spreadsheet():
    ball = {"type": "canoe", "diameter": 50, "radius_along": 1000, "radius_across": 25}
    return Measured(
        plain(
            coupling={"diameter": 250, "ball": ball},
            preloads=[{"force": 5000, "at": "supports"}],
            load_cases=case({"force": [2000, 0, 0], "at": [0, 0, 400]}),
            point_of_interest=[0, 0, 400],
        )
    )


@pytest.mark.parametrize(
    ("metric", "printed"),
    [
        ("contact.force", [4480, 2590, 451, 1390, 5680, 6620]),
        ("contact.pressure", [1010, 841, 470, 684, 1090, 1150]),
        ("contact.semi_major", [4.73, 3.94, 2.20, 3.21, 5.12, 5.39]),
    ],
)
def test_spreadsheet_contacts(spreadsheet, metric, printed):
    # Three digits are printed, and the sheet's ellipse comes from curve fits.
    assert spreadsheet.contacts(metric, "work") == pytest.approx(printed, rel=0.005)


def test_spreadsheet_rotations_are_half_of_the_rigid_body_solution(spreadsheet):
    found = [abs(spreadsheet(f"rotation.{axis}", case="work")) for axis in "xyz"]
    assert found == pytest.approx([2 * 3.50, 2 * 44.5, 2 * 0.913], rel=0.005)


def test_probe_ball_deflects_about_a_third_of_a_micron():
    patch = point_contact(1 / 1.5, 1 / 1.5, 110e3)
    assert 1e3 * patch.approach == pytest.approx(0.3, abs=0.05)


def test_load_table_ratios():
    def load(along, across):
        return (
            point_contact(along, across, contact_modulus(204e3, 0.29, 204e3, 0.29)).pressure ** -3
        )

    vee = load(1 / 10, 1 / 10)
    assert load(1 / 10, 2 / 10) / vee == pytest.approx(173 / 359, rel=0.02)  # curve fits again
    assert load(1 / 250, 1 / 250) / vee == pytest.approx(224_419 / 359, rel=0.002)


@pytest.mark.parametrize("aspect", [0.1, 0.5, 1, 2, 10])
def test_mindlin_factor_against_cerrutis_solution(aspect):
    """The lecture's polynomial runs high, so integrate the traction of a stuck patch instead."""
    nu = 0.3

    def along_a_ray(angle):
        rim = 1 / math.hypot(math.cos(angle) / aspect, math.sin(angle))
        return (1 - nu + nu * math.cos(angle) ** 2) * rim

    expected = 4 * quad(along_a_ray, 0, math.pi / 2)[0] / (math.pi * (2 - nu))
    assert mindlin_factor(aspect, nu) == pytest.approx(expected, rel=1e-7)
