#!/bin/sh
# Prints the C source of the table in assets.h. Each argument is ROUTE=FILE.
set -eu

echo '#include "server/http/assets.h"'
number=0
table=
for pair; do
    route=${pair%%=*}
    file=${pair#*=}
    number=$((number + 1))
    tag=$(cksum <"$file" | tr ' ' -)
    echo "static const unsigned char FILE_${number}[] = {"
    od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g'
    echo '0};'
    table="$table{\"$route\", \"$tag\", FILE_$number, sizeof FILE_$number - 1},
"
done
echo "const EmbeddedFile EMBEDDED_FILES[] = {$table{0}};"
