"""Forecasts pedestrians behind a tracker, and learns the site as it goes.

    with orl.Forecaster(fps=25, unit="m", futures=20, state="site.state") as site:
        for frame, ids, xy in tracker:
            forecast = site.step(frame, ids, xy)

The work is done by a child process, which needs Java 17 or newer. Its notes and warnings go to the
logger named "orl".
"""
from ._evaluate import Evaluation, evaluate
from ._forecast import Forecast, Problem
from ._forecaster import Detections, Forecaster
from ._java import InputError, OrlError

__all__ = ["Detections", "Evaluation", "Forecast", "Forecaster", "InputError", "OrlError",
           "Problem", "evaluate"]
