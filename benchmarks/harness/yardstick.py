"""The CPU engine against scalar C, taking turns on the same workload.

The program is called as `PROGRAM tracks.csv experts.csv 60 D`, and prints JSON with `ade` and
`expert_steps_per_second`, and perhaps `expert_steps_per_cpu_second`.
"""
import argparse
import itertools
import json
import os
import pathlib
import statistics
import sys

from . import command, workload
from .command import ROOT, Row

ROUNDS = 3
RATE = "expert_steps_per_second"
SOURCES = ROOT / "benchmarks/yardstick"


def build(work: pathlib.Path) -> pathlib.Path:
    program = work / "orl_scalar"
    command.call(os.environ.get("CC", "cc"), "-O3", "-march=native", SOURCES / "orl_scalar.c",
                 "-o", program, "-lm")
    return program


def prepare(options: argparse.Namespace, work: pathlib.Path) -> tuple[pathlib.Path, str]:
    """The folder with the two tables, and what kind of walks they hold."""
    if options.workload:
        return options.workload, "given"
    if options.sdd:
        windows = ["--windows", options.windows] if options.windows else []
        command.call(sys.executable, SOURCES / "make_workload.py", options.sdd, work, *windows)
        return work, "SDD"
    workload.simulate(200, 20).save_tables(work)
    return work, "simulated"


def rates(program: pathlib.Path, folder: pathlib.Path, bound: str,
          setups: list[tuple[str, str, int]], seconds: float) -> tuple[Row, list[Row]]:
    """One round: the program's result, and orl's for each JDK, JVM flag and thread count."""
    tracks, experts = folder / "tracks.csv", folder / "experts.csv"
    other = json.loads(command.call(program.resolve(), tracks, experts, 60, bound))
    own = [json.loads(command.orl(
        "bench", tracks, "--experts", experts, "--backend", "cpu", "--threads", threads,
        "--norm-bound", bound, "--seconds", seconds, "--json",
        env={"JAVA_OPTS": flag} | ({"JAVA_HOME": jdk} if jdk else {})))
        for jdk, flag, threads in setups]
    for result in own:
        command.agree("cpu", result["ade"], other["ade"])
    return other, own


def check(work: pathlib.Path) -> None:
    """Fails unless the yardstick builds, and agrees with orl on a few simulated walks."""
    workload.simulate(2, 20).save_tables(work)
    rates(build(work), work, "1", [("", "", 1)], 0)
    command.say("the yardstick agrees")


def measure(options: argparse.Namespace, work: pathlib.Path) -> list[Row]:
    program = options.baseline or build(work)
    folder, data = prepare(options, work)
    processor = pathlib.Path("/proc/cpuinfo")
    wide = processor.exists() and "avx512f" in processor.read_text()
    flags = ["", "-XX:UseAVX=2"] if wide else [""]
    rows = []
    for bound, threads in [("1", options.threads), ("inf", [1])]:
        setups = list(itertools.product(["", *options.jdk], flags, threads))
        rounds = [rates(program, folder, bound, setups, options.seconds) for _ in range(ROUNDS)]
        theirs = [other[RATE] for other, _ in rounds]
        for results in zip(*(own for _, own in rounds)):
            ours, first = [result[RATE] for result in results], results[0]
            ratios = sorted(command.ratio(a, b) for a, (b, _) in zip(results, rounds))
            rows.append({"data": data, "java": first["versions"]["java"],
                         "engine": first["machine"]["engine"], "bound": bound, "ade": first["ade"],
                         "rate": statistics.median(ours),
                         "baseline_rate": statistics.median(theirs), "ratios": ratios})
            command.say(f"{data} walks, D = {bound}, Java {rows[-1]['java']}, {rows[-1]['engine']}:"
                        f" {statistics.median(ratios):.1f} times scalar C"
                        f" ({ratios[0]:.1f} to {ratios[-1]:.1f})")
    return rows
