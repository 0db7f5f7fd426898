#!/usr/bin/env bash
# One shard of a stress campaign for each task of a job array:
#
#   sbatch --array=0-3 stress.sbatch SYSTEM_DIR 4 parts --runs 100000 --seed 7
#   infrasynth merge parts --out all --report
#
# If tasks were killed, merge lists them. Submit those again with the same arguments, and each goes on where it stopped.
#SBATCH --job-name=infrasynth
#SBATCH --cpus-per-task=1
#SBATCH --time=01:00:00
#SBATCH --requeue
set -euo pipefail
system=$1 shards=$2 parts=$3
shift 3

# The count of shards is an argument, since an array that is submitted again has fewer tasks.
exec "${INFRASYNTH:-infrasynth}" stress "$system" --shard "$SLURM_ARRAY_TASK_ID/$shards" --threads "${SLURM_CPUS_PER_TASK:-1}" \
    --out "$parts/$SLURM_ARRAY_TASK_ID" "$@"
