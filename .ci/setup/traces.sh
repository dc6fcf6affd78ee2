#!/usr/bin/env bash
# A real Phoenix server, for the round-trip test and the import benchmark.
set -euo pipefail
cd "$(dirname "$0")/../.."
requirements=.ci/setup/traces-requirements.txt
venv=.cache/phoenix
cmp -s "$requirements" "$venv/installed" && exit

if ! python3 -c "import ensurepip" 2>/dev/null; then
  as_root=$([ "$(id -u)" = 0 ] || echo sudo)
  $as_root apt-get update -qq
  $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq python3-venv >/dev/null
fi
python3 -m venv --clear "$venv"
# The list is complete, and not resolving it again saves much of the time.
"$venv/bin/pip" install --quiet --disable-pip-version-check --no-compile --no-deps --requirement "$requirements"
cp "$requirements" "$venv/installed"
