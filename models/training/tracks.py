"""Walks, which `orl convert` reads from any format that `orl run` takes."""

import csv
import json
import os
import subprocess
import sys
import tempfile
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator

import numpy as np

_LAUNCHER = Path(__file__).resolve().parents[2] / "orl"
_DESCRIPTION_VERSION = 1


@dataclass(frozen=True)
class Walk:
    """One run of one track, in the model's pixels. It begins at `start` seconds."""

    video: str
    track: str
    rate: float
    xy: np.ndarray
    start: float = 0.0

    @property
    def seconds(self) -> float:
        return (len(self.xy) - 1) / self.rate


def convert(sources: list[Path], flags: list[str],
            quiet_failure: bool = False) -> tuple[list[Walk], dict[str, Any]]:
    """The walks of files or folders, and orl's description. `$ORL` names another launcher."""
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder) / "tracks.csv"
        command = [os.environ.get("ORL", str(_LAUNCHER)), "convert", *flags, "--json",
                   "--resample", "--out", str(table), "--", *map(str, sources)]
        done = subprocess.run(command, capture_output=True, check=False)
        if not (done.returncode and quiet_failure):
            print(done.stderr.decode(errors="replace"), end="", file=sys.stderr)
        if done.returncode:
            raise ValueError(f"orl could not read {', '.join(map(str, sources))}")
        description = json.loads(done.stdout)
        if description["format_version"] != _DESCRIPTION_VERSION:
            raise ValueError(f"{command[0]} is of another version than this script")
        return list(_walks(table, description)), description


def _walks(table: Path, description: dict[str, Any]) -> Iterator[Walk]:
    """Cuts where orl does, and fills the shorter gaps as it does."""
    tracks: dict[tuple[str, str], list[tuple[float, float, float]]] = defaultdict(list)
    with table.open(newline="", encoding="utf-8") as lines:
        for row in csv.DictReader(lines):
            tracks[row["scene"], row["track"]].append(
                (float(row["frame"]), float(row["x"]), float(row["y"])))
    # The table has each scene in turn, but with an apostrophe before a name such as "=a".
    names = dict(zip(dict.fromkeys(scene for scene, _ in tracks), description["scenes"]))
    step, fps = description["frame_step"], description["fps"]
    for (scene, track), rows in tracks.items():
        values = np.array(rows)
        apart = np.diff(values[:, 0])
        ends = (apart % step != 0) | (apart > step * (1 + description["max_gap"]))
        for run in np.split(values, np.flatnonzero(ends) + 1):
            if len(run) > 1:
                frames = np.arange(run[0, 0], run[-1, 0] + 1, step)
                xy = np.column_stack([np.interp(frames, run[:, 0], run[:, c]) for c in (1, 2)])
                yield Walk(names[scene], track, fps / step, xy * description["scale"],
                           run[0, 0] / fps)


class WalkTable:
    """Many walks in one array, so that a batch of positions is one look-up."""

    def __init__(self, walks: list[Walk]) -> None:
        self.videos = np.array([walk.video for walk in walks])
        self.rate = np.array([walk.rate for walk in walks])
        self.seconds = np.array([walk.seconds for walk in walks])
        self._length = np.array([len(walk.xy) for walk in walks])
        self._first = np.cumsum(self._length) - self._length
        self._xy = np.concatenate([walk.xy for walk in walks])

    def at(self, walk: np.ndarray, seconds: np.ndarray) -> np.ndarray:
        """Interpolates positions [B, T, 2] of the walks [B] at the times [B, T]."""
        last = self._length[walk, None] - 1
        index = np.clip(seconds * self.rate[walk, None], 0, last)
        low = np.minimum(index.astype(int), last - 1)
        share = (index - low)[..., None]
        low += self._first[walk, None]
        return self._xy.take(low, 0) * (1 - share) + self._xy.take(low + 1, 0) * share
