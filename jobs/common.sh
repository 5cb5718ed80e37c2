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

# The job's tasks, however they were asked for: "32(x2),16" makes 80. Without SLURM, two.
ranks_of_job=${SLURM_TASKS_PER_NODE:-${SLURM_NTASKS:-2}}
ranks_of_job=${ranks_of_job//(x/*(}
ranks_of_job=$((${ranks_of_job//,/+}))

# mpirun would announce a planned stop as an aborted job. launch() reports a real failure instead.
export OMPI_MCA_orte_execute_quiet=1

# With sbatch --signal=B:USR1 the script alone is warned, and must pass that on.
launched=
is_warned=0
trap 'is_warned=1; [[ -z $launched ]] || kill -USR1 "$launched" 2>/dev/null || true' USR1

# launch RANKS WORD...: runs compclust on that many ranks.
launch() {
  local launcher status
  read -ra launcher <<<"$LAUNCHER"
  "${launcher[@]}" -n "$1" "$COMPCLUST" "${@:2}" </dev/null &
  launched=$!
  # A signal cuts a wait short.
  while status=0; wait "$launched" || status=$?; ((status > 128)) && kill -0 "$launched" 2>/dev/null; do :; done
  launched=
  if ((status > 128)); then echo "A rank or the launcher was ended by signal $((status - 128))." >&2; fi
  return "$status"
}

# fit_or_requeue RANKS WORD...: returns once the run is finished. If time runs out first, it puts the job
# back in the queue, to start its script again and resume.
fit_or_requeue() {
  local status=0
  if ((is_warned)); then status=75; else launch "$1" fit "${@:2}" --resume || status=$?; fi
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
