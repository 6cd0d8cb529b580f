"""The package shares a process with Python: its threads, its signals and its terminal."""

import fcntl
import os
import re
import select
import signal
import struct
import subprocess
import sys
import termios
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pytest
from conftest import COMMAND, run

import quakescore

PATIENCE = 120
LEAVE_SCREEN = "\x1b[?1049l"


def python(script: str) -> list[str]:
    return [sys.executable, "-W", "ignore", "-c", "import quakescore\n" + textwrap.dedent(script)]


def output_of(script: str) -> str:
    return subprocess.run(python(script), stdout=subprocess.PIPE, text=True, timeout=PATIENCE, check=True).stdout


class Terminal:
    def __init__(self, words: list[str], environment: dict[str, str]) -> None:
        self.master, self.slave = os.openpty()
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("HHHH", 30, 100, 0, 0))
        self.settings = termios.tcgetattr(self.slave)
        self.unread = ""
        streams = {"stdin": self.slave, "stdout": self.slave, "stderr": self.slave}
        self.process = subprocess.Popen(words, env=environment, preexec_fn=self.take_over, **streams)

    def take_over(self) -> None:
        os.setsid()
        fcntl.ioctl(self.slave, termios.TIOCSCTTY, 0)
        # A test that runs in the background of a shell inherits that this is ignored.
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    def expect(self, text: str) -> str:
        """Reads up to the end of the text, and returns all that was read."""
        while text not in self.unread:
            assert select.select([self.master], [], [], PATIENCE)[0], f"no {text!r} in {self.unread[-2000:]!r}"
            self.unread += os.read(self.master, 1 << 16).decode(errors="replace")
        before, _, self.unread = self.unread.partition(text)
        return before + text

    def type(self, keys: str) -> None:
        os.write(self.master, keys.encode())

    def assert_ends_with(self, status: int) -> None:
        assert self.process.wait(PATIENCE) == status
        assert termios.tcgetattr(self.slave) == self.settings


@contextmanager
def terminal(words: list[str], locale: str = "C.UTF-8") -> Iterator[Terminal]:
    opened = Terminal(words, {"TERM": "xterm-256color", "LANG": locale})
    try:
        yield opened
    finally:
        opened.process.kill()
        opened.process.wait()
        os.close(opened.master)
        os.close(opened.slave)


def test_the_command_has_its_version_and_exit_statuses():
    assert run("--version").stdout == f"quakescore {quakescore.__version__}\n"
    assert [run("info", *words).returncode for words in ([], ["missing.csv"], ["--nonsense"])] == [0, 1, 2]


def test_importing_starts_no_thread_and_needs_no_other_package():
    script = """
        import os, sys, quakescore.__main__
        print(len(os.listdir("/proc/self/task")), {"numpy", "polars", "pandas", "csep"} & set(sys.modules))
    """
    assert output_of(script) == "1 set()\n"


def test_pandas_pyarrow_and_pycsep_are_optional():
    script = """
        import sys
        sys.modules.update(pandas=None, pyarrow=None, csep=None)
        study = quakescore.from_arrays({"A": [1.0, 3.0]}, times=["2016-01-01", "2016-01-02"], observed=[0, 0])
        print(quakescore.from_frame(study.to_frame()).table("scores")["score"].item())
    """
    assert output_of(script) == "2.0\n"


def test_the_command_opens_the_sample_and_dies_of_an_interrupt():
    with terminal([str(COMMAND)]) as screen:
        screen.expect("SMOOTH")
        screen.process.send_signal(signal.SIGINT)
        assert "Traceback" not in screen.expect(LEAVE_SCREEN)
        screen.assert_ends_with(-signal.SIGINT)


def test_the_command_draws_in_ascii_in_the_c_locale():
    assert run("show", "murphy", "--to=2010-03", env={"LANG": "C"}).stdout.isascii()
    assert not run("show", "murphy", "--to=2010-03", env={"LANG": "C.UTF-8"}).stdout.isascii()


def test_explore_gives_the_terminal_and_the_signals_back_each_time():
    script = """
        import os, re, signal, time
        def handled():
            return re.search("SigCgt.*", open("/proc/self/status").read()).group()
        study = quakescore.open()
        signal.signal(signal.SIGWINCH, lambda *_: print("resized"))
        before = handled()
        for view in ("scores", "dm"):
            study.explore(view=view, models=["STEP", "MEAN"])
            print("heard", input("say: "), handled() == before)
            signal.raise_signal(signal.SIGWINCH)
        try:
            print("asleep", flush=True)
            # Python notices a signal that comes just before a sleep only after it.
            while True:
                time.sleep(0.1)
        except KeyboardInterrupt:
            print("woken")
    """
    with terminal(python(script)) as screen:
        for quit_key in ("q", "\x03"):
            screen.expect("STEP")
            screen.type("e")
            screen.expect("Wrote")
            screen.type(quit_key)
            assert LEAVE_SCREEN in screen.expect("say: ")
            screen.type("every key\n")
            screen.expect("heard every key True")
            screen.expect("resized")
        screen.expect("asleep")
        screen.type("\x03")
        screen.expect("woken")
        screen.assert_ends_with(0)
    assert Path("quakescore-dm.csv").read_text() == run("export", "dm", "--models", "STEP,MEAN").stdout


