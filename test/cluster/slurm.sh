#!/usr/bin/env bash
# Runs scripts/cluster.sbatch and the Snakemake rule of docs/cluster.md on a one-node Slurm of its own.
# It needs root, a build, and Debian's slurm-wlm, munge, snakemake, redis-server and iproute2.
set -euo pipefail

# In a network namespace that has only loopback, no daemon can be reached from outside.
if [[ ${1-} != --isolated ]]; then exec unshare --net "$0" --isolated; fi
ip link set lo up
# Slurm resolves no name on a machine whose only address is 127.0.0.1.
ip address add 127.0.0.2/8 dev lo

root=$(realpath "$(dirname "$0")/../..")
folder=$(mktemp -d)
wait_for_jobs() { timeout 60 sh -c 'while [ -n "$(squeue --noheader)" ]; do sleep 0.2; done'; }
trap 'set +e; scancel --me; wait_for_jobs; kill $(jobs -p); wait; rm -rf "$folder"' EXIT
cd "$folder"
mkdir bin state spool families
ln -s "$root/bin/exalign.js" bin/exalign
cp "$root/scripts/cluster.sbatch" .
cp "$root"/data/globins*.fasta families
export PATH=$folder/bin:$PATH SLURM_CONF=$folder/slurm.conf EXALIGN_REDIS_HOST=127.0.0.1

cat >slurm.conf <<CONF
ClusterName=trial
SlurmctldHost=$(hostname -s)(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$folder/munge.socket
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
MailProg=/bin/true
NodeName=$(hostname -s) NodeAddr=127.0.0.1 CPUs=$(nproc) RealMemory=4096
PartitionName=all Nodes=ALL Default=YES
CONF
mungekey --create --keyfile munge.key
munged --foreground --force --key-file "$folder/munge.key" --socket "$folder/munge.socket" \
  --pid-file "$folder/munge.pid" --seed-file "$folder/munge.seed" &>munge.log &
until [[ -S munge.socket ]]; do sleep 0.1; done
slurmctld -D &>slurmctld.log &
slurmd -D &>slurmd.log &

one_node='--nodes 1 --cpus-per-task 2'

echo '== Snakemake submits a batch, which equals a local one'
sed -n '/^```python/,/^```$/{/^```/!p}' "$root/docs/cluster.md" >Snakefile
timeout 120 snakemake --quiet --cores 1 --config "slurm=$one_node --mem 4G" || { tail ./*.log slurm-*.out; exit 1; }
cat slurm-*.out
exalign batch families -o local --prove
diff -r -x summary.tsv -x .exalign local aligned

echo '== The signal before the time limit leaves the best alignment so far'
mkdir hard
node --input-type=module -e "import { hardFamily } from '$root/test/cli/families.js'; console.log(hardFamily())" >hard/hard.fasta
job=$(sbatch --parsable $one_node --mem-per-cpu 2G -o hard.out cluster.sbatch work batch hard -o stopped --prove)
timeout 60 sh -c 'until grep -qs "working on" hard.out; do sleep 0.2; done; sleep 2'
scancel --batch --signal TERM "$job"
wait_for_jobs
cat hard.out
scontrol show job "$job" | grep ExitCode=130
test -s stopped/hard.fasta

echo '== Nothing still listens but Slurm'
if ss --listening --tcp --processes --no-header | grep -v slurm; then exit 1; fi
echo passed
