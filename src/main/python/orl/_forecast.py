"""What a Forecaster answers for one frame."""
from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._java import InputError, OrlError


class Problem(NamedTuple):
    """A track that was skipped in this frame, and why."""

    track: str | None
    error: str


@dataclass(frozen=True, eq=False)
class Forecast:
    """Every live track: those of the frame in their order, and then the missing ones.

    With N tracks, T steps up to the horizon and K futures:

    ids            (N,)          integers, or strings if any id is not an integer
    status         (N,)          "new", "seen" or "missing"
    frames         (T,)          the frame that each step is for
    mean           (N, T, 2)     the single forecast
    radius         (N, T)        of the circle round it that should hold the person; inf for none
    futures        (N, K, T, 2)  the most probable first
    probabilities  (N, K)        of each future being the nearest to the true path
    pixels         (N, T, 2)     `mean` in the image; None without a homography
    """

    ids: NDArray[Any]
    status: NDArray[np.str_]
    frames: NDArray[np.int64]
    mean: NDArray[np.float64]
    radius: NDArray[np.float64]
    futures: NDArray[np.float64]
    probabilities: NDArray[np.float64]
    pixels: NDArray[np.float64] | None
    problems: list[Problem]

    def __len__(self) -> int:
        return len(self.ids)

    def chance_of_entering(self, zone: ArrayLike) -> NDArray[np.float64]:
        """For each track, the summed probability of the futures that touch a polygon.

        `zone` holds its corners in order, (corners, 2), in the coordinates of `mean`. A future
        counts if it is inside at any time from the first step to the horizon.
        """
        corners = np.asarray(zone, float)
        if corners.ndim != 2 or corners.shape[1] != 2 or len(corners) < 3:
            raise InputError(f"the zone must have shape (3 or more, 2), not {corners.shape}")
        if not np.isfinite(corners).all():
            raise InputError("the zone has a corner that is not finite")
        if self.futures.shape[1] == 0:
            raise OrlError("this needs futures; make the Forecaster with futures=20")
        x, y = self.futures[..., 0], self.futures[..., 1]
        inside = np.zeros(x.shape, bool)
        crosses = np.zeros(x.shape[:2], bool)
        step_x, step_y = np.diff(x), np.diff(y)
        for (ax, ay), (bx, by) in zip(corners, np.roll(corners, -1, axis=0)):
            side = (bx - ax) * (y - ay) - (by - ay) * (x - ax)
            # A point is inside if a ray from it to the right meets an odd number of edges.
            inside ^= ((ay > y) != (by > y)) & ((side > 0) == (by > ay))
            # A step may also pass through the zone, with neither of its ends in it.
            a_side = step_x * (ay - y[..., :-1]) - step_y * (ax - x[..., :-1])
            b_side = step_x * (by - y[..., :-1]) - step_y * (bx - x[..., :-1])
            crosses |= ((side[..., :-1] * side[..., 1:] < 0) & (a_side * b_side <= 0)).any(-1)
        touches = inside.any(-1) | crosses
        chances: NDArray[np.float64] = np.minimum(1, (self.probabilities * touches).sum(-1))
        return chances
