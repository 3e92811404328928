"""Where a person will be in 30 s: a heatmap over a coarse crop in their own frame."""

import numpy as np
import torch
import torch.nn.functional as F
from torch import Tensor, nn

from .fitting import Schedule, fit
from .geometry import norm, squash
from .images import CLASSES
from .unet import UNet
from .windows import PAST, WindowSampler

SIDE, CELL, BEHIND = 64, 40.0, 22
NEAR_SIDE, NEAR_CELL = 15, 8.0
WAYPOINTS = [10, 20, 30]
PAST_FEATURES = 3 * (PAST - 1)
_BATCH = 32


def _lattice(xs: Tensor, ys: Tensor) -> Tensor:
    return torch.cartesian_prod(ys, xs).flip(1)


def describe(past: Tensor) -> Tensor:
    """Features [..., PAST_FEATURES] of pasts [..., PAST, 2]."""
    steps = past[..., 1:, :] - past[..., :-1, :]
    return torch.cat([squash(steps / 8).flatten(-2), torch.log(norm(steps) + 0.5) / 2 - 1], -1)


class GoalNet(nn.Module):
    """Gives logits over `cells` for each waypoint, the goal last.

    The cells are the crop's, followed by a fine patch that stands in for the nine around the
    person: a third of all people barely move, and 40 px is too coarse for them.
    """

    crop: Tensor
    cells: Tensor
    sizes: Tensor
    covered: Tensor
    opposite: Tensor
    bearings: Tensor
    log_reach: Tensor

    def __init__(self, width: int = 16, dropout: float = 0.1) -> None:
        super().__init__()
        self.side = SIDE
        index = torch.arange(float(SIDE))
        crop = _lattice(index - BEHIND, index - SIDE // 2) * CELL
        fine = (torch.arange(float(NEAR_SIDE)) - NEAR_SIDE // 2) * NEAR_CELL
        near = _lattice(fine, fine)
        self.register_buffer("crop", crop)
        self.register_buffer("cells", torch.cat([crop, near]))
        self.register_buffer("sizes", torch.tensor([CELL] * len(crop) + [NEAR_CELL] * len(near)))
        self.register_buffer("covered", (self.sizes == CELL) & (self.cells.abs().amax(1) <= CELL))
        # Each cell's mirror image. The crop's outermost row has none, and stands for its own.
        rows = torch.arange(len(crop)).view(SIDE, SIDE).flip(0).roll(1, 0)
        near_rows = len(crop) + torch.arange(len(near)).view(NEAR_SIDE, NEAR_SIDE).flip(0)
        opposite = torch.cat([rows.flatten(), near_rows.flatten()])
        self.register_buffer("opposite", opposite, persistent=False)
        x, y, reach = crop[:, 0], crop[:, 1], norm(crop) + 10
        bearings = [x / 800, y.abs() / 800, x / reach, torch.log(reach / 600),
                    torch.exp(-8 * (1 - x / reach))]
        self.register_buffer("bearings", torch.stack(bearings), persistent=False)
        self.register_buffer("log_reach", torch.log(reach + 60), persistent=False)
        self.context = nn.Sequential(nn.Linear(PAST_FEATURES, 48), nn.ReLU(), nn.Linear(48, 48))
        self.stem = nn.Conv2d(len(CLASSES) + 1 + 9, width, 3, padding=1)
        self.unet = UNet([width, 32, 32, 48, 48], dropout)
        self.head = nn.Linear(48, width * len(WAYPOINTS))
        self.near = nn.Sequential(nn.ReLU(), nn.Linear(48, len(WAYPOINTS) * 8))
        radius = norm(near)
        rings = [torch.exp(-radius / scale) for scale in (3, 8, 20, 50)]
        shapes = [radius * 0 + 1, near[:, 0] / 60, near[:, 0] / (radius + 4), near[:, 1].abs() / 60]
        self.register_buffer("near_shapes", 3 * torch.stack(rings + shapes))

    def _kinematics(self, past: Tensor) -> Tensor:
        """Planes [B, 9, cells] that say how each cell lies to the person's motion."""
        last = past[:, -1] - past[:, -2]
        speed = (norm(last) + norm(past[:, -1] - past[:, -4]) / 3)[:, None] / 2
        ratio = self.log_reach - torch.log(30 * speed + 60)
        # The bell stops short of subnormal numbers, which are slow.
        bell = (ratio * ratio).mul_(-12).clamp_min_(-40).exp_()
        pace = (torch.log(speed + 1) / 2 - 1).expand_as(ratio)
        moving = torch.stack([ratio / 2, bell, torch.tanh(4 * ratio), pace], 1)
        return torch.cat([self.bearings.expand(past.size(0), -1, -1), moving], 1)

    def forward(self, past: Tensor, scene: Tensor) -> Tensor:
        """Takes local pasts [B, PAST, 2] and the scene's planes at `crop`."""
        return self.logits(past, self.picture(past, scene))

    def picture(self, past: Tensor, scene: Tensor) -> Tensor:
        """What the U-Net sees, as [B, SIDE, SIDE, planes]."""
        x = torch.cat([2 * scene.transpose(1, 2), self._kinematics(past)], 1)
        return x.transpose(1, 2).contiguous().view(past.size(0), self.side, self.side, -1)

    def logits(self, past: Tensor, picture: Tensor) -> Tensor:
        context = self.context(describe(past))
        x = self.unet(self.stem(picture.permute(0, 3, 1, 2)).relu_(), context)
        head = self.head(context).view(x.size(0), x.size(1), -1)
        far = head.transpose(1, 2) @ x.flatten(2)
        near = self.near(context).view(far.size(0), far.size(1), -1) @ self.near_shapes
        return torch.cat([far, near], 2).masked_fill(self.covered, -1e4)


def heatmap_loss(net: GoalNet, logits: Tensor, future: Tensor) -> Tensor:
    """Cross-entropy [B, waypoints] against a blob that widens with the distance walked."""
    target = future[:, [t - 1 for t in WAYPOINTS], None]
    width = (3 + 0.15 * norm(target)).clamp(max=24)
    blob = 2 * net.sizes.log() - 0.5 * (norm(net.cells - target) / width) ** 2
    blob = blob.masked_fill(net.covered, -torch.inf).softmax(-1)
    return -(blob * F.log_softmax(logits, -1)).sum(-1)


def train_goals(sampler: WindowSampler, schedule: Schedule) -> GoalNet:
    def loss(net: GoalNet, rng: np.random.Generator) -> Tensor:
        batch = sampler.draw(_BATCH, rng)
        logits = net(batch.past, batch.look(net.crop[None]))
        # The earlier waypoints only teach the network where people walk.
        return heatmap_loss(net, logits, batch.future).mean(0) @ torch.tensor([0.15, 0.25, 0.6])

    return fit(GoalNet, loss, schedule)
