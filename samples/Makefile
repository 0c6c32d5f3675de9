# A small asset project. `make demo` at the top runs it; after that it also runs from here.

BUILD ?= ../build
OUT = $(BUILD)/samples
BAKE_AO = $(BUILD)/bin/bake-ao

NAMES = canyon knot rotunda
MESHES = $(NAMES:%=$(OUT)/%.obj)

.PHONY: all meshes
.DELETE_ON_ERROR:
# Each bake uses every core.
.NOTPARALLEL:

all: $(foreach made,-ao.png -bent.png -aperture.png .ply,$(NAMES:%=$(OUT)/%$(made)))

meshes: $(MESHES)

$(MESHES): $(OUT)/%: $(OUT)/generate
	$< $* >$@

$(OUT)/rotunda-%.png $(OUT)/rotunda.ply: OPTIONS = --distance 6 --falloff 0.5

# One pass of rays makes all three maps.
$(OUT)/%-ao.png $(OUT)/%-bent.png $(OUT)/%-aperture.png: $(OUT)/%.obj $(BAKE_AO)
	$(BAKE_AO) $< $(OPTIONS) --size 1024 -o $(OUT)/$*-ao.png \
		--bent $(OUT)/$*-bent.png --aperture $(OUT)/$*-aperture.png

$(OUT)/%.ply: $(OUT)/%.obj $(BAKE_AO)
	$(BAKE_AO) $< $(OPTIONS) -o $@
