# What the two scaling jobs share.
# shellcheck shell=bash disable=SC2154 # common.sh sets ranks_of_job

SWEEPS=${SWEEPS:-100} # of warm-up, and as many timed
SEEDS=${SEEDS:-1 2 3} # the table gives the median
if [[ -z ${RANK_COUNTS:-} ]]; then
  for ((ranks = 1; ranks < ranks_of_job; ranks *= 2)); do RANK_COUNTS+="$ranks "; done
  RANK_COUNTS+=$ranks_of_job
fi
mkdir -p "$RESULTS"
timed=()

# time_sweeps RANKS POINTS [OPTION...]: one chain for each seed, on a pattern of about that many points.
# Clusters have 1.7 members on average and there is one to 50 units of area, whatever the size.
time_sweeps() {
  local clusters=$(($2 * 10 / 17)) side seed name
  side=$(python3 -c "print(($clusters * 50) ** 0.5)")
  for seed in $SEEDS; do
    name=$RESULTS/ranks-$1-seed-$seed
    launch "$1" simulate -o "$name-pattern.h5" --window "0,0,$side,$side" --sigma 1 --lambda "$clusters" \
      --p 0.5,0.3,0.2 --seed "$seed"
    launch "$1" fit "$name-pattern.h5" -o "$name.h5" --overwrite --density uniform --r-max 4 --sigma-max 2 \
      --chains 1 --warmup "$SWEEPS" --draws "$SWEEPS" --seed "$seed" --checkpoint-every 1-00:00:00 "${@:3}"
    summarise "$name"
    rm "$name-pattern.h5" "$name.h5"
    timed+=("$name.json")
  done
}

tabulate_scaling() {
  python3 -B "$JOBS/tabulate.py" "$1" "$RESULTS/table.csv" "${timed[@]}" --plot "$RESULTS/plot.svg"
}
