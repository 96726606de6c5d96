#!/bin/sh
# Prints the packages that hold the shared libraries of some programs. Their names change from one
# release of Debian or Ubuntu to the next, so the image asks rather than lists them.
set -eu

# By name in the programs, since axiscatd loads some only when it serves.
libraries=$(grep -ahoE 'lib[a-z0-9_+-]+\.so(\.[0-9]+)+' "$@" | sed 's|^|*/|')
owners=$(printf '%s\n' "$libraries" | xargs dpkg-query --search)
printf '%s\n' "$owners" | grep -v '^diversion' | cut -d: -f1 | sort -u
