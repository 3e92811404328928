"""The exported model: scene and past in, 20 paths out."""

from typing import List, Tuple

import torch
import torch.nn.functional as F
from torch import Tensor, nn

from .geometry import heading, look
from .goals import GoalNet
from .routes import RouteNet
from .segmenter import Segmenter

PATHS = 20
GOALS = 128
NOISE = 1 + 2 * GOALS
# Walks in a call: few enough for a core's cache, and enough that a card does not wait for launches.
CALLS = {"batch": 4, "gpu_batch": 128}


def pick(rows: Tensor, index: Tensor) -> Tensor:
    """Rows [B, K, D] out of [B, N, D]."""
    return rows.gather(1, index[..., None].expand(-1, -1, rows.size(2)))


def distances(a: Tensor, b: Tensor) -> Tensor:
    """Between all rows of [B, K, D] and all rows of [B, N, D], given `b` as `_lift` leaves it."""
    rows = torch.cat([-2 * a, (a * a).sum(2, keepdim=True), torch.ones_like(a[..., :1])], 2)
    return (rows @ b).clamp_min_(1.0).sqrt_()


def _lift(points: Tensor) -> Tensor:
    """Columns [B, D + 2, N] with which a squared distance is one product."""
    columns = points.transpose(1, 2)
    lengths = (columns * columns).sum(1, keepdim=True)
    return torch.cat([columns, torch.ones_like(lengths), lengths], 1)


def k_medians(points: Tensor, weights: Tensor, starts: Tensor, count: int) -> Tensor:
    """Returns each centre as a convex combination [B, count, N] of the points [B, N, D].

    Centres are first taken greedily from `starts`, so the most useful one comes first, and
    then moved by Weiszfeld steps. The points are innermost throughout, where loops vectorise.
    """
    lifted, weights = _lift(points), weights[:, None]
    # What each point would cost with each start added to the centres chosen so far.
    costs = distances(starts, lifted).mul_(weights)
    chosen: List[Tensor] = []
    for _ in range(count):
        chosen.append(costs.sum(2).argmin(1, keepdim=True))
        costs.clamp_max_(pick(costs, chosen[-1]))
    centres = pick(starts, torch.cat(chosen, 1))
    shares = centres
    for _ in range(6):
        apart = distances(centres, lifted)
        gap = apart.amin(1, keepdim=True)
        pull = weights / (gap + 0.2 * (weights * gap).sum(2, keepdim=True))
        owned = (gap - apart).sign_().add_(1)
        # A centre that owns no point falls back on those around it.
        shares = apart.pow_(-2).mul_(1e-9).addcmul_(owned, pull / owned.sum(1, keepdim=True))
        shares = shares.div_(shares.sum(2, keepdim=True))
        centres = shares @ points
    return shares


class Forecaster(nn.Module):
    """Draws goals from the heatmap, decodes routes to them, and keeps the paths' 20 medians.

    All randomness comes in through `noise`, and no walk's answer depends on another's.
    """

    mirror: Tensor
    comparison: Tensor

    def __init__(self, segmenter: Segmenter, goals: GoalNet, routes: RouteNet) -> None:
        super().__init__()
        self.segmenter, self.goals, self.routes = segmenter, goals, routes
        self.paths = PATHS
        self.outside = 0.25
        self.register_buffer("mirror", torch.tensor([1.0, -1.0]))
        # Paths are compared at 6, 12, 18, 24 and 30 s. The last is also the final error.
        stress = torch.tensor([1.0, 1.0, 1.0, 1.0, 1.5])[:, None]
        compared = routes.basis.view(len(routes.basis), -1, 2)[:, 5::6] * stress
        self.register_buffer("comparison", compared.flatten(1), persistent=False)

    @torch.jit.export
    def segment(self, photo: Tensor) -> Tensor:
        """Class probabilities from a reduced photo [3, H, W]."""
        return self.segmenter.classes(photo)

    @torch.jit.export
    def pool(self, mask: Tensor) -> Tensor:
        """The same from a reduced mask [C, H, W]."""
        return F.avg_pool2d(mask, 2, ceil_mode=True)

    @torch.jit.export
    def walkable(self, scene: Tensor) -> Tensor:
        """The share of pavement and road in each cell of 16 pixels."""
        return scene[1] + scene[2]

    def _heatmap(self, scene: Tensor, past: Tensor, axes: Tensor, origin: Tensor) -> Tensor:
        """The mean of the heatmaps for the walk and for its mirror image."""
        opposite = self.goals.opposite
        planes = look(scene, self.goals.crop @ axes, origin)
        far = planes.size(1)
        pasts = torch.cat([past, past * self.mirror])
        picture = self.goals.picture(past, planes)
        rows = opposite[:far:self.goals.side].div(self.goals.side, rounding_mode="floor")
        pictures = torch.cat([picture, picture.index_select(1, rows)])
        plain, mirrored = self.goals.logits(pasts, pictures)[:, -1].softmax(1).chunk(2)
        heat = (plain + mirrored.gather(1, opposite.expand_as(mirrored))) / 2
        # Windows that stay in the frame for 30 s are the ones that can be scored to the end.
        outside = F.pad(planes[..., 0], [0, heat.size(1) - far])
        return heat * (1 - (1 - self.outside) * outside)

    def _draw(self, heat: Tensor, noise: Tensor) -> Tuple[Tensor, Tensor]:
        """Systematic importance sampling, which spends fewer goals on a sharp peak."""
        count = noise.size(1) // 2
        proposal = heat.clamp_min(1e-20) ** 0.7
        total = proposal.double().cumsum(1)
        marks = (torch.ones_like(noise[:, :count]).cumsum(1) - 1 + noise[:, :1]) / count
        cell = torch.searchsorted(total, marks * total[:, -1:]).clamp_max(heat.size(1) - 1)
        size = self.goals.sizes[cell][..., None]
        jitter = (noise[:, 1:].reshape(-1, count, 2) - 0.5) * size
        return self.goals.cells[cell] + 0.5 * jitter, (heat / proposal).gather(1, cell)

    def forward(self, scene: Tensor, past: Tensor, noise: Tensor) -> Tensor:
        """Takes pasts [B, 5, 2] in pixels and uniform noise [B, NOISE].

        Returns [B, PATHS, 30, 2], as offsets from the last past position.
        """
        origin, axes = past[:, -1:], heading(past)
        past = (past - origin) @ axes.transpose(1, 2)
        goals, weights = self._draw(self._heatmap(scene, past, axes, origin), noise)
        planes = look(scene, self.routes.probes(goals @ axes), origin)
        terms, logits = self.routes.terms(past, goals, planes)
        weights = (weights[..., None] * logits.softmax(2)).flatten(1)
        points = terms @ self.comparison
        likeliest = logits.argmax(2)[..., None, None].expand(-1, -1, 1, points.size(3))
        starts = points.gather(2, likeliest)[:, :, 0]
        weights = weights / weights.sum(1, keepdim=True)
        shares = k_medians(points.flatten(1, 2), weights, starts, self.paths)
        medians = shares @ terms.flatten(1, 2) @ self.routes.basis
        return (medians.view(past.size(0), -1, 2) @ axes).view(past.size(0), self.paths, -1, 2)
