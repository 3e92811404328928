#!/usr/bin/env python3
"""Prints the manual's tables of orl-plus on ETH/UCY and on real sites, as Markdown."""
import argparse
import json
import pathlib
import tempfile

import numpy as np

from harness import command

SETS = {"eth": ["biwi_eth"], "hotel": ["biwi_hotel"], "univ": ["students001", "students003"],
        "zara1": ["crowds_zara01"], "zara2": ["crowds_zara02"]}
METHODS: dict[str, list[str]] = {
    "constant-velocity": ["--method", "constant-velocity"], "kalman": ["--method", "kalman"],
    "orl-plus": ["--no-pretrained"], "orl-plus, with the motion head": []}
SITES = {"sites/edinburgh.csv": "--fps 9 --unit m", "sites/grand_central.csv": "--fps 25 --unit m",
         "sites/thor1.csv": "--unit m", "trackers/petrack_corridor.txt": "--unit m",
         "trackers/trajnetpp_wildtrack.ndjson": "", "trackers/sort_venice2.txt": "",
         "trackers/deepsort_mot16_09.txt": ""}


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def eth_ucy(data: pathlib.Path) -> None:
    row("ADE / FDE, m", *SETS, "mean")
    row(*["---"] * (len(SETS) + 2))
    for name, flags in METHODS.items():
        found = [json.loads(command.orl(
            "evaluate", *[data / "eth-ucy" / f"{file}.txt" for file in files],
            "--protocol", "eth-ucy", "--json", *flags)) for files in SETS.values()]
        scores = [(one["ade"], one["fde"]) for one in found]
        row(name, *[f"{ade:.3f} / {fde:.3f}" for ade, fde in [*scores, np.mean(scores, 0)]])


def sites(data: pathlib.Path, out: pathlib.Path) -> None:
    row("site", "s", "forecasts", "kalman", "orl-plus", "held", "with the motion head", "held")
    row(*["---"] * 8)
    for file, flags in SITES.items():
        for horizon in ("2s", "5s"):
            runs = [command.run(out, data / file, *flags.split(), "--horizon", horizon,
                                "--past", 1, weights)
                    for weights in ("--no-pretrained", "--no-model")]
            settings = runs[0]["settings"]
            cells = [f"{runs[0]['methods']['kalman']['ade']:.3f} {runs[0]['units']['ade']}"]
            for plus in (run["methods"]["orl-plus"] for run in runs):
                cells += [f"{plus['ade']:.3f}", f"{plus['coverage']:.1%}"]
            row(pathlib.Path(file).stem,
                f"{settings['horizon'] / settings['steps_per_second']:.2g}",
                f"{runs[0]['counts']['scored_steps']:,}", *cells)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=pathlib.Path, help="holds eth-ucy/, sites/ and trackers/")
    data = parser.parse_args().data
    try:
        with tempfile.TemporaryDirectory(prefix="orl-benchmarks-") as out:
            eth_ucy(data)
            print()
            sites(data, pathlib.Path(out))
    except command.Failure as failure:
        raise SystemExit(f"benchmarks: {failure}") from failure


if __name__ == "__main__":
    main()
