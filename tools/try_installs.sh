#!/usr/bin/env bash
# Installs the package as users do, outside the checkout, and runs the audit from there.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

audit_from() {
    "${PYTHON:-python3}" -m venv "$1"
    "$1/bin/pip" install --quiet "$2"
    "$1/bin/fermigibbs" audit "${@:3}" --html "$1.html" | tail -n 2
    "$1/bin/fermigibbs" conform --only steps -- "$1/bin/fermigibbs" adapter
}

"${PYTHON:-python3}" -m venv builder
builder/bin/pip install --quiet build
# The wheel is built from the source distribution, which tests that too.
builder/bin/python -m build --outdir dist "$checkout" > build.log || { cat build.log; exit 1; }
audit_from wheel dist/*.whl
audit_from git "git+file://$checkout@$(git -C "$checkout" rev-parse HEAD)" 3.1
