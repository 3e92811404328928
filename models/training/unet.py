"""The small U-Net behind both the segmenter and the goal heatmap."""

from typing import Optional

import torch.nn.functional as F
from torch import Tensor, nn
from torch.nn.utils.fusion import fuse_conv_bn_eval


def _conv(inputs: int, outputs: int, stride: int) -> nn.Module:
    conv = nn.Conv2d(inputs, outputs, 3, stride, padding=1, bias=False)
    return nn.Sequential(conv, nn.BatchNorm2d(outputs))


def _add(fresh: Tensor, other: Tensor) -> Tensor:
    """In place where no gradient needs `fresh`: a new tensor costs as much as the sum."""
    return fresh + other if fresh.requires_grad or other.requires_grad else fresh.add_(other)


def fold_norms(model: nn.Module) -> None:
    """Merges each batch norm into its convolution. The model cannot be trained afterwards."""
    for module in list(model.eval().modules()):
        if isinstance(module, nn.Sequential) and isinstance(module[-1], nn.BatchNorm2d):
            module[0] = fuse_conv_bn_eval(module[0], module[1])
            del module[1]


class _Down(nn.Module):
    def __init__(self, inputs: int, outputs: int) -> None:
        super().__init__()
        self.shrink = _conv(inputs, outputs, 2)
        self.mix = _conv(outputs, outputs, 1)

    def forward(self, x: Tensor) -> Tensor:
        x = self.shrink(x).relu_()
        return _add(self.mix(x).relu_(), x)


class _Up(nn.Module):
    def __init__(self, inputs: int, outputs: int) -> None:
        super().__init__()
        self.narrow = nn.Conv2d(inputs, outputs, 1)
        self.mix = _conv(outputs, outputs, 1)

    def forward(self, x: Tensor, skip: Tensor) -> Tensor:
        x = _add(F.interpolate(self.narrow(x), size=skip.shape[2:], mode="nearest"), skip)
        return _add(self.mix(x).relu_(), x)


class UNet(nn.Module):
    """Maps `widths[0]` planes to as many of the same size, halving once per further width."""

    def __init__(self, widths: list[int], dropout: float) -> None:
        super().__init__()
        steps = list(zip(widths, widths[1:]))
        self.down = nn.ModuleList(_Down(fine, coarse) for fine, coarse in steps)
        self.up = nn.ModuleList(_Up(coarse, fine) for fine, coarse in steps[::-1])
        self.dropout = nn.Dropout2d(dropout)

    def forward(self, x: Tensor, context: Optional[Tensor] = None) -> Tensor:
        """`context` [B, widths[-1]] is added to every cell of the coarsest level."""
        skips = []
        for down in self.down:
            skips.append(x)
            x = down(x)
        if context is not None:
            x = x + context[:, :, None, None]
        x = self.dropout(x)
        for up in self.up:
            x = up(x, skips.pop())
        return x
