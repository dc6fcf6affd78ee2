#!/usr/bin/env bash
# A real Phoenix server, for the round-trip test and the import benchmark.
set -euo pipefail
cd "$(dirname "$0")/../.."
version=20.26.1
# Phoenix leaves OpenTelemetry unpinned, and does not start with 1.46. This is the one in its own image.
otel=1.45.0
venv=.cache/phoenix
[ "$(cat "$venv/installed" 2>/dev/null)" = "$version" ] && exit

if ! python3 -c "import ensurepip" 2>/dev/null; then
  as_root=$([ "$(id -u)" = 0 ] || echo sudo)
  $as_root apt-get update -qq
  $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq python3-venv >/dev/null
fi
python3 -m venv --clear "$venv"
"$venv/bin/pip" install --quiet --disable-pip-version-check --no-compile "arize-phoenix==$version" \
  "opentelemetry-sdk==$otel" "opentelemetry-exporter-otlp==$otel"
echo "$version" >"$venv/installed"
