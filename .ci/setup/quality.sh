#!/usr/bin/env bash
# The test runners that proofs are tested with.
set -euo pipefail
as_root=$([ "$(id -u)" = 0 ] || echo sudo)
missing=()
command -v go >/dev/null || missing+=(golang-go)
command -v cargo >/dev/null || missing+=(cargo)
if [ ${#missing[@]} -gt 0 ]; then
  $as_root apt-get update -qq
  $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
fi
python3 -c "import pytest" 2>/dev/null && exit
python3 -m venv .cache/quality
.cache/quality/bin/pip install --quiet pytest
