#!/usr/bin/env python3
"""Draws the README's picture: orl-plus learns a simulated site, and then its new route."""
import argparse
import csv
import pathlib
import tempfile

import matplotlib
import numpy as np

from harness import command

matplotlib.use("Agg")
import matplotlib.pyplot as plt  # noqa: E402

FPS, HORIZON, SAMPLES = 5, 10, 65
PEOPLE, CHANGE, FRAMES_APART = 600, 250, 10
COLOURS = {"kalman": "#0072b2", "orl-plus": "#d55e00"}


def simulate() -> np.ndarray:
    """Complex positions [person, sample] in metres. People turn left at x = 7, and later right."""
    rng = np.random.default_rng(1)
    turn = np.where(np.arange(PEOPLE) < CHANGE, np.pi / 2, -np.pi / 2)
    speed, heading = rng.uniform(1.1, 1.5, PEOPLE) / FPS, np.zeros(PEOPLE)
    walks = [0.5j * rng.standard_normal(PEOPLE)]
    while len(walks) < SAMPLES:
        heading += 0.3 * ((walks[-1].real > 7) * turn - heading) + rng.normal(0, 0.05, PEOPLE)
        walks.append(walks[-1] + speed * np.exp(1j * heading))
    return np.stack(walks, 1) + rng.normal(0, 0.02, (PEOPLE, SAMPLES, 2)) @ [1, 1j]


def forecast(walks: np.ndarray, work: pathlib.Path) -> dict[str, np.ndarray]:
    """For each method, its forecast of each sample; NaN where it made none."""
    (work / "site.csv").write_text("track,frame,x,y\n" + "".join(
        f"{person},{person * FRAMES_APART + t},{at.real:.3f},{at.imag:.3f}\n"
        for person, walk in enumerate(walks) for t, at in enumerate(walk)))
    command.run(work / "out", work / "site.csv", "--fps", FPS, "--unit", "m", "--past", 1,
                "--no-pretrained", "--forecasts")
    found = {method: np.full(walks.shape, np.nan, complex) for method in COLOURS}
    with (work / "out" / "forecasts.csv").open() as lines:
        for row in csv.DictReader(lines):
            if row["method"] in found:
                person = int(row["track"])
                sample = int(row["frame"]) - person * FRAMES_APART
                found[row["method"]][person, sample] = complex(float(row["x"]), float(row["y"]))
    return found


def draw(walks: np.ndarray, forecasts: dict[str, np.ndarray], out: pathlib.Path) -> None:
    figure, axes = plt.subplots(1, 3, figsize=(11, 3.3), gridspec_kw={"width_ratios": [2, 2, 3]})
    for axis, person in zip(axes, (0, 100)):
        axis.plot(walks[person].real, walks[person].imag, "k", label="the walk")
        for (method, colour), style in zip(COLOURS.items(), ("--", "-")):
            made = forecasts[method][person]
            axis.plot(made.real, made.imag, style, color=colour, label=method)
        axis.set(title=f"Forecasts 2 s ahead: person {person + 1}", xlabel="x (m)", ylabel="y (m)",
                 xlim=(0, 11), ylim=(-2, 9), aspect="equal")
    axes[0].legend(frameon=False, loc="upper left")
    minutes = np.arange(PEOPLE) * FRAMES_APART / FPS / 60
    for (method, colour), style in zip(COLOURS.items(), ("--", "-")):
        errors = np.nanmean(abs(forecasts[method] - walks), 1)
        axes[2].plot(minutes[::10], errors.reshape(-1, 10).mean(1), style, color=colour)
    axes[2].axvline(minutes[CHANGE], color="grey", linewidth=0.8)
    axes[2].annotate(" the route changes", (minutes[CHANGE], 0.03), color="dimgrey")
    axes[2].set(title="A simulated site", xlabel="minutes at the site", ylabel="mean error (m)",
                ylim=(0, None))
    figure.tight_layout()
    figure.savefig(out, dpi=100)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=pathlib.Path, help="a PNG file")
    out = parser.parse_args().out
    walks = simulate()
    with tempfile.TemporaryDirectory(prefix="orl-benchmarks-") as work:
        draw(walks, forecast(walks, pathlib.Path(work)), out)


if __name__ == "__main__":
    main()
