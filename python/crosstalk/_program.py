"""Finds the program that was installed with this package."""

import os
from pathlib import Path

from ._errors import ProgramError

_NAME = "crosstalk.exe" if os.name == "nt" else "crosstalk"


def find_program() -> str:
    """Return the path of the program. It is never taken from the PATH, where any version may be."""
    named = os.environ.get("CROSSTALK_PROGRAM")
    if named:
        return named
    from importlib import metadata  # slow to import, and needed only here

    site = Path(__file__).parent.parent
    places = [site / "bin" / _NAME]  # pip install --target records a wrong path
    for installed in metadata.distributions(name="crosstalk", path=[str(site)]):
        places += [site / file for file in installed.files or [] if file.name == _NAME]
    for place in places:
        if place.is_file():
            return os.path.abspath(place)
    raise ProgramError(
        f"the program {_NAME} was not installed with the package in {site}; "
        "install the package again with pip, or set CROSSTALK_PROGRAM to the program's path"
    )
