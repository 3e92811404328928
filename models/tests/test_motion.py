"""The motion head's examples and forecasts."""

import numpy as np
import pytest
import torch

from simulated import wander
from training.motion import MotionNet, head_forecasts
from training.motion_features import Atlas
from training.motion_queries import ExampleSampler, straighten
from training.scoring import head_errors
from training.tracks import Walk


@pytest.fixture
def net():
    torch.manual_seed(0)
    return MotionNet().eval().requires_grad_(False)


def test_the_future_changes_no_forecast(net):
    xy = wander(np.random.default_rng(0), 7, 100, (0, 0))
    before, _ = head_forecasts(net, xy, 7, 14, Atlas({}), 0)
    xy[60:] += 50
    after, _ = head_forecasts(net, xy, 7, 14, Atlas({}), 0)
    assert np.array_equal(before[:60], after[:60])
    assert not np.allclose(before[60], after[60])


def test_straightening_finds_the_corner_under_the_rounding():
    steps = np.arange(121)
    exact = np.column_stack([np.minimum(steps, 60) * 0.7, np.maximum(steps - 60, 0) * 0.7])
    found = straighten(Walk("a", "", 30, 2 * np.round(exact / 2))).xy
    assert np.abs(found - exact).max() < 1.5
    assert np.count_nonzero(np.abs(np.diff(found, 2, axis=0)).sum(1) > 1e-9) == 1


def test_a_steady_walkers_examples_go_on_at_their_velocity():
    walks = [Walk("a", "", rate, np.arange(60.0 * rate)[:, None] * [240, 180] / rate)
             for rate in (1, 30)]
    examples = ExampleSampler(walks, Atlas({})).draw(500, np.random.default_rng(0))
    ratio = examples.truth / (examples.motion.velocity * examples.motion.horizon + 1e-9)
    assert np.quantile(np.abs(ratio - 1), 0.9) < 0.05


def test_the_heads_score_shows_a_bias_that_constant_velocity_lacks(net):
    walks = [Walk("a", "", 2, np.arange(30.0)[:, None] * [12, 9])]
    net.layers[-1].weight *= 0
    net.layers[-1].bias *= 0
    assert head_errors(net, walks, Atlas({}), 2.0) == {"ade": 0, "constant_velocity": 0}
    net.layers[-1].bias[0] += 1
    biased = head_errors(net, walks, Atlas({}), 2.0)
    assert biased["ade"] > 10 and biased["constant_velocity"] == 0
    assert head_errors(net, walks, Atlas({}), 20.0) == {}
