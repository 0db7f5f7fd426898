#!/usr/bin/env bash
# Installs the peers and prints each figure beside its peer's. Name suites to run only those.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/prerequisites.sh

install_ipopt
install_epanet
install_wntr
install_gdal_and_glpk
install_chromium
[ -f /usr/include/nanoflann.hpp ] && command -v g++ >/dev/null || install_packages libnanoflann-dev g++ || echo "nanoflann could not be installed."
dotnet run --configuration Release --project benchmarks/InfraSynth.Benchmarks -- "$@"
