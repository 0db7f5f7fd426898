#!/usr/bin/env bash
# Builds the API reference with docfx, from the libraries' own comments. A warning, such as a broken link, fails the build.
# Further arguments go to docfx: --serve then shows the site at http://localhost:8080.
set -euo pipefail
cd "$(dirname "$0")/.."
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1

[ -x artifacts/tools/docfx ] || dotnet tool install docfx --version 2.81.0 --tool-path artifacts/tools --verbosity quiet

# That project's output has every library beside all that it depends on.
dotnet build tests/InfraSynth.Docs.Tests --configuration Release --verbosity quiet

# The pages of an earlier build may describe types that have gone.
rm -rf artifacts/api
artifacts/tools/docfx docs/api/docfx.json --logLevel warning --warningsAsErrors "$@"
echo "The site is in artifacts/api/site. Its menus and search need a web server: artifacts/tools/docfx serve artifacts/api/site"
