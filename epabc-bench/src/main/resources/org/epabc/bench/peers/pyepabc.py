"""Fits the normal model with pyEPABC, and prints the posterior's means and sds on the working scale.

Arguments: seed, epsilon, the prior's two means and two sds, run_EPABC's settings as NAME=JSON,..., then the data.
"""

import importlib.machinery
import importlib.util
import json
import sys
import warnings

package = importlib.util.find_spec("pyEPABC")
if package is None:
    sys.exit(77)

import numpy as np  # noqa: E402

# The package's __init__ imports plotting libraries that a fit does not need, so its algorithm is loaded alone.
spec = importlib.machinery.PathFinder.find_spec("EPABC", package.submodule_search_locations)
peer = importlib.util.module_from_spec(spec)
spec.loader.exec_module(peer)
np.int = int  # pyEPABC uses this alias, which numpy 1.24 removed
warnings.simplefilter("ignore")

seed = int(sys.argv[1])
epsilon, *prior = map(float, sys.argv[2:7])
settings = {name: json.loads(value) for name, value in (pair.split("=") for pair in sys.argv[7].split(","))}
data = np.array(sys.argv[8:], dtype=float)[:, None]
np.random.seed(seed)
rng = np.random.Generator(np.random.SFC64(seed))


def distances(observed: np.ndarray, site: int, thetas: np.ndarray) -> np.ndarray:
    """Simulates and measures in one call, which is the peer's faster interface."""
    y = rng.standard_normal(len(thetas))
    y *= np.exp(thetas[:, 1])
    y += thetas[:, 0]
    y -= observed[0]
    return np.abs(y, out=y)


mean, covariance, *_ = peer.run_EPABC(
    data, distances, None, np.array(prior[:2]), np.diag(np.square(prior[2:])), epsilon, verbose=0, **settings
)
print(*mean, *np.sqrt(np.diag(covariance)))
