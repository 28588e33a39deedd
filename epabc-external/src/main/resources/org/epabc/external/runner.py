"""Serves a user's simulate() and summary() to epabc, by the protocol of docs/external-protocol.md."""

import faulthandler
import importlib.machinery
import importlib.util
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


class Fault(Exception):
    """A mistake that needs no traceback."""


class Connection:
    def __init__(self):
        self.socket = socket.create_connection(("127.0.0.1", int(os.environ.pop("EPABC_PORT"))))
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.input = self.socket.makefile("rb")
        with open(os.environ.pop("EPABC_SHARED"), "r+b") as file:
            self.shared = mmap.mmap(file.fileno(), 0)
        self.send(HELLO, os.environ.pop("EPABC_TOKEN").encode())

    def receive(self):
        kind, size = HEADER.unpack(self.read(HEADER.size))
        return kind, self.read(size)

    def read(self, size):
        data = self.input.read(size)
        if len(data) < size:
            raise ConnectionResetError
        return data

    def send(self, kind, payload):
        self.socket.sendall(HEADER.pack(kind, len(payload)) + payload)

    def answer(self, function, request, size=None):
        """Sends what the function writes. Values whose size is known skip the socket, if they fit the shared file."""
        if size is not None and size <= len(self.shared):
            self.shared.seek(0)
            function(request, self.shared.write)
            self.send(SHARED, struct.pack("<i", size))
        else:
            parts = []
            function(request, parts.append)
            self.send(VALUES, b"".join(parts))

    def fail(self, point, error):
        self.send(ERROR, struct.pack("<i", point) + describe(error).encode("utf-8", "replace"))


class Script:
    def __init__(self, path, names):
        self.as_dicts = dict_maker(names)
        self.point = -1
        seed_globals(0)
        module = load(path)
        self.draw = getattr(module, "simulate", None)
        self.summary = getattr(module, "summary", None)
        if not callable(self.draw):
            raise Fault("It defines no function simulate(theta, n, rng).")

    def simulate(self, request, write):
        seed, _, n, width, previous, covariates = map(int, request[:6].tolist())
        start = 6 + previous + covariates
        given = [part for part in (request[6 : 6 + previous], request[6 + previous : start]) if len(part)]
        draw = (lambda theta, n, rng: self.draw(theta, n, rng, *given)) if given else self.draw
        shape = (n,) if width == 1 else (n, width)
        array, double = np.ndarray, np.dtype("<f8")
        seed_globals(seed)
        rng = np.random.default_rng(seed)
        for self.point, theta in enumerate(self.as_dicts(request[start:].tolist())):
            drawn = draw(theta, n, rng)
            if type(drawn) is not array or drawn.shape != shape or drawn.dtype is not double:
                drawn = as_rows(drawn, "simulate", n, width)
            write(drawn.tobytes())

    def summarise(self, request, write):
        self.point = -1
        n, width = map(int, request[:2].tolist())
        chunks = request[2:].reshape((n,) if width == 1 else (n, width)).copy()
        write(as_rows(self.summary(chunks), "summary", n, None).tobytes())


def dict_maker(names):
    """From a flat list of values to a dict for each point. A dict display is far faster than dict(zip(...))."""
    entries = ", ".join(f"{name!r}: point[{j}]" for j, name in enumerate(names))
    make = eval(f"lambda points: [{{{entries}}} for point in points]")
    return lambda values: make(zip(*[iter(values)] * len(names)))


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
    return np.asarray(rows, "<f8")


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
    global np
    try:
        import numpy as np
    except ImportError as error:
        raise Fault(
            f"{sys.executable} cannot import numpy ({error}). Install numpy for it, or set the model's option"
            " 'interpreter' to a Python that has it."
        ) from error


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
        kind, payload = connection.receive()
        if kind == STOP:
            return
        request = np.frombuffer(payload, "<f8")
        try:
            if kind == SIMULATE:
                _, points, n, width = request[:4].tolist()
                connection.answer(script.simulate, request, int(8 * points * n * width))
            else:
                connection.answer(script.summarise, request)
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
