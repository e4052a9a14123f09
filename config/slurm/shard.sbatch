#!/bin/bash
# One task of the job array that `submit` starts. The rule in docs/performance.md asks for
#
#   50 MB per CPU + 100 MB per million points + 900 MB per million grains
#   + 300 MB per million points of the largest region.
#
# So 4G holds 25 million points in 500,000 grains, or 3 million points of anything, even noise.
#
# usage: sbatch --array=1-SHARDS shard.sbatch SHARDS DIR INPUT... [OPTION...]
#
#SBATCH --job-name=grainfit
#SBATCH --output=grainfit-%A_%a.log
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=2
#SBATCH --mem=4G
#SBATCH --time=01:00:00
set -euo pipefail

# The count is an argument, not the array's size, so that a single task can be submitted again.
shards=$1
output=$2
shift 2

# Not every cluster binds a job to its CPUs, so the threads are stated.
exec "${GRAINFIT:-grainfit}" run --output="$output" --shard "$SLURM_ARRAY_TASK_ID/$shards" \
    --threads "${SLURM_CPUS_PER_TASK:-1}" "$@"
