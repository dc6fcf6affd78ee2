#!/usr/bin/env bash
set -euo pipefail
dpkg -s libreoffice-writer >/dev/null 2>&1 && exit
as_root=$([ "$(id -u)" = 0 ] || echo sudo)
$as_root apt-get update -qq
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends libreoffice-writer >/dev/null
