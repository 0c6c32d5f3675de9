#!/bin/sh
# Usage: bake.sh BUILD FOLDER
# Bakes small versions of the samples into FOLDER. `make golden` keeps them as the expected ones.
set -eu
PATH=$1/bin:$PATH
samples=$1/samples
mkdir -p "$2"
cd "$2"

bake-ao "$samples/canyon.obj" --size 96 -o canyon-ao.png --aperture canyon-aperture.png --space object
bake-ao "$samples/knot.obj" --size 128x96 --ground -o knot-ao.exr --bent knot-bent.png
bake-ao "$samples/rotunda.obj" --size 160 --distance 6 --falloff 0.5 -o rotunda-ao.png
bake-ao "$samples/rotunda.obj" --select pedestal -o pedestal.ply
