#!/bin/sh
# defer.sh 'ARCHIVE...' LIBRARY.so...
# Prints the C source of the table in deferred.h, and an x86-64 jump for each function of the
# libraries that the archives call.
set -eu

# shellcheck disable=SC2086 # it is a list
wanted=$(nm --undefined-only $1 | awk '$1 == "U" { printf "%s ", $2 }')
shift

echo '#include "server/deferred.h"'
for library; do
    soname=$(objdump -p "$library" | awk '$1 == "SONAME" { print $2 }')
    nm --dynamic --defined-only "$library" | sed "s/@.*//; s/\$/ $soname/"
done | awk -v wanted=" $wanted" '
    $2 == "T" && index(wanted, " " $3 " ") {
        printf "void *deferred_%s;\n", $3
        printf "__asm__(\".pushsection .text; .globl %s; .hidden %s; \"\n", $3, $3
        printf "        \"%s: jmp *deferred_%s(%%rip); .popsection\");\n", $3, $3
        table = table sprintf("{\"%s\", \"%s\", &deferred_%s},\n", $4, $3, $3)
    }
    END { printf "const DeferredFunction DEFERRED_FUNCTIONS[] = {\n%s{0}};\n", table }'
