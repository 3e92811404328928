#!/usr/bin/env python3
"""Draws the README's picture: the futures of orl-plus at a simulated fork."""
import argparse
import csv
import pathlib
import subprocess

import matplotlib
import numpy as np

from harness import command

matplotlib.use("Agg")
import matplotlib.pyplot as plt  # noqa: E402

FPS, HORIZON, SAMPLES, PEOPLE, FRAMES_APART, FORK = 5, 20, 60, 300, 5, 7.0
BLUE, ORANGE = "#0072b2", "#d55e00"
Futures = dict[int, tuple[float, list[complex]]]


def simulate() -> np.ndarray:
    """Complex positions [person, sample] in metres. At the fork, 70% bear left."""
    rng = np.random.default_rng(1)
    turn = np.where(rng.random(PEOPLE) < 0.7, 0.9, -0.9)
    speed, heading = rng.uniform(1.1, 1.5, PEOPLE) / FPS, np.zeros(PEOPLE)
    walks = [0.4j * rng.standard_normal(PEOPLE)]
    while len(walks) < SAMPLES:
        heading += 0.3 * ((walks[-1].real > FORK) * turn - heading) + rng.normal(0, 0.04, PEOPLE)
        walks.append(walks[-1] + speed * np.exp(1j * heading))
    return np.stack(walks, 1) + rng.normal(0, 0.02, (PEOPLE, SAMPLES, 2)) @ [1, 1j]


def forecast(walks: np.ndarray, person: int, sample: int, count: int) -> Futures:
    """One forecast by its futures' numbers, each with its probability and path. 0 is the single."""
    frame = person * FRAMES_APART + sample
    rows = sorted((who * FRAMES_APART + t, who, at) for who, walk in enumerate(walks)
                  for t, at in enumerate(walk) if who * FRAMES_APART + t <= frame)
    table = "".join(f"{when},{who},{at.real:.3f},{at.imag:.3f}\n" for when, who, at in rows)
    flags = f"--fps {FPS} --unit m --no-pretrained --whole-path --horizon {HORIZON}".split()
    out = subprocess.run([command.ROOT / "orl", "stream", *flags, "--futures", str(count)],
                         input="frame,track,x,y\n" + table, text=True, capture_output=True,
                         check=True).stdout.splitlines()
    found: Futures = {}
    for row in csv.DictReader([out[0], *(line for line in out if f",{frame}," in line)]):
        if (row["track"], row["made_at"]) == (str(person), str(frame)):
            _, path = found.setdefault(int(row["future"]), (float(row["probability"] or 0), []))
            path.append(complex(float(row["x"]), float(row["y"])))
    return found


def draw(walks: np.ndarray, out: pathlib.Path) -> None:
    figure, axes = plt.subplots(1, 3, figsize=(10.5, 3.3), sharey=True, layout="constrained")
    panels = [(0, 20, "The first person, 20 futures"), (280, 20, "After 280 people, 20 futures"),
              (280, 2, "After 280 people, 2 futures")]
    for axis, (person, count, title) in zip(axes, panels):
        sample = int(np.argmax(walks[person].real > FORK - 1.2))
        here = walks[person, sample]
        for earlier in walks[max(0, person - 60):person]:
            axis.plot(earlier.real, earlier.imag, color="0.92", linewidth=3, zorder=0)
        axis.plot(walks[person, :sample + 1].real, walks[person, :sample + 1].imag, "k",
                  label="walked so far")
        futures = forecast(walks, person, sample, count)
        for number, (chance, points) in futures.items():
            path = np.array([here, *points])
            if number == 0:
                axis.plot(path.real, path.imag, "--", color=ORANGE, zorder=3,
                          label="single forecast")
                continue
            share = chance / futures[1][0]
            axis.plot(path.real, path.imag, color=BLUE, alpha=0.25 + 0.75 * share,
                      linewidth=0.7 + 1.5 * share, label="futures" if number == 1 else None)
            if count == 2:
                axis.annotate(f" {chance:.0%}", (path[-1].real, path[-1].imag), color=BLUE,
                              fontsize=12, va="center")
        axis.plot(here.real, here.imag, "ko")
        axis.set(title=title, xlabel="x (m)", xlim=(2, 13.5), ylim=(-4.8, 4.8), aspect="equal")
    axes[0].set_ylabel("y (m)")
    axes[0].legend(frameon=False, loc="upper left")
    figure.savefig(out, dpi=100, bbox_inches="tight")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=pathlib.Path, help="a PNG file")
    draw(simulate(), parser.parse_args().out)


if __name__ == "__main__":
    main()
