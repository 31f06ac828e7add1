"""Times NumPy, SciPy, Suncal and MetroloPy on the work that run.mjs gives Sigmafix.

Reads {"work": name, ...} as JSON on standard input, and prints {peer: seconds}. Each time is the best of several,
on one thread.
"""

import json
import os
import sys
import time
from collections.abc import Callable
from typing import Any

# These must be set before NumPy is loaded. The last two pin OpenBLAS to older, slower kernels on some machines.
os.environ["OPENBLAS_NUM_THREADS"] = "1"
os.environ.pop("OPENBLAS_CORETYPE", None)
os.environ.pop("OPENBLAS_L2_SIZE", None)

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Task = dict[str, Any]
RANDOM = np.random.default_rng(1)


def best(work: Callable[[], object], repeats: int = 5) -> float:
    def once() -> float:
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return min(once() for _ in range(repeats))


def crossing(maths: Any, x: dict[str, Any]) -> tuple[Any, Any]:
    first, second = x["a1"] + x["o1"], x["a2"] + x["o2"]
    sin_1, cos_1, sin_2, cos_2 = maths.sin(first), maths.cos(first), maths.sin(second), maths.cos(second)
    along = ((x["e2"] - x["e1"]) * cos_2 - (x["n2"] - x["n1"]) * sin_2) / (sin_1 * cos_2 - cos_1 * sin_2)
    return x["e1"] + along * sin_1, x["n1"] + along * cos_1


def intersection(task: Task) -> dict[str, float]:
    import metrolopy
    import suncal

    inputs: dict[str, list[float]] = task["inputs"]
    trials: int = task["trials"]

    def with_numpy() -> object:
        draws = {name: RANDOM.uniform(mid - half, mid + half, trials) for name, (mid, half) in inputs.items()}
        return [(axis.std(), np.quantile(axis, [0.025, 0.975])) for axis in crossing(np, draws)]

    def with_metrolopy() -> object:
        laws = {name: metrolopy.UniformDist(center=mid, half_width=half) for name, (mid, half) in inputs.items()}
        axes = crossing(metrolopy, {name: metrolopy.gummy(law) for name, law in laws.items()})
        metrolopy.gummy.simulate(list(axes), trials)
        for axis in axes:
            axis.p = 0.95
        return [(axis.usim, axis.cisim) for axis in axes]

    def with_suncal() -> object:
        model = suncal.Model(*(f"{name} = {formula}" for name, formula in task["formulas"].items()))
        for name, (mid, half) in inputs.items():
            model.var(name).measure(mid).typeb(dist="uniform", a=half)
        result = model.monte_carlo(samples=trials)
        return [result.expand(name) for name in task["formulas"]]

    return {"NumPy": best(with_numpy), "Suncal": best(with_suncal), "MetroloPy": best(with_metrolopy)}


def self_calibration(task: Task) -> dict[str, float]:
    """Seconds for one trial. Neither peer registers its solution, and the batched one takes two steps."""
    from scipy.optimize import least_squares

    fitted, stations = np.array(task["points"]), task["stations"]
    station, target = np.divmod(np.arange(stations * (len(fitted) - stations)), len(fitted) - stations)
    target, line = target + stations, np.arange(len(station))

    def linearise(flat: Array) -> tuple[Array, Array]:
        points = flat.reshape(*flat.shape[:-1], -1, 3)
        vectors = points[..., target, :] - points[..., station, :]
        lengths = np.linalg.norm(vectors, axis=-1)
        slopes = np.zeros((*lengths.shape, len(fitted), 3))
        slopes[..., line, target, :] = vectors / lengths[..., None]
        slopes[..., line, station, :] = -slopes[..., line, target, :]
        return lengths, slopes.reshape(*lengths.shape, -1)

    truth, jacobian = linearise(fitted.ravel())
    free = np.linalg.svd(jacobian)[2][-6:]

    def with_scipy() -> object:
        measured = truth + RANDOM.normal(0, task["sigma"], len(truth))
        return least_squares(
            lambda x: linearise(x)[0] - measured, fitted.ravel(), lambda x: linearise(x)[1], method="lm"
        )

    def with_numpy(trials: int) -> None:
        measured = truth + RANDOM.normal(0, task["sigma"], (trials, len(truth)))
        solutions = np.tile(fitted.ravel(), (trials, 1))
        for _ in range(2):
            lengths, slopes = linearise(solutions)
            turned = slopes.transpose(0, 2, 1)
            solutions += np.linalg.solve(turned @ slopes + free.T @ free, turned @ (measured - lengths)[..., None])[
                ..., 0
            ]

    return {
        "batched NumPy": best(lambda: with_numpy(2000)) / 2000,
        "SciPy": best(lambda: [with_scipy() for _ in range(100)]) / 100,
    }


def sweep(task: Task) -> dict[str, float]:
    """The same formula for the range as Sigmafix uses, with the same number of trials at each pose."""

    def batch(means: list[float]) -> list[float]:
        x, y, z, arm, heading, tilt = (RANDOM.normal(mean, u, 10_000) for mean, u in zip(means, task["u"]))
        reach = arm * np.sin(tilt)
        ranges = np.sqrt(
            (x - reach * np.cos(heading)) ** 2 + (y + reach * np.sin(heading)) ** 2 + (z - arm * np.cos(tilt)) ** 2
        )
        return [ranges.mean(), ranges.std(), *np.quantile(ranges, [0.025, 0.975])]

    def with_numpy() -> object:
        return [
            np.mean([batch([*task["lengths"], heading, tilt]) for _ in range(int(trials) // 10_000)], axis=0)
            for heading, tilt, trials in task["poses"]
        ]

    return {"NumPy": best(with_numpy, 1)}


if __name__ == "__main__":
    request = json.load(sys.stdin)
    works = {"intersection": intersection, "self-calibration": self_calibration, "sweep": sweep}
    json.dump(works[request["work"]](request), sys.stdout)
