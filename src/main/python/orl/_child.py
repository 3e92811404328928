"""The child process of a Forecaster. BinaryFraming.java describes the messages."""
from __future__ import annotations

import collections
import contextlib
import json
import os
import struct
import subprocess
import sys
import threading
import time
import weakref
from typing import Any, Sequence

import numpy as np
from numpy.typing import NDArray

from . import _java
from ._java import InputError, OrlError

_LENGTHS = struct.Struct("<II")
_MOST_JSON = 1 << 28
_START_SECONDS = 600  # In a checkout, the first start builds the engine.
_SAVE_SECONDS = 60
_CHILDREN: weakref.WeakSet[Child] = weakref.WeakSet()


class Child:
    """Exchanges one request for one reply. It saves and ends when its input closes."""

    def __init__(self, arguments: Sequence[str], timeout: float) -> None:
        self._process = _java.start(arguments)
        self._input: Any = self._process.stdin
        self._output: Any = self._process.stdout
        self._timeout = timeout
        self._allowed = max(timeout, _START_SECONDS)
        self._deadline = float("inf")
        self._timed_out = False
        self._ended: OrlError | None = None
        self._messages: collections.deque[str] = collections.deque(maxlen=20)
        self._lock = threading.RLock()
        self._listener = threading.Thread(target=self._listen, name="orl messages", daemon=True)
        self._listener.start()
        threading.Thread(target=self._watch, name="orl timeout", daemon=True).start()
        _CHILDREN.add(self)
        if sys.platform == "linux":
            import fcntl
            for pipe in (self._input, self._output):  # A frame's futures then fit in one write.
                with contextlib.suppress(OSError):
                    fcntl.fcntl(pipe, getattr(fcntl, "F_SETPIPE_SZ", 1031), 1 << 20)

    def _listen(self) -> None:
        assert self._process.stderr
        with self._process.stderr as lines:
            for line in lines:
                self._messages.append(line.decode(errors="replace").rstrip())
                _java.log(self._messages[-1])

    def _watch(self) -> None:
        """Kills a child that takes too long, which ends the read that waits for it."""
        while self._listener.is_alive():
            self._listener.join(0.25)
            if time.monotonic() > self._deadline:
                self._timed_out = True
                self._process.kill()

    def ask(self, request: dict[str, Any], numbers: NDArray[np.float64] | None = None
            ) -> tuple[dict[str, Any], NDArray[np.float64]]:
        text = json.dumps(request, separators=(",", ":")).encode()
        floats = b"" if numbers is None else numbers.astype("<f8", copy=False).tobytes()
        with self._lock:
            if self._ended:
                raise type(self._ended)(*self._ended.args)
            try:
                self._deadline = time.monotonic() + self._allowed
                self._write(_LENGTHS.pack(len(text), len(floats)) + text)
                self._write(floats)
                reply, values = self._receive()
            except (EOFError, OSError, ValueError) as error:
                if isinstance(error, OSError) and error.errno is None:  # From a signal handler.
                    self._interrupt()
                    raise
                self._ended = self._ended or self._failure(self._stop())
                raise type(self._ended)(*self._ended.args) from None
            except BaseException:
                self._interrupt()
                raise
            finally:
                self._deadline = float("inf")
            self._allowed = self._timeout
        if "error" in reply and len(reply) == 1:
            raise InputError(reply["error"])
        return reply, values

    def _write(self, data: bytes) -> None:
        view = memoryview(data)
        while view:
            view = view[self._input.write(view):]

    def _read(self, view: memoryview) -> memoryview:
        filled = 0
        while filled < len(view):
            count = self._output.readinto(view[filled:])
            if not count:
                raise EOFError
            filled += count
        return view

    def _receive(self) -> tuple[dict[str, Any], NDArray[np.float64]]:
        prefix = self._read(memoryview(bytearray(_LENGTHS.size)))
        text_bytes, float_bytes = _LENGTHS.unpack(prefix)
        if text_bytes > _MOST_JSON:  # Text, as when the JVM cannot start.
            said = bytes(prefix) + self._output.read(4096)
            self._messages.append(said.decode(errors="replace"))
            raise EOFError
        reply = json.loads(bytes(self._read(memoryview(bytearray(text_bytes)))))
        values = np.empty(float_bytes // 8, "<f8")
        self._read(values.view(np.uint8).data)
        return reply, values

    def _interrupt(self) -> None:
        """Half a message may be in a pipe, so the child cannot go on."""
        self._ended = OrlError("this Forecaster was closed when a call was interrupted")
        self._stop()

    def _stop(self) -> int:
        self._deadline = float("inf")
        self._input.close()
        self._output.close()
        try:
            self._process.wait(max(self._timeout, _SAVE_SECONDS))
        except subprocess.TimeoutExpired:
            self._timed_out = True
            self._process.kill()
        code = self._process.wait()
        self._listener.join(5)
        return code

    def _failure(self, code: int) -> OrlError:
        if self._timed_out:
            return OrlError(f"orl's Java process did not answer within {self._timeout:g} s, and"
                            " was killed; `timeout` allows more")
        return _java.failure(code, list(self._messages))

    def close(self) -> None:
        """Waits for the last save, and raises if that failed."""
        with self._lock:
            if not self._ended:
                self._ended = OrlError("this Forecaster is closed")
                code = self._stop()
                if code:
                    raise self._failure(code)

    def disown(self) -> None:
        """After a fork: a second holder of the input would keep the child from ending."""
        self._lock = threading.RLock()
        self._ended = OrlError("a Forecaster works only in the process that made it")
        self._input.close()
        self._output.close()


def _after_fork() -> None:
    for child in _CHILDREN:
        child.disown()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
