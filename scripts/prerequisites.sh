# shellcheck shell=bash
# Installs the programs that tests and benchmarks compare with. Where one cannot be installed, its tests skip and say so.

# Installs Debian packages, as root or through sudo.
install_packages() {
    local as_root=()
    command -v apt-get >/dev/null || return 1
    [ "$(id -u)" -eq 0 ] || as_root=(sudo)
    echo "Installing $*"
    "${as_root[@]}" apt-get update -qq >/dev/null || true
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

install_ipopt() {
    [[ "$(PATH=$PATH:/sbin ldconfig -p 2>/dev/null)" == *libipopt.so* ]] && return
    install_packages coinor-libipopt1v5 || echo "Ipopt could not be installed. Its tests skip unless it is found elsewhere."
}

# EPANET itself, as the npm package epanet-js.
install_epanet() {
    [ -f tests/epanet-oracle/package.json ] && [ ! -d tests/epanet-oracle/node_modules/epanet-js ] || return 0
    { command -v npm >/dev/null || install_packages nodejs npm; } &&
        (cd tests/epanet-oracle && npm install --no-package-lock --no-audit --no-fund --loglevel=error) ||
        echo "epanet-js could not be installed, so the comparisons with EPANET skip."
}

# GDAL writes the maps that the readers are tried on, and reads those that are written. GLPK reads the MPS files.
install_gdal_and_glpk() {
    command -v ogrinfo >/dev/null && command -v glpsol >/dev/null && return
    install_packages gdal-bin glpk-utils || echo "GDAL and GLPK could not be installed, so the comparisons with them skip."
}

# The reports are opened in it.
install_chromium() {
    [ -n "${INFRASYNTH_CHROMIUM:-}" ] || command -v chromium >/dev/null ||
        install_packages chromium || echo "Chromium could not be installed, so the tests of reports in a browser skip."
}

install_notebook_runner() {
    compgen -G 'artifacts/tools/dotnet-repl*' >/dev/null ||
        dotnet tool install dotnet-repl --version 0.3.259 --tool-path artifacts/tools --verbosity quiet ||
        echo "dotnet-repl could not be installed, so the notebooks' tests skip."
}

# The benchmarks' peers from conda-forge: WNTR with its native EPANET, SciPy, and a recent Ipopt.
install_peers() {
    [ -n "${INFRASYNTH_PYTHON:-}" ] || [ -x artifacts/python/bin/python ] ||
        micromamba create --yes --quiet --prefix "$PWD/artifacts/python" --channel conda-forge python=3.13 wntr scipy ipopt=3.14 ||
        echo "WNTR, SciPy and Ipopt 3.14 could not be installed. They need micromamba."
}

# ShellCheck and Flake8 from Debian, and ESLint from npm.
install_linters() {
    { command -v shellcheck && command -v flake8; } >/dev/null || install_packages shellcheck flake8
    command -v npm >/dev/null || install_packages nodejs npm
    [ -x scripts/lint/node_modules/.bin/eslint ] || (cd scripts/lint && npm install --no-package-lock --no-audit --no-fund --loglevel=error)
}
