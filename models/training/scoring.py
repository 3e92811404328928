"""Scores on validation walks, in the model's pixels."""

import numpy as np
import torch
from torch import Tensor

from .forecaster import NOISE, Forecaster
from .motion import MotionNet, head_forecasts
from .motion_features import Atlas
from .tracks import Walk
from .windows import NO_SCENE, PAST, Scenes


def best_of_all(model: Forecaster, windows: dict[str, Tensor], scenes: Scenes) -> dict[str, float]:
    """ADE and FDE in pixels, each minimised over the paths on its own."""
    generator = torch.Generator().manual_seed(0)
    errors = []
    for video, all_windows in windows.items():
        scene = scenes[video][0] if video in scenes else NO_SCENE
        for batch in all_windows.split(16):
            noise = torch.rand(len(batch), NOISE, generator=generator)
            truth = batch[:, PAST:] - batch[:, PAST - 1:PAST]
            errors.append((model(scene, batch[:, :PAST], noise) - truth[:, None]).norm(dim=-1))
    error = torch.cat(errors)
    return {"windows": len(error), "ade": round(error.mean(2).amin(1).mean().item(), 2),
            "fde": round(error[:, :, -1].amin(1).mean().item(), 2)}


def head_errors(
    net: MotionNet, walks: list[Walk], atlas: Atlas, seconds: float
) -> dict[str, float]:
    """The mean errors of the head and of constant velocity, from each walk's first second on."""
    head, straight = [], []
    for walk in walks:
        steps, second = round(seconds * walk.rate), max(1, round(walk.rate))
        now = np.arange(second, len(walk.xy) - steps)
        if steps and len(now):
            view = atlas.views.get(walk.video, range(1)).start
            track = walk.xy[:, 0] + 1j * walk.xy[:, 1]
            forecasts, _ = head_forecasts(net, walk.xy, walk.rate, steps, atlas, view)
            ahead = track[now] + (track[now] - track[now - second]) * steps / second
            head.append(np.abs(forecasts[now] - track[now + steps]))
            straight.append(np.abs(ahead - track[now + steps]))
    return {name: round(float(np.concatenate(errors).mean()), 2)
            for name, errors in (("ade", head), ("constant_velocity", straight)) if errors}
