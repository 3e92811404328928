#!/usr/bin/env python3
"""Times Forecaster.step against the same frames in the Java library, on a simulated crowd.

100 tracks, 20 futures and 12 steps. Each has one thread, and they take turns under the same load.
"""
import argparse
import os
import pathlib
import subprocess
import sys
import time
import types
from typing import Any, Iterator

import numpy as np

from harness import command

sys.path.append(str(command.ROOT / "src/main/python"))  # An installed package comes first.
import orl  # noqa: E402
from orl import _java  # noqa: E402

TRACKS, FUTURES, STEPS, FPS = 100, 20, 12, 25


def crowd() -> Iterator[tuple[np.ndarray, np.ndarray]]:
    rng = np.random.default_rng(0)
    at, heading = 40 * rng.random((TRACKS, 2)), 2 * np.pi * rng.random(TRACKS)
    while True:
        heading += 0.03 * rng.standard_normal(TRACKS)
        at += 1.3 / FPS * np.column_stack([np.cos(heading), np.sin(heading)])
        yield np.arange(TRACKS), at + 0.01 * rng.standard_normal((TRACKS, 2))


def library() -> list[str]:
    """The command that runs LibraryFrames.java with the package's jars and flags."""
    java = _java.command([])
    if len(java) == 1:  # A checkout's launcher.
        command.orl("--version")
        java = ["java", f"@{command.ROOT}/src/dist/jvm.options", "-XX:+UseSerialGC", "-Xms128m",
                "-Xmn48m", "-cp", f"{command.ROOT}/target/orl.jar:{command.ROOT}/target/lib/*", ""]
    return [*java[:-1], str(command.ROOT / "benchmarks/orl/benchmarks/LibraryFrames.java"),
            *map(str, (FPS, STEPS, FUTURES))]


def processor_seconds(pid: int) -> float:
    """Of all its threads, on Linux."""
    fields = pathlib.Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--frames", type=int, default=4000, help="the second half is measured")
    parser.add_argument("--input", choices=("xy", "detections", "given"), default="xy",
                        help="positions, supervision's boxes, or positions with 20 paths each")
    options = parser.parse_args()
    ahead = np.random.default_rng(1).normal(0, 0.05, (TRACKS, FUTURES, STEPS, 2)).cumsum(axis=2)
    seconds, used, own = [], [], 0.0
    with (orl.Forecaster(fps=FPS, unit="m", horizon=STEPS, futures=FUTURES,
                         options=["--threads", "1"]) as site,
          subprocess.Popen(library(), stdin=subprocess.PIPE, stdout=subprocess.PIPE) as java):
        assert java.stdin and java.stdout
        for frame, (ids, xy) in zip(range(options.frames), crowd()):
            given = xy[:, None, None] + ahead if options.input == "given" else None
            boxes: Any = types.SimpleNamespace(
                xyxy=np.hstack([xy - 0.2, xy + 0.2]), tracker_id=ids, class_id=0 * ids,
                confidence=np.full(TRACKS, 0.9))
            if frame in (options.frames // 2, options.frames - 1):
                used.append([own + processor_seconds(site._child._process.pid),
                             processor_seconds(java.pid)])
            start, before = time.perf_counter(), time.process_time()
            forecast = (site.step(frame, boxes) if options.input == "detections"
                        else site.step(frame, ids, xy, given=given))
            python = time.perf_counter() - start
            own += time.process_time() - before
            java.stdin.write(np.concatenate([[TRACKS, 0 if given is None else FUTURES], xy.ravel(),
                                             [] if given is None else given.ravel()]
                                            ).astype(">f8").tobytes())
            java.stdin.flush()
            nanos, x = map(float, java.stdout.readline().split())
            if frame > 0 and not abs(x - forecast.futures[0, 0, -1, 0]) < 0.01:
                raise SystemExit(f"the two forecasts differ at frame {frame}")
            seconds.append((python, nanos / 1e9, python - nanos / 1e9))
    for name, column in zip(("Python", "Java", "difference"),
                            1000 * np.array(seconds[len(seconds) // 2:]).T):
        print(f"{name:10} median {np.median(column):5.2f} ms, mean {column.mean():5.2f} ms,"
              f" 99th percentile {np.quantile(column, 0.99):5.2f} ms")
    # Unlike the times above, this does not grow while other programs hold the cores.
    ours, theirs = 1000 * np.diff(used, axis=0)[0] / (options.frames - 1 - options.frames // 2)
    print(f"processor time for a frame: Python and its child {ours:.2f} ms, Java {theirs:.2f} ms")


if __name__ == "__main__":
    main()
