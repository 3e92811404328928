#!/usr/bin/env python3
"""Drives a simulated robot across recorded crowds with a small sampling MPC, on three forecasts.

The crowd is a recording, and does not react to the robot. A crossing is a collision if the robot
ever comes within 0.5 m of a person. Needs NumPy and Matplotlib.
"""
import argparse
import collections
import json
import pathlib
import sys
from dataclasses import dataclass
from typing import Any, Iterator, Sequence

import numpy as np

from harness import command

sys.path.append(str(command.ROOT / "src/main/python"))  # An installed package comes first.
import orl  # noqa: E402

Array = np.ndarray
FPS = 25
COLLISION = 0.5  # Metres between the centres.
TOP_SPEED, TOP_ACCELERATION = 1.3, 1.5
TICK, TICKS = 0.2, 16  # A plan's steps, in seconds, and their number.
CHECKED = np.array([0, 1, 2, 3, 4, 5, 7, 9, 12, 15])  # The steps at which a plan's risk is summed.
TIME_LIMIT = 60.0  # A crossing that takes longer ends, and counts as this plus the straight rest.
CELL = 0.125
RADIUS_IN_SIGMAS = 2.146  # Of the circle that holds 90% of a Gaussian in the plane.
MARGINS = (16, 32, 64, 128, 256, 512, 1024, 2048)  # What a risk costs; see plan.
CONSTANT, SINGLE, FUTURES = "constant velocity", "single path", "futures"
HINDSIGHT = "true paths (hindsight)"  # Of everyone in view: what a perfect forecast would give.


@dataclass(frozen=True)
class Site:
    """A recording. Each crossing is a diameter of a circle in the middle of its crowd."""

    file: str
    frame_step: int
    centre: tuple[float, float]
    radius: float

    @property
    def seconds(self) -> float:
        return self.frame_step / FPS

    def frames(self, data: pathlib.Path) -> Array:
        """Rows of frame, track, x and y."""
        if self.file.endswith(".csv"):
            return np.loadtxt(data / self.file, delimiter=",", skiprows=1)[:, [1, 0, 2, 3]]
        return np.loadtxt(data / self.file)


SITES = {"Grand Central": Site("sites/grand_central.csv", 20, (27.0, 35.5), 9.0),
         "students003": Site("eth-ucy/students003.txt", 10, (8.0, 7.0), 6.0)}


@dataclass(frozen=True)
class Setting:
    """How the planner reads a forecast: each path is a Gaussian, `spread` times as wide as its
    radius says, and a risk counts e times less for every `patience` seconds that it lies ahead."""

    method: str
    spread: float
    patience: float


SETTINGS = (Setting(CONSTANT, 0.6, 0.7), Setting(SINGLE, 0.6, 0.7), Setting(FUTURES, 0.3, 0.7),
            Setting(HINDSIGHT, 0.2, 0.7))


class ConstantVelocity:
    """Repeats each track's last step. Its radius holds 90% of the recent errors so many steps
    ahead; tracks with one position, which have no velocity, have a radius of their own."""

    def __init__(self, steps: int) -> None:
        self.steps = steps
        self.made: dict[int, collections.deque[tuple[int, Array, Array, bool]]] = {}
        self.errors: dict[tuple[bool, int], collections.deque[float]] = collections.defaultdict(
            lambda: collections.deque(maxlen=2000))

    def step(self, now: int, ids: Array, xy: Array, live: Array) -> tuple[Array, Array, Array]:
        """The present positions, paths and radii of the `live` tracks, hidden ones included."""
        self.made = {track: self.made.get(track, collections.deque(maxlen=self.steps + 2))
                     for track in live.tolist()}
        for track, position in zip(ids.tolist(), xy):
            past = self.made[track]
            for then, origin, velocity, new in past:
                miss = position - origin - (now - then) * velocity
                self.errors[new, now - then].append(float(np.hypot(*miss)))
            velocity = (position - past[-1][1]) / (now - past[-1][0]) if past else np.zeros(2)
            past.append((now, position, velocity, not past))
        table = np.array([[np.quantile(list(self.errors[new, ahead]) or [float(ahead)], 0.9)
                           for ahead in range(1, self.steps + 3)] for new in (False, True)])
        paths, radii = np.zeros((len(live), self.steps + 1, 2)), np.zeros((len(live), self.steps))
        for i, past in enumerate(self.made.values()):
            then, origin, velocity, new = past[-1]
            ahead = now - then + np.arange(self.steps + 1)
            paths[i], radii[i] = origin + ahead[:, None] * velocity, table[int(new), ahead[1:] - 1]
        return paths[:, 0], paths[:, 1:], radii


