"""Draws augmented windows of 5 + 30 seconds, each with a view of its scene."""

import math
from dataclasses import dataclass

import numpy as np
import torch
from torch import Tensor

from .geometry import heading, look
from .images import CLASSES
from .tracks import Walk, WalkTable

PAST, FUTURE = 5, 30
SPAN = PAST + FUTURE - 1
# A walk this long fills a window when it is slowed down.
_SHORTEST = 0.8 * SPAN
NO_SCENE = torch.zeros(len(CLASSES), 1, 1)

# For each video, its class maps: first the segmenter's on the photo as it is, then variants.
Scenes = dict[str, list[Tensor]]


@dataclass(frozen=True)
class Batch:
    """Windows in each person's own frame; pixel = local @ axes + origin."""

    past: Tensor
    future: Tensor
    origin: Tensor
    axes: Tensor
    scenes: list[Tensor]

    def look(self, local: Tensor) -> Tensor:
        """The scene's planes at the local points [B, N, 2]."""
        pixels = local @ self.axes + self.origin
        return torch.cat([look(scene, p[None]) for scene, p in zip(self.scenes, pixels)])


def plain_windows(walks: list[Walk]) -> dict[str, Tensor]:
    """Cuts each video's walks into consecutive windows at 1 Hz, as Y-net's split does."""
    if not walks:
        return {}
    table = WalkTable(walks)
    found: dict[str, list[np.ndarray]] = {}
    for index, walk in enumerate(walks):
        for start in range(0, int(walk.seconds) - SPAN + 1, SPAN + 1):
            times = start + np.arange(SPAN + 1.0)[None]
            found.setdefault(walk.video, []).append(table.at(np.array([index]), times)[0])
    return {video: torch.tensor(np.array(windows)).float() for video, windows in found.items()}


def _leaving(walk: Walk, scenes: Scenes) -> list[Walk]:
    """A short walk that ends by crossing the frame's edge, carried on in a straight line."""
    if walk.video not in scenes or not 8 <= walk.seconds < SPAN:
        return []
    back = round(2 * walk.rate)
    step = (walk.xy[-1] - walk.xy[-1 - back]) / back
    ahead = torch.tensor(walk.xy[-1] + 3 * walk.rate * step).float()
    if look(scenes[walk.video][0], ahead[None])[0, 0] < 0.5:
        return []
    beyond = walk.xy[-1] + step * np.arange(1, (SPAN - 4) * walk.rate)[:, None]
    return [Walk(walk.video, walk.track, walk.rate, np.vstack([walk.xy, beyond]))]


class WindowSampler:
    """Mirrors, scales, slows and reverses windows. The person's own frame removes rotation."""

    def __init__(self, walks: list[Walk], scenes: Scenes) -> None:
        self.check(walks)
        staying = [walk for walk in walks if walk.seconds >= _SHORTEST]
        leaving = [longer for walk in walks for longer in _leaving(walk, scenes)]
        self._table = WalkTable(staying + leaving)
        self._scenes = scenes
        self._leaves = np.arange(len(staying) + len(leaving)) >= len(staying)
        # People who stand for minutes would otherwise fill the batches.
        weight = np.where(self._leaves, 0.5, (self._table.seconds / SPAN) ** 0.6)
        self._weight = weight / weight.sum()

    @staticmethod
    def check(walks: list[Walk]) -> None:
        """Raises ValueError if no window can be drawn."""
        if not any(walk.seconds >= _SHORTEST for walk in walks):
            raise ValueError(f"no training walk lasts {math.ceil(_SHORTEST)} s")

    def draw(self, size: int, rng: np.random.Generator) -> Batch:
        walk = rng.choice(len(self._weight), size, p=self._weight)
        seconds = self._table.seconds[walk]
        pace = np.where(rng.random(size) < 0.3, 1.0, rng.uniform(0.78, 1.15, size))
        pace = np.minimum(pace, seconds / SPAN)
        start = rng.random(size) * (seconds - pace * SPAN) * (rng.random(size) < 0.75)
        # Starting between two samples would smooth the past with a little of the future.
        start = np.floor(start * self._table.rate[walk]) / self._table.rate[walk]
        times = start[:, None] + pace[:, None] * np.arange(SPAN + 1)
        reverse = (rng.random(size) < 0.35) & ~self._leaves[walk]
        times = np.where(reverse[:, None], times[:, ::-1], times)
        pixels = torch.tensor(self._table.at(walk, times)).float()

        origin = pixels[:, PAST - 1:PAST]
        axes = heading(pixels[:, :PAST])
        axes[:, 1] *= torch.tensor(rng.choice([-1.0, 1.0], (size, 1))).float()
        zoom = torch.tensor(np.exp(rng.normal(0.03, 0.13, (size, 1, 1)))).float()
        local = (pixels - origin) @ axes.transpose(1, 2) * zoom
        scenes = [self._view(video, rng) for video in self._table.videos[walk]]
        return Batch(local[:, :PAST], local[:, PAST:], origin, axes / zoom, scenes)

    def _view(self, video: str, rng: np.random.Generator) -> Tensor:
        if video not in self._scenes or rng.random() < 0.1:
            return NO_SCENE
        return self._scenes[video][rng.integers(len(self._scenes[video]))]
