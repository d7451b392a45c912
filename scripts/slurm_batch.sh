#!/bin/bash
# Runs `girdle batch` as a Slurm job array, one shard for each task:
#
#   sbatch --array=1-8 --cpus-per-task=16 scripts/slurm_batch.sh DIRECTORY FILE... [OPTION...]
#
# Task K of N appends to DIRECTORY/shard-K-of-N.jsonl, so it carries on where it stopped when it is
# requeued or the array is submitted again. GIRDLE names the binary, if that is not on the PATH.
# To submit only some tasks again, such as --array=3,5, set GIRDLE_SHARDS to the original N.
#
#SBATCH --job-name=girdle
#SBATCH --nodes=1
#SBATCH --ntasks=1
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --output=girdle-%A-%a.log

set -euo pipefail

refuse() {
    echo "error: $1" >&2
    exit 2
}

if [[ $# -lt 2 || -z ${SLURM_ARRAY_TASK_ID:-} ]]; then
    refuse "usage: sbatch --array=1-N slurm_batch.sh DIRECTORY FILE... [OPTION...]"
fi
directory=$1
shift

shards=${GIRDLE_SHARDS:-$SLURM_ARRAY_TASK_COUNT}
# An array with holes, or from 0, would leave jobs that no task runs.
if [[ -z ${GIRDLE_SHARDS:-} && ($SLURM_ARRAY_TASK_MIN != 1 || $SLURM_ARRAY_TASK_MAX != "$shards") ]]; then
    refuse "the array must be 1-N, unless GIRDLE_SHARDS gives N"
fi

mkdir -p -- "$directory"
# With exec, Slurm's SIGTERM reaches girdle itself, and its exit code is the task's.
exec "${GIRDLE:-girdle}" batch \
    --shard "$SLURM_ARRAY_TASK_ID/$shards" \
    --threads "${SLURM_CPUS_PER_TASK:-1}" \
    --output "$directory/shard-$SLURM_ARRAY_TASK_ID-of-$shards.jsonl" \
    "$@"
