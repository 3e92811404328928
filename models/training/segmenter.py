"""Turns a photo into class probabilities, once per video."""

import math

import numpy as np
import torch
import torch.nn.functional as F
from torch import Tensor, nn

from .fitting import Schedule, fit
from .images import CLASSES
from .unet import UNet

_CROP = 96
_BATCH = 12


class Segmenter(nn.Module):
    """Photos [B, 3, H, W] in, logits at half that size out."""

    def __init__(self) -> None:
        super().__init__()
        self.stem = nn.Conv2d(6, 24, 4, stride=2, padding=1)
        self.unet = UNet([24, 32, 48, 64], 0.1)
        self.head = nn.Conv2d(24, len(CLASSES), 1)

    def forward(self, photo: Tensor) -> Tensor:
        # Colour ratios change little between sun and shade.
        light = torch.log(photo + 0.05)
        x = torch.cat([4 * photo - 2, 8 * (light - light.mean(1, keepdim=True))], 1)
        x = x.contiguous(memory_format=torch.channels_last)
        return self.head(self.unet(self.stem(x).relu_()))

    @torch.jit.export
    def classes(self, photo: Tensor) -> Tensor:
        """Probabilities [C, ceil(H / 2), ceil(W / 2)] for one photo, averaged over its flips."""
        x = F.pad(photo[None], [0, photo.size(2) % 2, 0, photo.size(1) % 2], mode="replicate")
        total = self.forward(x).softmax(1)
        for axes in [[2], [3], [2, 3]]:
            total = total + self.forward(x.flip(axes)).softmax(1).flip(axes)
        return (total[0] / 4).contiguous()


def recolour(photo: Tensor, rng: np.random.Generator) -> Tensor:
    """The same place [3, H, W] in another light."""
    grey = photo.mean(0, keepdim=True)
    photo = (grey + (photo - grey) * rng.uniform(0.65, 1.4)).clamp(0, 1)
    gain = torch.tensor(np.exp(rng.normal(0, 0.04, (3, 1, 1)) + rng.normal(0, 0.15))).float()
    return (photo ** math.exp(rng.normal(0, 0.2)) * gain).clamp(0, 1)


def train_segmenter(pairs: list[tuple[Tensor, Tensor]], schedule: Schedule) -> Segmenter:
    """Trains on turned, flipped, scaled and recoloured crops of (photo, mask) pairs."""
    if not pairs:
        raise ValueError("no training video has both a mask and a photo")
    stacks = [torch.cat(pair)[None] for pair in pairs]

    def crop(rng: np.random.Generator) -> Tensor:
        stack = stacks[rng.integers(len(stacks))]
        angle, size = rng.uniform(0, 2 * math.pi), _CROP * math.exp(rng.uniform(-0.35, 0.35))
        cos, sin, flip = math.cos(angle), math.sin(angle), rng.choice([-1, 1])
        turn = np.array([[cos, -sin * flip], [sin, cos * flip]]) * size
        turn /= np.array([[stack.size(3)], [stack.size(2)]])
        affine = torch.tensor(np.hstack([turn, rng.uniform(-0.85, 0.85, (2, 1))])).float()
        grid = F.affine_grid(affine[None], [1, 1, _CROP, _CROP], align_corners=False)
        planes = F.grid_sample(stack, grid, padding_mode="reflection", align_corners=False)[0]
        return torch.cat([recolour(planes[:3], rng), planes[3:]])

    def loss(net: Segmenter, rng: np.random.Generator) -> Tensor:
        batch = torch.stack([crop(rng) for _ in range(_BATCH)])
        return F.cross_entropy(net(batch[:, :3]), F.avg_pool2d(batch[:, 3:], 2))

    return fit(Segmenter, loss, schedule)
