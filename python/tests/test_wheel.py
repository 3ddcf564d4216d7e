"""What the wheel installs. These tests need the installed package."""

import base64
import doctest
import hashlib
import runpy
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import pytest
from conftest import ROOT

import crosstalk


def test_the_installed_package_is_under_test():
    assert Path(crosstalk.__file__).is_relative_to(sys.prefix)


def test_installs_the_command_with_the_web_editor(demo):
    command = Path(sys.executable).with_name("crosstalk")
    subprocess.run([command, "open", "demo.ref.stm", "demo.hyp.ctm", "--out", "site"], check=True)
    assert list(Path("site").rglob("crosstalk.wasm.gz"))


def test_carries_the_notices_and_a_true_record():
    files = {file.name: file for file in metadata.files("crosstalk") if "share" not in file.parts}
    assert "Apache License" in files["LICENSE"].read_text()
    assert all(name in files["NOTICES.txt"].read_text() for name in ("Carnegie Mellon", "spf13/cobra", "Go's runtime"))
    for name in ("crosstalk", "py.typed", "__init__.py"):
        digest = hashlib.sha256(files[name].read_binary()).digest()
        assert base64.urlsafe_b64encode(digest).decode().rstrip("=") == files[name].hash.value


def test_needs_no_other_package():
    site = metadata.distribution("crosstalk").locate_file("")
    script = f"import sys; sys.path.append({str(site)!r}); import crosstalk; print(crosstalk.wer('a b', 'a'))"
    assert subprocess.check_output([sys.executable, "-I", "-S", "-c", script], text=True) == "0.5\n"


@pytest.mark.parametrize("release, version", [
    ("1.2.0", "1.2.0"), ("1.2.0-rc.1", "1.2.0rc1"), ("1.2.0-beta2", "1.2.0b2"),
    ("1.2.0-3-g5c0ffee-dirty", "1.2.0+3.g5c0ffee.dirty"), ("0.0.0-20260101120000-a1b2", "0.0.0+20260101120000.a1b2"),
])
def test_spells_versions_as_python_does(release, version):
    assert runpy.run_path(str(ROOT / "python/backend/crosstalk_wheel.py"))["python_version"](release) == version


def test_the_manual_shows_real_output(demo):
    manual = (ROOT / "docs/python.md").read_text(encoding="utf-8").replace("```", "")
    examples = doctest.DocTestParser().get_doctest(manual, {}, "python.md", None, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted and not failed
