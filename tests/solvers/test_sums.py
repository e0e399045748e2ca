from itertools import product

import numpy as np
import pytest

from kincheck.solvers import stackup
from kincheck.solvers.bolts import crosswise_order


@pytest.mark.parametrize("seed", range(10))
def test_the_worst_stack_is_the_farthest_corner(seed):
    offsets = np.random.default_rng(seed).normal(size=(11, 3))
    corners = np.array(list(product((-1, 1), repeat=11))) @ offsets
    assert stackup.worst_case(offsets) == pytest.approx(np.linalg.norm(corners, axis=1).max())


def test_monte_carlo_is_seeded_and_agrees_with_the_root_sum_square():
    offsets = np.array([[3.0, 0, 1], [4, 2, 0]])
    builds = stackup.monte_carlo(offsets)
    assert (builds == stackup.monte_carlo(offsets)).all()
    assert stackup.root_sum_square(offsets) == pytest.approx([5, 2, 1])
    assert 3 * builds.std(axis=0) == pytest.approx([5, 2, 1], rel=0.02)  # 4σ of 20,000 samples


@pytest.mark.parametrize(("count", "star"), [(4, [0, 2, 1, 3]), (8, [0, 4, 2, 6, 1, 5, 3, 7])])
def test_bolts_on_a_circle_go_in_the_usual_star(count, star):
    turns = np.arange(count) * 2 * np.pi / count
    assert crosswise_order([(np.cos(turn), np.sin(turn), 0) for turn in turns]) == star
