"""Fits the drift-diffusion study of Nuts.java with numpyro's NUTS, on the exact likelihood.

Arguments: the data, the warm-up's length, the effective sample size to reach, and the seconds after which to stop.
Prints JSON: CPU seconds without compilation, the least effective sample size, and each shared parameter's mean and sd.
"""

import csv
import json
import os
import sys
import time

# Threads cost CPU time, and gain nothing on arrays this small.
os.environ.setdefault("XLA_FLAGS", "--xla_cpu_multi_thread_eigen=false intra_op_parallelism_threads=1")

try:
    import jax
    import jax.numpy as jnp
    import numpy as np
    import numpyro
    import numpyro.distributions as dist
    from numpyro.diagnostics import effective_sample_size
    from numpyro.infer import NUTS, init_to_median
except ImportError:
    sys.exit(77)

LAPSE, LONGEST = 0.05, 5
BATCH = 50
# Below this scaled time three terms of the small-time series are exact to 1e-7, and above it two of the large-time one.
SWITCH = 0.3


def passage_density(time_taken, drift, boundary):
    """At the upper boundary, from a start halfway between the two (Navarro and Fuss, 2009)."""
    positive = time_taken > 1e-3
    t = jnp.where(positive, time_taken, 1.0)
    u = t / boundary**2
    near, far = jnp.exp(-1 / (8 * u)), jnp.exp(-(np.pi**2) * u / 2)
    small = (0.5 * near - 1.5 * near**9 + 2.5 * near**25) / jnp.sqrt(2 * np.pi * u**3)
    large = np.pi * (far - 3 * far**9)
    tilt = jnp.exp(drift * boundary / 2 - drift**2 * t / 2) / boundary**2
    return jnp.where(positive, tilt * jnp.where(u < SWITCH, small, large), 0.0)


def by_subject(name, mean, subjects):
    """Centred, which suits NUTS where each subject's own trials fix the value."""
    intercept = numpyro.sample(f"{name}.intercept", dist.Normal(mean, 0.5))
    sd = numpyro.sample(f"{name}.intercept.sd[subject]", dist.HalfNormal(0.5))
    return numpyro.sample(f"_{name}", dist.Normal(intercept, sd).expand([subjects]))


def study(subjects, subject, low, theta, sign, rt):
    intercept = numpyro.sample("drift.intercept", dist.Normal(0, 2))
    slope = numpyro.sample("drift.conflict[low]", dist.Normal(0, 1))
    intercept_sd = numpyro.sample("drift.intercept.sd[subject]", dist.HalfNormal(1))
    slope_sd = numpyro.sample("drift.conflict[low].sd[subject]", dist.HalfNormal(1))
    # For two effects, lkj(1) is uniform.
    cor = numpyro.sample("drift.intercept.conflict[low].cor[subject]", dist.Uniform(-1, 1))
    z = numpyro.sample("_drift", dist.Normal().expand([2, subjects]))
    intercepts = intercept + intercept_sd * z[0]
    slopes = slope + slope_sd * (cor * z[0] + jnp.sqrt(1 - cor**2) * z[1])
    drift = intercepts[subject] + slopes[subject] * low
    power = numpyro.sample("boundary.theta", dist.Normal(0, 0.3))
    boundary = jnp.exp(by_subject("boundary", 0.5, subjects)[subject] + power * theta)
    nondecision = jnp.exp(by_subject("nondecision", -1, subjects))[subject]
    decision = passage_density(rt - nondecision, sign * drift, boundary)
    numpyro.factor("trials", jnp.log((1 - LAPSE) * decision + (rt <= LONGEST) * LAPSE / (2 * LONGEST)).sum())


def read(path):
    with open(path, newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    labels, subject = np.unique([row["subject"] for row in rows], return_inverse=True)
    theta, choice, rt = (np.array([float(row[name]) for row in rows]) for name in ("theta", "choice", "rt"))
    return len(labels), subject, np.array([row["conflict"] == "low" for row in rows], float), theta, 2 * choice - 1, rt


deadline = time.monotonic() + float(sys.argv[4])
data, warm_up, wanted = read(sys.argv[1]), int(sys.argv[2]), float(sys.argv[3])
kernel = NUTS(study, init_strategy=init_to_median)
state = kernel.init(jax.random.PRNGKey(1), warm_up, model_args=data, model_kwargs={})
constrain = kernel.postprocess_fn(data, {})


def step(before, _):
    after = kernel.sample(before, data, {})
    return after, (constrain(after.z), after.num_steps)


advance = jax.jit(lambda before: jax.lax.scan(step, before, length=BATCH))
state = jax.tree.map(lambda leaf: jnp.asarray(leaf, jnp.result_type(leaf)), state)
advance = advance.lower(state).compile()

seconds, gradients, least, batches, shared = 0.0, 0, 0.0, [], {}
while least < wanted and (time.monotonic() < deadline or not batches):
    started = time.process_time()
    state, (batch, steps) = jax.block_until_ready(advance(state))
    seconds += time.process_time() - started
    gradients += int(np.sum(steps))
    if int(state.i) > warm_up:
        batches.append(batch)
        shared = {name: np.concatenate([each[name] for each in batches]) for name in batch if name[0] != "_"}
        least = min(float(effective_sample_size(draws[None].astype(float))) for draws in shared.values())

moments = {name: {"mean": float(draws.mean()), "sd": float(draws.std())} for name, draws in shared.items()}
figures = {"version": numpyro.__version__, "seconds": seconds, "gradients": gradients, "effectiveSampleSize": least}
print(json.dumps({**figures, "parameters": moments}))
