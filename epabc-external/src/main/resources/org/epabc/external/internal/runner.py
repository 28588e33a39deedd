"""Serves a user's simulate() and summary() to epabc, by the protocol of docs/external-protocol.md."""

import faulthandler
import functools
import hashlib
import importlib.machinery
import importlib.util
import io
import mmap
import os
import random
import signal
import socket
import struct
import sys
import time
import traceback

HELLO, SETUP, READY, SIMULATE, SUMMARISE, VALUES, ERROR, STOP, SHARED = range(1, 10)
HEADER = struct.Struct("<ii")
SHARED_MESSAGE = struct.Struct("<iii")
SIMULATE_HEAD = struct.Struct("<6d")

# Compiled for each script. Spelling out the dict and the arguments saves about as much time as a short numpy call takes.
LOOP = """
def loop(simulate, points, n, width, rng, write, {given}):
    array, double, shape = np.ndarray, DOUBLE, (n,) if width == 1 else (n, width)
    for {values}, in points:
        drawn = simulate({{{entries}}}, n, rng, {given})
        if type(drawn) is not array or drawn.shape != shape:
            drawn = as_rows(drawn, "simulate", n, width)
        elif drawn.dtype is not double:
            drawn = drawn.astype(double) if drawn.dtype.kind in "fiub" else as_rows(drawn, "simulate", n, width)
        try:
            write(drawn)
        except ValueError:  # not contiguous, row after row
            write(drawn.tobytes())
"""


class Fault(Exception):
    """A mistake that needs no traceback."""


class Connection:
    def __init__(self):
        self.socket = socket.create_connection(("127.0.0.1", int(os.environ.pop("EPABC_PORT"))))
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        with open(os.environ.pop("EPABC_SHARED"), "r+b") as file:
            self.shared = mmap.mmap(file.fileno(), 0)
        self.send(HELLO, os.environ.pop("EPABC_TOKEN").encode())

    def receive(self):
        """A request is never followed by another before its answer, so one read usually gets all of it and no more."""
        data = self.read()
        while len(data) < HEADER.size:
            data += self.read()
        kind, size = HEADER.unpack_from(data)
        parts = [data[HEADER.size :]]
        size -= len(parts[0])
        while size > 0:
            parts.append(self.read())
            size -= len(parts[-1])
        return kind, b"".join(parts)

    def read(self):
        data = self.socket.recv(1 << 16)
        if not data:
            raise ConnectionResetError
        return data

    def send(self, kind, payload):
        self.socket.sendall(HEADER.pack(kind, len(payload)) + payload)

    def open_answer(self, size):
        """Where to write values. They skip the socket, if they fit the shared file."""
        self.shared.seek(0)
        return self.shared if size <= len(self.shared) else io.BytesIO()

    def send_answer(self, values):
        if values is self.shared:
            self.socket.sendall(SHARED_MESSAGE.pack(SHARED, 4, values.tell()))
        else:
            self.send(VALUES, values.getvalue())

    def fail(self, point, error):
        self.send(ERROR, struct.pack("<i", point) + describe(error).encode("utf-8", "replace"))


class Script:
    def __init__(self, path, names):
        self.names = tuple(names)
        self.theta = struct.Struct(f"<{len(names)}d")
        self.point = -1
        seed_globals(0)
        module = load(path)
        self.draw = getattr(module, "simulate", None)
        self.summary = getattr(module, "summary", None)
        if not callable(self.draw):
            raise Fault("It defines no function simulate(theta, n, rng).")

    def simulate(self, request, open_answer):
        seed, count, n, width, previous, covariates = map(int, SIMULATE_HEAD.unpack_from(request))
        start = SIMULATE_HEAD.size
        given = []
        for length in (previous, covariates):
            if length:
                given.append(np.frombuffer(request, DOUBLE, length, start))
                start += 8 * length
        points = self.theta.iter_unpack(request[start:])
        seed_globals(seed)
        rng = np.random.Generator(np.random.PCG64(Seed(seed)))
        values = open_answer(8 * count * n * width)
        try:
            compile_loop(self.names, len(given))(self.draw, points, n, width, rng, values.write, *given)
        finally:
            self.point = values.tell() // (8 * n * width)
        return values

    def summarise(self, request, open_answer):
        self.point = -1
        numbers = np.frombuffer(request, DOUBLE)
        n, width = map(int, numbers[:2].tolist())
        chunks = numbers[2:].reshape((n,) if width == 1 else (n, width)).copy()
        summaries = as_rows(self.summary(chunks), "summary", n, None)
        values = open_answer(summaries.nbytes)
        values.write(np.ascontiguousarray(summaries))
        return values


