"""Scores and corrects arrays of predictions, through `orl evaluate`."""
from __future__ import annotations

import json
import os
import tempfile
from dataclasses import dataclass
from typing import Any, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _java
from ._java import InputError, PathLike


@dataclass(frozen=True, eq=False)
class Evaluation:
    """The scores, and the paths that were scored, with a row for each window in the order given.

    scores         what `orl evaluate --json` prints: `ade`, `fde`, `min_ade` and so on; after a
                   correction, `before` holds those of your model as it was
    mean           (windows, 12, 2)     the single forecast
    futures        (windows, K, 12, 2)
    probabilities  (windows, K)
    """

    scores: dict[str, Any]
    mean: NDArray[np.float64]
    futures: NDArray[np.float64]
    probabilities: NDArray[np.float64]


def evaluate(observed: ArrayLike, truth: ArrayLike, predictions: ArrayLike, *,
             probabilities: ArrayLike | None = None, correct: bool = False,
             track: ArrayLike | None = None, frame: ArrayLike | None = None,
             frame_step: ArrayLike = 1, scene: ArrayLike | None = None, unit: str = "m",
             futures: int | None = None, model: PathLike | None = None,
             options: Sequence[str] = ()) -> Evaluation:
    """Scores a model's predictions, and with `correct`, also after online correction.

    observed       (windows, 8, 2), oldest first; steps are 0.4 s apart
    truth          (windows, 12, 2)
    predictions    (windows, K, 12, 2), or (windows, 12, 2) for one path
    probabilities  (windows, K); without them the paths are equally likely
    track, frame   (windows,): whose window it is, and its last observed frame. A correction needs
                   them, to learn only from what came before each window.
    frame_step     frame numbers from one step to the next
    scene          (windows,), if there are several
    futures, model, options   `--futures`, `--model` and any other flags of `orl evaluate`
    """
    if (track is None) != (frame is None) or (correct and track is None):
        raise InputError("give both track and frame: a correction needs them to know which windows"
                         " came first")
    arrays = {"observed": observed, "truth": truth, "predictions": predictions,
              "probabilities": probabilities, "track": track, "frame": frame, "scene": scene,
              "frame_step": None if track is None else frame_step}
    with tempfile.TemporaryDirectory(prefix="orl-") as folder:
        source, result = os.path.join(folder, "arrays.npz"), os.path.join(folder, "result.npz")
        np.savez(source, **{name: _array(name, values) for name, values in arrays.items()
                            if values is not None})
        printed = _run(["evaluate", source, "--json", *["--compare"] * correct,
                        *_java.flags({"unit": unit, "futures": futures, "save_forecasts": result}),
                        *_java.weights(model), *map(str, options)], folder)
        with np.load(result) as saved:
            return Evaluation(json.loads(printed), saved["forecast"], saved["predictions"],
                              saved["probabilities"])


def _array(name: str, values: Any) -> NDArray[Any]:
    try:
        array = np.asarray(values, None if name in ("track", "scene") else float)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be an array of numbers: {error}") from None
    return np.array(array.astype(str) if array.dtype == object else array, order="C")


def _run(arguments: list[str], folder: str) -> bytes:
    with _java.start(arguments) as process:
        try:
            printed, said = process.communicate()
        except BaseException:
            process.kill()
            raise
    messages = said.decode(errors="replace").replace(folder + os.sep, "").splitlines()
    if process.returncode:
        raise _java.failure(process.returncode, messages)
    for line in messages:
        _java.log(line)
    return printed
