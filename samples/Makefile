# A small asset project. `make demo` at the top runs it; after that it also runs from here.

BUILD ?= ../build
OUT = $(BUILD)/samples
BAKE_AO = $(BUILD)/bin/bake-ao
BAKE_CUBE = $(BUILD)/bin/bake-cube

NAMES = canyon knot rotunda
SOURCES = $(NAMES:%=$(OUT)/%.obj) $(OUT)/lake.hdr

.PHONY: all sources
.DELETE_ON_ERROR:
# Each bake uses every core.
.NOTPARALLEL:

all: $(foreach made,-ao.png -bent.png -aperture.png .ply,$(NAMES:%=$(OUT)/%$(made)))
all: $(OUT)/lake-ggx.ktx2 $(OUT)/lake-diffuse.ktx2 $(OUT)/lake-sheen.ktx2 $(OUT)/lake-sun.json

sources: $(SOURCES)

$(SOURCES): $(OUT)/%: $(OUT)/generate
	$< $* >$@

$(OUT)/canyon-%.png $(OUT)/canyon.ply: OPTIONS = --crease-angle 180
$(OUT)/rotunda-%.png $(OUT)/rotunda.ply: OPTIONS = --distance 6 --falloff 0.5

# One pass of rays makes all three maps.
$(OUT)/%-ao.png $(OUT)/%-bent.png $(OUT)/%-aperture.png: $(OUT)/%.obj $(BAKE_AO)
	$(BAKE_AO) $< $(OPTIONS) --size 1024 -o $(OUT)/$*-ao.png \
		--bent $(OUT)/$*-bent.png --aperture $(OUT)/$*-aperture.png

$(OUT)/%.ply: $(OUT)/%.obj $(BAKE_AO)
	$(BAKE_AO) $< $(OPTIONS) -o $@

# The stem names the filter.
$(OUT)/lake-%.ktx2: $(OUT)/lake.hdr $(BAKE_CUBE)
	$(BAKE_CUBE) $< --filter $* -o $@ --preview $(@:.ktx2=.png)

# The sun as a light of its own, and the rest of the sky as harmonics.
$(OUT)/lake-sun.json: $(OUT)/lake.hdr $(BAKE_CUBE)
	$(BAKE_CUBE) $< --sun $@ --sh $(OUT)/lake-sh.json
