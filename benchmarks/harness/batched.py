"""ORL in batched NumPy, for points in the plane: all learners of a round go at once."""
import numpy as np

from .workload import Workload

GAMMA, LAMBDA, EPS = 0.8, 1e-4, 1.0
TINY = 1e-140


def ade(work: Workload, horizon: int, memory: int, bound: float) -> float:
    corrected = work.paths[:, :, horizon:] + predict(work, horizon, memory, bound)
    truth = work.truth[:, horizon:]
    losses = np.cumsum(np.sum((corrected - truth[:, None]) ** 2, axis=-1), axis=2)
    known = np.pad(losses, ((0, 0), (0, 0), (horizon, 0)))[:, :, :losses.shape[2]]
    weights = np.exp(-LAMBDA * (known - known.min(axis=1, keepdims=True)))
    blend = np.einsum("bnt,bntd->btd", weights / weights.sum(axis=1, keepdims=True), corrected)
    return float(np.linalg.norm(blend - truth, axis=-1).mean())


def predict(work: Workload, horizon: int, memory: int, bound: float) -> np.ndarray:
    """The predicted residuals of steps k to T."""
    residuals = (work.truth[:, None] - work.paths).reshape(-1, work.truth.shape[1], 2)
    series, steps, _ = residuals.shape
    padded = np.pad(residuals, ((0, 0), (memory - 1, 0), (0, 0)))
    regressors = np.concatenate([padded[:, i:i + steps] for i in range(memory)], axis=-1)
    identity = np.eye(2 * memory)
    m = np.zeros((series, horizon, 2, 2 * memory))
    p = np.tile(EPS * identity, (series, horizon, 1, 1))
    predicted = np.empty((series, steps - horizon, 2))
    for done, start in enumerate(range(0, steps - horizon, horizon)):
        copies = min(horizon, steps - horizon - start)
        now = slice(start, start + copies)
        z, m, p = regressors[:, now], m[:, :copies], p[:, :copies]
        predicted[:, now] = np.einsum("scij,scj->sci", m, z)
        miss = residuals[:, start + horizon:start + horizon + copies] - predicted[:, now]
        p = GAMMA * p + z[..., :, None] * z[..., None, :]
        floor = 1e-12 * np.maximum(np.einsum("scii->sc", p), EPS) - EPS * GAMMA ** (done + 1)
        loaded = p + np.maximum(floor, 0)[..., None, None] * identity
        m = m + miss[..., None] * np.linalg.solve(loaded, z[..., None]).swapaxes(-1, -2)
        if np.isfinite(bound):
            s, basis = np.linalg.eigh(loaded)
            turned = (m @ basis / bound).reshape(-1, 2, 2 * memory)
            inside = project(turned, s.reshape(-1, 2 * memory)).reshape(m.shape)
            m = bound * inside @ basis.swapaxes(-1, -2)
    return predicted.reshape(*work.paths.shape[:2], -1, 2)


def project(a: np.ndarray, s: np.ndarray) -> np.ndarray:
    """NewtonProjection's Newton steps, onto the unit ball, on the learners that still need one."""
    result = np.empty_like(a)
    left = np.arange(len(a))
    x, y, s = (a[:, 0] * s).T, (a[:, 1] * s).T, s.T
    high, low = np.zeros((2, len(a)))
    for step in range(200):
        w1, w2 = 1 / (s + high), 1 / (s + low)
        difference, cross = (w1 * w2 * (x * x - y * y)).sum(0), 2 * (w1 * w2 * x * y).sum(0)
        angle = np.arctan2(cross, difference) / 2
        cos, sin = np.cos(angle), np.sin(angle)
        m1, m2 = (cos * x + sin * y) * w1, (cos * y - sin * x) * w2
        result[left] = np.stack([(cos * m1 - sin * m2).T, (sin * m1 + cos * m2).T], axis=1)
        q1, q2 = (m1 * m1).sum(0), (m2 * m2).sum(0)
        error = np.maximum(np.where(high > 0, abs(q1 - 1), q1 - 1),
                           np.where(low > 0, abs(q2 - 1), q2 - 1))
        c1, c2 = (m1 * m2 * w1).sum(0), (m1 * m2 * w2).sum(0)
        give = (high - low) / (np.hypot(difference, cross) + np.maximum(0, q2 - q1) + TINY)
        h11 = (m1 * m1 * w1).sum(0) - give * c1 * c1 + TINY
        h22 = (m2 * m2 * w2).sum(0) - give * c2 * c2 + TINY
        h12 = -give * c1 * c2
        e1, e2 = ((1 if step < 16 else 0.5) * q * (np.sqrt(q) - 1) for q in (q1, q2))
        move = np.maximum(-low, (h11 * e2 - h12 * e1) / (h11 * h22 - h12 * h12))
        first, second = np.maximum(0, high + (e1 - h12 * move) / h11), low + move
        going = error >= 1e-9
        high, low = np.maximum(first, second)[going], np.minimum(first, second)[going]
        left, x, y, s = left[going], x[:, going], y[:, going], s[:, going]
        if not len(left):
            break
    return result
