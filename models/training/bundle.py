"""Writes the folder that `orl --model` reads."""

import copy
import hashlib
import json
import struct
import zipfile
import zlib
from io import BytesIO
from pathlib import Path
from typing import Any

import torch
from torch import nn

from .forecaster import PATHS
from .images import CLASSES
from .motion import MotionNet
from .segmenter import Segmenter
from .unet import fold_norms
from .windows import FUTURE, PAST

FORMAT_VERSION = 1
MOTION_VERSION = 1
SHIPPED = Path(__file__).resolve().parents[1] / "sdd"


def describe(
    name: str, batch: int, noise: int, reduction: int, trained_on: set[str], validated_on: set[str]
) -> dict[str, Any]:
    """The fields that every `bundle.json` has, but for the hashes."""
    return {
        "format_version": FORMAT_VERSION,
        "name": name,
        "sample_rate_hz": 1,
        "past_samples": PAST,
        "future_samples": FUTURE,
        "paths": PATHS,
        "scale": "pixels of the full-size photo",
        "inputs": {"batch": batch, "noise": noise, "image_reduction": reduction,
                   "classes": CLASSES},
        "trained_on": sorted(trained_on),
        "validated_on": sorted(validated_on),
    }


def load_weights(model: nn.Module, script: nn.Module) -> None:
    """Gives a new model the weights of an exported one, whose batch norms may be folded."""
    saved = script.state_dict()
    if not any(name.endswith("running_mean") for name in saved):
        fold_norms(model)
    model.load_state_dict({name: saved[name] for name in model.state_dict()})


def read_segmenter(folder: Path) -> tuple[Segmenter, set[str]]:
    """A bundle's segmenter, and the videos that the bundle has seen."""
    description = json.loads((folder / "bundle.json").read_text())
    segmenter = Segmenter()
    load_weights(segmenter, torch.jit.load(folder / "model.pt").segmenter)
    videos = {*description["trained_on"], *description["validated_on"]}
    return segmenter.eval().requires_grad_(False), videos


def script_bytes(model: nn.Module) -> bytes:
    """TorchScript without its debug records, which hold the paths of the source files."""
    saved, stripped = BytesIO(), BytesIO()
    model = copy.deepcopy(model)
    fold_norms(model)
    torch.jit.save(torch.jit.script(model.requires_grad_(False)), saved)
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(stripped, "w") as target:
        for name in source.namelist():
            if not name.endswith(".debug_pkl"):
                target.writestr(zipfile.ZipInfo(name), source.read(name))
    return stripped.getvalue()


def motion_bytes(net: MotionNet) -> bytes:
    """The content of `motion.bin`, which `MotionHead.java` reads."""
    content = b"ORLM" + struct.pack(">ii", MOTION_VERSION, len(net.layers))
    for layer in net.layers:
        values = torch.cat([layer.weight.t().flatten(), layer.bias]).detach().numpy()
        content += struct.pack(">i", layer.out_features) + values.astype(">f4").tobytes()
    content += struct.pack(">i", 0)  # The number of settings, which orl does not read.
    return content + struct.pack(">I", zlib.crc32(content))


def write_bundle(
    folder: Path, description: dict[str, Any], model: nn.Module, motion: bytes
) -> None:
    files = {"model.pt": script_bytes(model), "motion.bin": motion}
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (folder / name).write_bytes(content)
    hashes = {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
    text = json.dumps(description | {"sha256": hashes}, indent=2, allow_nan=False)
    (folder / "bundle.json").write_text(text + "\n")
