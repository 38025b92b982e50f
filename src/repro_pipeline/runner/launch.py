"""Run a script in a fork of the warm process of `workers`, or else in a new interpreter.

Run as a file, with no import beyond the standard library, so that it starts at once.
"""

import json
import os
import socket
import sys

ADDRESS = "REPRO_WORKERS"
_NO_ANSWER = "\nit crashed or was killed, perhaps for lack of memory"


def main(command: list[str]) -> None:
    """End with the script's exit status."""
    # The warm process has loaded BLAS with one thread.
    if (address := os.environ.get(ADDRESS)) and os.environ.get("OMP_NUM_THREADS") == "1":
        with socket.socket(socket.AF_UNIX) as connection:
            if connection.connect_ex(f"\0{address}") == 0:
                socket.send_fds(connection, [b"?"], [0, 1, 2])
                request = [command, os.path.realpath("."), dict(os.environ)]
                connection.sendall(json.dumps(request).encode() + b"\n")
                status = connection.recv(1)
                sys.exit(status[0] if status else _NO_ANSWER)
    code = os.spawnv(os.P_WAIT, sys.executable, [sys.executable, *command])
    sys.exit(code if code >= 0 else f"{_NO_ANSWER} (signal {-code})")


if __name__ == "__main__":
    main(sys.argv[1:])
