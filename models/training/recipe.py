"""Which networks are trained on what, in which order and for how long."""

import json
import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional

import numpy as np
import torch

from .bundle import SHIPPED, describe, motion_bytes, write_bundle
from .corpus import Corpus
from .fitting import Schedule
from .forecaster import CALLS, NOISE, Forecaster
from .goals import train_goals
from .images import REDUCTION
from .motion import train_motion
from .motion_features import Atlas
from .routes import train_routes
from .scoring import best_of_all, head_errors
from .segmenter import Segmenter, recolour, train_segmenter
from .split import Division
from .windows import Scenes, WindowSampler, plain_windows

# Each network's steps and peak learning rate. With more, the goal network learns SDD by heart.
_SCHEDULES = {"segmenter": (5000, 3e-3), "routes": (6000, 2e-3), "goals": (700, 4e-3),
              "motion": (14000, 3e-3)}
_RECOLOURINGS = 6
_SCORED_HORIZONS = (1.0, 2.0, 5.0)


@dataclass(frozen=True)
class Run:
    """What is common to the networks of one model.

    `effort` scales every number of steps. With `refit`, the bundle's networks also learn from the
    validation videos.
    """

    folder: Path
    seed: int
    effort: float
    refit: bool

    def schedule(self, network: str) -> Schedule:
        steps, rate = _SCHEDULES[network]
        return Schedule(self.folder / f"{network}.pt", self.seed,
                        max(2, round(steps * self.effort)), rate)

    def claim_folder(self, corpus: Corpus, held_out: set[str]) -> None:
        """Refuses to go on from the checkpoints of another run."""
        file = self.folder / "run.json"
        wanted = {"seed": self.seed, "effort": self.effort, "refit": self.refit,
                  "split": sorted(held_out), "data": corpus.digest()}
        if not file.exists():
            self.folder.mkdir(parents=True, exist_ok=True)
            file.write_text(json.dumps(wanted) + "\n")
        found = json.loads(file.read_text())
        if changed := [key for key in wanted if found.get(key) != wanted[key]]:
            raise ValueError(f"the checkpoints in {self.folder} differ in {', '.join(changed)}; "
                             "delete them, or name another folder with --checkpoints")


def view_scenes(segmenter: Segmenter, corpus: Corpus, seed: int) -> Scenes:
    """Recoloured photos give the faults that the segmenter will make at places new to it."""
    scenes: Scenes = {}
    for video in sorted({walk.video for walk in corpus.walks}):
        rng = np.random.default_rng([seed, *video.encode()])
        photo, mask = corpus.photos.get(video), corpus.masks.get(video)
        views = [] if photo is None else [segmenter.classes(photo)]
        if mask is not None:
            views.append(torch.nn.functional.avg_pool2d(mask, 2, ceil_mode=True))
        if photo is not None:
            views += [segmenter.classes(recolour(recolour(photo, rng), rng))
                      for _ in range(_RECOLOURINGS)]
        if views:
            scenes[video] = views
    return scenes


def train_bundle(
    corpus: Corpus, division: Division, sources: list[dict[str, Any]],
    borrowed: Optional[tuple[Segmenter, set[str]]], run: Run, out: Path,
) -> dict[str, Any]:
    """Writes a bundle, and returns its scores on the validation walks unless it has seen them.

    `sources` goes into its record of the data.
    `borrowed` is a segmenter to use in place of training one, and the videos that it has seen.
    """
    rest, held_out = division.training, division.validation
    if not rest.walks:
        raise ValueError("every walk is in a validation video, so none is left to train on")
    fitted = corpus if run.refit else rest
    WindowSampler.check(fitted.walks)
    run.claim_folder(corpus, held_out.videos())

    segmenter, seen = borrowed or (
        train_segmenter(fitted.pairs(), run.schedule("segmenter")), set())
    scenes = view_scenes(segmenter, corpus, run.seed)
    sampler = WindowSampler(fitted.walks, scenes)
    model = Forecaster(segmenter, train_goals(sampler, run.schedule("goals")),
                       train_routes(sampler, run.schedule("routes"))).eval()

    atlas = Atlas(scenes)
    head = train_motion(fitted.walks, atlas, run.schedule("motion"))

    description = describe(out.resolve().name, CALLS["batch"], NOISE, REDUCTION,
                           fitted.videos() | seen, held_out.videos())
    description["inputs"] |= CALLS
    description["data"] = division.record() | {"refit": run.refit, "sources": sources}
    if borrowed and out.resolve() != SHIPPED:
        shutil.copyfile(SHIPPED / "LICENSE", out / "LICENSE")
    write_bundle(out, description, model, motion_bytes(head))
    if run.refit:
        return {}
    scores: dict[str, Any] = {
        f"motion head at {seconds:g} s": errors for seconds in _SCORED_HORIZONS
        if (errors := head_errors(head, held_out.walks, atlas, seconds))}
    if windows := plain_windows(held_out.walks):
        scores["with scenes"] = best_of_all(model, windows, scenes)
        scores["without scenes"] = best_of_all(model, windows, {})
    return scores
