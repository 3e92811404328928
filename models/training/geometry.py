"""Frames of reference, and looking the scene up in them."""

from typing import List, Optional

import torch
import torch.nn.functional as F
from torch import Tensor


def axes_along(direction: Tensor) -> Tensor:
    """Rows [..., 2, 2]: the unit vector along `direction`, and its normal. Zero points along x."""
    x, y = direction[..., 0], direction[..., 1]
    x = x + (x.abs() + y.abs() < 1e-4).to(x.dtype)
    length = torch.sqrt(x * x + y * y)
    x, y = x / length, y / length
    return torch.stack([torch.stack([x, y], -1), torch.stack([-y, x], -1)], -2)


def heading(past: Tensor) -> Tensor:
    """Axes [B, 2, 2] along the pasts [B, T, 2], in which recent steps count most."""
    return axes_along(3 * past[:, -1] - past[:, -2] - past[:, -3] - past[:, 0])


def norm(vectors: Tensor) -> Tensor:
    """The length along the last axis, with a gradient at zero."""
    x, y = vectors[..., 0], vectors[..., 1]
    return torch.sqrt(x * x + y * y + 1e-6)


def squash(x: Tensor) -> Tensor:
    """Linear near zero and logarithmic far from it."""
    return torch.sign(x) * torch.log1p(x.abs())


def look(
    scene: Tensor, points: Tensor, origin: Optional[Tensor] = None, cell: float = 16.0
) -> Tensor:
    """Samples a class map [C, H, W] at the pixels [B, ..., 2] and returns [B, ..., C + 1].

    Plane 0 becomes "outside the frame" and the added plane says whether there is a scene at
    all. A map of zeros stands for no scene, and gives zeros everywhere. The pixels may be
    counted from an `origin` [B, 1, 2].
    """
    across, down = points[..., 0], points[..., 1]
    if origin is not None:
        across, down = across + origin[..., 0], down + origin[..., 1]
    across = across * (2 / (cell * scene.size(2))) - 1
    down = down * (2 / (cell * scene.size(1))) - 1
    grid = torch.stack([across, down]).clamp_(-4.0, 4.0).view(1, 1, 2, -1).transpose(2, 3)
    classes = F.grid_sample(scene[None], grid, align_corners=False)[0, :, 0]
    known = scene[:, 0, 0].sum().expand(1, classes.size(1))
    planes = torch.cat([known - classes.sum(0, keepdim=True), classes[1:], known])
    shape: List[int] = list(points.shape[:-1])
    return planes.t().reshape(shape + [planes.size(0)])
