import numpy as np
import pytest

import planner


def test_a_collision_between_two_samples_counts() -> None:
    routes = np.array([[0, 0], [0.6j, 0.6j]])
    hit = planner.collides(routes, np.array([-1, np.nan], complex), np.array([1, 0.6j]))
    assert hit.tolist() == [True, False]


def test_times_are_compared_at_an_equal_collision_rate() -> None:
    rates, seconds = np.array([0.5, 0.1, 0.2]), np.array([10.0, 14.0, 30.0])
    assert planner.time_at(0.3, rates, seconds) == pytest.approx(12)
    assert np.isnan(planner.time_at(0.05, rates, seconds))


def test_a_margin_steers_round_a_simulated_person_who_stands_in_the_way() -> None:
    site = planner.Site("", 20, (3.0, 4.0), 5.0)
    rows = np.array([[20 * sample, 1, 3.0, 4.0] for sample in range(110)])
    result = planner.simulate(site, rows, planner.SETTINGS, [0, 64], 5, 0)
    assert result["hit"][:, 0].all() and not result["hit"][:, 1].any()
    assert (result["seconds"] > 9.5 / planner.TOP_SPEED).all() and (result["seconds"] < 12).all()
