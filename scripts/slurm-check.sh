#!/usr/bin/env bash
# Proves on a real one-node Slurm that a four-shard array, with one task killed and run again, merges to the table of a
# single run. Run it as root on Debian. Its Slurm has no authentication, listens on 127.0.0.1 alone and is for this check only.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/prerequisites.sh
[ "$(id -u)" -eq 0 ] || { echo "slurmd must run as root."; exit 2; }
{ command -v slurmctld && command -v slurmd && command -v sbatch; } >/dev/null || install_packages slurmctld slurmd slurm-client

work=$(mktemp -d)
daemons=()
finish() {
    [ ${#daemons[@]} -eq 0 ] || { scancel --name=infrasynth || true; kill "${daemons[@]}" || true; wait; }
    rm -rf "$work"
}
trap finish EXIT

# Waits up to five minutes for a command to succeed.
wait_for() {
    for _ in $(seq 3000); do
        if "$@"; then return; fi
        sleep 0.1
    done
    echo "Gave up waiting for: $*"
    tail -n 20 "$work"/*.log
    exit 1
}
node_is_idle() { [ "$(sinfo --noheader --format=%t 2>/dev/null)" = idle ]; }
queue_is_empty() { [ -z "$(squeue --noheader)" ]; }
has_saved_runs() { [ -n "$(find "$work/parts/2" -name '*.journal' -size +2k 2>/dev/null)" ]; }

dotnet build src/InfraSynth.Cli --configuration Release --verbosity quiet --nologo
export INFRASYNTH=$PWD/src/InfraSynth.Cli/bin/Release/net10.0/InfraSynth.Cli SLURM_CONF=$work/slurm.conf
export DOTNET_ROOT=${DOTNET_ROOT:-$(dirname "$(readlink -f "$(command -v dotnet)")")}
batch=$PWD/examples/slurm/stress.sbatch host=$(hostname -s) port=${SLURM_CHECK_PORT:-16817}
cd "$work"
mkdir state spool
cat >slurm.conf <<CONF
ClusterName=check
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
MailProg=/bin/true
NodeName=$host NodeAddr=127.0.0.1 CPUs=4
PartitionName=main Nodes=ALL Default=YES State=UP
CONF
slurmctld -D >slurmctld.log 2>&1 &
daemons+=($!)
slurmd -D >slurmd.log 2>&1 &
daemons+=($!)
wait_for node_is_idle

flags=(--runs 2000 --seed 7)
"$INFRASYNTH" generate --out system >/dev/null
job=$(sbatch --parsable --array=0-3 "$batch" system 4 parts "${flags[@]}")
wait_for has_saved_runs
scancel --signal=KILL --full "${job}_2"
wait_for queue_is_empty
if "$INFRASYNTH" merge parts --out merged; then
    echo "The merge did not notice the killed task."
    exit 1
fi

sbatch --wait --array=2 "$batch" system 4 parts "${flags[@]}"
grep -h "Went on from" slurm-*.out
"$INFRASYNTH" merge parts --out merged
"$INFRASYNTH" stress system --out single "${flags[@]}" >/dev/null
cmp merged/runs.csv single/runs.csv
echo "The merged table of $(($(wc -l <merged/runs.csv) - 1)) runs equals the single run's."
