"""The `quakescore` command."""

import contextlib
import os
import signal
import sys
from pathlib import Path

from . import _native


def main() -> int:
    """Runs the command, which takes the process over: its signals, its panics and its exit."""
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    _restore_locale()
    return _native.run_command(["quakescore", *sys.argv[1:]])


def _restore_locale() -> None:
    """Python turns the C locale into UTF-8, and the explorer would then draw what the terminal cannot show."""
    with contextlib.suppress(OSError):
        at_start = Path("/proc/self/environ").read_bytes().split(b"\0")
        given = [entry.removeprefix(b"LC_CTYPE=") for entry in at_start if entry.startswith(b"LC_CTYPE=")]
        if given:
            os.environb[b"LC_CTYPE"] = given[0]
        else:
            os.environ.pop("LC_CTYPE", None)


if __name__ == "__main__":
    sys.exit(main())
