"""Errors, warnings, interrupts and resuming."""

import os
import signal
import subprocess
import sys
import threading
import time

import numpy as np
import pytest
from conftest import DATA, PRIOR, QUICK

import epabc

SESSION = """
import os, sys, time, epabc
from numpy.random import normal
from scipy.stats import norm
class Scale:
    factor = float(sys.argv[2])
    names = {"mean", "sd", "other"}
    def of(self, theta): return Scale.factor * theta["sd"]
def simulate(theta, n, rng):
    if "STALL" in os.environ:
        open(os.path.join(os.environ["STALL"], f"{os.getpid()} {os.getppid()}"), "w").close()
        time.sleep(600)
    return norm.rvs(theta["mean"], Scale().of(theta), n) + 0 * normal()
epabc.fit(simulate, [0.2, 1.4, 0.9], {"mean": "normal(0, 2)", "sd": "fixed(1)"}, epsilon=1, out=sys.argv[1])
"""


def test_an_error_comes_back_with_its_traceback():
    def simulate(theta, n, rng):
        return theta["typo"]

    with pytest.raises(epabc.SimulatorError, match=r'(?s)test_failures.py.*return theta\["typo"\].*KeyError'):
        epabc.fit(simulate, DATA, PRIOR, **QUICK)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"acuracy": 0.1}, "^[^/]*'accuracy'"),
        ({"prior": {**PRIOR, "sd": "lognormal(0)"}}, "^prior.sd: "),
        ({"data": [1, 2, "3x", 4]}, "^data, row 3, column 'y'"),
        ({"simulate": lambda theta, n, rng, lock=threading.Lock(): 0}, "cannot be sent"),  # noqa: B008
    ],
)
def test_bad_input_is_one_exception(changes, message):
    with pytest.raises(epabc.InputError, match=message):
        epabc.fit(**{"simulate": "normal", "data": DATA, "prior": PRIOR, **changes})


def test_a_short_result_is_a_warning():
    with pytest.warns(epabc.EpabcWarning):
        fit = epabc.fit("normal", DATA, PRIOR, epsilon=0.1, max_passes=1)

    assert "not a finished answer" in repr(fit)


def test_a_generator_of_the_session_is_not_copied():
    own = np.random.default_rng(1)

    with pytest.warns(epabc.EpabcWarning, match="cannot be repeated"):
        epabc.fit(lambda theta, n, rng: own.normal(theta["mean"], theta["sd"], n), DATA, PRIOR, **QUICK)


@pytest.mark.parametrize(("version", "message"), [(None, "has no bin/java"), ("1.8.0_292", "is version 8")])
def test_java_is_missing_or_old(version, message, tmp_path, monkeypatch):
    if version:
        (tmp_path / "bin").mkdir()
        (tmp_path / "bin/java").write_text(f"#!/bin/sh\necho 'openjdk version \"{version}\"' >&2; exit 1")
        (tmp_path / "bin/java").chmod(0o755)
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))

    with pytest.raises(epabc.JavaError, match=f"Java 17 or later.*{message}.*Install"):
        epabc.fit("normal", DATA, PRIOR)


def test_a_java_without_memory_is_not_called_missing(monkeypatch):
    monkeypatch.setenv("JAVA_OPTS", "-Xmx1k")

    with pytest.raises(epabc.JavaError, match=r"(?s)does not start.*heap.*lacks memory") as raised:
        epabc.fit("normal", DATA, PRIOR)
    assert "Install" not in str(raised.value)


def test_another_session_resumes_unless_the_function_has_changed(tmp_path):
    def session(preamble, factor):
        command = [sys.executable, "-c", preamble + SESSION, tmp_path, factor]
        return subprocess.run(command, capture_output=True, text=True).stderr

    assert "cannot be repeated" not in session("", "1")
    files = sorted(tmp_path.rglob("*"))

    assert "epabc.InputError" in session("", "2")
    assert sorted(tmp_path.rglob("*")) == files
    reused, _, total = session("# Other lines.\n" * 3, "1").partition("Resumed: ")[2].split()[:3]
    assert int(reused) > int(total) / 2


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_no_process_outlives_the_session(ending, tmp_path):
    (tmp_path / "pids").mkdir()
    variables = {**os.environ, "STALL": str(tmp_path / "pids"), "TMPDIR": str(tmp_path)}
    # A shell's background job inherits an ignored SIGINT.
    code = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)" + SESSION
    with subprocess.Popen([sys.executable, "-c", code, tmp_path / "out", "1"], env=variables) as session:
        try:
            wait_until(lambda: os.listdir(tmp_path / "pids"))
        finally:
            session.send_signal(ending)

    pids = ",".join(" ".join(os.listdir(tmp_path / "pids")).split())
    wait_until(
        lambda: not subprocess.run(["ps", "-o", "state=", "-p", pids], capture_output=True).stdout.strip(b"Z\n ")
    )
    assert session.returncode == -ending


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.1)
