"""Simulated walks with experts, in memory and as orl's input files."""
import dataclasses
import pathlib

import numpy as np


@dataclasses.dataclass(frozen=True)
class Workload:
    truth: np.ndarray  # episode, step, coordinate
    paths: np.ndarray  # episode, expert, step, coordinate

    def save(self, folder: pathlib.Path) -> list[object]:
        """Returns the arguments that name the files."""
        episodes, steps, dimension = self.truth.shape
        track, frame = np.divmod(np.arange(episodes * steps), steps)
        np.savetxt(folder / "walks.csv", np.c_[track, frame, self.truth.reshape(-1, dimension)],
                   fmt="%.17g", delimiter=",", comments="",
                   header=",".join(["track", "frame", *"xyz"[:dimension]]))
        np.savez(folder / "experts.npz", paths=self.paths, track=np.arange(episodes),
                 frame=np.zeros(episodes, int))
        return [folder / "walks.csv", "--experts", folder / "experts.npz"]

    def save_tables(self, folder: pathlib.Path) -> None:
        """Writes tracks.csv and experts.csv, in the order in which the yardstick reads them."""
        for name, header, values in [("tracks", "track,frame", self.truth),
                                     ("experts", "track,expert,frame", self.paths)]:
            keys = np.indices(values.shape[:-1]).reshape(values.ndim - 1, -1).T
            np.savetxt(folder / f"{name}.csv", np.c_[keys, values.reshape(-1, 2)],
                       fmt=["%d"] * keys.shape[1] + ["%.3f"] * 2, delimiter=",",
                       header=f"{header},x,y", comments="")


def simulate(episodes: int, experts: int, steps: int = 600, dimension: int = 2) -> Workload:
    """Walks that turn, on half pixels as box centres are, and straight experts that fan out."""
    random = np.random.default_rng(1)
    first = random.normal(size=(episodes, 1, dimension))
    velocity = first + np.cumsum(0.02 * random.normal(size=(episodes, steps, dimension)), axis=1)
    truth = np.round(2 * (500 + np.cumsum(velocity, axis=1))) / 2
    own = first[:, None] + 0.4 * random.normal(size=(episodes, experts, 1, dimension))
    return Workload(truth, truth[:, None, :1] + own * np.arange(steps)[:, None])
