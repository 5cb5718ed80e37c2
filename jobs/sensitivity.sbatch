#!/usr/bin/env bash
# The priors that the paper tried, shared among the tasks of an array with any indices: each takes the next
# prior that is neither done nor held by a running task. The last task to finish writes one table.
#   sbatch jobs/sensitivity.sbatch [POINTS... and options of compclust fit, but no --p-prior]
#SBATCH --job-name=compclust-sensitivity
#SBATCH --time=01:00:00
#SBATCH --array=0-9
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail
JOBS=${JOBS:-jobs}
RESULTS=${RESULTS:-results/sensitivity}
SHAPES=${SHAPES:-100 300 600} # of the Gamma prior on lambda
SCALES=${SCALES:-0.5 1 3}
P_PRIORS=${P_PRIORS:-sparse flat singletons} # (1/k, ..., 1/k), (1, ..., 1) and (1, 1/(k-1), ..., 1/(k-1))
SIGMA_MAXES=${SIGMA_MAXES-20 100}            # each tried once, with the other priors as the arguments give them

source "$JOBS/common.sh"
(($#)) || set -- "${sample_input[@]}" "${sample_priors[@]}"
mkdir -p "$RESULTS"
job=${SLURM_JOB_ID:-0}

# A run of one draw tells the number of types, k.
probe=$RESULTS/probe-$job.h5
launch "$ranks_of_job" fit "$@" -o "$probe" --overwrite --chains 1 --warmup 0 --draws 1 --quiet 2>"$probe.log" ||
  { cat "$probe.log" >&2 && exit 1; }
types=$("$COMPCLUST" summary "$probe" --json | python3 -c 'import json, sys; print(len(json.load(sys.stdin)["types"]))')
rm "$probe" "$probe.log"
declare -A p_option=([sparse]="" [flat]="--p-prior 1")
p_option[singletons]=$(python3 -c "print('--p-prior 1' + f',{1 / ($types - 1)}' * ($types - 1))")

names=()
options=()
for shape in $SHAPES; do
  for scale in $SCALES; do
    for p in $P_PRIORS; do
      names+=("$RESULTS/lambda-$shape-$scale-p-$p")
      options+=("--lambda-prior $shape,$scale ${p_option[$p]}")
    done
  done
done
for sigma_max in $SIGMA_MAXES; do
  names+=("$RESULTS/sigma-max-$sigma_max")
  options+=("--sigma-max $sigma_max")
done

# claim NAME: whether this job now holds that prior. Making a link either succeeds or fails as a whole.
claim() {
  local holder
  ln -s "$job" "$1.claim" 2>/dev/null && return
  holder=$(readlink "$1.claim") || return 1
  [[ $holder == "$job" ]] && return
  [[ -n ${SLURM_JOB_ID:-} ]] && grep -qx "$holder" <<<"$(squeue --noheader --array --format %A)" && return 1
  rm "$1.claim" 2>/dev/null && ln -s "$job" "$1.claim" 2>/dev/null
}

for case in "${!names[@]}"; do
  if [[ -e ${names[case]}.json ]] || ! claim "${names[case]}"; then continue; fi
  read -ra prior <<<"${options[case]}"
  fit_or_requeue "$ranks_of_job" "$@" "${prior[@]}" -o "${names[case]}.h5"
  summarise "${names[case]}"
  rm -f "${names[case]}.claim"
done

for name in "${names[@]}"; do
  [[ -e $name.json ]] || { echo "Another task has ${name##*/}, so this one writes no table." >&2 && exit 0; }
done
python3 -B "$JOBS/tabulate.py" posteriors "$RESULTS/table.csv" "${names[@]/%/.json}"
