"""Times a call of the Python and R packages beside the same fit from the command line.

Run it with a Python that has the package. R is timed if Rscript finds its package. The fit is short, since what a call
adds does not grow with it. A call's time includes loading the package, but not starting the session or importing numpy.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from epabc._engine import launcher

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
PYTHON = """
import runpy, time, numpy
simulate = runpy.run_path("model.py")["simulate"]
data = numpy.loadtxt("speed-of-light.csv", skiprows=1)
start, cpu = time.perf_counter(), time.process_time()
import epabc
prior = {"mean": "normal(800, 200)", "sd": "lognormal(4, 1.5)"}
fit = epabc.fit(simulate, data, prior, epsilon=30, accuracy=0.3)
print(time.perf_counter() - start, fit.result["simulations"], time.process_time() - cpu)
"""
R = """
source("model.R")
data <- read.csv("speed-of-light.csv")
prior <- list(mean = "normal(800, 200)", sd = "lognormal(4, 1.5)")
time <- system.time(fit <- epabc::epabc(simulate, data, prior, epsilon = 30, accuracy = 0.3))
cat(time[["elapsed"]], fit$result$simulations, time[["user.self"]] + time[["sys.self"]])
"""


def command_line(folder, interpreter):
    with tempfile.TemporaryDirectory() as out:
        settings = ["--set=epsilon=30", "--set=accuracy=0.3", f"--set=model.interpreter={interpreter}"]
        start = time.perf_counter()
        subprocess.run([*launcher(), "run", folder / "run.yaml", "--out", out, *settings], capture_output=True)
        return time.perf_counter() - start, json.loads(Path(out, "result.json").read_text())["simulations"]


def call(folder, command):
    """Its wall time, its simulations, and the CPU time of the session, which other load hardly changes."""
    return list(map(float, subprocess.run(command, cwd=folder, capture_output=True, check=True).stdout.split()))


def compare(name, folder, command):
    rounds = int(os.environ.get("BENCH_ROUNDS", "9"))
    pairs = [(command_line(folder, command[0]), call(folder, command)) for _ in range(1 + rounds)][1:]
    assert all(direct[1] == called[1] for direct, called in pairs), "the two fits differ"
    direct, called = (statistics.median(pair[side][0] for pair in pairs) for side in (0, 1))
    added = sorted(pair[1][0] - pair[0][0] for pair in pairs)
    print(
        f"{name}: command line {direct:.2f} s, call {called:.2f} s,"
        f" added {statistics.median(added):.2f} s ({added[0]:.2f} to {added[-1]:.2f}),"
        f" CPU in the session {statistics.median(pair[1][2] for pair in pairs):.2f} s"
    )


compare("Python", EXAMPLES / "python-normal", [sys.executable, "-B", "-c", PYTHON])
if subprocess.run("Rscript -e 'library(epabc)'", shell=True, capture_output=True).returncode == 0:
    compare("R", EXAMPLES / "r-normal", ["Rscript", "-e", R])
