#!/usr/bin/env python3
"""Trains a bundle for `orl --model`. The same command goes on from where it was stopped."""

import argparse
import json
import math
import os
import sys
from pathlib import Path
from typing import Any, Optional

import torch

from training.bundle import SHIPPED, read_segmenter
from training.corpus import Sources, read_corpus
from training.images import find_masks
from training.recipe import Run, train_bundle
from training.split import Split, divide, read_split

# With its defaults, glibc returns every large tensor to the kernel, and convolutions crawl.
_MALLOC = {"MALLOC_MMAP_THRESHOLD_": "33554432", "MALLOC_TRIM_THRESHOLD_": "2000000000",
           "MALLOC_TOP_PAD_": "268435456"}

# These go to `orl convert` as they are.
_READING = ("--format", "--columns", "--labels", "--min-confidence", "--max-gap", "--fps",
            "--frame-step", "--unit", "--scale", "--encoding", "--scene")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("data", nargs="+", type=Path, help="files or folders of tracks, as for orl run")
    add("--out", type=Path, required=True, help="the bundle's folder")
    add("--checkpoints", type=Path, help="where progress is kept (default: OUT/checkpoints)")
    add("--scenes", type=Path, help="the photos of a table's scenes")
    add("--masks", type=Path, help="VIDEO_mask.png files (default: keep the shipped segmenter)")
    add("--split", type=Path,
        help="names the test and validation videos (default: a fifth is held out)")
    add("--refit", action="store_true", help="train on the validation data too, and give no scores")
    add("--label", help="use only tracks that are labelled so")
    add("--seed", type=int, default=0, help="(default: 0)")
    add("--effort", type=float, default=1.0, help="scales every number of steps (default: 1)")
    add("--threads", type=int, default=1, help="(default: 1)")
    reading = parser.add_argument_group("reading tracks", "see orl run --help")
    for flag in _READING:
        reading.add_argument(flag, action="append", default=[], metavar="VALUE")
    reading.add_argument("--strict", action="store_true")
    return parser


def _sources(options: argparse.Namespace) -> Sources:
    flags = [f"{flag}={value}" for flag in _READING
             for value in getattr(options, flag[2:].replace("-", "_"))]
    flags += ["--strict"] if options.strict else []
    flags += [f"--labels={options.label}"] if options.label else []
    return Sources(options.data, flags, options.scenes, options.masks,
                   labelled_only=options.label not in (None, "Pedestrian"))


def _train(options: argparse.Namespace) -> dict[str, Any]:
    split = read_split(options.split) if options.split else Split(set(), set())
    sources = _sources(options)
    corpus, descriptions = read_corpus(sources, split.test)
    if not corpus.walks:
        label = f" labelled {options.label}" if options.label else ""
        raise ValueError(f"the data has no walk{label} outside the test videos")
    pictured = {video for video in split.test | split.validation if sources.photo(video)}
    split.check({video for read in descriptions for video in read["scenes"] + read["left_out"]},
                pictured | set(find_masks(options.masks)))
    division = divide(corpus, split)
    print(division.describe(), file=sys.stderr)
    if not all(read["scale_known"] for read in descriptions):
        print("the pixels' scale is not known, so they are taken as they are; give --scale 1 when "
              "you run this bundle, or the same --scale here and there", file=sys.stderr)
    borrowed = None if options.masks else read_segmenter(SHIPPED)
    if borrowed and (seen := sorted(split.test & borrowed[1])):
        print(f"warning: the shipped segmenter has seen the test scenes {', '.join(seen)}; "
              "--masks trains another", file=sys.stderr)
    record = [{"name": Path(file["path"]).name, "sha256": file["sha256"],
               "read_as": read["flags"], "label": read["label"]}
              for read in descriptions for file in read["inputs"]]
    options.out.mkdir(parents=True, exist_ok=True)
    run = Run(options.checkpoints or options.out / "checkpoints", options.seed, options.effort,
              options.refit)
    return train_bundle(corpus, division, record, borrowed, run, options.out)


def main(arguments: Optional[list[str]] = None) -> None:
    parser = _parser()
    options = parser.parse_args(arguments)
    for flag in ("effort", "threads"):
        if not 0 < getattr(options, flag) < math.inf:
            parser.error(f"--{flag} must be positive")
    if options.seed < 0:
        parser.error("--seed must not be negative")
    torch.set_num_threads(options.threads)
    try:
        scores = _train(options)
    except (OSError, ValueError) as error:
        parser.exit(2, f"{parser.prog}: {error}\n")
    except KeyboardInterrupt:
        parser.exit(130, f"{parser.prog}: stopped; the same command goes on from here\n")
    print(json.dumps(scores, indent=2))


if __name__ == "__main__":
    if not _MALLOC.keys() <= os.environ.keys():
        os.execve(sys.executable, [sys.executable, *sys.argv], {**_MALLOC, **os.environ})
    main()
