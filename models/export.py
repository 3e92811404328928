#!/usr/bin/env python3
"""Writes a bundle that train.py made again, with its weights and today's code around them."""

import argparse
import json
from pathlib import Path

import torch

from training.bundle import load_weights, write_bundle
from training.forecaster import CALLS, Forecaster
from training.goals import GoalNet
from training.routes import RouteNet
from training.segmenter import Segmenter


def export(source: Path, out: Path) -> None:
    script = torch.jit.load(source / "model.pt")
    model = Forecaster(Segmenter(), GoalNet(), RouteNet())
    for part in ("segmenter", "goals", "routes"):
        load_weights(getattr(model, part), getattr(script, part))
    description = json.loads((source / "bundle.json").read_text())
    description["inputs"] |= CALLS
    write_bundle(out, description, model, (source / "motion.bin").read_bytes())


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bundle", type=Path)
    parser.add_argument("--out", type=Path, required=True)
    options = parser.parse_args()
    export(options.bundle, options.out)
