# What the job scripts share. Adapt the first part to your cluster, or set its variables in the environment.
# shellcheck shell=bash disable=SC2034

# module load gcc openmpi boost hdf5 proj
COMPCLUST=${COMPCLUST:-$JOBS/../build/compclust}
[[ -e $COMPCLUST ]] || COMPCLUST=$(command -v "${COMPCLUST##*/}" || echo "$COMPCLUST")
LAUNCHER=${LAUNCHER:-mpirun} # or "srun --mpi=pmix"
MAX_REQUEUES=${MAX_REQUEUES:-50}

# What a script analyses when it is given no arguments.
sample_input=("$JOBS/../data/placenames.csv" --gridref-column "grid ref" --type-column placename
  --name-column place --merge-within 3 --window "$JOBS/../data/england.geojson" --buffer 3)
sample_priors=(--sigma-max 50)

if ((EUID == 0)); then export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1; fi

# launch RANKS WORD...: runs compclust on that many ranks.
launch() {
  local launcher
  read -ra launcher <<<"$LAUNCHER"
  "${launcher[@]}" -n "$1" "$COMPCLUST" "${@:2}" </dev/null
}

# fit_or_requeue RANKS WORD...: returns once the run is finished. If time runs out first, it puts the job
# back in the queue, to start its script again and resume.
fit_or_requeue() {
  local status=0
  launch "$1" fit "${@:2}" --resume || status=$?
  ((status == 0)) && return
  if ((status == 75)) && [[ -n ${SLURM_JOB_ID:-} ]]; then
    if ((${SLURM_RESTART_COUNT:-0} < MAX_REQUEUES)); then
      echo "Requeueing the job." >&2
      scontrol requeue "${SLURM_ARRAY_JOB_ID:-$SLURM_JOB_ID}${SLURM_ARRAY_TASK_ID:+_$SLURM_ARRAY_TASK_ID}"
    else
      echo "Not requeueing after $MAX_REQUEUES restarts; submit the job again to go on." >&2
    fi
  fi
  exit "$status"
}

# summarise NAME: NAME.json from NAME.h5, whole or not at all.
summarise() {
  "$COMPCLUST" summary "$1.h5" --json >"$1.partial"
  mv "$1.partial" "$1.json"
}
