#!/usr/bin/env bash
# One pattern on 1, 2, 4, ... ranks up to the job's own number. Writes a table and a plot.
#   sbatch --ntasks=64 jobs/strong-scaling.sbatch [options of compclust fit]
#SBATCH --job-name=compclust-strong-scaling
#SBATCH --time=01:00:00
#SBATCH --exclusive
set -euo pipefail
JOBS=${JOBS:-jobs}
RESULTS=${RESULTS:-results/strong-scaling}
POINTS=${POINTS:-1000000}

source "$JOBS/common.sh"
source "$JOBS/scaling.sh"
for ranks in $RANK_COUNTS; do time_sweeps "$ranks" "$POINTS" "$@"; done
tabulate_scaling strong
