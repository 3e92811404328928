"""Whole commands from start to exit, taking turns with another checkout or archive."""
import argparse
import json
import pathlib
import statistics
import time

from . import command
from .command import ROOT, Row

ROUNDS = 5


def seconds(home: pathlib.Path, out: pathlib.Path, words: list[object]) -> float:
    start = time.perf_counter()
    command.call(home.resolve() / "orl", "run", *words, "--no-cache", "--out", out)
    return time.perf_counter() - start


def compare(name: str, other: pathlib.Path, work: pathlib.Path, words: list[object]) -> Row:
    """The job "paper" runs only the paper's methods here, and all of them there."""
    flags = {"this": words + (["--methods", "paper"] if name == "paper" else []), "other": words}
    homes = {"this": ROOT, "other": other}
    # The first round builds, unpacks and fills the disk's cache, and does not count.
    rounds = [{side: seconds(home, work / f"{name}-{side}-{number}", flags[side])
               for side, home in homes.items()} for number in range(ROUNDS + 1)][1:]
    summaries = {side: json.loads((work / f"{name}-{side}-{ROUNDS}/summary.json").read_text())
                 for side in homes}
    ratios = sorted(times["other"] / times["this"] for times in rounds)
    row: Row = {"job": name, "ratios": ratios}
    for side, summary in summaries.items():
        row[side] = {"seconds": statistics.median(times[side] for times in rounds),
                     "stages": summary["timings"], "ade": summary["methods"]["orl"]["ade"]}
    command.say(f"{name}: {row['this']['seconds']:.2f} s against {row['other']['seconds']:.2f} s,"
                f" {statistics.median(ratios):.2f} times as fast"
                f" ({ratios[0]:.2f} to {ratios[-1]:.2f})")
    # A model that rounds differently moves a few paths.
    command.agree(f"{name} here", row["this"]["ade"], row["other"]["ade"], 0.01)
    return row


def measure(options: argparse.Namespace, work: pathlib.Path) -> list[Row]:
    jobs: dict[str, list[object]] = {}
    if options.sdd:
        jobs["sdd"] = jobs["paper"] = [options.sdd]
    if options.tiny:
        jobs["tiny"] = [options.tiny / "tracks.csv", "--experts", options.tiny / "experts.csv"]
    return [compare(name, options.against, work, words) for name, words in jobs.items()]
