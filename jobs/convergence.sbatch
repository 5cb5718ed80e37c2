#!/usr/bin/env bash
# Chains from very different starts: a table of each start, then a summary and a report of all together.
#   sbatch jobs/convergence.sbatch [POINTS... and options of compclust fit]
#SBATCH --job-name=compclust-convergence
#SBATCH --time=01:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail
JOBS=${JOBS:-jobs}
RESULTS=${RESULTS:-results/convergence}
STARTS=${STARTS:-dispersed empty random mode}
CHAINS=${CHAINS:-4} # for each start
DRAWS=${DRAWS:-5000}

source "$JOBS/common.sh"
(($#)) || set -- "${sample_input[@]}" "${sample_priors[@]}"
mkdir -p "$RESULTS"

runs=()
for start in $STARTS; do
  runs+=("$RESULTS/$start")
  fit_or_requeue "$ranks_of_job" "$@" -o "$RESULTS/$start.h5" \
    --start "$start" --seed "${#runs[@]}" --chains "$CHAINS" --draws "$DRAWS"
  summarise "$RESULTS/$start"
done
python3 -B "$JOBS/tabulate.py" posteriors "$RESULTS/table.csv" "${runs[@]/%/.json}"
"$COMPCLUST" summary "${runs[@]/%/.h5}" | tee "$RESULTS/summary.txt"
"$COMPCLUST" report "${runs[@]/%/.h5}" -o "$RESULTS/report.html"
