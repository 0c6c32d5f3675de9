#!/usr/bin/env bats
# bake-slurm, on a Slurm of one node that is private to the test.
load ../cli/helpers

PATH=$PATH:/usr/sbin

free_port() {
    node -e 'const s = require("net").createServer().listen(0, "127.0.0.1", () => s.close(console.log("" + s.address().port)))'
}

# until_true COMMAND...: for up to a minute.
until_true() {
    for _ in $(seq 300); do
        ! "$@" || return 0
        sleep 0.2
    done
    tail "$FARM"/*.log && false
}

prints() {
    [[ $("${@:2}") == "$1" ]]
}

setup_file() {
    FARM=$(mktemp -d)
    export FARM SLURM_CONF=$FARM/slurm.conf
    chmod 755 "$FARM" && mkdir "$FARM"/{state,spool}
    head -c 128 /dev/urandom >"$FARM/key" && chmod 600 "$FARM/key"
    cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmctldPort=$(free_port)
SlurmdPort=$(free_port)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthInfo=socket=$FARM/socket
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
StateSaveLocation=$FARM/state
SlurmdSpoolDir=$FARM/spool
SlurmctldPidFile=$FARM/slurmctld.pid
SlurmdPidFile=$FARM/slurmd.pid
NodeName=node NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=node Default=YES State=UP
END
    munged -F --force --key-file "$FARM/key" --socket "$FARM/socket" --pid-file "$FARM/munged.pid" \
        --seed-file "$FARM/seed" >"$FARM/munged.log" 2>&1 3>&- &
    echo $! >>"$FARM/daemons"
    until_true test -S "$FARM/socket"
    slurmctld -D >"$FARM/slurmctld.log" 2>&1 3>&- &
    echo $! >>"$FARM/daemons"
    slurmd -D -N node >"$FARM/slurmd.log" 2>&1 3>&- &
    echo $! >>"$FARM/daemons"
    until_true prints idle sinfo -h -o %T
}

teardown_file() {
    scancel --user="$(id -un)" || true
    tac "$FARM/daemons" | while read -r daemon; do
        kill "$daemon" && timeout 20 tail --pid="$daemon" -f /dev/null
    done
    rm -rf "$FARM"
}

@test "a killed task is named, and a rerun does only that one" {
    local bake=("$SAMPLES/rotunda.obj" --size 700 --rays 512 --ground)
    bake-ao "${bake[@]}" -o whole.png --bent whole-bent.png
    # shellcheck disable=SC2120,SC2317 # The helpers call it.
    submit() {
        bake-slurm --shards 4 -j1 --report report.json "$@" -- bake-ao "${bake[@]}" -o ao.png --bent bent.png
    }
    exits 0 "" submit
    jq -e ".counts | .submitted_shards == 4 and .merge_job == $output" report.json
    local task

    task=$(jq .counts.array_job report.json)_2
    until_true prints RUNNING squeue -h -j "$task" -o %T
    scancel --signal=KILL --full "$task"
    exits 1 "ao.png.shards: earlier jobs are still baking there" submit
    until_true prints "" squeue -h
    grep -x 'bake-merge: missing, of 4 shards: 2' ao.png.shards/part.merge.log
    [[ ! -e ao.png ]]

    stat -c %y ao.png.shards/part.[134] >before
    silent submit --wait
    jq -e '.counts.submitted_shards == 1' report.json
    stat -c %y ao.png.shards/part.[134] | cmp - before
    cmp whole.png ao.png && cmp whole-bent.png bent.png
}

@test "odd names stay text; damaged and outdated shards are baked again; a failure is told" {
    # shellcheck disable=SC2016
    local name='-a "b" '\''c'\'' $(touch x) `touch y` %j;é'
    cp corner.obj "./$name.obj"
    run_farm() {
        bake-slurm --shards 2 --wait --sbatch=--time=5 --report report.json -- bake-ao -o "$name.ply" -- "$name.obj"
    }
    run_farm
    bake-ao corner.obj -o whole.ply
    cmp whole.ply "./$name.ply"
    [[ ! -e x && ! -e y && -e "./$name.ply.shards/part.1.log" ]]

    truncate -s -1 "./$name.ply.shards/part.1"
    run_farm && jq -e '.counts.submitted_shards == 1' report.json
    echo 'v 0 0 0' >"./$name.obj" && rm "./$name.ply.shards/part.2"
    exits 1 "missing, of 2 shards: 2" run_farm
    cmp whole.ply "./$name.ply"
}
