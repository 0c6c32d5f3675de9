#!/bin/sh
# Usage: bake.sh BUILD FOLDER
# Bakes small versions of the samples into FOLDER. `make golden` keeps them as the expected ones.
set -eu
PATH=$1/bin:$PATH
samples=$1/samples
data=$(cd "$(dirname "$0")/../cli/data" && pwd)
mkdir -p "$2"
cd "$2"

bake-ao "$samples/canyon.obj" --size 96 -o canyon-ao.png --aperture canyon-aperture.png --space object
bake-ao "$samples/knot.obj" --size 128x96 --ground -o knot-ao.exr --bent knot-bent.png
bake-ao "$samples/rotunda.obj" --size 160 --distance 6 --falloff 0.5 -o rotunda-ao.png
bake-ao "$samples/rotunda.obj" --select pedestal -o pedestal.ply
bake-ao "$samples/rotunda.obj" --select pedestal --fit --harmonics --rays 256 -o pedestal.glb
bake-ao "$samples/churn-velocity.png" --height-scale 200 -o terrain-ao.png
bake-ao "$samples/egg.obj" --size 32 --thickness egg-thickness.png
bake-ao "$samples/figure.glb" --rays 32 -o figure.glb

bake-cube "$samples/lake.hdr" --size 32 --exposure -4 -o lake-ggx.ktx2 --sh lake-sh.json
bake-cube "$samples/lake.hdr" --filter sheen --size 8 --depth 9e5 -o lake-sheen.dds --sun lake-sun.json
bake-cube "$samples/lake.hdr" --filter phong --size 24 --out-layout latlong -o lake-phong.exr

bake-cage "$samples/octopus-00.obj" "$samples/octopus-06.obj" --level 0 -o unlit.cage
bake-ao unlit.cage --ground --rays 64 -o octopus.cage
bake-cage "$data/box.obj" --level 1 --limit -o box.cage
bake-cage box.cage --tolerance 0.01 -o box.ply

bake-hair --preset red --size 24 --eccentricity 0.9 -o red.exr
bake-hair --model deon --phi linear --size 24 --table n -o blonde-n.png
bake-groom "$samples/head.obj" --select scalp --count 12 --strands 40 --points 13 --curl 2 -o few.hair
bake-groom "$samples/head.obj" --select scalp --comb 0,0,-1 -o head.hair

bake-surround "$samples/churn-velocity.png" --depth 8 -o surround.png --normal normal.png
bake-surround "$samples/egg-height.png" --normal egg-normal.png --height-scale 6
bake-surround "$samples/churn-height.png" -o churn.ktx2
for table in dfg paint rust caps; do
    bake-lut $table --size 12 -o $table.exr
done

play() {
    name=$1
    shift
    bake-play "$@" --size 160x100 --screenshot "play-$name.png"
}
play ao "$samples/rotunda.obj" rotunda-ao.png
play bent "$samples/knot.obj" knot-bent.png
play ibl "$samples/knot.obj" knot-ao.exr knot-bent.png lake-ggx.ktx2 lake-sh.json --exposure 4
play aperture "$samples/canyon.obj" canyon-aperture.png --time 11 --camera 0,30,1.5
play sky lake-ggx.ktx2 --exposure 4
play image canyon-aperture.png
play skin figure.glb lake-ggx.ktx2 --exposure 4 --time 1 --light 200,10
play subdiv octopus.cage --time 0.02
play hair "$samples/head.obj" head.hair red.exr --time 0.5 --camera 70,10 --light 60,25
play aging "$samples/churn.obj" churn.ktx2 --texture reveal="$samples/churn-reveal.png" --time 6
play layers "$samples/egg.obj" egg-normal.png --texture albedo="$samples/egg-albedo.png" \
    --texture inner="$samples/egg-inner.png" --texture inner2="$samples/egg-inner2.png"
play camera "$samples/rotunda.obj" rotunda-ao.png --set defocus=0.5 --set focus=-0.8 --set hue=150 \
    --set saturation=2
rm figure.glb unlit.cage octopus.cage head.hair egg-normal.png churn.ktx2
