#!/usr/bin/env bash
# One analysis that requeues itself until it is done, and ends with a summary and a report.
#   sbatch jobs/analysis.sbatch [POINTS... and options of compclust fit]
#SBATCH --job-name=compclust
#SBATCH --time=01:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail
JOBS=${JOBS:-jobs}
RESULTS=${RESULTS:-results/analysis}

source "$JOBS/common.sh"
(($#)) || set -- "${sample_input[@]}" "${sample_priors[@]}"
mkdir -p "$RESULTS"

fit_or_requeue "$ranks_of_job" "$@" -o "$RESULTS/run.h5"
"$COMPCLUST" summary "$RESULTS/run.h5" | tee "$RESULTS/summary.txt"
"$COMPCLUST" report "$RESULTS/run.h5" -o "$RESULTS/report.html"
