#!/bin/sh
# Usage: embed.sh SHADER...
# Prints the C source that builds files of shaders/ into the player, as play_shaders.
set -eu

echo '#include "tools/play/gl/programs.h"'
echo 'const play_shader play_shaders[] = {'
for path; do
    echo "{\"${path#shaders/}\", (const unsigned char[]){"
    od -An -v -tu1 "$path" | sed 's/[0-9][0-9]*/&,/g'
    echo '0}},'
done
echo '{0}};'
