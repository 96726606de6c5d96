#!/bin/sh
# Checks for, or installs, groups of the packages in packages.txt.
set -eu

usage="usage: $0 check|install GROUP...    (groups: build, demo, test, ci, container, studies)"
list=$(dirname "$0")/packages.txt
PATH=$PATH:/usr/sbin:/sbin

installed_packages() {
    # shellcheck disable=SC2016
    dpkg-query --show --showformat '${db:Status-Status}:${Package} ' 2>/dev/null || true
}

met_otherwise() {
    case $1 in
    '') false ;;
    *.pc) pkg-config --exists "${1%.pc}" 2>/dev/null ;;
    /*) test -e "$1" ;;
    *) command -v "$1" >/dev/null ;;
    esac
}

missing_packages() {
    installed=" $(installed_packages)"
    while read -r group package sign; do
        case " $* " in *" $group "*) ;; *) continue ;; esac
        case $installed in *" installed:$package "*) continue ;; esac
        met_otherwise "$sign" || printf ' %s' "$package"
    done <"$list"
}

fail() {
    printf '%s\n' "$@" >&2
    exit 1
}

apt_get() {
    ${as_root:+"$as_root"} env DEBIAN_FRONTEND=noninteractive \
        apt-get -qq -o DPkg::Lock::Timeout=300 -o Acquire::Retries=3 -o Dpkg::Use-Pty=0 "$@"
}

install_packages() {
    as_root=
    if [ "$(id -u)" -ne 0 ]; then
        command -v sudo >/dev/null ||
            fail "These packages are missing: $*" "There is no sudo here. As root, run:" \
                "    apt-get update && apt-get install $*"
        as_root=sudo
    fi
    echo "Installing with ${as_root:+sudo }apt-get: $*"
    # One unreachable third-party source fails the update, yet seldom the installation.
    apt_get update || echo "apt-get update failed; going on with the lists at hand." >&2
    apt_get install --yes --no-install-recommends "$@" >/dev/null ||
        fail "apt-get could not install: $*"
}

[ $# -ge 2 ] || fail "$usage"
action=$1
shift
case $action in check | install) ;; *) fail "$usage" ;; esac
for group; do
    grep -q "^$group " "$list" || fail "$usage"
done

missing=$(missing_packages "$@")
[ -n "$missing" ] || exit 0
command -v apt-get >/dev/null ||
    fail "Install your system's counterparts of these Debian packages:$missing"
[ "$action" = install ] ||
    fail "These packages are missing:$missing" "Run 'make setup' to install them with apt-get."
# shellcheck disable=SC2086
install_packages $missing
