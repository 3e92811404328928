"""One call a frame: a tracker's output in, forecasts out."""
from __future__ import annotations

import os
import re
import tempfile
import weakref
from typing import Any, Protocol, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _java
from ._child import Child
from ._forecast import Forecast, Problem
from ._java import InputError, PathLike

_STATUSES = np.array(["new", "seen", "missing"])
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")


class Detections(Protocol):
    """What is needed of supervision's class. `class_id`, `confidence` and `data` are read too."""

    @property
    def xyxy(self) -> Any: ...

    @property
    def tracker_id(self) -> Any: ...


class Forecaster:
    """Runs `orl-plus` in a child process. Close it, or use it in a `with` block.

    fps         frame numbers a second
    unit        of the positions: "px", "m", "cm", "mm" or "deg"; with a homography, results are "m"
    horizon     how far ahead: steps, such as 12, or seconds, such as "2s"
    futures     how many alternative paths each forecast has, up to 64
    state       a file that keeps what was learned: loaded if it exists, and saved every minute
                and on closing
    homography  from pixels to metres: a file, a 3 x 3 matrix, or four or more rows of u, v, x, y
    anchor      a box's "foot" (the default with a homography) or "centre"
    frame_step  frame numbers from one call to the next
    max_gap     how long a hidden person is forecast: steps, or seconds such as "1s"
    coverage    how often the radius should hold the person
    model       a model folder, whose pretrained motion head is then used
    options     any other flags of `orl stream`, such as ["--cover", "path"]
    timeout     the most seconds that a call may take
    """

    def __init__(self, *, fps: float = 30, unit: str | None = None, horizon: int | str = "2s",
                 futures: int = 0, state: PathLike | None = None,
                 homography: PathLike | ArrayLike | None = None, anchor: str | None = None,
                 frame_step: int = 1, max_gap: int | str = "1s", coverage: float = 0.9,
                 model: PathLike | None = None, options: Sequence[str] = (),
                 timeout: float = 30) -> None:
        if not timeout > 0:
            raise InputError(f"timeout must be positive, not {timeout}")
        if isinstance(options, str):
            raise InputError(f"options must be a list of words, such as {options.split()}")
        for name, span in (("horizon", horizon), ("max_gap", max_gap)):
            if isinstance(span, (float, np.floating)):
                raise InputError(f'{name} must be an int of steps, or seconds such as "{span:g}s"')
        with tempfile.TemporaryDirectory(prefix="orl-") as folder:
            flags = _java.flags({
                "fps": fps, "unit": unit, "horizon": horizon, "futures": futures or None,
                "load_state": state, "save_state": state, "anchor": anchor,
                "homography": _homography_file(homography, folder), "frame_step": frame_step,
                "max_gap": max_gap, "coverage": coverage})
            self._child = Child(["stream", "--frames", "--binary", "--whole-path", *flags,
                                 *_java.weights(model), *map(str, options)], timeout)
            # It also runs if this object is dropped, or Python ends, without a close.
            self._closer = weakref.finalize(self, self._child.close)
            status = self.status()
        self._ahead = status["frame_step"] * np.arange(1, status["horizon"] + 1)
        self._named_ids = False

    def step(self, frame: int | None, ids: ArrayLike | Detections, xy: ArrayLike | None = None, *,
             boxes: ArrayLike | None = None, given: ArrayLike | None = None,
             time: float | str | None = None, scene: str | None = None) -> Forecast:
        """Takes one frame, and forecasts every live track. Call it for empty frames too.

        frame  its number; or None, with `time` in seconds or as a timestamp
        ids    (N,) integers or strings; or supervision's Detections, and then no `xy` or `boxes`
        xy     (N, 2) positions
        boxes  (N, 4) left, top, right, bottom, in place of `xy`
        given  (N, K, T, 2) or (N, T, 2): your model's paths for the steps from 1 on, in the
               coordinates of the results, with NaN where it has none
        scene  the camera's name, if there are several; each learns on its own

        A bad track is skipped and named in the result's `problems`.
        """
        if hasattr(ids, "xyxy"):
            if xy is not None or boxes is not None:
                raise InputError("Detections hold their own boxes; leave out xy and boxes")
            tracks = _from_detections(ids)
        else:
            tracks = _from_arrays(ids, xy, boxes)
        request = {"frame": _plain(frame), "time": _plain(time), "scene": _plain(scene),
                   "tracks": tracks}
        paths = None if given is None or not tracks else _paths(given, len(tracks))
        if paths is not None:
            request["given_shape"] = paths.shape[1:3]
        self._named_ids |= any(isinstance(track["track"], str) for track in tracks)
        return self._forecast(*self._child.ask(request, paths))

    def _forecast(self, reply: dict[str, Any], values: NDArray[np.float64]) -> Forecast:
        names, steps, count = reply["tracks"], len(self._ahead), reply["futures"]
        self._named_ids = self._named_ids or not all(map(_INTEGER.fullmatch, names))
        first = 1 + (5 if reply["pixels"] else 3) * steps
        rows = values.reshape(len(names), first + count * (1 + 2 * steps))
        futures = rows[:, first:].reshape(len(names), count, 1 + 2 * steps)
        pixels = rows[:, 1 + 3 * steps:first]
        return Forecast(
            ids=np.array(names, str) if self._named_ids else np.array([*map(int, names)], np.int64),
            status=_STATUSES[rows[:, 0].astype(int)],
            frames=reply["frame"] + self._ahead,
            mean=rows[:, 1:1 + 2 * steps].reshape(len(names), steps, 2),
            radius=rows[:, 1 + 2 * steps:1 + 3 * steps],
            futures=futures[..., 1:].reshape(len(names), count, steps, 2),
            probabilities=futures[..., 0],
            pixels=pixels.reshape(len(names), steps, 2) if reply["pixels"] else None,
            problems=[Problem(each["track"], each["error"]) for each in reply["problems"]])

    def status(self) -> dict[str, Any]:
        """The tracks served, rows skipped, recent errors and coverage, and the last save."""
        return self._child.ask({"status": True})[0]

    def close(self) -> None:
        """Saves the state, and waits for the child process to end."""
        self._closer()

    def __enter__(self) -> Forecaster:
        return self

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> None:
        self.close()


