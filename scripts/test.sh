#!/usr/bin/env bash
# Installs what the tests need, builds everything and runs every test. The last line gives the counts.
set -euo pipefail
cd "$(dirname "$0")/.."
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1
source scripts/prerequisites.sh

install_ipopt
install_epanet
install_gdal_and_glpk
install_chromium
install_notebook_runner
dotnet build InfraSynth.sln --configuration Release --verbosity quiet

log=$(mktemp)
trap 'rm -f "$log"' EXIT
passed=0 failed=0 skipped=0
for project in tests/*/*.Tests.csproj examples/*/*.Tests.csproj; do
    [ -f "$project" ] || continue
    name=$(basename "$project" .csproj)
    status=0
    dotnet "$(dirname "$project")/bin/Release/net10.0/$name.dll" -noLogo -noColor 2>&1 | tee "$log" || status=$?
    counts=$(sed -nE 's/.*Total: ([0-9]+), Errors: ([0-9]+), Failed: ([0-9]+), Skipped: ([0-9]+).*/\1 \2 \3 \4/p' "$log" | tail -n 1)
    read -r total errors failures skips <<<"${counts:-0 0 0 0}"
    passed=$((passed + total - failures - skips)) skipped=$((skipped + skips)) failed=$((failed + failures + errors))

    # A run that crashes reports no failure of its own.
    if [ "$status" -ne 0 ] && [ $((failures + errors)) -eq 0 ]; then
        echo "$name ended with exit code $status."
        failed=$((failed + 1))
    fi
done

echo "$passed passed, $failed failed, $skipped skipped"

# Where everything should be present, a skip means that a check was silently not made.
if [ -n "${INFRASYNTH_NO_SKIPS:-}" ] && [ "$skipped" -gt 0 ]; then
    echo "No test may skip here. The reasons are above."
    exit 1
fi
[ "$failed" -eq 0 ] && [ "$passed" -gt 0 ]
