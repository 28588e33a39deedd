"""Serves a user's simulate() and summary() to epabc, by the protocol of docs/external-protocol.md."""

import faulthandler
import functools
import hashlib
import importlib.machinery
import importlib.util
import io
import itertools
import mmap
import os
import random
import signal
import socket
import struct
import sys
import time
import traceback

HELLO, SETUP, READY, SIMULATE, SUMMARISE, VALUES, ERROR, STOP, SHARED, DESCRIBE, ROWS = range(1, 12)
HEADER = struct.Struct("<ii")
SHARED_MESSAGE = struct.Struct("<iii")
SIMULATE_HEAD = struct.Struct("<6d")
results = None  # until import_numpy

# Compiled for each script. Spelling out the dict and the arguments saves about the time of a short numpy call.
LOOP = """
def loop(simulate, points, n, columns, rng, write):
    array, double, as_rows, shape = np.ndarray, DOUBLE, results.as_rows, (n, len(columns)) if columns[1:] else (n,)
    for {values}, {given} in points:
        drawn = simulate({{{entries}}}, n, rng, {given})
        if type(drawn) is not array or drawn.shape != shape:
            drawn = as_rows(drawn, "simulate", n, columns)
        elif drawn.dtype is not double:
            drawn = drawn.astype(double) if drawn.dtype.kind in "fiub" else as_rows(drawn, "simulate", n, columns)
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
    def __init__(self, module, source):
        """`source` is the script's text. Without it, the covariates always know their names."""
        self.source = source
        self.point = -1
        self.draw = getattr(module, "simulate", None)
        self.summary = getattr(module, "summary", None)
        if not callable(self.draw):
            raise Fault("It defines no function simulate(theta, n, rng).")

    def answer(self, kind, request, open_answer):
        self.point = -1
        if kind == DESCRIBE:
            self.description = arguments.Description(request)
            self.named = self.source is None or self.description.needs_names(self.source)
            return open_answer(0)
        if kind == SUMMARISE:
            return self.summarise(request, open_answer)
        try:
            return self.simulate(kind, request, open_answer)
        except IndexError as error:
            # A script that shows no sign of using names gets a plain array, until that refuses one.
            if self.named or not self.description.covariates or "only integers" not in str(error):
                raise
        self.named = True
        return self.simulate(kind, request, open_answer)

    def simulate(self, kind, request, open_answer):
        seed, points, n, width, previous, covariates = map(int, SIMULATE_HEAD.unpack_from(request))
        numbers = np.frombuffer(request, DOUBLE, -1, SIMULATE_HEAD.size)
        shape = (points if kind == ROWS else 1, previous + covariates)
        conditions = numbers[: shape[0] * shape[1]].reshape(shape)
        thetas = numbers[conditions.size :].reshape(points, -1)
        seed_globals(seed)
        rng = np.random.Generator(np.random.PCG64(Seed(seed)))
        values = open_answer(8 * points * n * width)
        model = self.description
        if model.series:
            self.simulate_series(thetas.repeat(n, 0), width // len(model.columns), conditions, rng, values)
            return values
        if model.vectorised:
            size = points * n
            given = model.given(conditions.repeat(size // len(conditions), 0), previous, True)
            drawn = self.draw(model.for_all_points(thetas.repeat(n, 0)), size, rng, *given)
            values.write(np.ascontiguousarray(results.as_rows(drawn, "simulate", size, model.columns)))
            return values
        given = [arguments.each_row(rows) for rows in model.given(conditions, previous, self.named)]
        if kind == SIMULATE:
            given = [itertools.repeat(next(rows)) for rows in given]
        loop = compile_loop(tuple(model.parameters), len(given))
        try:
            loop(self.draw, zip(*model.for_each_point(thetas), *given), n, model.columns, rng, values.write)
        finally:
            self.point = values.tell() // (8 * n * width)
        return values

    def simulate_series(self, thetas, length, conditions, rng, values):
        model = self.description

        def draw(theta, n):
            drawn = self.draw(theta, n, rng, length, *model.given(conditions.reshape(length, -1).copy(), 0, True))
            return np.ascontiguousarray(results.as_series(drawn, n, length, model.columns))

        if not model.vectorised:
            for self.point, point in enumerate(zip(*model.for_each_point(thetas))):
                values.write(draw(dict(zip(model.parameters, point)), 1))
            return
        # With as many series as rows or columns, series on the wrong axis would pass.
        size = len(thetas)
        n = next(n for n in itertools.count(size) if n == 1 or n not in (length, len(model.columns)))
        values.write(draw(model.for_all_points(thetas[np.arange(n) % size]), n)[:size])

    def summarise(self, request, open_answer):
        numbers = np.frombuffer(request, DOUBLE)
        n, width = map(int, numbers[:2].tolist())
        chunks = numbers[2:].reshape((n,) if width == 1 else (n, width)).copy()
        summaries = results.as_rows(self.summary(chunks), "summary", n, None)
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
    return module, loader.get_data(path).decode("utf-8", "replace")


def describe(error):
    if isinstance(error, Fault) or (results and isinstance(error, results.ShapeError)):
        return str(error)
    frames = error.__traceback__
    while frames and (
        frames.tb_frame.f_globals is globals() or frames.tb_frame.f_code.co_filename.startswith("<frozen importlib")
    ):
        frames = frames.tb_next
    return "".join(traceback.format_exception(type(error), error, frames)).rstrip()


def import_numpy():
    global np, DOUBLE, arguments, results
    try:
        import numpy as np
    except ImportError as error:
        raise Fault(
            f"{sys.executable} cannot import numpy ({error}). Install numpy for it, or set the model's option"
            " 'interpreter' to a Python that has it."
        ) from error
    arguments, results = map(import_sibling, ("epabc_arguments", "epabc_results"))
    DOUBLE = results.DOUBLE
    np.random.bit_generator.ISpawnableSeedSequence.register(Seed)


def import_sibling(name):
    if __package__:
        return importlib.import_module(f"{__package__}.{name}")
    # An isolated Python leaves this folder off its path.
    sys.path.append(os.path.dirname(os.path.abspath(__file__)))
    sys.dont_write_bytecode = True
    try:
        return importlib.import_module(name)
    finally:
        sys.path.pop()


def serve(connection, open_script):
    connection.receive()
    try:
        import_numpy()
        seed_globals(0)
        script = Script(*open_script())
    except BaseException as error:
        connection.fail(-1, error)
        return
    connection.send(READY, b"describe rows summary" if callable(script.summary) else b"describe rows")
    while True:
        kind, request = connection.receive()
        if kind == STOP:
            return
        try:
            connection.send_answer(script.answer(kind, request, connection.open_answer))
        except BaseException as error:
            connection.fail(script.point, error)


def show_stack_on_sigterm():
    """In this process alone: a multiprocessing.Pool ends its healthy workers with the same signal."""
    faulthandler.register(signal.SIGTERM, chain=True)

    def hold():
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGTERM})

    def release():
        signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGTERM})

    def forget():
        # Python does not know of faulthandler, so this is the default or else the script's own handler.
        signal.signal(signal.SIGTERM, signal.getsignal(signal.SIGTERM) or signal.SIG_DFL)
        release()

    os.register_at_fork(before=hold, after_in_parent=release, after_in_child=forget)


def main(open_script):
    """`open_script` gives the object that has simulate(), and its source or None."""
    # Ctrl-C is for epabc to report. A crash, or the SIGTERM of a time-out, prints where the script stood.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    faulthandler.enable()
    if hasattr(faulthandler, "register"):
        show_stack_on_sigterm()
    try:
        serve(Connection(), open_script)
    except ConnectionError:
        # epabc was killed. Its guard finds the processes that the script started only while this one lives.
        time.sleep(2)


if __name__ == "__main__":
    main(functools.partial(load, sys.argv[1]))
