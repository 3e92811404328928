"""However either process ends, the caller does not hang, and no child is left."""
import os
import pathlib
import signal
import subprocess
import sys
import time

import pytest

import orl

LOOP = """
import itertools, os, signal, sys, time, orl
signal.signal(signal.SIGINT, signal.default_int_handler)  # A shell's background job ignores it.
with orl.Forecaster(fps=5, unit="m", state=sys.argv[1], timeout=120) as site:
    for frame in itertools.count():
        site.step(frame, ["ann"], [[0, 0]], scene="door") if frame < 3 else site.status()
        if frame == 3:
            worker = os.fork()  # As a pool of workers does. It outlives this process.
            if worker == 0:
                signal.signal(signal.SIGINT, signal.SIG_IGN)
                time.sleep(120)
                os._exit(0)
            print(site._child._process.pid, worker, flush=True)
"""


def is_running(pid: int) -> bool:
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, check=False)
    return state.stdout.strip()[:1] not in (b"", b"Z")


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_the_state_is_saved_when_python_is_stopped(how: int, tmp_path: pathlib.Path) -> None:
    state = tmp_path / "site.state"
    with subprocess.Popen([sys.executable, "-c", LOOP, str(state)], stdout=subprocess.PIPE,
                          env={**os.environ, "PYTHONPATH": os.path.dirname(orl.__path__[0])}
                          ) as python:
        assert python.stdout
        child, worker = map(int, python.stdout.readline().split())
        try:
            python.send_signal(how)
            assert python.wait(60) == -how
            deadline = time.monotonic() + 60 * (how == signal.SIGKILL)
            while is_running(child) and time.monotonic() < deadline:
                time.sleep(0.05)
            assert not is_running(child)
        finally:
            python.kill()
            os.kill(worker, signal.SIGKILL)
    with orl.Forecaster(fps=5, unit="m", state=state, options=["--save-every", "0.05"]) as site:
        forecast = site.step(3, [], [], scene="door")
        deadline = time.monotonic() + 60
        while site.status()["last_save"] is None:
            assert time.monotonic() < deadline
    assert (forecast.ids.tolist(), forecast.status.tolist()) == (["ann"], ["missing"])


@pytest.mark.parametrize("how, message", [(signal.SIGKILL, "(?s)killed by signal 9.*orl-plus on"),
                                          (signal.SIGSTOP, "did not answer within 0.5 s")])
def test_a_child_that_dies_or_freezes_raises(how: int, message: str) -> None:
    with orl.Forecaster(timeout=0.5) as site:
        site._child._process.send_signal(how)
        for frame in range(2):
            with pytest.raises(orl.OrlError, match=message):
                site.step(frame, range(50_000), [[0, 0]] * 50_000)
        assert not is_running(site._child._process.pid)


def test_a_failed_last_save_raises(tmp_path: pathlib.Path) -> None:
    site = orl.Forecaster(state=tmp_path / "site.state")
    (tmp_path / "site.state").write_text("someone else's file")
    with pytest.raises(orl.OrlError, match="site.state"):
        site.close()
    with pytest.raises(orl.OrlError, match="closed"):
        site.status()


def test_a_missing_or_old_java_is_named(tmp_path: pathlib.Path,
                                        monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))
    with pytest.raises(orl.OrlError, match="no java in JAVA_HOME.*Java 17"):
        orl.Forecaster()
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/java").write_text("#!/bin/sh\necho 'java version \"1.8.0_402\"' >&2\n")
    (tmp_path / "bin/java").chmod(0o755)
    with pytest.raises(orl.OrlError, match="is Java 8;.*Java 17"):
        orl.Forecaster()
