"""Fits the normal model with sbi's neural likelihood, and prints the posterior's means, its sds and the CPU seconds.

Arguments: seed, simulations in each round, the prior's two means and two sds on the working scale, then the data.
The density is a mixture network, since sbi's default flow is only a Gaussian in one dimension. Sampling is by
importance weights, which in two dimensions is far cheaper than its MCMC.
"""

import contextlib
import importlib.util
import os
import sys
import tempfile
import warnings

if not all(map(importlib.util.find_spec, ["sbi", "torch"])):
    sys.exit(77)

import torch
from sbi.inference import NLE
from torch.distributions import MultivariateNormal

ROUNDS = 3
POINTS = 2000
WIDTH = 4


def moments(density: torch.nn.Module, proposal: MultivariateNormal) -> tuple[torch.Tensor, torch.Tensor]:
    """The posterior's mean and covariance, by importance sampling that closes in on it."""
    for _ in range(5):
        theta = proposal.sample((POINTS,))
        chunks = data[:, None, :].expand(-1, POINTS, -1)
        logs = density.log_prob(chunks, theta).sum(0) + prior.log_prob(theta) - proposal.log_prob(theta)
        while (weights := torch.softmax(logs, 0)).square().sum() > 20 / POINTS:
            logs = logs / 2
        mean, covariance = weights @ theta, torch.cov(theta.T, aweights=weights)
        proposal = MultivariateNormal(mean, 2 * covariance)
    return mean, covariance


warnings.simplefilter("ignore")
torch.set_num_threads(1)
torch.manual_seed(int(sys.argv[1]))
numbers = torch.tensor([float(word) for word in sys.argv[3:]])
prior = MultivariateNormal(numbers[:2], torch.diag(numbers[2:4] ** 2))
data = numbers[4:, None]

design = prior
with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder), contextlib.redirect_stdout(sys.stderr):
    for _ in range(ROUNDS):
        theta = design.sample((int(sys.argv[2]),))
        x = theta[:, :1] + theta[:, 1:].exp() * torch.randn(len(theta), 1)
        density = NLE(prior, density_estimator="mdn", show_progress_bars=False).append_simulations(theta, x).train()
        with torch.no_grad():
            mean, covariance = moments(density, design)
        design = MultivariateNormal(mean, WIDTH**2 * covariance)
print(*mean.tolist(), *covariance.diag().sqrt().tolist(), os.times().user + os.times().system)
