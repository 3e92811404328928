"""What Python computes, for the Java tests to compare with. All walks and scenes are simulated.

Usage: python_side.py paths|motion|pinned FOLDER. It writes FOLDER/expected.json.
"""

import json
import sys
from pathlib import Path

import numpy as np
import torch

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from simulated import crossing, wander, write_images  # noqa: E402
from training.bundle import SHIPPED, motion_bytes  # noqa: E402
from training.forecaster import NOISE  # noqa: E402
from training.images import read_mask, read_photo  # noqa: E402
from training.motion import MotionNet, head_forecasts  # noqa: E402
from training.motion_features import Atlas  # noqa: E402
from training.windows import NO_SCENE  # noqa: E402


def java_noise(seed, count):
    """The top 24 bits of each number of Java's SplittableRandom."""
    z = np.uint64(seed) + np.uint64(0x9E3779B97F4A7C15) * np.arange(1, count + 1, dtype=np.uint64)
    for shift, factor in [(30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)]:
        z = (z ^ (z >> np.uint64(shift))) * np.uint64(factor)
    return ((z ^ (z >> np.uint64(31))) >> np.uint64(40)) / 2**24


def paths(folder):
    write_images(crossing(603, 805), folder / "photo.png", folder / "mask.png")
    model = torch.jit.load(SHIPPED / "model.pt")
    rng = np.random.default_rng(0)
    pasts = torch.tensor(np.array([wander(rng, 1, 5, (400, 300)) for _ in range(12)])).float()
    noise = torch.tensor(np.array([java_noise(seed, NOISE) for seed in range(12)])).float()
    scenes = {"photo": model.segment(read_photo(folder / "photo.png")),
              "mask": model.pool(read_mask(folder / "mask.png")), "none": NO_SCENE}
    return {"pasts": pasts.flatten(1).tolist()} | {
        name: (model(scene, pasts, noise) + pasts[:, None, -1:]).flatten(2).tolist()
        for name, scene in scenes.items()}


def motion(folder):
    """An untrained head, so that the comparison does not rest on Java's reading of the file."""
    torch.manual_seed(0)
    net = MotionNet().eval()
    for layer in net.layers:
        layer.weight *= 2
    (folder / "motion.bin").write_bytes(motion_bytes(net))
    rng = np.random.default_rng(0)
    classes = torch.tensor(rng.dirichlet(np.ones(6), (40, 50))).float().permute(2, 0, 1)
    atlas = Atlas({"scene": [classes]})
    cases = []
    for rate, steps, view in [(30, 60, 1), (30, 300, 0), (2.5, 12, 1), (1, 2, 1), (25, 1, 0),
                              (100, 150, 1)]:
        xy = wander(rng, rate, round(22 * rate), (400, 300))
        forecasts, scales = head_forecasts(net, xy, rate, steps, atlas, view)
        cases.append({"rate": rate, "horizon": steps, "scene": bool(view),
                      "x": xy[:, 0].tolist(), "y": xy[:, 1].tolist(), "scales": scales.tolist(),
                      "forecastX": forecasts.real.tolist(), "forecastY": forecasts.imag.tolist()})
    return {"walkable": (classes[1] + classes[2]).flatten().tolist(), "cases": cases}


def pinned(folder):
    """Scripts that would fail on a GPU, one for each way of doing so."""
    bodies = {"moved": "x.cpu()", "named": "x.to('cpu')", "made": "x + torch.arange(3)"}
    scripts = {name: torch.jit.CompilationUnit(f"def f(x):\n  return {body}\n").f
               for name, body in bodies.items()}
    constant = torch.ones(3)
    scripts["captured"] = torch.jit.trace(lambda x: x + constant, torch.ones(3))
    for name, script in scripts.items():
        script.save(str(folder / name))
    return list(scripts)


if __name__ == "__main__":
    torch.set_num_threads(1)
    with torch.no_grad():
        job = {"paths": paths, "motion": motion, "pinned": pinned}[sys.argv[1]]
        expected = job(Path(sys.argv[2]))
    Path(sys.argv[2], "expected.json").write_text(json.dumps(expected, allow_nan=False))
