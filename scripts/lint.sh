#!/usr/bin/env bash
# Runs the usual linters on everything that is not C#.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/prerequisites.sh
install_linters

shellcheck --external-sources .ci/run scripts/*.sh examples/slurm/*.sbatch
flake8 --max-line-length 160 --extend-ignore E203 --extend-exclude bin,obj benchmarks src

eslint=(scripts/lint/node_modules/.bin/eslint --config scripts/lint/eslint.config.js --max-warnings 0)
"${eslint[@]}" tests/epanet-oracle/run.js

# A report joins its scripts into one, so they are checked as one.
cat src/InfraSynth.Plots/Explorer/*.js | "${eslint[@]}" --stdin --stdin-filename report.js
