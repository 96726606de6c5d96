#!/bin/sh
# Runs axiscatd with the container's arguments. A server's first start makes a tokens file with one
# random token, so that the image is never open to everyone by default.
set -eu

case ${1:-} in
solve | worker | --help | --version) ;;
*)
    if [ "${AXISCAT_TOKENS:-}" = /data/tokens ] && [ ! -s /data/tokens ]; then
        token=$(od -An -N24 -tx1 /dev/urandom | tr -d ' \n')
        (umask 077 && echo "owner $token" >/data/tokens)
        echo "Made a token; it is in the container's /data/tokens." >&2
    fi
    ;;
esac
exec axiscatd "$@"
