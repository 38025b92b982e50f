"""A process that imports the big libraries once, and forks for each job that `launch` hands it.

Most jobs take less time than their imports. Each still has a process of its own, and imports the
package afresh. Only on Linux: elsewhere system libraries do not survive a fork.
"""

import atexit
import contextlib
import gc
import importlib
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
from typing import NoReturn

from repro.workflow.launch import ADDRESS

# In the order in which a build needs them.
LIBRARIES = (
    "numpy.random", "h5py", "scipy.sparse.linalg", "scipy.spatial", "threadpoolctl", "numba",
    "numba.np.arraymath", "scipy.optimize", "scipy.fft", "scipy.ndimage", "yaml",
    "matplotlib.figure", "matplotlib.backends.backend_agg", "matplotlib.backends.backend_pdf",
)  # fmt: skip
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
    pending = list(LIBRARIES)
    while True:
        ready = select.select([listener, sys.stdin], [], [], 0 if pending else None)[0]
        with contextlib.suppress(ChildProcessError):
            while os.waitpid(-1, 0 if sys.stdin in ready else os.WNOHANG)[0]:
                pass
        if sys.stdin in ready:
            return
        if not ready:
            with contextlib.suppress(Exception):  # the job that needs it will report the fault
                importlib.import_module(pending.pop(0))
            continue
        with listener.accept()[0] as connection:
            peer = connection.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, 12)
            if struct.unpack("iII", peer)[1] == os.getuid() and os.fork() == 0:
                listener.close()
                _work(connection)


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
