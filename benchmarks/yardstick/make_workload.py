#!/usr/bin/env python3
"""Write the yardstick's tracks.csv and experts.csv from SDD's walks. Needs NumPy.

The 20 experts are nearest neighbours: the futures of the 400 known windows whose first five
seconds are most like the walk's, averaged into 20 clusters. They do not see the scene.
Frames are renumbered so that t = 0 is frame 0; frames -120..-1 are the observed past.
"""
import argparse
import collections
import pathlib
from typing import Iterator, Optional

import numpy as np

RATE, PAST, FUTURE, EXPERTS = 30, 120, 900, 20
WINDOW, NEIGHBOURS = 35, 400


def pieces(root: pathlib.Path) -> Iterator[np.ndarray]:
    """Every unbroken, visible pedestrian walk with at least four seconds after its past."""
    for file in sorted(root.rglob("annotations.txt")):
        rows = collections.defaultdict(list)
        for a in map(str.split, file.read_text().splitlines()):
            if a[6] == "0" and a[9] == '"Pedestrian"':
                centre = (int(a[1]) + int(a[3])) / 2, (int(a[2]) + int(a[4])) / 2
                rows[a[0]].append((int(a[5]), *centre))
        for track in (np.array(sorted(own)) for own in rows.values()):
            for piece in np.split(track, np.flatnonzero(np.diff(track[:, 0]) != 1) + 1):
                if len(piece) > PAST + 4 * RATE:
                    yield piece[:, 1:]


def facing(observed: np.ndarray) -> np.ndarray:
    x, y = np.moveaxis(observed[..., 4, :] - observed[..., 2, :], -1, 0)
    c, s = np.cos(np.arctan2(y, x)), np.sin(np.arctan2(y, x))
    return np.stack([np.stack([c, s], -1), np.stack([-s, c], -1)], -2)


def library(windows: np.ndarray) -> np.ndarray:
    """The windows, reversed and mirrored too, each in its walker's own frame."""
    w = np.concatenate([windows, windows[:, ::-1]])
    w = np.concatenate([w, w * [1, -1]])
    return np.asarray((w - w[:, 4:5]) @ facing(w).swapaxes(1, 2))


def own_windows(walks: list[np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
    """Windows at 1 Hz, one every second, and the walk that each is from."""
    found = [(number, walk[start:start + WINDOW * RATE:RATE]) for number, walk in enumerate(walks)
             for start in range(0, len(walk) - (WINDOW - 1) * RATE, RATE)]
    return (np.array([window for _, window in found]).reshape(-1, WINDOW, 2),
            np.array([number for number, _ in found]))


def experts(observed: np.ndarray, known: np.ndarray) -> np.ndarray:
    """observed[5, 2] at 1 Hz -> [20, 31, 2] at 1 Hz, starting at the last observed point."""
    if len(known) < NEIGHBOURS:
        raise ValueError("too few walks last 35 s to make experts from; add videos")
    turn = facing(observed)
    own = (observed - observed[4]) @ turn.T
    apart = ((known[:, :5] - own) ** 2).sum((1, 2))
    near = known[np.argsort(apart, kind="stable")[:NEIGHBOURS], 4:]
    centres = near[np.argsort(np.linalg.norm(near[:, -1], axis=1), kind="stable")[10::20]]
    for _ in range(15):
        label = ((near[:, None] - centres) ** 2).sum((2, 3)).argmin(1)
        centres = np.array([near[label == i].mean(0) if (label == i).any() else centres[i]
                            for i in range(EXPERTS)])
    return np.asarray(centres @ turn + observed[4])


def write(sdd: pathlib.Path, out: pathlib.Path, table: Optional[pathlib.Path]) -> None:
    walks = list(pieces(sdd))
    if not walks:
        raise ValueError(f"{sdd} has no annotations.txt with a pedestrian's walk")
    if table:
        windows = np.loadtxt(table, delimiter=",", skiprows=1, usecols=(4, 5))
        windows = windows.reshape(-1, WINDOW, 2)
        owners = np.full(len(windows), -1)
    else:
        windows, owners = own_windows(walks)
    known, owners = library(windows), np.tile(owners, 4)
    out.mkdir(parents=True, exist_ok=True)
    with open(out / "tracks.csv", "w") as tracks, open(out / "experts.csv", "w") as advice:
        tracks.write("track,frame,x,y\n")
        advice.write("track,expert,frame,x,y\n")
        for number, whole in enumerate(walks):
            walk = whole[:PAST + FUTURE + 1]
            tracks.writelines(f"{number},{t - PAST},{x},{y}\n" for t, (x, y) in enumerate(walk))
            seconds = np.arange(len(walk) - PAST) / RATE
            for i, path in enumerate(experts(walk[:PAST + 1:RATE], known[owners != number])):
                xs, ys = (np.interp(seconds, np.arange(31), path[:, d]) for d in (0, 1))
                advice.writelines(f"{number},{i},{t},{x:.3f},{y:.3f}\n"
                                  for t, (x, y) in enumerate(zip(xs, ys)))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sdd", type=pathlib.Path)
    parser.add_argument("out", type=pathlib.Path)
    parser.add_argument("--windows", type=pathlib.Path,
                        help="Y-net's train_longterm.csv (default: windows of the other walks)")
    options = parser.parse_args()
    try:
        write(options.sdd, options.out, options.windows)
    except (OSError, ValueError) as error:
        parser.exit(2, f"{parser.prog}: {error}\n")
