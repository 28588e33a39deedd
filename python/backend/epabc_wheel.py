"""Builds the wheel, with the jars in it. It needs nothing but a JDK and Maven, as the rest of the project does."""

from __future__ import annotations

import base64
import hashlib
import io
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

ROOT = Path(__file__).resolve().parents[2]
PROJECT: dict[str, Any] = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
VERSION = ElementTree.parse(ROOT / "pom.xml").findtext("{*}version", "").replace("-SNAPSHOT", ".dev0")
NAME = f"epabc-{VERSION}"


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    subprocess.run(["sh", str(ROOT / "epabc"), "--version"], check=True)
    source, engine = ROOT / "python", ROOT / "target/launcher/epabc"
    paths = {path.relative_to(source).as_posix(): path for path in source.glob("epabc/*") if path.is_file()}
    for folder in ("bin", "lib"):
        paths |= {f"epabc/engine/{folder}/{path.name}": path for path in (engine / folder).iterdir()}
    info = f"{NAME}.dist-info"
    files = {name: path.read_bytes() for name, path in sorted(paths.items())} | {
        f"{info}/licenses/LICENSE": (ROOT / "LICENSE").read_bytes(),
        f"{info}/METADATA": _metadata(),
        f"{info}/WHEEL": _lines("Wheel-Version: 1.0", "Generator: epabc", "Root-Is-Purelib: true", "Tag: py3-none-any"),
        f"{info}/entry_points.txt": _lines("[console_scripts]", *map(" = ".join, PROJECT["scripts"].items())),
    }
    files[f"{info}/RECORD"] = _lines(*(_record(*file) for file in files.items()), f"{info}/RECORD,,")
    wheel = Path(wheel_directory, f"{NAME}-py3-none-any.whl")
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return wheel.name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    tracked = subprocess.run(["git", "ls-files", "-z"], cwd=ROOT, check=True, capture_output=True, text=True).stdout
    sdist = Path(sdist_directory, f"{NAME}.tar.gz")
    with tarfile.open(sdist, "w:gz") as archive:
        for name in tracked.split("\0")[:-1]:
            archive.add(ROOT / name, f"{NAME}/{name}")
        entry = tarfile.TarInfo(f"{NAME}/PKG-INFO")
        entry.size = len(_metadata())
        archive.addfile(entry, io.BytesIO(_metadata()))
    return sdist.name


def _metadata() -> bytes:
    return _lines(
        "Metadata-Version: 2.1",
        f"Name: {PROJECT['name']}",
        f"Version: {VERSION}",
        f"Summary: {PROJECT['description']}",
        f"License: {PROJECT['license']}",
        f"Requires-Python: {PROJECT['requires-python']}",
        *(f"Requires-Dist: {requirement}" for requirement in PROJECT["dependencies"]),
    )


def _record(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}"


def _lines(*lines: str) -> bytes:
    return "".join(f"{line}\n" for line in lines).encode()


if __name__ == "__main__":
    build_wheel(sys.argv[1])
