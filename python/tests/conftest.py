import os
import subprocess
from pathlib import Path

import pytest

from crosstalk._program import find_program

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def command():
    """Run the command line."""
    return lambda *line: subprocess.run([find_program(), *map(str, line)], capture_output=True, encoding="utf-8")


@pytest.fixture
def demo(command, tmp_path, monkeypatch):
    """Work in a folder that holds the demo's files."""
    command("demo", tmp_path).check_returncode()
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def data():
    """The folder of the public test data."""
    folder = Path(os.environ.get("CROSSTALK_DATA") or ROOT.parent / "shared/data")
    if not folder.is_dir():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"the test data is not in {folder}; see CONTRIBUTING.md")
    return folder
