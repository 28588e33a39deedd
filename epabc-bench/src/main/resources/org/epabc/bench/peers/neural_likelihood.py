"""Fits a model with sbi's neural likelihood, and prints the posterior's means, its sds and the CPU seconds.

Arguments: model, seed, rounds, simulations in each round, the prior's means, its sds, then the data's rows. Lists and
rows have commas between their numbers. Everything is on epabc's working scale, where these priors are Gaussian.
The density is a mixture network, since sbi's default flow is only a Gaussian in one dimension. Sampling is by
importance weights, which in so few dimensions is far cheaper than its MCMC.
"""

import contextlib
import importlib.util
import math
import os
import sys
import tempfile
import warnings

if not all(map(importlib.util.find_spec, ["sbi", "torch"])):
    sys.exit(77)

import torch
from sbi.inference import NLE
from torch.distributions import MultivariateNormal
from torch.special import ndtr

EVALUATIONS = 200_000
FEWEST_POINTS = 400
WIDTH = 4


def normal(mean, log_sd):
    return mean + log_sd.exp() * torch.randn_like(mean)


def ar1(intercept, slope, log_sd, previous):
    return normal(intercept + slope * previous, log_sd)


def stable(alpha, beta, log_scale, location):
    """Chambers, Mallows and Stuck's method in Nolan's S0 form. The network sees the asinh, which tames the tails."""
    alpha = 2 * ndtr(alpha.double())
    skew = (2 * ndtr(beta.double()) - 1) * torch.tan(math.pi * alpha / 2)
    angle, wait = math.pi * (torch.rand_like(alpha) - 0.5), torch.empty_like(alpha).exponential_()
    turned = alpha * angle + skew.atan()
    z = turned.sin() * ((1 + skew**2).sqrt() / angle.cos()) ** (1 / alpha)
    z *= ((angle - turned).cos() / wait) ** (1 / alpha - 1)
    return (location + log_scale.exp() * (z - skew)).asinh().float()


def lapses(low, high, log_boundary, start, log_delay, level):
    """The diffusion model's time, with the sign of its choice. One trial in twenty is uniform on (-5, 5) instead."""
    boundary, start = log_boundary.exp().double(), ndtr(start.double())[:, None]
    drift = (torch.where(level > 0, high, low) * boundary)[:, None]
    logs = torch.linspace(-7, 2, 400, dtype=torch.double)
    times, k = logs.exp(), math.pi * torch.arange(1, 81, dtype=torch.double)

    def mass(towards, gap):
        series = (k * (k * gap).sin()) @ (-torch.outer(k**2, times) / 2).exp()
        return series.clamp(min=0) * times * (towards * gap - towards**2 * times / 2).exp()

    cell = torch.multinomial(torch.cat([mass(-drift, start), mass(drift, 1 - start)], 1), 1)[:, 0]
    within = (torch.rand_like(boundary) - 0.5) * (logs[1] - logs[0])
    time = log_delay.exp() + boundary**2 * (logs[cell % len(logs)] + within).exp()
    signed = torch.where(cell < len(logs), -time, time).float()
    return torch.where(torch.rand_like(signed) < 0.05, 10 * torch.rand_like(signed) - 5, signed)


# Each model's simulator, and its chunks and their conditions from the rows.
MODELS = {
    "normal": (normal, lambda rows: (rows, rows[:, :0])),
    "ar1": (ar1, lambda rows: (rows[1:], rows[:-1])),
    "stable": (stable, lambda rows: (rows.asinh(), rows[:, :0])),
    "lapses": (lapses, lambda rows: (rows[:, :1] * (2 * rows[:, 1:2] - 1), rows[:, 2:])),
}


def log_likelihood(density, theta):
    inputs = torch.cat([theta.repeat(len(chunks), 1), conditions.repeat_interleave(len(theta), 0)], 1)
    logs = density.log_prob(chunks.repeat_interleave(len(theta), 0)[None], inputs)
    return logs.reshape(len(chunks), -1).sum(0)


def moments(density, proposal):
    """The posterior's mean and covariance, by importance sampling that closes in on it."""
    points = max(FEWEST_POINTS, EVALUATIONS // len(chunks))
    for _ in range(5):
        theta = proposal.sample((points,))
        logs = (log_likelihood(density, theta.float()) + prior.log_prob(theta) - proposal.log_prob(theta)).double()
        while (weights := torch.softmax(logs, 0)).square().sum() > 20 / points:
            logs = logs / 2
        mean, covariance = weights @ theta, torch.cov(theta.T, aweights=weights)
        proposal = MultivariateNormal(mean, 2 * covariance)
    return mean, covariance


warnings.simplefilter("ignore")
torch.set_num_threads(1)
simulate, cut = MODELS[sys.argv[1]]
seed, rounds, simulations = map(int, sys.argv[2:5])
torch.manual_seed(seed)
means, sds, *rows = (torch.tensor([float(word) for word in text.split(",")]) for text in sys.argv[5:])
prior = MultivariateNormal(means.double(), torch.diag(sds.double() ** 2))
chunks, conditions = cut(torch.stack(rows))

design = prior
with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder), contextlib.redirect_stdout(sys.stderr):
    for _ in range(rounds):
        some = conditions[torch.randint(len(conditions), (simulations,))]
        inputs = torch.cat([design.sample((simulations,)).float(), some], 1)
        inference = NLE(density_estimator="mdn", show_progress_bars=False)
        density = inference.append_simulations(inputs, simulate(*inputs.T)[:, None], exclude_invalid_x=True).train()
        with torch.no_grad():
            mean, covariance = moments(density, design)
        precision = (covariance.inverse() + (WIDTH**2 - 1) * prior.precision_matrix) / WIDTH**2
        design = MultivariateNormal(mean, precision_matrix=(precision + precision.T) / 2)
print(*mean.tolist(), *covariance.diag().sqrt().tolist(), os.times().user + os.times().system)
