#!/bin/sh
# Starts the daemon, posts an example with curl, shows the answer and stops. Run by `make demo`.
set -eu
. scripts/daemon.sh

build=$1
job=api/examples/sand_pit.json

start_daemon "$build/axiscatd" --data "$scratch/data"
printf '\nStarted axiscatd at %s. The job, %s:\n\n' "$url" "$job"
cat "$job"

printf "\n\$ curl -d @%s '%s/v1/jobs?wait=60'\n\n" "$job" "$url"
curl --silent --show-error --fail -d "@$job" "$url/v1/jobs?wait=60" >"$scratch/reply.json"
id=$(jq -r .id "$scratch/reply.json")
head -c 400 "$scratch/reply.json"
size=$(wc -c <"$scratch/reply.json")
printf ' ...\n\nThe reply has %s bytes. The client sums it up:\n\n' "$size"

printf '$ %s/axiscat result %s -o %s/demo.png\n\n' "$build" "$id" "$build"
"$build/axiscat" result "$id" -o "$build/demo.png" --url "$url"

stop_daemon
cat <<END

Stopped axiscatd. To go on, start $build/axiscatd, then open http://127.0.0.1:8080 or try
    $build/axiscat run api/examples/pockmark.json
END
