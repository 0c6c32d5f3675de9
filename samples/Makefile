# A small asset project. `make demo` at the top runs it; after that it also runs from here.

BUILD ?= ../build
OUT = $(BUILD)/samples
GALLERY = $(BUILD)/gallery
BAKE_AO = $(BUILD)/bin/bake-ao
BAKE_CAGE = $(BUILD)/bin/bake-cage
BAKE_CUBE = $(BUILD)/bin/bake-cube
BAKE_GROOM = $(BUILD)/bin/bake-groom
BAKE_HAIR = $(BUILD)/bin/bake-hair
BAKE_LUT = $(BUILD)/bin/bake-lut
BAKE_PLAY = $(BUILD)/bin/bake-play
BAKE_SURROUND = $(BUILD)/bin/bake-surround

NAMES = canyon knot rotunda
FRAMES = $(patsubst %,$(OUT)/octopus-%.obj,00 01 02 03 04 05 06 07 08 09 10 11)
SOURCES = $(patsubst %,$(OUT)/%.obj,$(NAMES) churn egg head) $(FRAMES) $(OUT)/lake.hdr $(OUT)/figure.glb \
          $(OUT)/churn-height.png $(OUT)/egg-height.png $(filter $(OUT)/churn% $(OUT)/egg%,$(PAINTED))
PAINTED = $(patsubst %,$(OUT)/%.png,canyon-albedo canyon-normal churn-reveal churn-velocity \
            egg-albedo egg-inner egg-inner2 octopus-albedo octopus-bump)
PICTURES = ao bent ibl sky aperture aperture-dusk subdiv subdiv-wire hair hair-backlit aging layers \
           skin
PICTURE_SIZE ?= 1280x800

.PHONY: all sources gallery
.DELETE_ON_ERROR:
# Each bake uses every core.
.NOTPARALLEL:

all: $(foreach made,-ao.png -bent.png -aperture.png .ply,$(NAMES:%=$(OUT)/%$(made)))
all: $(OUT)/lake-ggx.ktx2 $(OUT)/lake-diffuse.ktx2 $(OUT)/lake-sheen.ktx2 $(OUT)/lake-sun.json
all: $(patsubst %,$(OUT)/lut-%.exr,dfg paint rust caps) gallery

sources: $(SOURCES)
gallery: $(PICTURES:%=$(GALLERY)/%.png)

$(sort $(SOURCES) $(PAINTED)): $(OUT)/%: $(OUT)/generate
	$< $* >$@

$(OUT)/canyon-%.png $(OUT)/canyon.ply: OPTIONS = --crease-angle 180
$(OUT)/rotunda-%.png $(OUT)/rotunda.ply: OPTIONS = --ground

# One pass of rays makes all three maps.
$(OUT)/%-ao.png $(OUT)/%-bent.png $(OUT)/%-aperture.png: $(OUT)/%.obj $(BAKE_AO)
	$(BAKE_AO) $< $(OPTIONS) --size 1024 -o $(OUT)/$*-ao.png \
		--bent $(OUT)/$*-bent.png --aperture $(OUT)/$*-aperture.png

$(OUT)/%.ply: $(OUT)/%.obj $(BAKE_AO)
	$(BAKE_AO) $< $(OPTIONS) --rays 256 -o $@

# The stem names the filter.
$(OUT)/lake-%.ktx2: $(OUT)/lake.hdr $(BAKE_CUBE)
	$(BAKE_CUBE) $< --filter $* -o $@ --preview $(@:.ktx2=.png)

# The sun as a light of its own, and the rest of the sky as harmonics.
$(OUT)/lake-sun.json: $(OUT)/lake.hdr $(BAKE_CUBE)
	$(BAKE_CUBE) $< --sun $@ --sh $(OUT)/lake-sh.json

$(OUT)/octopus-unlit.cage: $(FRAMES) $(BAKE_CAGE)
	$(BAKE_CAGE) $(FRAMES) --fps 4 --limit -o $@

$(OUT)/octopus.cage: $(OUT)/octopus-unlit.cage $(BAKE_AO)
	$(BAKE_AO) $< --ground -o $@

$(OUT)/figure-baked.glb: $(OUT)/figure.glb $(BAKE_AO)
	$(BAKE_AO) $< --animation glance --fps 3 --rays 128 -o $@

$(OUT)/head.hair: $(OUT)/head.obj $(BAKE_GROOM)
	$(BAKE_GROOM) $< --select scalp --comb 0,0,-1 --curl 1.3 --strands 12000 -o $@

$(OUT)/blonde.exr: $(BAKE_HAIR)
	$(BAKE_HAIR) --preset blonde --width 5 -o $@ --plot $(OUT)/blonde-lobes.png

$(OUT)/lut-%.exr: $(BAKE_LUT)
	$(BAKE_LUT) $* -o $@