def risk_maps(site: Site, origins: Array, paths: Array, weights: Array, sigmas: Array) -> Array:
    """(checked step, x, y): about the chance that someone is within COLLISION of each cell.

    `paths` is (people, K, steps, 2), `weights` (people, K) and `sigmas` (people, steps).
    """
    reach = site.radius + 3
    steps = np.arange(paths.shape[2] + 1)
    blend = np.array([np.interp((CHECKED + 1) * TICK / site.seconds, steps, unit)
                      for unit in np.eye(len(steps))])
    places = (np.einsum("nksd,st->tnkd", paths, blend[1:])
              + blend[0][:, None, None, None] * origins[:, None] - site.centre)
    widths = COLLISION ** 2 + 2 * (sigmas @ blend[1:]).T ** 2
    cells = np.arange(-reach, reach + CELL / 2, CELL, dtype=np.float32)
    maps = []
    for place, width in zip(places, widths):
        near = abs(place).max(axis=-1) < reach + 1
        each = np.broadcast_to(width[:, None], near.shape)[near].astype(np.float32)[:, None]
        squares = (cells - place[near].T[..., None].astype(np.float32)) ** 2
        x, y = np.exp(-np.minimum(squares / each, 30))
        maps.append((x * (weights[near][:, None].astype(np.float32) * COLLISION ** 2 / each)).T @ y)
    return np.array(maps)


def candidates(rng: np.random.Generator) -> Array:
    """(plans, 2): two velocities to steer for in turn, as complex numbers with the goal at 1."""
    headings = np.exp(1j * np.radians([0, 15, -15, 35, -35, 60, -60, 90, -90, 135, -135, 180]))
    first = TOP_SPEED * np.concatenate([headings, 0.5 * headings[[0, 3, 4, 7, 8, 11]], [0]])
    drawn = TOP_SPEED * rng.random((26, 2)) ** 0.3 * np.exp(1j * rng.normal(0, 1, (26, 2)))
    return np.concatenate([np.stack([first, first], axis=1),
                           np.stack([first, np.full(len(first), TOP_SPEED)], axis=1), drawn])


def plan(site: Site, at: Array, velocity: Array, goal: Array, margin: Array, maps: Array,
         patience: float, choices: Array) -> Array:
    """Each robot's positions, (robots, TICKS), on the plan of least time to go + margin x risk."""
    heading = ((goal - at) / abs(goal - at))[:, None].astype(np.complex64)
    wanted = choices.T.astype(np.complex64)[:, None] * heading
    speed = np.repeat(velocity[:, None].astype(np.complex64), len(choices), axis=1)
    path = np.empty((TICKS, *speed.shape), np.complex64)
    for tick in range(TICKS):
        change = wanted[int(tick >= 6)] - speed
        speed += change * np.minimum(1, TOP_ACCELERATION * TICK / (abs(change) + 1e-9))
        path[tick] = (path[tick - 1] if tick else at[:, None]) + TICK * speed
    left = abs(path - goal[:, None].astype(np.complex64))
    arrived = np.logical_or.accumulate(left < COLLISION)
    cost = TICK * (~arrived).sum(axis=0) + ~arrived[-1] * (left[-1] - COLLISION) / TOP_SPEED
    x, y = (np.clip(np.rint((part + site.radius + 3) / CELL), 0, maps.shape[1] - 1).astype(int)
            for part in (path[CHECKED].real, path[CHECKED].imag))
    share = TICK * np.diff(CHECKED, prepend=-1) * np.exp(-(CHECKED + 1) * TICK / patience)
    risk = maps[np.arange(len(CHECKED))[:, None, None], x, y] * ~arrived[CHECKED]
    cost += margin[:, None] * np.tensordot(share, risk, 1)
    # Going round the recorded area, where nobody is ever seen, is not a crossing.
    cost += 10 * np.maximum(0, abs(path[CHECKED]) - site.radius - 1).mean(axis=0)
    best: Array = path[:, np.arange(len(at)), cost.argmin(axis=1)].T
    return best


