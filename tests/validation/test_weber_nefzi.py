"""U. Weber and M. Nefzi, Practical method for checking of self-locking in kinematic couplings."""

import pytest
from designs import CONTACTS, Measured, case, plain, worst

# Tables 2 and 3 print one decimal.
HALF_A_DIGIT = 0.051


@pytest.mark.parametrize(
    ("beta", "printed"),
    [(10, 0.298), (20, 0.354), (30, 0.361), (40, 0.337), (50, 0.291), (60, 0.230)],
)
def test_table_1_limiting_friction(beta, printed):
    measured = Measured(plain(coupling={"seat": {"angle": 2 * beta}}))
    assert measured("seating.limiting_friction") == pytest.approx(printed, abs=0.00051)


def test_table_2_forces_at_the_edge_of_lift_off():
    measured = Measured(plain(load_cases=case({"force": [0, 5.774, 0]})))
    printed = [2.4, 2.4, 4.7, 0.0, 0.0, 4.7]
    assert measured.contacts("contact.force", "work") == pytest.approx(printed, abs=HALF_A_DIGIT)


SLOPE = plain(friction=0.1, assembly={"loads": [{"force": [0, 5.21, 0]}]})


@pytest.mark.parametrize(
    ("point", "load", "forces"),
    [
        (1, 2.4, [2.9, 6.2, -0.1, 2.0, 4.3]),
        (2, 2.4, [2.9, 4.3, 2.0, -0.1, 6.2]),
        (3, 5.9, [6.4, 2.1, 0.9, 4.3, 4.0]),
        (4, -0.9, [2.1, 1.9, 4.8, 0.1, 4.1]),
        (5, -0.9, [1.9, 2.1, 4.1, 0.1, 4.8]),
        (6, 5.9, [2.1, 6.4, 4.0, 4.3, 0.9]),
    ],
)
def test_table_3_seating_on_a_slope(point, load, forces):
    measured, last = Measured(SLOPE), f"open:{CONTACTS[point - 1]}"
    assert measured("seating.accelerating_load", case=last) == pytest.approx(load, abs=HALF_A_DIGIT)
    assert measured.contacts("seating.contact_force", last) == pytest.approx(
        forces, abs=HALF_A_DIGIT
    )


def test_table_3_locks_and_lifts():
    assert worst(SLOPE, "self-locking").status == "error"
    assert worst(SLOPE, "seating-liftoff").status == "warning"


def test_the_method_does_not_pass_a_wedging_vee_on_its_own():
    narrow = plain(coupling={"seat": {"angle": 20}}, friction=0.2)  # tan 10° is 0.176
    assert Measured(narrow)("seating.margin") > 1.2
    assert worst(narrow, "self-locking").status == "skipped"
    assert worst(narrow, "ball-wedging").status == "error"