$(OUT)/churn-surround.ktx2: $(OUT)/churn-height.png $(BAKE_SURROUND)
	$(BAKE_SURROUND) $< -o $@

$(OUT)/egg-normal.png: $(OUT)/egg-height.png $(BAKE_SURROUND)
	$(BAKE_SURROUND) $< --normal $@ --height-scale 6

# Each picture shows its prerequisites, and they tell the player which mode to use.
$(GALLERY)/ao.png: $(OUT)/rotunda.obj $(OUT)/rotunda-ao.png
$(GALLERY)/ao.png: VIEW = --camera 25,13,1.27,0,-0.17,0
$(GALLERY)/bent.png: $(OUT)/knot.ply
$(GALLERY)/bent.png: VIEW = --mode bent --camera 0,0,0.92,0,0.02,0
$(GALLERY)/ibl.png: $(OUT)/knot.obj $(OUT)/knot-ao.png $(OUT)/knot-aperture.png $(OUT)/lake.hdr \
                    $(OUT)/lake-ggx.ktx2 $(OUT)/lake-diffuse.ktx2 $(OUT)/lut-dfg.exr
$(GALLERY)/ibl.png: VIEW = --camera 20,3,0.92,0,0.02,0 --light 95,15 --set metallic=1 \
                           --set roughness=0.22 --set albedo=1,0.72,0.32
$(GALLERY)/sky.png: $(OUT)/lake-ggx.ktx2
$(GALLERY)/sky.png: VIEW = --camera 238,0 --exposure -0.5
$(GALLERY)/aperture.png $(GALLERY)/aperture-dusk.png: $(OUT)/canyon.obj $(OUT)/canyon-aperture.png \
                                                      $(filter $(OUT)/canyon%,$(PAINTED))
$(GALLERY)/aperture%: CANYON = --camera 8,19,2.2,0,-0.04,0.05 --light -105,27,5
$(GALLERY)/aperture.png: VIEW = $(CANYON)
$(GALLERY)/aperture-dusk.png: VIEW = $(CANYON) --time 13.2
$(GALLERY)/subdiv.png $(GALLERY)/subdiv-wire.png: $(OUT)/octopus.cage
$(GALLERY)/subdiv.png: $(filter $(OUT)/octopus%,$(PAINTED))
$(GALLERY)/subdiv.png: VIEW = --camera 18,16,1.33,0,-0.1,0 --light -40,42,8 --set roughness=0.35
$(GALLERY)/subdiv-wire.png: VIEW = --camera 30,14,1.9,0,-0.04,0.1 --light -25,42,8 \
                                   --set overlay=both --set pixels=2
$(GALLERY)/hair.png $(GALLERY)/hair-backlit.png: $(OUT)/head.obj $(OUT)/head.hair $(OUT)/blonde.exr
$(GALLERY)/hair%: HEAD = --set albedo=0.1,0.11,0.13 --set roughness=0.35
$(GALLERY)/hair.png: VIEW = $(HEAD) --camera 68,8,1.03,0,0.02,0 --light 55,24 --time 1.2 --set r=2
$(GALLERY)/hair-backlit.png: VIEW = $(HEAD) --camera 50,4,1.03,0,0.02,0 --light 205,14 --time 3 \
                                    --set gain=1.2 --set fill=1.6 --set density=0.5 --set wind=1.6
$(GALLERY)/aging.png: $(OUT)/churn.obj $(OUT)/churn-surround.ktx2 $(filter $(OUT)/churn%,$(PAINTED)) \
                      $(OUT)/lut-paint.exr $(OUT)/lut-rust.exr
$(GALLERY)/aging.png: VIEW = --camera 10,14,0.97,0,-0.04,0 --light -20,26,6 --time 6.3 --set bump=0.8
$(GALLERY)/layers.png: $(OUT)/egg.obj $(OUT)/egg-normal.png $(filter $(OUT)/egg%,$(PAINTED))
$(GALLERY)/layers.png: VIEW = --camera 10,12,0.95 --light -45,30,6 --set roughness=0.15
$(GALLERY)/skin.png: $(OUT)/figure-baked.glb $(OUT)/lake.hdr $(OUT)/lake-ggx.ktx2 $(OUT)/lake-diffuse.ktx2
$(GALLERY)/skin.png: VIEW = --camera 52,3,1.2,0,0.14,0 --light -25,10 --time 1 --exposure -0.3

# The painted maps do not say what they are, so their names give their roles.
$(GALLERY)/%.png: $(BAKE_PLAY) Makefile
	@mkdir -p $(@D)
	$(BAKE_PLAY) $(filter-out $(PAINTED),$(filter $(OUT)/%,$^)) \
		$(foreach map,$(filter $(PAINTED),$^),--texture $(lastword $(subst -, ,$(map:.png=)))=$(map)) \
		$(VIEW) --size $(PICTURE_SIZE) --screenshot $@