@pytest.mark.parametrize(("sent", "status"), [(signal.SIGINT, 7), (signal.SIGTERM, -signal.SIGTERM)])
def test_a_signal_ends_the_explorer_and_then_reaches_python(sent, status):
    script = """
        try:
            quakescore.open().explore()
        except KeyboardInterrupt:
            raise SystemExit(7)
    """
    with terminal(python(script)) as screen:
        screen.expect("SMOOTH")
        screen.process.send_signal(sent)
        screen.expect(LEAVE_SCREEN)
        screen.assert_ends_with(status)


def test_python_outlives_the_terminal_if_it_wants_to():
    script = """
        import contextlib, os, signal
        signal.signal(signal.SIGHUP, signal.SIG_IGN)
        with contextlib.suppress(quakescore.Error):
            quakescore.open().explore()
        os._exit(7)
    """
    with terminal(python(script)) as screen:
        screen.expect("SMOOTH")
        os.dup2(screen.slave, screen.master)
        assert screen.process.wait(PATIENCE) == 7


def test_explore_without_a_terminal_says_so(sample):
    with pytest.raises(quakescore.UsageError, match="needs a terminal"):
        sample.explore()


def test_other_threads_run_meanwhile_and_ctrl_c_cancels():
    # On the one worker, the second query gets its turn only if the first has really stopped.
    script = """
        import signal, threading
        signal.signal(signal.SIGINT, signal.default_int_handler)
        quakescore.set_threads(1)
        study = quakescore.open()
        study.table("info")
        threading.Timer(0.5, signal.raise_signal, [signal.SIGINT]).start()
        try:
            study.table("nullcheck", resamples=1_000_000, mix="cell")
        except KeyboardInterrupt:
            print("cancelled", study.table("scores").height == len(study.models))
    """
    assert output_of(script) == "cancelled True\n"


def test_ctrl_c_cancels_reading():
    script = """
        import os, signal, threading
        signal.signal(signal.SIGINT, signal.default_int_handler)
        os.mkfifo("endless.csv")
        def write():
            try:
                with open("endless.csv", "w") as pipe:
                    pipe.write("time,cell,observed,a\\n")
                    for row in range(10**9):
                        pipe.write(f"2016-01-01,{row},0,1\\n")
                        if row == 100_000:
                            signal.raise_signal(signal.SIGINT)
            except BrokenPipeError:
                print("closed")
        writer = threading.Thread(target=write)
        writer.start()
        try:
            quakescore.open("endless.csv")
        except KeyboardInterrupt:
            writer.join()
    """
    assert output_of(script) == "closed\n"


def test_a_forked_process_can_use_an_open_study():
    script = """
        import os
        study = quakescore.open()
        picture = study.figure("scores").svg
        if os.fork() == 0:
            os._exit(7 if study.figure("dm").svg != picture == study.figure("scores").svg else 1)
        print(os.waitstatus_to_exitcode(os.wait()[1]))
    """
    assert output_of(script) == "7\n"


def test_a_forked_worker_opens_studies_of_its_own():
    script = """
        import multiprocessing, numpy as np, pandas as pd, polars as pl, pyarrow as pa
        def expected(rate):
            table = {"time": ["2020-01-01", "2020-01-02"], "observed": [0, 1], "A": [rate, rate]}
            studies = [quakescore.from_frame(kind(table)) for kind in (dict, pl.DataFrame, pd.DataFrame, pa.table)]
            events = {"time": ["2020-01-01T12:00"], "lon": [1.0], "lat": [1.0], "mag": [5.0]}
            simulated = quakescore.SyntheticCatalogs([{**events, "catalog_id": [0]}], count=int(0.5 / rate))
            where = {"cells": np.array([[0.5, 1.5, 0.5, 1.5]]), "times": ["2020-01-01"], "horizon": "1d"}
            studies.append(quakescore.from_arrays({"A": simulated}, catalog=events, **where))
            return [study.table("scores")["expected"][0] for study in studies]
        expected(0.5)
        with multiprocessing.get_context("fork").Pool(1) as pool:
            print(pool.map_async(expected, [0.25]).get(60))
    """
    assert output_of(script) == "[[0.5, 0.5, 0.5, 0.5, 0.5]]\n"


def test_arrays_are_copied_once():
    script = """
        import numpy as np, polars
        rates = np.full((4000, 4000), 0.5, dtype=np.float32).T
        cells = np.random.default_rng(1).permutation(np.mgrid[0:80, 0:50].reshape(2, -1).T / 10)
        times = np.datetime64("2000-01-01") + np.arange(4000)
        catalog = {"time": ["2001-01-01T12:00:01"], "lon": [1.0], "lat": [1.0], "mag": [5.0]}
        quakescore.from_arrays({"A": rates[:2]}, times=times[:2], cells=cells, catalog=catalog)
        print(open("/proc/self/status").read())
        quakescore.from_arrays({"A": rates}, times=times, cells=cells, catalog=catalog)
        print(open("/proc/self/status").read())
    """
    before, after = (int(kibibytes) for kibibytes in re.findall(r"VmHWM:\s*(\d+)", output_of(script)))
    assert (after - before) * 1024 < 1.25 * 4000 * 4000 * 4
