# shellcheck shell=sh
# Sourced by scripts that need a scratch folder and a daemon of their own. Both end with the script.

scratch=$(mktemp -d)
daemon_pid=

fail() {
    printf '%s\n' "$@" >&2
    exit 1
}

# The user's settings are for their own server, and no proxy can reach loopback.
for name in $(env | sed -n 's/^\(AXISCAT_[A-Z0-9_]*\)=.*/\1/p'); do
    unset "$name"
done
export no_proxy="127.0.0.1${no_proxy:+,$no_proxy}"

# start_daemon COMMAND... runs axiscatd on a free loopback port, and sets $url.
start_daemon() {
    : >"$scratch/daemon.log"
    "$@" --listen 127.0.0.1:0 >>"$scratch/daemon.log" 2>&1 &
    daemon_pid=$!
    for _ in $(seq 600); do
        # shellcheck disable=SC2034
        url=$(grep -Eo -m1 'http://127\.0\.0\.1:[1-9][0-9]*' "$scratch/daemon.log") && return
        kill -0 "$daemon_pid" 2>/dev/null || break
        sleep 0.05
    done
    fail "axiscatd did not start. It said:" "$(cat "$scratch/daemon.log")"
}

# Returns the daemon's exit status.
stop_daemon() {
    [ -n "$daemon_pid" ] || return 0
    kill "$daemon_pid" 2>/dev/null || true
    set -- "$daemon_pid"
    daemon_pid=
    wait "$1"
}

clean_up() {
    stop_daemon || true
    rm -rf "$scratch"
}

trap clean_up EXIT
trap 'exit 130' INT TERM HUP
