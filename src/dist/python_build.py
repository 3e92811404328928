"""The build backend (PEP 517) of the Python package: Maven builds the jars, and this packs them.

It needs only the standard library, so `pip install` works wherever Maven does.
"""
from __future__ import annotations

import base64
import hashlib
import io
import shutil
import subprocess
import tarfile
import tempfile
import zipfile
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parents[2]
PACKAGE = ROOT / "src/main/python/orl"

# What a build reads. No weights are among it.
SOURCES = ("pyproject.toml", "pom.xml", ".mvn", "LICENSE", "NOTICE", "licenses", "src/main",
           "src/dist", "native/kernels", "models/sdd-split.json")
LIBRARIES = ("ejml-", "gson-", "fastcsv-", "picocli-", "jmustache-")
LICENCES = ("LICENSE", "NOTICE", "licenses/README.md", "licenses/MIT.txt",
            "licenses/BSD-3-Clause.txt")


def _version() -> str:
    version = ElementTree.parse(ROOT / "pom.xml").findtext("{*}version", "")
    return version.replace("-SNAPSHOT", ".dev0")


def _metadata() -> bytes:
    return f"""Metadata-Version: 2.1
Name: orl
Version: {_version()}
Summary: Forecasts pedestrians behind a tracker, and learns the site as it goes.
License: Apache-2.0
Classifier: Typing :: Typed
Requires-Python: >=3.9
Requires-Dist: numpy>=1.21

Online Residual Learning for pedestrian tracks. It needs Java 17 or newer at run time.
""".encode()


def _sources() -> dict[str, Path]:
    found = (file for name in SOURCES for file in (ROOT / name, *sorted((ROOT / name).rglob("*"))))
    return {file.relative_to(ROOT).as_posix(): file for file in found
            if file.is_file() and "__pycache__" not in file.parts}


def _jars() -> dict[str, bytes]:
    """Builds in a copy, so that nothing stale gets in and the checkout's own build is untouched."""
    maven = shutil.which("mvn")
    if maven is None:
        raise SystemExit("orl: building needs Maven (mvn) and a JDK, 17 or newer; install them,"
                         " or install a wheel that was built elsewhere")
    with tempfile.TemporaryDirectory(prefix="orl-wheel-") as folder:
        for name, file in _sources().items():
            Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, Path(folder, name))
        # The two profiles would download libtorch.
        built = subprocess.run([maven, "-B", "-q", "package", "-P!not-mac,!mac-arm",
                                "-Dmaven.test.skip", "-Dassembly.skipAssembly"],
                               cwd=folder, stdin=subprocess.DEVNULL, check=False)
        if built.returncode:
            raise SystemExit("orl: Maven could not build the jars; its messages are above")
        target = Path(folder, "target")
        jars = [jar for jar in sorted(target.glob("lib/*.jar")) if jar.name.startswith(LIBRARIES)]
        return {jar.name: jar.read_bytes() for jar in [target / "orl-core.jar", *jars]}


def _record(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def build_wheel(wheel_directory: str, config_settings: Any = None,
                metadata_directory: Any = None) -> str:
    info = f"orl-{_version()}.dist-info"
    files = {f"orl/{file.name}": file.read_bytes()
             for file in [*sorted(PACKAGE.glob("*.py")), PACKAGE / "py.typed"]}
    files.update({f"orl/lib/{name}": content for name, content in _jars().items()})
    files["orl/lib/jvm.options"] = (ROOT / "src/dist/jvm.options").read_bytes()
    files.update({f"{info}/licenses/{name}": (ROOT / name).read_bytes() for name in LICENCES})
    files[f"{info}/METADATA"] = _metadata()
    files[f"{info}/WHEEL"] = (b"Wheel-Version: 1.0\nGenerator: orl\nRoot-Is-Purelib: true\n"
                              b"Tag: py3-none-any\n")
    records = "".join(_record(name, content) for name, content in files.items())
    files[f"{info}/RECORD"] = f"{records}{info}/RECORD,,\n".encode()

    wheel = Path(wheel_directory, f"orl-{_version()}-py3-none-any.whl")
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return wheel.name


def build_sdist(sdist_directory: str, config_settings: Any = None) -> str:
    top = f"orl-{_version()}"
    with tarfile.open(Path(sdist_directory, f"{top}.tar.gz"), "w:gz") as archive:
        for name, file in _sources().items():
            archive.add(file, f"{top}/{name}")
        entry = tarfile.TarInfo(f"{top}/PKG-INFO")
        entry.size = len(_metadata())
        archive.addfile(entry, io.BytesIO(_metadata()))
    return f"{top}.tar.gz"
