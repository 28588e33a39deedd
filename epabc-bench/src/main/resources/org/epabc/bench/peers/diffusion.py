"""Draws trials of the diffusion model by epabc's exact method, vectorised with numpy.

Arguments: rounds, trials, draws at each parameter value, then drift, boundary, start and nondecision.
Prints numpy's version, the mean choice and time, and the CPU nanoseconds for a trial in each round.
"""

import sys
import time

try:
    import numpy as np
except ImportError:
    sys.exit(77)


def keeps_clear(distance, t):
    far_step, near_step = np.exp(-2 * (1 + distance) / t), np.exp(-2 * (1 - distance) / t)
    decay, far, near, total = far_step * near_step, far_step.copy(), near_step.copy(), distance.copy()
    k = 1
    while near.max(initial=0) > 1e-19:
        total += (2 * k + distance) * far - (2 * k - distance) * near
        far_step *= decay
        near_step *= decay
        far *= far_step
        near *= near_step
        # Subnormal numbers are slow.
        far[far < 1e-100] = near[near < 1e-100] = 0
        k += 1
    return total / distance


def trials(drift, boundary, start, nondecision, n, rng):
    """The parameters are numbers, or arrays with a value for each trial."""
    pull = drift * boundary
    choice = rng.random(n) < np.expm1(-2 * pull * start) / np.expm1(-2 * pull)
    distances, speeds = np.where(choice, 1 - start, start), np.broadcast_to(np.abs(pull), n)
    times, left = np.empty(n), np.arange(n)
    while left.size:
        distance = distances[left]
        t = rng.wald(distance / speeds[left], distance**2)
        accepted = (t < 10) & (rng.random(left.size) < keeps_clear(distance, np.minimum(t, 10)))
        times[left] = t
        left = left[~accepted]
    return choice, nondecision + boundary**2 * times


rounds, total, count = map(int, sys.argv[1:4])
batch = 8192
theta = [float(value) if count >= batch else np.full(batch, float(value)) for value in sys.argv[4:]]
generator = np.random.default_rng(1)
print(np.__version__)
print(*np.mean(trials(*theta, batch, generator), 1))
for _ in range(rounds):
    started = time.process_time()
    for _ in range(total // batch):
        trials(*theta, batch, generator)
    print(1e9 * (time.process_time() - started) / total)
