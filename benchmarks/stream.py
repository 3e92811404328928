#!/usr/bin/env python3
"""Times `orl stream` on a simulated crowd, fed a frame at a time. Needs NumPy, and idle cores."""
import argparse
import json
import os
import pathlib
import re
import subprocess
import threading
import time
from typing import IO, Iterator

import numpy as np

from harness import command

FPS = 25
WIDTH, HEIGHT = 1920.0, 1080.0


def crowd(tracks: int) -> Iterator[tuple[bytes, int]]:
    """Each frame's rows, and how many of them follow an earlier one. Tracks last 4 to 40 s."""
    rng = np.random.default_rng(0)
    names = np.arange(tracks)
    at, heading = np.zeros(tracks, complex), np.zeros(tracks)
    speed, left = np.zeros(tracks), np.zeros(tracks, int)
    frame = 0
    while True:
        new = left == 0
        count = int(new.sum())
        names[new] += tracks
        at[new] = WIDTH * rng.random(count) + 1j * HEIGHT * rng.random(count)
        heading[new] = 2 * np.pi * rng.random(count)
        speed[new] = rng.uniform(20, 45, count) / FPS
        left[new] = rng.integers(4 * FPS, 40 * FPS, count)
        heading += 0.02 * rng.standard_normal(tracks)
        at += speed * np.exp(1j * heading)
        left -= 1
        x, y = np.stack([at.real, at.imag]) + 0.5 * rng.standard_normal((2, tracks))
        rows = zip(names.tolist(), x.tolist(), y.tolist())
        yield "".join(f"{n},{frame},{a:.2f},{b:.2f}\n" for n, a, b in rows).encode(), tracks - count
        frame += 1


def exchange(to: IO[bytes], back: IO[bytes], rows: bytes, answers: int) -> tuple[float, bytes]:
    """The seconds from sending the rows to having that many lines back, and those lines."""
    blocks = []
    start = time.perf_counter()
    writer = threading.Thread(target=to.write, args=(rows,))
    writer.start()
    while answers > 0:
        block = os.read(back.fileno(), 1 << 20)
        if not block:
            raise SystemExit("orl stream ended early")
        answers -= block.count(b"\n")
        blocks.append(block)
    writer.join()
    return time.perf_counter() - start, b"".join(blocks)


def resident_megabytes(pid: int) -> int:
    found = re.search(r"VmRSS:\s*(\d+)", pathlib.Path(f"/proc/{pid}/status").read_text())
    return int(found.group(1)) >> 10 if found else 0


def serve(home: pathlib.Path, tracks: int, frames: int, flags: list[str]) -> command.Row:
    """Times each frame. The first fifth of them warm Java up, and are not counted."""
    command.call(home / "orl", "stream", "-h")  # Any build comes before the clock starts.
    source = crowd(tracks)
    first, (second, answers) = next(source)[0], next(source)
    with subprocess.Popen([str(home / "orl"), "stream", "--fps", str(FPS), *flags],
                          bufsize=0, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as orl:
        assert orl.stdin and orl.stdout
        opening = b"track,frame,x,y\n" + first + second
        start, last = exchange(orl.stdin, orl.stdout, opening, 1 + answers)
        seconds, memory = [], []
        for frame in range(3, frames + 1):
            taken, last = exchange(orl.stdin, orl.stdout, *next(source))
            seconds.append(taken)
            if frame % max(1, frames // 10) == 0:
                memory.append(resident_megabytes(orl.pid))
    median, slow, slowest = 1000 * np.percentile(seconds[frames // 5:], [50, 99, 100])
    points = np.array([line.split(b",")[4:6] for line in last.splitlines()], float)
    return {"first_answers_s": start, "median_ms": median, "p99_ms": slow, "slowest_ms": slowest,
            "resident_mb_by_tenth": memory, "last_forecasts": points}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other flags go to orl stream.")
    parser.add_argument("--tracks", type=int, default=1000)
    parser.add_argument("--frames", type=int, default=10_000)
    parser.add_argument("--against", type=pathlib.Path, help="another checkout, to time as well")
    options, flags = parser.parse_known_args()
    result = serve(command.ROOT, options.tracks, options.frames, flags)
    forecasts = result.pop("last_forecasts")
    if options.against:
        other = serve(options.against.resolve(), options.tracks, options.frames, flags)
        apart = float(np.hypot(*(other.pop("last_forecasts") - forecasts).T).mean())
        if not apart < 0.1:
            raise SystemExit(f"the two give forecasts that are {apart} px apart on average")
        result |= {"other": other, "px_apart": apart,
                   "times_as_fast": other["median_ms"] / result["median_ms"]}
    print(json.dumps({"simulated": True, "rows": options.tracks * options.frames, **result}))


if __name__ == "__main__":
    main()
