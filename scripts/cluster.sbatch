#!/usr/bin/env bash
# Runs one exalign command on all the nodes of a Slurm job: Redis and the run on the first, a worker on each.
# exalign and redis-server must be on the PATH. Submitting the same command again resumes it.
# Give sbatch --mem or --mem-per-cpu: Slurm takes only one of them, so neither is set here.
#
#SBATCH --job-name=exalign
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=8
#SBATCH --no-kill
#SBATCH --signal=B:TERM@60
set -euo pipefail

if (($# < 2)); then
  echo 'usage: sbatch [SLURM OPTIONS] cluster.sbatch SHARED_WORK_DIR align|batch|solve [ARGUMENTS]' >&2
  exit 2
fi
work_dir=$1
shift
mkdir -p -- "$work_dir"
redis_log=$(mktemp)

# The workers leave first, and in good order: a signal to srun itself would kill them.
clear_up() {
  set +e
  scancel --quiet --signal=INT "$SLURM_JOB_ID"
  [[ -z ${workers-} ]] || timeout 5 tail --pid="$workers" --sleep-interval=0.1 --follow /dev/null
  kill $(jobs -p) 2>/dev/null
  rm -f "$redis_log"
}
trap clear_up EXIT

# Set EXALIGN_REDIS_HOST where the other nodes cannot reach this one by its host name.
host=${EXALIGN_REDIS_HOST:-$(hostname)}
# The password travels by environment and pipe, so that `ps` does not show it.
EXALIGN_REDIS_PASSWORD=$(od -An -N24 -tx1 /dev/urandom | tr -d ' \n')
export EXALIGN_REDIS_PASSWORD

# Redis saves nothing, since the run sends again whatever it loses.
start_redis() {
  port=$((20000 + RANDOM % 10000))
  local settings=("bind $host" "port $port" "requirepass $EXALIGN_REDIS_PASSWORD" 'save ""')
  redis-server - < <(printf '%s\n' "${settings[@]}") &>"$redis_log" &
  until grep -q 'Ready to accept connections' "$redis_log"; do
    kill -0 $! 2>/dev/null || return 1
    sleep 0.1
  done
}
# Another job on this node may have the port.
if ! { start_redis || start_redis || start_redis; }; then
  echo "cannot start Redis on $host: $(tail -n 2 "$redis_log")" >&2
  exit 1
fi
queue=(--queue "redis://$host:$port" --work-dir "$work_dir")

# exalign sizes itself by SLURM_MEM_PER_NODE. On the first node, the run and the worker each get half.
node_mib=${SLURM_MEM_PER_NODE:-$((${SLURM_MEM_PER_CPU:-0} * SLURM_CPUS_ON_NODE))}
((node_mib > 0)) || node_mib=$(awk '/^MemTotal/ { print int($2 / 1024) }' /proc/meminfo)
half_mib=$((node_mib / 2))
srun --cpus-per-task="$SLURM_CPUS_PER_TASK" --kill-on-bad-exit=0 --wait=0 --no-kill bash -c \
  '((SLURM_NODEID > 0)) || export SLURM_MEM_PER_NODE=$0; exec exalign worker "$@"' "$half_mib" "${queue[@]}" &
workers=$!
SLURM_MEM_PER_NODE=$half_mib exalign "$@" "${queue[@]}" &
run=$!

# A minute before the job's time is up, the run writes what it has.
trap 'kill "$run"; wait "$run"; exit $?' TERM
wait "$run"
