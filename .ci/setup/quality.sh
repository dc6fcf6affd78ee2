#!/usr/bin/env bash
# Proofs are tested with a real pytest.
set -euo pipefail
python3 -c "import pytest" 2>/dev/null && exit
python3 -m venv .cache/quality
.cache/quality/bin/pip install --quiet pytest
