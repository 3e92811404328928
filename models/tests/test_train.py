"""The training command, for a few steps on a simulated place."""

import hashlib
import json

import numpy as np
import pytest
import torch

import train
from simulated import crossing, wander, write_images
from training.forecaster import NOISE
from training.windows import NO_SCENE


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    folder = tmp_path_factory.mktemp("data")
    rng = np.random.default_rng(0)
    rows = ["video,track,frame,x,y\n"]
    for video in ("fit", "choose", "avoid"):
        (folder / video).mkdir()
        write_images(crossing(256, 320), folder / video / "reference.jpg",
                     folder / f"{video}_mask.png")
        for track in range(2):
            rows += [f"{video},{track},{frame},{x},{y}\n"
                     for frame, (x, y) in enumerate(wander(rng, 2, 80, (160, 128)))]
    (folder / "tracks.csv").write_text("".join(rows))
    split = {"format_version": 1, "test": ["avoid"], "validation": ["choose"]}
    (folder / "split.json").write_text(json.dumps(split))
    return folder


def run(data, out, *more):
    train.main([str(word) for word in [
        data / "tracks.csv", "--fps", 2, "--scenes", data, "--split", data / "split.json",
        "--effort", 1e-4, "--out", out, *more]])
    return json.loads((out / "bundle.json").read_text())


@pytest.fixture(scope="module")
def bundle(data):
    run(data, data / "bundle", "--masks", data)
    return data / "bundle"


def test_the_bundle_lists_its_videos_and_hashes_and_runs(bundle):
    description = json.loads((bundle / "bundle.json").read_text())
    assert (description["trained_on"], description["validated_on"]) == (["fit"], ["choose"])
    used = description["data"]
    assert [used[part]["scenes"] for part in ("training", "validation", "test")] == [
        ["fit"], ["choose"], ["avoid"]]
    assert description["sha256"] == {name: hashlib.sha256((bundle / name).read_bytes()).hexdigest()
                                     for name in ("model.pt", "motion.bin")}
    model = torch.jit.load(bundle / "model.pt")
    paths = model(NO_SCENE, 50 * torch.rand(4, 5, 2), torch.rand(4, NOISE))
    assert paths.shape == (4, 20, 30, 2) and paths.isfinite().all()


def test_the_same_seed_gives_the_same_weights(data, bundle, tmp_path):
    run(data, tmp_path, "--masks", data)
    assert (tmp_path / "motion.bin").read_bytes() == (bundle / "motion.bin").read_bytes()
    first, second = (torch.jit.load(f / "model.pt").state_dict() for f in (bundle, tmp_path))
    assert first and all(torch.equal(first[name], second[name]) for name in first)


def test_refitting_and_a_borrowed_segmenter_are_declared(data, tmp_path, capsys):
    videos = run(data, tmp_path, "--refit")["trained_on"]
    assert {"fit", "choose", "bookstore_0"} <= set(videos) and "avoid" not in videos
    assert "with scenes" not in json.loads(capsys.readouterr().out)
    assert "NOT FOR COMMERCIAL USE" in (tmp_path / "LICENSE").read_text()


def test_without_a_split_it_says_what_it_holds_out(data, tmp_path, capsys):
    train.main([str(data / "tracks.csv"), "--fps=2", "--effort=1e-4", f"--out={tmp_path}"])
    printed = capsys.readouterr()
    assert "validation: 3 walks" in printed.err and "begin last" in printed.err
    assert "without scenes" in json.loads(printed.out)


def test_a_split_that_names_an_absent_scene_is_refused(data, tmp_path, capsys):
    split = tmp_path / "split.json"
    split.write_text('{"format_version": 1, "test": ["avid"], "validation": []}')
    with pytest.raises(SystemExit):
        run(data, tmp_path, "--split", split)
    assert "names avid" in capsys.readouterr().err


@pytest.mark.parametrize("flags, message", [
    (["--seed", 1], "differ in seed"),
    (["--label", "Biker"], "no walk labelled Biker"),
    (["--fps", 30], "no training walk lasts 28 s"),
    (["--effort", "nan"], "--effort must be positive"),
])
def test_bad_usage_exits_with_2_and_the_reason(data, bundle, capsys, flags, message):
    with pytest.raises(SystemExit) as stop:
        run(data, bundle, "--masks", data, *flags)
    assert stop.value.code == 2
    assert message in capsys.readouterr().err
