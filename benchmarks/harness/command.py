"""Runs programs, and describes the machine."""
import json
import os
import pathlib
import platform
import re
import subprocess
import sys
from typing import Any, Mapping, Optional

import numpy as np

ROOT = pathlib.Path(__file__).resolve().parents[2]
Row = dict[str, Any]


class Failure(Exception):
    """A program failed, or gave a wrong answer."""


def say(line: str) -> None:
    print(line, file=sys.stderr, flush=True)


def call(*words: object, env: Optional[Mapping[str, str]] = None) -> str:
    """Returns the program's standard output."""
    environment = {**os.environ, "OPT_OUT_TRACKING": "true", "DJL_OFFLINE": "true", **(env or {})}
    try:
        done = subprocess.run([str(word) for word in words], env=environment, text=True,
                              capture_output=True, check=False)
    except OSError as error:
        raise Failure(f"cannot run {words[0]}: {error.strerror}") from error
    if done.returncode:
        raise Failure(f"{words[0]} failed:\n{(done.stdout + done.stderr)[-2000:]}")
    return done.stdout


def orl(*words: object, env: Optional[Mapping[str, str]] = None) -> str:
    return call(ROOT / "orl", *words, env=env)


def run(out: pathlib.Path, *words: object, env: Optional[Mapping[str, str]] = None) -> Row:
    """Returns the summary of an `orl run`."""
    orl("run", *words, "--out", out, env=env)
    summary: Row = json.loads((out / "summary.json").read_text())
    return summary


def agree(what: str, ade: float, expected: float, share: float = 1e-6) -> None:
    if not abs(ade - expected) <= share * expected:
        raise Failure(f"{what} gives an ADE of {ade}, not {expected}")


def ratio(ours: Row, theirs: Row) -> float:
    """Of two speeds: by processor time if both results give that, and else by the clock."""
    busy = "expert_steps_per_cpu_second"
    key = busy if busy in ours and busy in theirs else "expert_steps_per_second"
    return float(ours[key] / theirs[key])


def machine() -> Row:
    listing = pathlib.Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", listing.read_text() if listing.exists() else "")
    return {
        "cpu": model.group(1) if model else platform.processor(),
        "cores": os.cpu_count(),
        "load": os.getloadavg()[0],
        "python": platform.python_version(),
        "numpy": np.__version__,
        "doctor": orl("doctor").splitlines(),
    }