def true_positions(site: Site, rows: Array) -> Array:
    """(sample, person), from the centre; NaN where absent. Gaps of up to 2 s are filled."""
    samples = (rows[:, 0] // site.frame_step).astype(int)
    people = np.unique(rows[:, 1], return_inverse=True)[1]
    truth = np.full((samples.max() + 1, people.max() + 1), np.nan, np.complex64)
    truth[samples, people] = (rows[:, 2:] - site.centre) @ [1, 1j]
    for track in truth.T:
        seen = np.flatnonzero(np.isfinite(track))
        for gap in np.flatnonzero((np.diff(seen) > 1) & (np.diff(seen) <= 1 + 2 / site.seconds)):
            a, b = seen[gap:gap + 2]
            track[a:b + 1] = np.linspace(track[a], track[b], b - a + 1)
    return truth


def collides(route: Array, before: Array, after: Array) -> Array:
    """Whether each robot's route, (robots, ticks + 1), comes too near anyone who walks straight."""
    both = np.isfinite(before + after)
    people = np.linspace(before[both], after[both], route.shape[1])
    apart = route[..., None] - people
    start, move = apart[:, :-1], np.diff(apart, axis=1)
    nearest = np.clip(-(start * move.conj()).real / (abs(move) ** 2 + 1e-12), 0, 1)
    hit: Array = (abs(start + nearest * move) < COLLISION).any(axis=(1, 2))
    return hit


def draw_crossings(site: Site, truth: Array, count: int, seed: int) -> tuple[Array, Array]:
    """The samples and places at which they start: after a fifth of the recording, clear of all."""
    rng = np.random.default_rng(seed)
    found: list[tuple[int, complex]] = []
    while len(found) < count:
        sample = int(rng.integers(len(truth) // 5, len(truth) - int(TIME_LIMIT / site.seconds) - 1))
        place = site.radius * np.exp(2j * np.pi * rng.random())
        if not (abs(truth[sample] - place) < 2).any():
            found.append((sample, place))
    return np.array([sample for sample, _ in found]), np.array([place for _, place in found])


def forecasts(site: Site, rows: Array, truth: Array
              ) -> Iterator[tuple[Array, dict[str, tuple[Array, ...]]]]:
    """For each sample: where everyone is, and each method's paths, their weights and its radii."""
    steps = round(TICKS * TICK / site.seconds)
    constant, people = ConstantVelocity(steps), np.unique(rows[:, 1])
    known = np.pad(truth, [(0, steps), (0, 0)], constant_values=np.nan)
    known = np.nan_to_num(np.dstack([known.real, known.imag]), nan=1000)
    with orl.Forecaster(fps=FPS, frame_step=site.frame_step, unit="m", horizon=steps, futures=20,
                        timeout=300) as forecaster:
        for sample in range(int(rows[:, 0].max()) // site.frame_step + 1):
            seen = rows[rows[:, 0] == sample * site.frame_step]
            ids, xy = seen[:, 1].astype(int), seen[:, 2:]
            ours = forecaster.step(sample * site.frame_step, ids, xy)
            origins, straight, radii = constant.step(sample, ids, xy, ours.ids)
            one = np.ones((len(ours), 1))
            true = known[sample + 1:sample + 1 + steps, np.searchsorted(people, ours.ids)]
            yield origins, {HINDSIGHT: ((true + site.centre).swapaxes(0, 1)[:, None], one,
                                        np.ones_like(radii)),
                            CONSTANT: (straight[:, None], one, radii),
                            SINGLE: (ours.mean[:, None], one, ours.radius),
                            FUTURES: (ours.futures, ours.probabilities, ours.radius)}


def simulate(site: Site, rows: Array, settings: Sequence[Setting], margins: Sequence[float],
             count: int, seed: int) -> dict[str, Array]:
    """Each crossing's time and collision, (setting, margin, crossing). Robots ignore each other."""
    truth = true_positions(site, rows)
    starts, places = draw_crossings(site, truth, count, seed)
    shape = (len(settings), len(margins), count)
    at, velocity = np.broadcast_to(places, shape).copy(), np.zeros(shape, complex)
    seconds, hit = np.full(shape, np.nan), np.zeros(shape, bool)
    ticks, rng = round(site.seconds / TICK), np.random.default_rng(seed)
    for sample, (origins, made) in enumerate(forecasts(site, rows, truth)):
        choices = candidates(rng)
        for s, setting in enumerate(settings):
            m, c = np.nonzero(np.isnan(seconds[s]) & (starts <= sample))
            if len(c) == 0:
                continue
            paths, weights, radii = made[setting.method]
            sigmas = np.minimum(radii, 10) * setting.spread / RADIUS_IN_SIGMAS
            best = plan(site, at[s, m, c], velocity[s, m, c], -places[c], np.array(margins)[m],
                        risk_maps(site, origins, paths, weights, sigmas), setting.patience, choices)
            route = np.column_stack([at[s, m, c], best[:, :ticks]])
            left = abs(route + places[c, None])
            arrived = (left < COLLISION).any(axis=1)
            used = np.where(arrived, (left < COLLISION).argmax(axis=1), ticks)
            for n in np.unique(used):  # A robot that has arrived can no longer be hit.
                ends = truth[sample] + (truth[sample + 1] - truth[sample]) * n / ticks
                own = used == n
                hit[s, m[own], c[own]] |= collides(route[own, :n + 1], truth[sample], ends)
            spent = (sample - starts[c]) * site.seconds + used * TICK
            late = np.where(spent > TIME_LIMIT - 1e-6, spent + left[:, -1] / TOP_SPEED, np.nan)
            seconds[s, m, c] = np.where(arrived, spent, late)
            at[s, m, c], velocity[s, m, c] = route[:, -1], (route[:, -1] - route[:, -2]) / TICK
    return {"seconds": seconds, "hit": hit, "starts": starts}


def time_at(rate: float, rates: Array, seconds: Array) -> float:
    """The least mean time with at most this collision rate, mixing two margins; NaN if none."""
    times = [seconds[i] if rates[j] <= rate else
             np.interp(rate, rates[[i, j]], seconds[[i, j]])
             for i in np.flatnonzero(rates <= rate) for j in range(len(rates))]
    return float(min(times, default=np.nan))


def summarise(site: Site, result: dict[str, Array]) -> dict[str, Any]:
    """The curves, and the time saved at the collision rates of constant velocity's margins.

    Crossings that overlap in time meet the same people, so intervals resample blocks of 10 s.
    """
    blocks = np.unique(result["starts"] * site.seconds // 10, return_inverse=True)[1]
    kinds = blocks.max() + 1
    draws = np.random.default_rng(0).multinomial(kinds, np.full(kinds, 1 / kinds), 500)[:, blocks]
    weights = np.vstack([np.ones(len(blocks)), draws]).T
    rates, seconds = (result[key] @ weights / weights.sum(axis=0) for key in ("hit", "seconds"))
    summary: dict[str, Any] = {"crossings": len(blocks), "margins": MARGINS}
    for s, setting in enumerate(SETTINGS):
        saved = np.array([[1 - time_at(rate, rates[s, :, d], seconds[s, :, d])
                           / time_at(rate, rates[0, :, d], seconds[0, :, d])
                           for rate in rates[0, :, d]] for d in range(weights.shape[1])])
        # A rate that a method never reaches counts as the worst outcome.
        low, high = np.quantile(np.nan_to_num(saved[1:], nan=-1), [0.025, 0.975], axis=0)
        summary[setting.method] = {
            "collision_rate": rates[s, :, 0].tolist(), "seconds": seconds[s, :, 0].tolist(),
            "timed_out": (result["seconds"][s] > TIME_LIMIT).mean(axis=1).tolist(),
            "time_saved": [None if np.isnan(share) else share for share in saved[0]],
            "time_saved_interval": np.column_stack([low, high]).tolist()}
    return summary


def show(name: str, summary: dict[str, Any]) -> None:
    print(f"{name}, {summary['crossings']} crossings: collisions, mean time, and time saved at"
          " constant velocity's collision rate (95% interval)")
    print("margin  " + "".join(f"{setting.method:38}" for setting in SETTINGS))
    for m, margin in enumerate(MARGINS):
        cells = []
        for setting in SETTINGS:
            own = summary[setting.method]
            saved, (low, high) = own["time_saved"][m], own["time_saved_interval"][m]
            interval = f"{low:+.0%} to {high:+.0%}" if low > -1 else "often not reached"
            gain = "not reached" if saved is None else f"{saved:+.0%} ({interval})"
            cells.append(f"{own['collision_rate'][m]:5.1%} {own['seconds'][m]:5.1f} s  "
                         + gain * (setting.method != CONSTANT))
        print(f"{margin:6g}  " + "".join(f"{cell:38}" for cell in cells), flush=True)


def plot(summaries: dict[str, Any], file: pathlib.Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(4.5 * len(summaries), 3.6), layout="constrained")
    for axes, (name, summary) in zip(figure.subplots(1, len(summaries), squeeze=False)[0],
                                     summaries.items()):
        for setting, style in zip(SETTINGS, ("s--", "^-", "o-", "k.:")):
            own = summary[setting.method]
            axes.plot(own["seconds"], 100 * np.array(own["collision_rate"]), style, markersize=4,
                      label=setting.method)
        axes.set(title=f"{name}, {summary['crossings']:,} simulated crossings", yscale="log",
                 xlabel="mean crossing time (s)", ylabel="crossings with a collision (%)")
        low, high = axes.get_ylim()
        marks = [mark for mark in (0.2, 0.5, 1, 2, 5, 10, 20, 50, 100) if low <= mark <= high]
        axes.set_yticks(marks, [f"{mark:g}" for mark in marks])
        axes.minorticks_off()
        axes.grid(alpha=0.3)
        axes.legend()
    figure.savefig(file, dpi=110)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=pathlib.Path,
                        help="holds " + " and ".join(site.file for site in SITES.values()))
    parser.add_argument("--crossings", type=int, default=1000, help="for each site")
    parser.add_argument("--seed", type=int, default=1, help="the settings were chosen with 0")
    parser.add_argument("--out", type=pathlib.Path, default=command.ROOT / "benchmarks/results")
    options = parser.parse_args()
    for site in SITES.values():
        if not (options.data / site.file).is_file():
            parser.error(f"there is no {options.data / site.file}")
    summaries = {}
    for name, site in SITES.items():
        summaries[name] = summarise(site, simulate(site, site.frames(options.data), SETTINGS,
                                                   MARGINS, options.crossings, options.seed))
        show(name, summaries[name])
    options.out.mkdir(parents=True, exist_ok=True)
    (options.out / "planner.json").write_text(json.dumps(summaries, indent=1))
    plot(summaries, options.out / "planner.png")
    print(f"Wrote planner.json and planner.png to {options.out}")


if __name__ == "__main__":
    main()
