#!/usr/bin/env bash
# Installs the peers and prints each figure beside its peer's. Name suites to run only those.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/prerequisites.sh

install_ipopt
install_peers
install_gdal_and_glpk
install_chromium
[ -f /usr/include/nanoflann.hpp ] && command -v g++ >/dev/null || install_packages libnanoflann-dev g++ || echo "nanoflann could not be installed."

# conda-forge's Ipopt is faster than Debian's, and needs its own C++ library. The comparisons are on one thread.
peers=$(dirname "$(dirname "${INFRASYNTH_PYTHON:-$PWD/artifacts/python/bin/python}")")
if [ -f "$peers/lib/libipopt.so.3" ]; then
    export CONDA_PREFIX=$peers LD_PRELOAD=$peers/lib/libstdc++.so.6
fi
export OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1
dotnet run --configuration Release --project benchmarks/InfraSynth.Benchmarks -- "$@"
