#!/usr/bin/env bash
# Usage: scripts/test-wheel.sh
# Builds the wheel as pip does, installs it in a fresh environment, and runs the Python tests on it.
set -euo pipefail
cd "$(dirname "$0")/.."

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
python3 -m venv "$work/env"
"$work/env/bin/pip" wheel --quiet --no-deps --wheel-dir "$work" .
wheel=$(echo "$work"/enumerant-*.whl)
"$work/env/bin/pip" install --quiet "${wheel}[test]" mypy
"$work/env/bin/pytest" --quiet -p no:cacheprovider
(cd "$work" && env/bin/python -m mypy.stubtest enumerant._native)
