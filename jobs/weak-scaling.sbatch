#!/usr/bin/env bash
# The same number of points for each rank, on 1, 2, 4, ... ranks up to the job's own number. Writes a table and a plot.
#   sbatch --ntasks=64 jobs/weak-scaling.sbatch [options of compclust fit]
#SBATCH --job-name=compclust-weak-scaling
#SBATCH --time=01:00:00
#SBATCH --exclusive
set -euo pipefail
JOBS=${JOBS:-jobs}
RESULTS=${RESULTS:-results/weak-scaling}
POINTS=${POINTS:-500000} # for each rank

source "$JOBS/common.sh"
source "$JOBS/scaling.sh"
for ranks in $RANK_COUNTS; do time_sweeps "$ranks" $((POINTS * ranks)) "$@"; done
tabulate_scaling weak
