#!/bin/sh
# Asks the daemon in this container for /healthz, in plain HTTP or else over TLS. The certificate
# is not checked, as it names the outside address.
address=127.0.0.1:${AXISCAT_LISTEN##*:}

ask() {
    curl --silent --fail --noproxy '*' --max-time 2 "$@"
}

ask "http://$address/healthz" || ask --insecure "https://$address/healthz" || exit 1
