#!/usr/bin/env python3
"""The cost of twenty futures over that of the single whole path, on a simulated crowd."""
import itertools
import pathlib
import statistics
import tempfile

from harness import command
from stream import FPS, crowd

ROUNDS = 3
KINDS = {"whole path": ["--forecasts", "--whole-path"], "futures": ["--futures", "20"]}


def compare(work: pathlib.Path, every: int, frames: int) -> None:
    """Times the live pass alone, without reading, scoring or printing."""
    rows = (rows for rows, _ in itertools.islice(crowd(60), 0, frames, every))
    (work / "crowd.csv").write_bytes(b"track,frame,x,y\n" + b"".join(rows))
    ratios = []
    for _ in range(ROUNDS):
        runs = {kind: command.run(work / kind, work / "crowd.csv", "--fps", FPS, "--scale", 1,
                                  "--horizon", "4.8s", "--past", 1, "--no-pretrained",
                                  "--methods", "orl-plus", "--threads", 1, *flags)
                for kind, flags in KINDS.items()}
        command.agree("with futures", *(run["methods"]["orl-plus"]["ade"] for run in runs.values()))
        path, futures = (run["timings"]["orl_plus"] for run in runs.values())
        ratios.append(futures / path)
    print(f"{FPS / every:g} samples a second: {statistics.median(ratios):.2f} times the whole"
          f" path's time ({min(ratios):.2f} to {max(ratios):.2f})", flush=True)


def main() -> None:
    with tempfile.TemporaryDirectory(prefix="orl-benchmarks-") as work:
        compare(pathlib.Path(work), 1, 1000)
        compare(pathlib.Path(work), 10, 5000)


if __name__ == "__main__":
    main()
