import json
import pathlib
import types
from typing import Any, Iterator

import numpy as np
import pytest

import orl
from orl import _java

CAMERA = np.diag([0.02, 0.01, 1])


@pytest.fixture(scope="module")
def site() -> Iterator[orl.Forecaster]:
    """Each test has a scene of its own in it."""
    with orl.Forecaster(fps=5, horizon=15, futures=3, homography=CAMERA, timeout=120) as shared:
        yield shared


def test_arrays_hold_what_json_lines_does(site: orl.Forecaster, tmp_path: pathlib.Path) -> None:
    rng = np.random.default_rng(0)
    np.savetxt(tmp_path / "camera.txt", CAMERA)
    requests, forecasts = [], []
    for frame in range(30):
        ids = np.flatnonzero(rng.random(5) < 0.8)
        xy = 100 * ids[:, None] + 10 * frame + rng.random((len(ids), 2))
        given = xy[:, None, None] * [0.02, 0.01] + rng.random((len(ids), 2, 16, 2))
        forecasts.append(site.step(frame, ids, xy, given=given, scene="same"))
        requests.append(json.dumps({"frame": frame, "tracks": [
            {"track": int(i), "x": x, "y": y, "given": paths.tolist()}
            for i, (x, y), paths in zip(ids, xy, given)]}))
    with _java.start(["stream", "--frames", "--fps=5", "--horizon=15", "--futures=3",
                      "--whole-path", "--no-pretrained",
                      f"--homography={tmp_path}/camera.txt"]) as text:
        lines = text.communicate("\n".join(requests).encode())[0].splitlines()
    assert len(lines) == 30
    assert {status for each in forecasts for status in each.status} == {"new", "seen", "missing"}
    for forecast, line in zip(forecasts, lines):
        tracks = json.loads(line)["tracks"]
        assert [(int(t["track"]), t["status"]) for t in tracks] == [*zip(forecast.ids,
                                                                         forecast.status)]
        assert forecast.pixels is not None
        for ours, theirs in [
                (np.dstack([forecast.mean, forecast.radius]), [t["path"] for t in tracks]),
                (forecast.pixels[:, -1], [[t["u"], t["v"]] for t in tracks]),
                (forecast.futures, [[f["path"] for f in t["futures"]] for t in tracks]),
                (forecast.probabilities, [[f["probability"] for f in t["futures"]] for t in tracks])
        ]:
            np.testing.assert_allclose(ours, theirs, atol=2e-6, equal_nan=False)
    assert forecasts[-1].frames.tolist() == [*range(30, 45)]


def test_points_boxes_and_detections_agree(site: orl.Forecaster) -> None:
    boxes = np.array([[100, 200, 140, 300], [0, 0, 50, 50], [0, 0, 9, 9]], np.float32)
    detections: Any = types.SimpleNamespace(
        xyxy=boxes, tracker_id=np.array([7, 8, -1]), confidence=np.full(3, 0.9, np.float32),
        class_id=np.array([0, 2, 0]), data={"class_name": np.array(["person", "car", "person"])})
    point = site.step(0, [7], [[120, 300]], scene="point")
    for other in (site.step(0, np.array([7.0]), boxes=boxes[:1], scene="box"),
                  site.step(0, detections, scene="detections")):
        assert other.ids.tolist() == [7] and not other.problems
        np.testing.assert_array_equal(other.mean, point.mean)
    nobody: Any = types.SimpleNamespace(xyxy=np.empty((0, 4)), tracker_id=None)
    assert site.step(1, nobody, scene="detections").status.tolist() == ["missing"]
    detections.tracker_id = None
    with pytest.raises(orl.InputError, match="tracker"):
        site.step(2, detections)


def test_bad_input_is_named_and_the_forecaster_goes_on(site: orl.Forecaster) -> None:
    with pytest.raises(ValueError, match=r"shape \(2, 2\)"):
        site.step(0, [1, 2], [[0, 0]])
    with pytest.raises(ValueError, match="a frame or a time"):
        site.step(None, [1], [[0, 0]])
    with pytest.raises(ValueError, match="given must have shape"):
        site.step(0, [1], [[0, 0]], given=np.zeros((4, 2)))
    assert site.step(0, [], [], scene="bad").futures.shape == (0, 3, 15, 2)
    xy = np.array([[0, 0], [np.nan, 0], [5, 5]])
    forecast = site.step(None, [1, 2, 1], xy, time=0.2, scene="bad")
    assert forecast.ids.tolist() == [1]
    assert sorted(str(problem.track) for problem in forecast.problems) == ["1", "2"]
    assert site.status()["rows_skipped"] == 2


def test_a_bad_setting_is_named_at_once() -> None:
    with pytest.raises(orl.InputError, match="^--fps must be"):
        orl.Forecaster(fps=-1)
    with pytest.raises(orl.InputError, match='seconds such as "2s"'):
        orl.Forecaster(horizon=2.0)  # type: ignore[arg-type]


def test_the_chance_of_entering_counts_paths_inside_and_across() -> None:
    inside, across = [[5, 5], [5, 5]], [[-5, 1], [25, 1]]
    in_the_notch, beside = [[9, 9], [9, 20]], [[-1, -1], [20, -1]]
    empty: Any = np.empty(0)
    forecast = orl.Forecast(empty, empty, empty, empty, empty,
                            np.array([[inside, across, in_the_notch, beside]], float),
                            np.array([[0.5, 0.25, 0.15, 0.1]]), None, [])
    zone = [[0, 0], [10, 0], [10, 6], [6, 6], [6, 10], [0, 10]]
    assert forecast.chance_of_entering(zone).tolist() == [0.75]
    assert forecast.chance_of_entering(zone[::-1]).tolist() == [0.75]


def test_evaluate_scores_and_corrects_in_the_order_given() -> None:
    rng = np.random.default_rng(0)
    order = rng.permutation(300)
    heading = rng.normal(0, 0.3, (300, 1, 2))
    paths = (rng.uniform(0, 30, (300, 1, 2)) + heading * np.arange(20)[:, None])[order]
    biased = paths[:, None, 8:] + np.arange(1, 13)[:, None] * [[[0.1, 0]], [[0.2, 0]]]
    result = orl.evaluate(paths[:, :8], paths[:, 8:], biased, correct=True, track=order,
                          frame=40 * order, frame_step=10)
    assert result.scores["before"]["min_ade"] == pytest.approx(0.65)
    assert result.scores["ade"] < 0.5 * result.scores["before"]["ade"]
    errors = np.linalg.norm(result.mean - paths[:, 8:], axis=-1)
    assert errors.mean() == pytest.approx(result.scores["ade"])
    with pytest.raises(orl.InputError, match="12"):
        orl.evaluate(paths[:, :8], paths[:, 8:], biased[:, :, :5])
