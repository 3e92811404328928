"""The motion head: a small network that forecasts one position at a given horizon."""

import numpy as np
import torch
from torch import Tensor, nn

from .fitting import Schedule, fit
from .geometry import norm
from .motion_features import FEATURES, Atlas, Motion, describe_motion, steps_back
from .motion_queries import ExampleSampler
from .tracks import Walk

# Only the training loss reads these outputs; orl uses the point forecast.
HYPOTHESES = 3
_BATCH = 512


class MotionNet(nn.Module):
    """Changes the last second's velocity, once for the point forecast and once per hypothesis."""

    def __init__(self) -> None:
        super().__init__()
        widths = [FEATURES, 128, 128, 64, 2 * (1 + HYPOTHESES) + 1]
        self.layers = nn.ModuleList(nn.Linear(*pair) for pair in zip(widths, widths[1:]))

    def forward(self, motion: Motion, scene: np.ndarray) -> tuple[Tensor, Tensor]:
        """Returns offsets [B, 1 + HYPOTHESES, 2] along the heading, and the expected error."""
        x = _tensor(np.column_stack([motion.features, scene]))
        for layer in self.layers[:-1]:
            x = torch.relu(layer(x))
        out = self.layers[-1](x)
        horizon, activity = _tensor(motion.horizon), _tensor(motion.activity)
        change = out[:, :-1].view(len(out), -1, 2) * (0.5 * activity)[:, None, None]
        offsets = (_pairs(motion.velocity)[:, None] + change) * horizon[:, None, None]
        return offsets, 0.25 + 0.2 * horizon * (activity + 8) * out[:, -1].clamp(-8, 8).exp()


def _tensor(values: np.ndarray) -> Tensor:
    return torch.from_numpy(values.astype(np.float32))


def _pairs(points: np.ndarray) -> Tensor:
    return _tensor(np.stack([points.real, points.imag], -1))


def head_forecasts(
    net: MotionNet, xy: np.ndarray, rate: float, steps: int, atlas: Atlas, view: int
) -> tuple[np.ndarray, np.ndarray]:
    """From every sample of a walk: the complex point forecast and its expected error."""
    track, now = xy[:, 0] + 1j * xy[:, 1], np.arange(len(xy))
    ones, never = np.ones(len(xy)), np.zeros(len(xy), bool)
    back = steps_back(rate * ones, now)
    history = np.interp(now[:, None] - back, now, track) - track[:, None]
    motion = describe_motion(history, back, rate * ones, steps / rate * ones)
    scene = atlas.describe(np.full(len(xy), view), track, motion, ones, never)
    offsets, scale = net(motion, scene)
    return track + torch.view_as_complex(offsets[:, 0]).numpy() * motion.heading, scale.numpy()


def train_motion(walks: list[Walk], atlas: Atlas, schedule: Schedule) -> MotionNet:
    sampler = ExampleSampler(walks, atlas)

    def loss(net: MotionNet, rng: np.random.Generator) -> Tensor:
        examples = sampler.draw(_BATCH, rng)
        offsets, scale = net(examples.motion, examples.scene)
        errors = norm(offsets - _pairs(examples.truth)[:, None])
        relative = errors / _tensor(1 + 6 * examples.motion.horizon ** 1.1)[:, None]
        point, others = relative[:, 0], relative[:, 1:]
        # The exponential distribution's likelihood is highest where scale is the mean error.
        spread = errors[:, 0].detach() / scale + scale.log()
        return (point + 0.3 * others.amin(1) + 0.03 * others.mean(1) + 0.03 * spread).mean()

    return fit(MotionNet, loss, schedule)
