#!/bin/bash
# Merges the shards' results into DIR/summary.csv and DIR/index.html.
#
# usage: sbatch --dependency=afterany:ARRAY_ID summary.sbatch DIR
#
#SBATCH --job-name=grainfit-summary
#SBATCH --output=grainfit-%j-summary.log
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=1
#SBATCH --mem=500M
#SBATCH --time=00:10:00
set -euo pipefail

exec "${GRAINFIT:-grainfit}" summarize -- "$1"
