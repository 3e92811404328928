#!/usr/bin/env python3
"""Check every back end's answers, then measure it. Needs NumPy and Matplotlib, and idle cores."""
import argparse
import json
import os
import pathlib
import sys
import tempfile
from typing import Any

# NumPy is measured on one thread.
os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")

from harness import (  # noqa: E402
    against, command, engines, kernels, plots, regret, scaling, sizes, whole, yardstick)

PARTS = ("scaling", "sizes", "yardstick", "kernels", "whole", "against", "regret")


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="*", metavar="PART", default=PARTS,
                        help=f"some of {PARTS}; none, to check answers only")
    parser.add_argument("--out", type=pathlib.Path, default=command.ROOT / "benchmarks/results")
    parser.add_argument("--seconds", type=float, default=3, help="to warm up, and to measure")
    parser.add_argument("--sdd", type=pathlib.Path, help="SDD's folder, for real walks")
    parser.add_argument("--windows", type=pathlib.Path, help="see yardstick/make_workload.py")
    parser.add_argument("--workload", type=pathlib.Path, help="a ready one, in place of --sdd")
    parser.add_argument("--baseline", type=pathlib.Path, help="a program in place of ours in C")
    parser.add_argument("--threads", type=int, nargs="+", default=[1, 2], help="for the yardstick")
    parser.add_argument("--against", type=pathlib.Path, help="another checkout or archive of orl")
    parser.add_argument("--tiny", type=pathlib.Path, help="a tiny job's tracks.csv and experts.csv")
    parser.add_argument("--jdk", action="append", default=[], help="another JDK's home")
    options = parser.parse_args()
    if not set(options.only) <= set(PARTS):
        parser.error(f"--only takes {PARTS}")
    return options


def measure(options: argparse.Namespace, work: pathlib.Path) -> None:
    available = engines.available()
    results: dict[str, Any] = {"format_version": 1, "machine": command.machine()}
    results["check"] = engines.check(available, work)
    if not options.only:
        yardstick.check(work)
    parts = {
        "scaling": lambda: scaling.measure(available, work, options.seconds),
        "sizes": lambda: sizes.measure(options, work),
        "yardstick": lambda: yardstick.measure(options, work),
        "kernels": lambda: kernels.measure(work),
        "whole": lambda: whole.measure(options.sdd, work),
        "against": lambda: against.measure(options, work),
        "regret": lambda: regret.measure(work),
    }
    missing = {
        "against": "" if options.against and (options.sdd or options.tiny)
        else "--against, and --sdd or --tiny",
        "whole": "" if options.sdd else "--sdd",
    }
    options.out.mkdir(parents=True, exist_ok=True)
    for part in options.only:
        if missing.get(part):
            command.say(f"{part}: left out, as it needs {missing[part]}")
            continue
        results[part] = parts[part]()
        partial = options.out / f".{part}.tmp"
        partial.write_text(json.dumps({k: results[k] for k in results if k not in PARTS}
                                      | {part: results[part]}, indent=1) + "\n")
        partial.replace(options.out / f"{part}.json")
        plots.draw(part, results[part], results["machine"], options.out)
    command.say(f"results are in {options.out}")


def main() -> int:
    options = parse()
    try:
        with tempfile.TemporaryDirectory(prefix="orl-benchmarks-") as work:
            measure(options, pathlib.Path(work))
    except command.Failure as failure:
        command.say(f"benchmarks: {failure}")
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