def _homography_file(homography: Any, folder: str) -> PathLike | None:
    if homography is None or isinstance(homography, (str, os.PathLike)):
        return homography
    table = _floats(homography, "homography")
    if table.ndim != 2 or not (table.shape == (3, 3) or table.shape[1] == 4):
        raise InputError("homography must be a file, a 3 x 3 matrix, or rows of u, v, x, y;"
                         f" this has shape {table.shape}")
    file = os.path.join(folder, "homography.csv")
    np.savetxt(file, table, "%.17g", ",", header="u,v,x,y" * (table.shape[1] == 4), comments="")
    return file


def _plain(value: Any) -> Any:
    """A value that JSON can hold: NumPy's and PyTorch's numbers become Python's."""
    value = value.item() if hasattr(value, "item") else value
    return value if value is None or isinstance(value, (int, float, str)) else str(value)


def _floats(values: Any, name: str) -> NDArray[np.float64]:
    try:
        return np.asarray(values, float)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be an array of numbers: {error}") from None


def _ids(ids: Any) -> list[Any]:
    array = np.asarray(ids)
    if array.ndim != 1:
        raise InputError(f"ids must have shape (tracks,), not {array.shape}")
    if array.dtype.kind in "iuU":
        return list(array.tolist())
    # Many trackers give their ids as floats, in one array with the boxes.
    return [(int(each) if each.is_integer() else each if each == each else None)
            if isinstance(each, float) else each for each in map(_plain, array.tolist())]


def _from_arrays(ids: Any, xy: Any, boxes: Any) -> list[dict[str, Any]]:
    names = _ids(ids)
    if (xy is not None and boxes is not None) or (xy is None and boxes is None and names):
        raise InputError("give either xy or boxes")
    name, width = ("xy", 2) if boxes is None else ("boxes", 4)
    places = _floats(boxes if boxes is not None else [] if xy is None else xy, name)
    if not names and places.size == 0:
        return []
    if places.shape != (len(names), width):
        hint = "; pass boxes as boxes=" if places.shape == (len(names), 4) else ""
        raise InputError(f"{name} must have shape {(len(names), width)}, a row for each id,"
                         f" not {places.shape}{hint}")
    if boxes is None:
        return [{"track": each, "x": x, "y": y} for each, (x, y) in zip(names, places.tolist())]
    if len(names) > 1 and (places[:, 2:] < places[:, :2]).any(axis=1).mean() > 0.5:
        raise InputError("most boxes end before they start: they must be left, top, right, bottom,"
                         " and not hold a width and height")
    return [{"track": each, "xyxy": box} for each, box in zip(names, places.tolist())]


def _from_detections(detections: Any) -> list[dict[str, Any]]:
    ids = getattr(detections, "tracker_id", None)
    if ids is None:
        if len(detections.xyxy):
            raise InputError("these Detections have no tracker_id; pass them through a tracker"
                             " first, such as supervision's ByteTrack")
        return []
    tracks = _from_arrays(ids, None, detections.xyxy)
    columns = {"class_id": getattr(detections, "class_id", None),
               "confidence": getattr(detections, "confidence", None),
               "class_name": (getattr(detections, "data", None) or {}).get("class_name")}
    for key, values in columns.items():
        for track, value in zip(tracks, [] if values is None else np.asarray(values).tolist()):
            track[key] = value
    return tracks


def _paths(given: Any, tracks: int) -> NDArray[np.float64]:
    paths = _floats(given, "given")
    if paths.ndim not in (3, 4) or len(paths) != tracks or paths.shape[-1] != 2 or not paths.size:
        raise InputError(f"given must have shape ({tracks}, paths, steps, 2) or ({tracks}, steps,"
                         f" 2), not {paths.shape}")
    return paths if paths.ndim == 4 else paths[:, None]
