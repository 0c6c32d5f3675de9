# A small asset project, on bake.mk. `make demo` at the top runs it; after that it also runs from
# here, where `make bake-sheet` draws a contact sheet.

BUILD ?= $(abspath ../build)
BAKE_OUT = $(BUILD)
BAKE_BIN = $(BUILD)/bin
include ../share/bake.mk

OUT = $(BUILD)/samples
GALLERY = $(BUILD)/gallery
PICTURE_SIZE ?= 1280x800

# The assets. An artist would make these.
FRAMES = $(patsubst %,$(OUT)/octopus-%.obj,00 01 02 03 04 05 06 07 08 09 10 11)
PAINTED = $(patsubst %,$(OUT)/%.png,canyon-albedo canyon-normal octopus-albedo octopus-bump)
SOURCES = $(patsubst %,$(OUT)/%.obj,canyon churn egg head knot rotunda) $(FRAMES) \
          $(OUT)/lake.hdr $(OUT)/figure.glb \
          $(patsubst %,$(OUT)/churn-%.png,height reveal velocity) \
          $(patsubst %,$(OUT)/egg-%.png,height albedo inner inner2)

.PHONY: sources
.DELETE_ON_ERROR:
sources: $(SOURCES)
$(SOURCES) $(PAINTED): $(OUT)/%: $(OUT)/generate
	$< $* >$@

# NAME,OPTIONS: per vertex, and three maps from one pass of rays.
define occlusion
$(call bake,ao,$(OUT)/$1.obj,$2 --rays 256 -o $(OUT)/$1.ply)
$(call bake,ao,$(OUT)/$1.obj,$2 --size 1024 -o $(OUT)/$1-ao.png --bent $(OUT)/$1-bent.png \
    --aperture $(OUT)/$1-aperture.png)
endef
$(strip $(call occlusion,canyon,--crease-angle 180) $(call occlusion,knot,) $(call occlusion,rotunda,--ground))
$(call bake,ao,$(OUT)/figure.glb,--animation glance --fps 3 --rays 128 -o $(OUT)/figure-baked.glb)

$(foreach filter,ggx diffuse sheen,$(call bake,cube,$(OUT)/lake.hdr,--filter $(filter) \
    -o $(OUT)/lake-$(filter).ktx2))
$(call bake,cube,$(OUT)/lake.hdr,--sun $(OUT)/lake-sun.json --sh $(OUT)/lake-sh.json)

$(call bake,cage,$(FRAMES),--fps 4 --limit -o $(OUT)/octopus-unlit.cage)
$(call bake,ao,$(OUT)/octopus-unlit.cage,--ground -o $(OUT)/octopus.cage)

$(call bake,groom,$(OUT)/head.obj,--select scalp --comb 0,0,-1 --curl 1.3 --strands 12000 -o $(OUT)/head.hair)
$(call bake,hair,,--preset blonde --width 5 -o $(OUT)/blonde.exr --plot $(OUT)/blonde-lobes.png)

$(foreach table,dfg paint rust caps,$(call bake,lut,,$(table) -o $(OUT)/lut-$(table).exr))
$(call bake,surround,$(OUT)/churn-height.png,-o $(OUT)/churn-surround.ktx2)
$(call bake,surround,$(OUT)/egg-height.png,--normal $(OUT)/egg-normal.png --height-scale 6)

# NAME,FILES,PAINTED MAPS: its options are VIEW_NAME. The files tell the player which mode to use; the
# painted maps do not say what they are, so their names give their roles.
define picture
$(call bake,play,$(addprefix $(OUT)/,$2),$(VIEW_$1) --size $(PICTURE_SIZE) --screenshot $(GALLERY)/$1.png \
    $(foreach map,$3,--texture $(lastword $(subst -, ,$(map)))=$(OUT)/$(map).png))$(eval \
    $(GALLERY)/$1.png: $(patsubst %,$(OUT)/%.png,$3))
endef

LAKE = lake.hdr lake-ggx.ktx2 lake-diffuse.ktx2
VIEW_ao = --camera 25,13,1.27,0,-0.17,0
VIEW_bent = --mode bent --camera 0,0,0.92,0,0.02,0
VIEW_ibl = --camera 20,3,0.92,0,0.02,0 --light 95,15 --set metallic=1 --set roughness=0.22 \
           --set albedo=1,0.72,0.32
VIEW_sky = --camera 238,0 --exposure -0.5
VIEW_skin = --camera 52,3,1.2,0,0.14,0 --light -25,10 --time 1 --exposure -0.3
VIEW_aperture = --camera 8,19,2.2,0,-0.04,0.05 --light -105,27,5
VIEW_aperture-dusk = $(VIEW_aperture) --time 13.2
VIEW_subdiv = --camera 18,16,1.33,0,-0.1,0 --light -40,42,8 --set roughness=0.35
VIEW_subdiv-wire = --camera 30,14,1.9,0,-0.04,0.1 --light -25,42,8 --set overlay=both --set pixels=2
HEAD = --set albedo=0.1,0.11,0.13 --set roughness=0.35
VIEW_hair = $(HEAD) --camera 68,8,1.03,0,0.02,0 --light 55,24 --time 1.2 --set r=2
VIEW_hair-backlit = $(HEAD) --camera 50,4,1.03,0,0.02,0 --light 205,14 --time 3 --set gain=1.2 \
                    --set fill=1.6 --set density=0.5 --set wind=1.6
VIEW_aging = --camera 10,14,0.97,0,-0.04,0 --light -20,26,6 --time 6.3 --set bump=0.8
VIEW_layers = --camera 10,12,0.95 --light -45,30,6 --set roughness=0.15

$(call picture,ao,rotunda.obj rotunda-ao.png)
$(call picture,bent,knot.ply)
$(call picture,ibl,knot.obj knot-ao.png knot-aperture.png $(LAKE) lut-dfg.exr)
$(call picture,sky,lake-ggx.ktx2)
$(call picture,skin,figure-baked.glb $(LAKE))
$(call picture,aperture,canyon.obj canyon-aperture.png,canyon-albedo canyon-normal)
$(call picture,aperture-dusk,canyon.obj canyon-aperture.png,canyon-albedo canyon-normal)
$(call picture,subdiv,octopus.cage,octopus-albedo octopus-bump)
$(call picture,subdiv-wire,octopus.cage)
$(call picture,hair,head.obj head.hair blonde.exr)
$(call picture,hair-backlit,head.obj head.hair blonde.exr)
$(call picture,aging,churn.obj churn-surround.ktx2 lut-paint.exr lut-rust.exr,churn-reveal churn-velocity)
$(call picture,layers,egg.obj egg-normal.png,egg-albedo egg-inner egg-inner2)
