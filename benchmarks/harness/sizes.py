"""The CPU engine away from the paper's size: longer memories, and data with a z.

Each job takes turns with the paper's size, and with the same job in the checkout of --against.
"""
import argparse
import json
import pathlib
import statistics

from . import command, workload
from .command import ROOT, Row

ROUNDS = 3
EPISODES = 32
RATE = "expert_steps_per_cpu_second"
# Dimension, memory and norm bound.
JOBS = [(2, 2, "1"), (2, 4, "1"), (2, 8, "1"), (3, 2, "1"), (2, 2, "inf"), (3, 2, "inf")]


def bench(home: pathlib.Path, job: tuple[int, int, str], work: pathlib.Path, seconds: float) -> Row:
    dimension, memory, bound = job
    files = workload.simulate(EPISODES, 20, dimension=dimension).save(work)
    result: Row = json.loads(command.call(
        home.resolve() / "orl", "bench", *files, "--backend", "cpu", "--threads", 1, "--json",
        "--memory", memory, "--norm-bound", bound, "--seconds", seconds))
    return result


def measure(options: argparse.Namespace, work: pathlib.Path) -> list[Row]:
    homes = [ROOT] + ([options.against] if options.against else [])
    rounds = [{job: [bench(home, job, work, options.seconds) for home in homes] for job in JOBS}
              for _ in range(ROUNDS)]
    rows = []
    for job in JOBS:
        dimension, memory, bound = job
        for results in (each[job] for each in rounds):
            command.agree(f"{job} here", results[0]["ade"], results[-1]["ade"])
        rate = statistics.median(each[job][0][RATE] for each in rounds)
        slower = sorted(each[2, 2, bound][0][RATE] / each[job][0][RATE] for each in rounds)
        row = {"dimension": dimension, "memory": memory, "bound": bound, "rate": rate,
               "times_as_slow": slower}
        line = (f"n = {dimension}, p = {memory}, D = {bound}: {rate / 1e6:.3g} M/s,"
                f" {statistics.median(slower):.1f} times as slow as n = 2, p = 2")
        if options.against:
            row["ratios"] = ratios = sorted(command.ratio(*each[job]) for each in rounds)
            line += (f"; {statistics.median(ratios):.2f} times as fast as the other checkout"
                     f" ({ratios[0]:.2f} to {ratios[-1]:.2f})")
        command.say(line)
        rows.append(row)
    return rows
