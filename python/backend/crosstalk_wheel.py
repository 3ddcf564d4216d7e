"""Builds the wheel. This is a PEP 517 backend, which needs Go and bash but no Python package.

The wheel installs the program as a script, so the command starts without Python. It is built for
GOOS and GOARCH. CROSSTALK_WEB may name a web editor that is already built.

    python3 crosstalk_wheel.py FOLDER
"""

import base64
import hashlib
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import NoReturn

ROOT = Path(__file__).resolve().parents[2]

# The program is static, so it suits any C library. Go needs macOS 12.
PLATFORMS = {
    "linux/amd64": "manylinux_2_17_x86_64.manylinux2014_x86_64.musllinux_1_1_x86_64",
    "linux/arm64": "manylinux_2_17_aarch64.manylinux2014_aarch64.musllinux_1_1_aarch64",
    "darwin/amd64": "macosx_12_0_x86_64",
    "darwin/arm64": "macosx_12_0_arm64",
    "windows/amd64": "win_amd64",
}

METADATA = """\
Metadata-Version: 2.4
Name: crosstalk
Version: {version}
Summary: Score speech recognition, also where people talk at once
License-File: LICENSE
License-File: NOTICES.txt
Classifier: Topic :: Multimedia :: Sound/Audio :: Speech
Classifier: Typing :: Typed
Requires-Python: >=3.9
Provides-Extra: dask
Requires-Dist: dask; extra == "dask"
Description-Content-Type: text/markdown

{manual}"""


class UnsupportedOperation(Exception):
    """The exception by which PEP 517 lets a backend decline to make a source distribution."""


def build_sdist(sdist_directory: str, config_settings: object = None) -> NoReturn:
    raise UnsupportedOperation("the source is the whole repository; build a wheel from a clone")


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    """Write the wheel, and return its name."""
    if not (ROOT / "go.mod").exists():
        sys.exit("The folder python must lie in a clone of Crosstalk. If it does, use pip 21.3 or later.")
    for tool in ("go", "bash"):
        if not shutil.which(tool):
            sys.exit(f"Building Crosstalk needs {tool}, which is not on the PATH. Install it, or install a built wheel.")
    release = _run("bash", "scripts/version.sh").strip()
    version, platform = python_version(release), _platform()
    stem = f"crosstalk-{version}"
    tags = "".join(f"Tag: py3-none-{tag}\n" for tag in platform.split("."))
    texts = {
        "METADATA": METADATA.format(version=version, manual=(ROOT / "docs/python.md").read_text(encoding="utf-8")),
        "WHEEL": f"Wheel-Version: 1.0\nGenerator: crosstalk_wheel\nRoot-Is-Purelib: false\n{tags}",
        "licenses/LICENSE": (ROOT / "LICENSE").read_text(encoding="utf-8"),
        "licenses/NOTICES.txt": _run("bash", "scripts/notices.sh", "./cmd/crosstalk"),
    }
    program = "crosstalk" + _run("go", "env", "GOEXE").strip()
    with tempfile.TemporaryDirectory() as stage:
        flags = f"-s -w -X {_run('go', 'list', '-m').strip()}/internal/version.release=v{release}"
        _run("go", "build", "-ldflags", flags, "-o", os.path.join(stage, program), "./cmd/crosstalk")
        page = os.environ.get("CROSSTALK_WEB")
        if not page:
            page = os.path.join(stage, "web")
            _run("bash", "scripts/web.sh", page)
        files = {
            **dict(_files(ROOT / "python/crosstalk", "crosstalk")),
            f"{stem}.data/scripts/{program}": Path(stage, program).read_bytes(),
            **dict(_files(Path(page), f"{stem}.data/data/share/crosstalk/web")),
            **{f"{stem}.dist-info/{name}": text.encode() for name, text in texts.items()},
        }
    name = f"{stem}-py3-none-{platform}.whl"
    _write(Path(wheel_directory, name), files, f"{stem}.dist-info/RECORD")
    return name


def python_version(release: str) -> str:
    """Spell a version by PEP 440: 1.2.0-rc.1 is 1.2.0rc1, and 1.2.0-3-g5c0ffee is 1.2.0+3.g5c0ffee."""
    match = re.fullmatch(r"(\d+(?:\.\d+)*)(?:-?(a|b|rc)(?:lpha|eta)?\.?(\d+)\b)?(.*)", release)
    assert match, "scripts/version.sh checks the version"
    number, phase, serial, rest = match.groups("")
    local = ".".join(re.findall(r"[a-z0-9]+", rest.lower()))
    return number + phase + serial + (f"+{local}" if local else "")


def _platform() -> str:
    system, processor, *host = _run("go", "env", "GOOS", "GOARCH", "GOHOSTOS", "GOHOSTARCH").split()
    target = f"{system}/{processor}"
    if target not in PLATFORMS and [system, processor] != host:
        sys.exit(f"A wheel for {target} can be built only there. From anywhere, choose among {', '.join(PLATFORMS)}.")
    return PLATFORMS.get(target) or re.sub(r"[-.]", "_", sysconfig.get_platform())


def _run(program: str, *arguments: str) -> str:
    command = [shutil.which(program) or program, *arguments]
    done = subprocess.run(command, cwd=ROOT, env={**os.environ, "CGO_ENABLED": "0"}, stdout=subprocess.PIPE)
    if done.returncode:
        sys.exit(f"This failed: {' '.join(command)}")
    return done.stdout.decode(errors="replace")


def _files(folder: Path, place: str) -> Iterator[tuple[str, bytes]]:
    for path in sorted(folder.rglob("*")):
        if path.is_file() and path.parent.name != "__pycache__":
            yield f"{place}/{path.relative_to(folder).as_posix()}", path.read_bytes()


def _write(path: Path, files: dict[str, bytes], record: str) -> None:
    lines = [
        f"{name},sha256={base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip('=')},{len(data)}\n"
        for name, data in files.items()
    ]
    with zipfile.ZipFile(path, "w") as wheel:
        for name, data in {**files, record: "".join([*lines, f"{record},,\n"]).encode()}.items():
            entry = zipfile.ZipInfo(name)  # its date is fixed, so the same source gives the same wheel
            entry.external_attr = (0o100755 if ".data/scripts/" in name else 0o100644) << 16
            wheel.writestr(entry, data, zipfile.ZIP_DEFLATED)


if __name__ == "__main__":
    build_wheel(sys.argv[1])