@functools.lru_cache(maxsize=None)
def compile_loop(names, conditions):
    source = LOOP.format(
        values=", ".join(f"value{j}" for j in range(len(names))),
        entries=", ".join(f"{name!r}: value{j}" for j, name in enumerate(names)),
        given=", ".join(f"given{j}" for j in range(conditions)),
    )
    defined = {}
    exec(source, globals(), defined)
    return defined["loop"]


class Seed:
    """Stands in for numpy's SeedSequence, which takes longer to make than a small batch takes to draw.

    It hashes the seed into the generator's state, and leaves all else, such as spawn, to a real one made on demand.
    """

    def __init__(self, seed):
        self.seed = seed

    def generate_state(self, n_words, dtype="uint32"):
        if n_words == 4 and dtype is np.uint64:
            return np.frombuffer(hashlib.blake2s(self.seed.to_bytes(8, "little")).digest(), np.uint64)
        return self.sequence.generate_state(n_words, dtype)

    @functools.cached_property
    def sequence(self):
        return np.random.SeedSequence(self.seed)

    def __getattr__(self, name):
        return getattr(self.sequence, name)

    def __reduce__(self):
        return self.sequence.__reduce__()


def seed_globals(seed):
    """For code that draws from the global generators, as scipy does by default."""
    random.seed(seed)
    np.random.seed(seed & 0xFFFFFFFF)


def load(path):
    name = os.path.splitext(os.path.basename(path))[0]
    loader = importlib.machinery.SourceFileLoader(name, path)
    module = importlib.util.module_from_spec(importlib.util.spec_from_loader(name, loader))
    sys.modules.setdefault(name, module)
    sys.path.insert(0, os.path.dirname(path))
    sys.argv = [path]
    sys.dont_write_bytecode = True
    loader.exec_module(module)
    return module


def as_rows(value, function, n, width):
    """The value as n rows of numbers. Nothing is broadcast or transposed: a guess could be wrong in silence."""
    if width is None:
        wanted = f"({n},) or ({n}, k), one row for each chunk"
    else:
        wanted = f"({n},)" if width == 1 else f"({n}, {width}), one column for each column of the data"
    try:
        rows = np.asarray(value)
    except ValueError:
        rows = np.asarray(None)
    if rows.dtype.kind not in "fiub":
        what = "None" if value is None else f"a {type(value).__name__} that is no array of real numbers"
        raise Fault(f"{function}() returned {what}. With n = {n} it must return shape {wanted}.")
    columns = rows.shape[1] if rows.ndim == 2 else 1
    if rows.ndim not in (1, 2) or len(rows) != n or columns == 0 or width not in (None, columns):
        raise Fault(f"{function}() returned shape {rows.shape}. With n = {n} it must return shape {wanted}.")
    if hasattr(value, "filled"):
        rows = value.astype(float).filled(np.nan)
    return np.asarray(rows, DOUBLE)


def describe(error):
    if isinstance(error, Fault):
        return str(error)
    frames = error.__traceback__
    while frames and (
        frames.tb_frame.f_globals is globals() or frames.tb_frame.f_code.co_filename.startswith("<frozen importlib")
    ):
        frames = frames.tb_next
    return "".join(traceback.format_exception(type(error), error, frames)).rstrip()


def import_numpy():
    global np, DOUBLE
    try:
        import numpy as np
    except ImportError as error:
        raise Fault(
            f"{sys.executable} cannot import numpy ({error}). Install numpy for it, or set the model's option"
            " 'interpreter' to a Python that has it."
        ) from error
    DOUBLE = np.dtype("<f8")
    np.random.bit_generator.ISpawnableSeedSequence.register(Seed)


def serve(connection, path):
    names = connection.receive()[1].decode().split("\n")
    try:
        import_numpy()
        script = Script(path, names)
    except BaseException as error:
        connection.fail(-1, error)
        return
    connection.send(READY, b"summary" if callable(script.summary) else b"")
    while True:
        kind, request = connection.receive()
        if kind == STOP:
            return
        try:
            function = script.simulate if kind == SIMULATE else script.summarise
            connection.send_answer(function(request, connection.open_answer))
        except BaseException as error:
            connection.fail(script.point, error)


def main():
    # Ctrl-C is for epabc to report. A crash, or the SIGTERM of a time-out, prints where the script stood.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    faulthandler.enable()
    if hasattr(faulthandler, "register"):
        faulthandler.register(signal.SIGTERM, chain=True)
    try:
        serve(Connection(), sys.argv[1])
    except ConnectionError:
        # epabc was killed. Its guard finds the processes that the script started only while this one lives.
        time.sleep(2)


if __name__ == "__main__":
    main()
