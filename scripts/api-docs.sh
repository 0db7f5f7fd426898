#!/usr/bin/env bash
# Builds the API reference with docfx, from the libraries' own comments.
set -euo pipefail
cd "$(dirname "$0")/.."

[ -x artifacts/tools/docfx ] || dotnet tool install docfx --version 2.81.0 --tool-path artifacts/tools --verbosity quiet

# That project's output has every library beside all that it depends on.
dotnet build tests/InfraSynth.Docs.Tests --configuration Release --verbosity quiet
artifacts/tools/docfx docs/api/docfx.json --logLevel warning
echo "Open artifacts/api/site/InfraSynth.Coupled.html"
