#!/usr/bin/env bash
# with-wheel.sh ARGUMENT...: builds the wheel, installs it in a new virtual environment
# outside the clone, and runs that environment's Python there. The environment sees the
# system's packages, such as pytest. Its PATH has no Go and no compiler.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
export PYTHONDONTWRITEBYTECODE=1 PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_NO_INDEX=1
unset PYTHONPATH CROSSTALK_PROGRAM

"${PYTHON:-python3}" -m venv --system-site-packages "$stage/venv"
cd "$stage"
venv/bin/pip wheel --quiet "$root/python"
unset CROSSTALK_WEB
PATH=$stage/venv/bin pip install --quiet --force-reinstall ./*.whl
PATH=$stage/venv/bin python -I -B "$@" # -I keeps the clone's own package out of sight
