"""Fits a whole series with sbi's neural posterior, and prints the posterior's means, its sds and the CPU seconds.

Arguments: the script, the seed, the number of series, the observed series with commas, then each name=prior. The
answer is on epabc's working scale, where these priors are Gaussian. A recurrent network embeds the asinh of a series.
"""

import contextlib
import importlib.util
import os
import runpy
import sys
import tempfile
import warnings

if not all(map(importlib.util.find_spec, ["sbi", "torch"])):
    sys.exit(77)

import numpy as np
import torch
from sbi.inference import NPE
from sbi.neural_nets import posterior_nn
from torch.distributions import MultivariateNormal

CELLS = 32


class Memory(torch.nn.Module):
    def __init__(self):
        super().__init__()
        self.cells = torch.nn.GRU(1, CELLS, batch_first=True)

    def forward(self, series):
        states = self.cells(series[..., None])[0]
        return torch.cat([states[:, -1], states.mean(1)], 1)


def working_law(prior):
    """The mean and the sd on the working scale, and the map from there."""
    name, numbers = prior.rstrip(") ").split("(")
    a, b = map(float, numbers.split(","))
    return {
        "normal": (a, b, lambda x: x),
        "lognormal": (a, b, torch.exp),
        "uniform": (0.0, 1.0, lambda x: a + (b - a) * torch.special.ndtr(x)),
    }[name]


warnings.simplefilter("ignore")
torch.set_num_threads(1)
simulate = runpy.run_path(sys.argv[1])["simulate"]
seed, count = map(int, sys.argv[2:4])
torch.manual_seed(seed)
observed = torch.tensor([float(word) for word in sys.argv[4].split(",")])
names, priors = zip(*(text.split("=") for text in sys.argv[5:]))
means, sds, links = zip(*map(working_law, priors))
prior = MultivariateNormal(torch.tensor(means), torch.diag(torch.tensor(sds) ** 2))

points = prior.sample((count,))
theta = {name: link(column).double().numpy() for name, link, column in zip(names, links, points.T)}
series = torch.tensor(simulate(theta, count, np.random.default_rng(seed), len(observed)), dtype=torch.float)
with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder), contextlib.redirect_stdout(sys.stderr):
    network = posterior_nn("maf", embedding_net=Memory(), z_score_x="structured")
    inference = NPE(prior, density_estimator=network, show_progress_bars=False)
    inference.append_simulations(points, series.asinh()).train()
    draws = inference.build_posterior().sample((20_000,), x=observed.asinh()[None], show_progress_bars=False)
print(*draws.mean(0).tolist(), *draws.std(0).tolist(), os.times().user + os.times().system)
