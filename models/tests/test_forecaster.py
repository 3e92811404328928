"""The parts of the path model, and the windows that it learns from."""

import numpy as np
import torch

from training.forecaster import k_medians
from training.geometry import heading, look
from training.goals import GoalNet
from training.routes import RouteNet
from training.tracks import Walk
from training.windows import NO_SCENE, WindowSampler, plain_windows


def test_the_heading_turns_a_walk_onto_the_x_axis_and_exists_for_someone_standing():
    past = torch.arange(5.0)[None, :, None] * torch.tensor([-3.0, 4])
    np.testing.assert_allclose((past @ heading(past).transpose(1, 2))[0, -1], [20, 0], atol=1e-5)
    assert torch.equal(heading(torch.ones(1, 5, 2))[0], torch.eye(2))


def test_looking_tells_a_class_from_outside_from_no_scene():
    scene = torch.zeros(6, 2, 4)
    scene[1, :, :2], scene[4, :, 2:] = 1, 1
    points = torch.tensor([[[8.0, 24], [56, 8], [8, 56]]])
    assert look(scene, points)[0].tolist() == [
        [0, 1, 0, 0, 0, 0, 1], [0, 0, 0, 0, 1, 0, 1], [1, 0, 0, 0, 0, 0, 1]]
    assert not look(NO_SCENE, points).any()


def test_each_cells_opposite_is_its_mirror_image():
    net = GoalNet()
    mirrored = net.cells[net.opposite] * torch.tensor([1, -1])
    assert torch.equal(mirrored[net.side:], net.cells[net.side:])


def test_every_route_ends_at_its_goal():
    torch.manual_seed(0)
    net, goals = RouteNet().eval().requires_grad_(False), 300 * torch.randn(2, 3, 2)
    paths, _ = net(20 * torch.randn(2, 5, 2), goals, look(NO_SCENE, net.probes(goals)))
    assert (paths[:, :, :, -1] - goals[:, :, None]).abs().max() < 1e-2


def test_medians_come_heaviest_first():
    points = torch.tensor([[[-500.0, 0], [0, 0], [0, 500]]])
    shares = k_medians(points, torch.tensor([[0.1, 0.3, 0.6]]), points, 3)
    np.testing.assert_allclose((shares @ points)[0], [[0, 500], [0, 0], [-500, 0]], atol=0.01)


def test_augmented_windows_map_back_onto_the_walk():
    angle = np.arange(1800) / 600
    circle = Walk("a", "", 30, 400 * np.column_stack([np.cos(angle), np.sin(angle)]))
    batch = WindowSampler([circle], {}).draw(64, np.random.default_rng(0))
    pixels = torch.cat([batch.past, batch.future], 1) @ batch.axes + batch.origin
    np.testing.assert_allclose(pixels.norm(dim=-1), 400, atol=0.01)
    assert 10 < (batch.future[:, -1, 1] > 0).sum() < 54


def test_plain_windows_do_not_overlap():
    walk = Walk("a", "", 2, np.column_stack([np.arange(200) / 2, np.zeros(200)]))
    assert plain_windows([walk])["a"][..., 0].tolist() == [list(range(35)), list(range(35, 70))]
