"""How a person gets to a goal: a few routes, each with its probability."""

import math
from typing import Tuple

import numpy as np
import torch
import torch.nn.functional as F
from torch import Tensor, nn

from .fitting import Schedule, fit
from .geometry import axes_along, norm
from .goals import PAST_FEATURES, describe
from .windows import FUTURE, WindowSampler

ROUTES = 4
_HARMONICS = 8
_BATCH = 128


class RouteNet(nn.Module):
    """Bends the straight line to the goal, given the scene on a lattice around that line."""

    lattice: Tensor
    basis: Tensor
    spread: Tensor

    def __init__(self, width: int = 192, dropout: float = 0.1) -> None:
        super().__init__()
        self.routes = ROUTES
        aside = torch.tensor([-0.4, -0.27, -0.16, -0.07, 0, 0.07, 0.16, 0.27, 0.4])
        self.register_buffer("lattice", torch.cartesian_prod(torch.linspace(0.1, 0.9, 5), aside))
        progress = torch.arange(1, FUTURE + 1) / FUTURE
        order = torch.arange(1, _HARMONICS + 1)
        harmonics = torch.sin(math.pi * progress * order[:, None]) / order[:, None]
        shapes = torch.cat([progress[None], harmonics])
        self.register_buffer("basis", torch.kron(shapes, torch.eye(2)), persistent=False)
        along, across = self.lattice.unbind(1)
        spread = torch.stack([self.lattice, torch.stack([-across, along], 1)]).flatten(1)
        self.register_buffer("spread", spread, persistent=False)
        self.scene = nn.Sequential(nn.Linear(2 * len(self.lattice), 48), nn.Dropout(dropout))
        self.body = nn.Sequential(
            nn.Linear(48 + PAST_FEATURES + 6, width), nn.SiLU(), nn.Dropout(dropout),
            nn.Linear(width, width), nn.SiLU(),
            nn.Linear(width, ROUTES * (1 + 2 * _HARMONICS)))

    def probes(self, goals: Tensor) -> Tensor:
        """Where to look [B, G * lattice, 2] for the goals [B, G, 2]."""
        return (goals @ self.spread).view(goals.size(0), -1, 2)

    def forward(self, past: Tensor, goals: Tensor, scene: Tensor) -> Tuple[Tensor, Tensor]:
        """Returns paths [B, G, ROUTES, FUTURE, 2] and their logits [B, G, ROUTES]."""
        terms, logits = self.terms(past, goals, scene)
        return (terms @ self.basis).unflatten(3, [-1, 2]), logits

    def terms(self, past: Tensor, goals: Tensor, scene: Tensor) -> Tuple[Tensor, Tensor]:
        """The same with each path as its goal and bends, which `basis` turns into positions."""
        walks, count = goals.size(0), goals.size(1)
        axes, length = axes_along(goals), norm(goals)[..., None]
        past = past[:, None] @ axes.transpose(2, 3)
        velocity = 30 * (past[:, :, -1] - past[:, :, -2])
        scale = length + 0.5 * norm(velocity)[..., None] + 20
        known = scene[..., -1]
        ground = torch.stack([2 * (scene[..., 1] + scene[..., 2]) - known, scene[..., 2]], -1)
        features = [
            self.scene(ground.view(walks, count, -1)), describe(past), 3 * velocity / scale,
            3 * length / scale - 2, torch.log(length + 5) / 2 - 2.5, length / 500 - 1,
            known[:, :1, None].expand(walks, count, 1)]
        out = self.body(torch.cat(features, -1)).view(walks, count, self.routes, -1)
        bends = out[..., 1:].reshape(walks, count, -1, 2) @ (axes * (0.2 * scale[..., None]))
        ends = goals[:, :, None].expand(-1, -1, self.routes, -1)
        return torch.cat([ends, bends.view(walks, count, self.routes, -1)], 3), out[..., 0]


def train_routes(sampler: WindowSampler, schedule: Schedule) -> RouteNet:
    """The route nearest the truth learns most, and the logits learn which one that is."""

    def loss(net: RouteNet, rng: np.random.Generator) -> Tensor:
        batch = sampler.draw(_BATCH, rng)
        goals = batch.future[:, -1:]
        paths, logits = net(batch.past, goals, batch.look(net.probes(goals)))
        errors = norm(paths[:, 0] - batch.future[:, None]).mean(-1) / 30
        best = errors.min(1)
        return (best.values.mean() + 0.1 * errors.mean()
                + 0.1 * F.cross_entropy(logits[:, 0], best.indices))

    return fit(RouteNet, loss, schedule)
