#!/bin/sh
# Usage: seed.sh BIN FOLDER
# Fills a folder for each format with small files of our own.
set -eu
top=$(cd "$(dirname "$0")/../.." && pwd)
PATH=$1:$PATH
data=$top/test/cli/data
mkdir -p "$2"
cd "$2"
mkdir -p obj ply stl gltf cage shard hair exr hdr tga pgm ktx2 dds json

for format in ply cage hair exr hdr tga ktx2 dds json; do
    cp "$top"/test/frozen/v1/*."$format" "$format"
done
cp "$top"/test/frozen/v1/*.glsl json
cp "$top"/test/frozen/shards-v1/* shard
cp "$top"/test/frozen/v1/*.glb gltf
cp "$data"/*.obj obj
cp "$data"/*.exr exr

{
    printf 'mtllib in.mtl\nusemtl a\n'
    cat "$data/corner.obj"
    printf 'newmtl a\nKd 1 0 0\nmap_d -s 1 2 a.png\n'
} | iconv -t UTF-16 >obj/materials.obj
for format in stl stlb ply; do
    assimp export "$data/corner.obj" "${format%b}/$format.${format%b}" -f$format >/dev/null
done
bake-cage "$data/box.obj" --level 0 -o ply/box.ply
bake-ao "$data/corner.obj" --rays 1 --size 2 -q --colors -o gltf/corner.glb
NODE_PATH=$top/test/node:$1/../node/node_modules node "$top/test/fuzz/seed.js" gltf/everything.gltf
bake-ao gltf/everything.gltf -q --rays 1 --animation 0 --fps 1 --harmonics --apertures 1 -o baked.gltf
sed "s|baked.bin|data:application/octet-stream;base64,$(base64 -w0 baked.bin)|" baked.gltf >gltf/baked.gltf
printf 'P2 2 2 9 # text\n1 2 3 4\n' >pgm/text.pgm
printf 'P5 2 1 65535\nabcd' >pgm/wide.pgm
printf 'P6 1 1 255\nabc' >pgm/colour.ppm
oiiotool --pattern checker 16x8 3 -o hdr/runs.hdr -d uint8 --compression rle -o tga/runs.tga
oiiotool --pattern checker 8x4 3 --chnames a.R,a.G,b.Z --dup --tile 4 4 --siappend -o:all=1 exr/parts.exr
