#!/usr/bin/env bash
# A real Phoenix server, for the round-trip test and the import benchmark.
set -euo pipefail
cd "$(dirname "$0")/../.."
requirements=.ci/setup/traces-requirements.txt
venv=.cache/phoenix
cmp -s "$requirements" "$venv/installed" && exit

python3 -m venv --clear "$venv"
# The list is complete, and not resolving it again saves much of the time.
"$venv/bin/pip" install --quiet --disable-pip-version-check --no-compile --no-deps --requirement "$requirements"
cp "$requirements" "$venv/installed"
