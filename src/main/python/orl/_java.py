"""Finds Java, starts the engine, and turns its messages into errors."""
from __future__ import annotations

import locale
import logging
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Iterable, Mapping, Sequence, Union

PathLike = Union[str, "os.PathLike[str]"]
LOG = logging.getLogger("orl")
_HERE = Path(__file__).resolve().parent
_ADVICE = "orl needs Java 17 or newer: install one, and put it on the PATH or set JAVA_HOME"


class OrlError(RuntimeError):
    """The engine could not start, has failed, or has ended."""


class InputError(OrlError, ValueError):
    """A setting or an argument was refused."""


def _major_version(java: str) -> int:
    try:
        text = (Path(java).resolve().parent.parent / "release").read_text(errors="replace")
    except OSError:
        try:
            text = subprocess.run([java, "-version"], stdin=subprocess.DEVNULL, timeout=60,
                                  stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                                  errors="replace", check=False).stdout
        except (OSError, subprocess.TimeoutExpired) as error:
            raise OrlError(f"cannot run {java} ({error}); {_ADVICE}") from None
    found = re.search(r'(?:JAVA_VERSION=|version )"(?:1\.)?(\d+)', text)
    if not found:
        raise OrlError(f"{java} does not give its version, but says {text.strip()!r}; {_ADVICE}")
    return int(found.group(1))


def _find_java() -> str:
    home = os.environ.get("JAVA_HOME")
    java = shutil.which("java", path=os.path.join(home, "bin") if home else None)
    if java is None:
        place = f"in JAVA_HOME, which is {home}" if home else "on the PATH"
        raise OrlError(f"there is no java {place}; {_ADVICE}")
    version = _major_version(java)
    if version < 17:
        raise OrlError(f"{java} is Java {version}; {_ADVICE}")
    return java


def command(arguments: Sequence[str]) -> list[str]:
    """The command line of `orl ARGUMENTS`. In a checkout, which has no jars, it is the launcher."""
    java, lib = _find_java(), _HERE / "lib"
    if not lib.is_dir():
        return [str(_HERE.parents[3] / "orl"), *arguments]
    chosen = " ".join(os.environ.get(name, "")
                      for name in ("JAVA_OPTS", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"))
    # As in the launcher: a stream keeps little, and wants short pauses.
    memory = [] if re.search(r"\+Use\w+GC", chosen) else ["-XX:+UseSerialGC"]
    memory += [] if re.search("-Xm[nsx]", chosen) else ["-Xms128m", "-Xmn48m"]
    own = shlex.split(os.environ.get("JAVA_OPTS", ""), posix=os.name == "posix")
    return [java, f"@{lib / 'jvm.options'}", *memory, *own, "-cp", str(lib / "*"),
            "orl.internal.cli.Main", *arguments]


def start(arguments: Sequence[str]) -> subprocess.Popen[bytes]:
    """The child is kept from the terminal's Ctrl-C, so that its owner decides when it ends."""
    environment = {**os.environ, "OPT_OUT_TRACKING": "true", "DJL_OFFLINE": "true"}
    if sys.platform == "linux" and locale.setlocale(locale.LC_CTYPE) in ("C", "POSIX"):
        environment["LC_ALL"] = "C.UTF-8"  # Or Java could open only files with ASCII names.
    words = command(arguments)
    try:
        return subprocess.Popen(
            words, bufsize=0, env=environment, start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    except OSError as error:
        raise OrlError(f"cannot run {words[0]}: {error.strerror}") from None


def flags(values: Mapping[str, object]) -> list[str]:
    """{"max_gap": "1s", "model": None} gives ["--max-gap=1s"]."""
    return [f"--{name.replace('_', '-')}="
            f"{os.fspath(value) if isinstance(value, os.PathLike) else value}"
            for name, value in values.items() if value is not None]


def weights(model: PathLike | None) -> list[str]:
    """The package has no weights of its own, and no libtorch."""
    return ["--no-pretrained"] if model is None else ["--no-model", *flags({"model": model})]


def log(line: str) -> None:
    LOG.log(logging.WARNING if "warning: " in line else logging.INFO, "%s", line)


def failure(code: int, messages: Iterable[str]) -> OrlError:
    """The error for a child that ended with this code, and said this on standard error."""
    said = "\n".join(line for line in messages if not line.startswith("See orl "))
    own = re.search(r"(?ms)^orl: (?!building|preparing)(.*)", said)
    if own and code in (1, 2):
        return (InputError if code == 2 else OrlError)(own.group(1))
    how = f"was killed by signal {-code}" if code < 0 else f"ended with exit code {code}"
    return OrlError(f"orl's Java process {how}" + (f". Its last messages:\n{said}" if said else ""))
