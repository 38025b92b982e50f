"""A process that imports the big libraries once, and forks for each job that `launch` hands it.

Most jobs take less time than their imports. Each still has a process of its own, and imports the
package afresh. Only on Linux: elsewhere system libraries do not survive a fork.
"""

import atexit
import contextlib
import gc
import importlib
import io
import json
import os
import runpy
import select
import socket
import struct
import subprocess
import sys
import traceback
import uuid
from collections.abc import Callable
from functools import partial
from typing import NoReturn

from repro_pipeline.runner.launch import ADDRESS

_THREADS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


def start() -> None:
    """Start the warm process, for the jobs of this one. It ends when this one does."""
    if sys.platform != "linux":
        return
    with contextlib.suppress(OSError), socket.socket(socket.AF_UNIX) as listener:
        address = f"repro-{uuid.uuid4().hex}"
        listener.bind(f"\0{address}")  # abstract, so that a kill leaves no file
        listener.listen(socket.SOMAXCONN)
        server = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, str(listener.fileno())],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            pass_fds=[listener.fileno()],
            env=os.environ | dict.fromkeys(_THREADS, "1"),
        )
        atexit.register(server.communicate)
        os.environ[ADDRESS] = address


def serve(listener: socket.socket) -> None:
    """Import while no job waits, until the standard input closes."""
    gc.disable()
    pending = _warm_up()
    while True:
        ready = select.select([listener, sys.stdin], [], [], 0 if pending else None)[0]
        with contextlib.suppress(ChildProcessError):
            while os.waitpid(-1, 0 if sys.stdin in ready else os.WNOHANG)[0]:
                pass
        if sys.stdin in ready:
            return
        if not ready:
            with contextlib.suppress(Exception):  # the job that needs it will report the fault
                pending.pop(0)()
            continue
        with listener.accept()[0] as connection:
            peer = connection.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, 12)
            if struct.unpack("iII", peer)[1] == os.getuid() and os.fork() == 0:
                listener.close()
                _work(connection)


def _warm_up() -> list[Callable[[], object]]:
    """Return short steps, in the order in which a build needs them."""

    def imports(*names: str) -> list[Callable[[], object]]:
        return [partial(importlib.import_module, name) for name in names]

    def load_numba() -> None:
        importlib.import_module("numba.core.registry").cpu_target.target_context.refresh()

    def load_writers() -> None:
        from matplotlib import figure, rc_context

        with rc_context({"pdf.fonttype": 42}):
            (page := figure.Figure((1, 1))).text(0, 0, "a")
            for kind in ("png", "pdf"):
                page.savefig(io.BytesIO(), format=kind)

    return [
        *imports("numpy.random", "h5py", "scipy.sparse.linalg", "scipy.spatial", "numba"),
        *imports("threadpoolctl", "scipy.optimize", "scipy.fft", "scipy.ndimage", "yaml"),
        load_numba,
        *imports("matplotlib", "matplotlib.figure"),
        load_writers,
    ]


def _work(connection: socket.socket) -> NoReturn:
    """Take over the launcher's streams, folder and environment, and run its script."""
    status = 1
    try:
        for number, descriptor in enumerate(socket.recv_fds(connection, 1, 3)[1]):
            os.dup2(descriptor, number)
        sys.argv, folder, environment = json.loads(connection.makefile("rb").readline())
        os.chdir(folder)
        os.environ.update(environment)
        gc.freeze()
        gc.enable()
        runpy.run_path(sys.argv[0], run_name="__main__")
        status = 0
    except SystemExit as stop:
        print(stop.code, file=sys.stderr)
    except BaseException:
        traceback.print_exc()
    finally:
        with contextlib.suppress(OSError):
            sys.stdout.flush()
            sys.stderr.flush()
            connection.send(bytes([status]))
        os._exit(status)


if __name__ == "__main__":
    serve(socket.socket(fileno=int(sys.argv[1])))
    os._exit(0)  # there is nothing to save, and tearing the libraries down takes long
