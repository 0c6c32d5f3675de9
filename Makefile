# make            builds the tools into build/bin; installs nothing
# make install    installs them under PREFIX (/usr/local) and DESTDIR; also uninstall
# make deb        builds a Debian package into build
# make demo       bakes the samples and draws a gallery of them
# make test       runs the quick tests
# make test-long  runs the rest: the sweeps, and most of what renders with the player
# make test-all   runs both
# make test-install, test-slurm, test-three
#                 test an installation and a package, a farm, and three.js in a browser
# make sanitize   runs the quick and the long tests under ASan and UBSan
# make fuzz       fuzzes each parser for FUZZ_SECONDS (600); FUZZ picks the formats
# make lint       format, lint, type checks
# make bench      speed and error against peers; BENCH picks the parts, and MESH, SKY, CAGE
#                 and TERRAIN their inputs
# make gallery    redraws the README's picture
# make golden     accepts the current results as the golden files
# make format     formats the C sources
# make clean
#
# deb, demo, the tests, lint and bench first install the packages that they lack.

BUILD ?= build
CFLAGS ?= -O2 -g
BENCH ?= ao production cube aperture cage hair surround pipeline scaling
MESH ?= $(BUILD)/samples/knot.obj
SKY ?= $(BUILD)/samples/lake.hdr
CAGE ?= $(BUILD)/samples/octopus-00.obj
TERRAIN ?= $(BUILD)/samples/canyon.obj
NM ?= nm
PYTHON ?= /usr/bin/python3
JOBS = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell getconf _NPROCESSORS_ONLN))
MAKEFLAGS += --no-print-directory --no-builtin-rules

WARNINGS = -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wdouble-promotion -Wformat=2 -Wvla \
           -Wstrict-prototypes -Wmissing-prototypes -Wcast-qual -Wwrite-strings -Wundef \
           -Wno-missing-field-initializers $(if $(findstring clang,$(CC)),-Wno-pass-failed)
# No contraction, so that every instruction set gives the same bytes. Without errno and traps,
# square roots and selections vectorise; no value changes.
BAKE_CFLAGS = -std=c11 -fopenmp -ffp-contract=off -fno-math-errno -fno-trapping-math \
              -fPIC -fno-semantic-interposition
PEER_CXXFLAGS = -std=c++17 -fopenmp -Wall
OPENEXR_INCLUDES := $(patsubst -I%,-isystem %,$(shell pkg-config --cflags-only-I OpenEXR 2>/dev/null))
# These are loaded when a file needs them; see formats/io/lazy.h.
OPENEXR_LIB := $(shell pkg-config --libs-only-L OpenEXR 2>/dev/null) \
               $(firstword $(shell pkg-config --libs-only-l OpenEXR 2>/dev/null))
LAZY_LIBS = -lassimp -ltiff -lpng16 -lstb -ltinyexr $(OPENEXR_LIB)
soname = -DBAKE_SONAME_$1='"$(shell mk/soname.sh $(CC) $(LDFLAGS) $2 2>/dev/null)"'
SONAMES := $(call soname,ASSIMP,-lassimp) $(call soname,TIFF,-ltiff) $(call soname,OPENEXR,$(OPENEXR_LIB)) \
           $(call soname,PNG,-lpng16) $(call soname,STB,-lstb) $(call soname,TINYEXR,-ltinyexr)
BAKE_CPPFLAGS = -D_XOPEN_SOURCE=700 -I. -Ilibbake -Ilibbake/include $(OPENEXR_INCLUDES) $(SONAMES)
EMBREE := $(shell echo | $(CC) $(CPPFLAGS) $(CFLAGS) -include embree4/rtcore_config.h -E -x c - \
                  >/dev/null 2>&1 && echo embree4 || echo embree3)
# As needed, so that a tool loads only the libraries that it uses.
BAKE_LIBS = -Wl,--as-needed -l$(EMBREE) -lz -ljansson -lm

COMPILE = $(CC) $(BAKE_CPPFLAGS) $(CPPFLAGS) $(BAKE_CFLAGS) $(CFLAGS)
LINK = $(CC) $(BAKE_CFLAGS) $(CFLAGS) $(LDFLAGS) -o $@ $(filter %.o,$^) $(filter %.a,$^) $(BAKE_LIBS) $(LDLIBS)
NEEDS = CC='$(CC)' AR='$(AR)' CPPFLAGS='$(CPPFLAGS)' CFLAGS='$(CFLAGS)' mk/needs.sh

LIBRARY_SOURCES = $(wildcard libbake/*/*.c formats/*.c formats/*/*.c jobs/*.c jobs/*/*.c)
PLAYER_SOURCES = $(wildcard tools/play/*.c tools/play/*/*.c)
CLI_SOURCES = $(wildcard tools/cli/*.c)
SLURM_SOURCES = $(wildcard tools/slurm/*.c)
TOOL_SOURCES = $(wildcard tools/bake-*.c)
SHADERS = $(sort $(wildcard shaders/*.glsl)) $(sort $(wildcard shaders/play/*))
SAMPLE_SOURCES = $(wildcard samples/*.c)
SUPPORT_SOURCES = $(wildcard test/unit/support/*.c)
UNIT_SOURCES = $(wildcard test/unit/*.c)
PEER_SOURCES = $(wildcard test/peer/*.cpp)
BENCH_SOURCES = $(wildcard test/bench/*.c)
SOURCES = $(LIBRARY_SOURCES) $(CLI_SOURCES) $(SLURM_SOURCES) $(PLAYER_SOURCES) $(TOOL_SOURCES) \
          $(SAMPLE_SOURCES) $(wildcard samples/library/*.c)
ALL_SOURCES = $(SOURCES) $(SUPPORT_SOURCES) $(UNIT_SOURCES) $(BENCH_SOURCES) \
              $(wildcard test/cli/*.c test/fuzz/*.c test/released/*.c)
HEADERS = $(wildcard libbake/*/*.h libbake/include/bake/*.h formats/*.h formats/*/*.h jobs/*.h jobs/*/*.h tools/*/*.h tools/*/*/*.h samples/*.h \
                     test/unit/support/*.h test/peer/*.h)

objects = $(1:%.c=$(BUILD)/obj/%.o)
LIBRARY = $(BUILD)/lib/libbake.a
PLAYER = $(BUILD)/bin/bake-play
BAKERS = $(filter-out $(PLAYER),$(TOOL_SOURCES:tools/%.c=$(BUILD)/bin/%))
TOOLS = $(BAKERS) $(PLAYER)
# These tools are clients of the public interface alone. bake-slurm and the player are not.
CLIENTS = $(filter-out %/bake-slurm,$(BAKERS))
CLIENT_OBJECTS = $(call objects,$(CLIENTS:$(BUILD)/bin/%=tools/%.c) $(CLI_SOURCES))
UNITS = $(UNIT_SOURCES:%.c=$(BUILD)/%)
FAILING = $(CLIENTS:$(BUILD)/bin/%=$(BUILD)/test/failing/%)
BENCHES = $(BENCH_SOURCES:%.c=$(BUILD)/%)
GENERATOR = $(BUILD)/samples/generate
NODE = $(BUILD)/node

.PHONY: all demo test sanitize lint bench gallery golden format clean FORCE
.PHONY: test-long test-all test-install test-slurm test-three player programs samples
.PHONY: test-programs run-lint lint-strict lint-shell lint-others run-bench
.DELETE_ON_ERROR:
.SECONDARY: $(call objects,$(ALL_SOURCES))

# The bakers need no OpenGL, so the player is left out where that is missing.
all: $(BAKERS)
	@if lack=$$($(NEEDS) check player 2>&1); then $(MAKE) player; \
	else echo "bake-play is not built. $$lack"; fi

player: $(PLAYER)
	@:

programs: $(TOOLS) $(GENERATOR) $(call objects,$(wildcard samples/library/*.c))

# Every object depends on this record of the flags, which changes only when they do.
$(BUILD)/flags: export FLAGS = $(COMPILE) $(WARNINGS) $(LDFLAGS) $(LDLIBS) $(EMBREE)
$(BUILD)/flags: FORCE
	@mkdir -p $(@D)
	@echo "$$FLAGS" | cmp -s - $@ || { $(NEEDS) check build && echo "$$FLAGS" >$@; }

$(BUILD)/obj/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	@echo "cc $<"
	@$(COMPILE) $(if $(filter test/%,$<),-Wall,$(WARNINGS)) -MMD -MP -c $< -o $@

# A client finds no private header, and is not linked if it has declared a private function itself.
$(CLIENT_OBJECTS): private BAKE_CPPFLAGS = -D_XOPEN_SOURCE=700 -Ilibbake/include
$(BUILD)/clients.ok: $(CLIENT_OBJECTS) $(BUILD)/public/symbols mk/check-clients.sh
	@NM='$(NM)' mk/check-clients.sh $(BUILD)/public/symbols $(CLIENT_OBJECTS)
	@touch $@
$(CLIENTS): | $(BUILD)/clients.ok

# OpenSubdiv is C++. Only tests and benchmarks use it.
$(BUILD)/obj/%.o: %.cpp $(wildcard test/peer/*.h libbake/include/bake/*.h) $(BUILD)/flags
	@mkdir -p $(@D)
	@echo "c++ $<"
	@$(CXX) $(BAKE_CPPFLAGS) $(CPPFLAGS) $(PEER_CXXFLAGS) $(CFLAGS) -c $< -o $@

$(BUILD)/obj/shaders.o: $(SHADERS) shaders shaders/play mk/embed.sh tools/play/gl/programs.h $(BUILD)/flags
	@mkdir -p $(@D)
	@echo "cc shaders"
	@mk/embed.sh $(SHADERS) >$(@:.o=.c)
	@$(COMPILE) -c $(@:.o=.c) -o $@

$(LIBRARY): $(call objects,$(LIBRARY_SOURCES))
$(BUILD)/lib/libcli.a: $(call objects,$(CLI_SOURCES))
$(LIBRARY) $(BUILD)/lib/libcli.a:
	@mkdir -p $(@D) && rm -f $@ && $(AR) qcs $@ $^

$(BAKERS): $(BUILD)/bin/%: $(BUILD)/obj/tools/%.o $(BUILD)/lib/libcli.a $(LIBRARY)
$(BUILD)/bin/bake-slurm: $(call objects,$(SLURM_SOURCES))
$(PLAYER): $(call objects,tools/bake-play.c $(PLAYER_SOURCES)) $(BUILD)/obj/shaders.o \
           $(BUILD)/lib/libcli.a $(LIBRARY)
$(PLAYER): private BAKE_LIBS += -lglfw -lepoxy
$(UNITS): $(BUILD)/%: $(BUILD)/obj/%.o $(call objects,$(SUPPORT_SOURCES)) $(LIBRARY)
$(UNITS): private BAKE_LIBS += -lcmocka
$(FAILING): $(BUILD)/test/failing/%: $(BUILD)/obj/tools/%.o $(BUILD)/obj/test/cli/failing.o \
            $(BUILD)/lib/libcli.a $(LIBRARY)
$(FAILING): private BAKE_LIBS += -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc
$(BENCHES): $(BUILD)/%: $(BUILD)/obj/%.o $(LIBRARY)
WITH_PEER = $(addprefix $(BUILD)/test/,unit/subdivision unit/tessellation bench/cage)
$(WITH_PEER): $(BUILD)/obj/test/peer/opensubdiv.o
$(WITH_PEER): private BAKE_LIBS += -losdCPU -lstdc++
$(GENERATOR): $(call objects,$(SAMPLE_SOURCES)) $(LIBRARY)
$(TOOLS) $(UNITS) $(FAILING) $(BENCHES) $(GENERATOR):
	@mkdir -p $(@D)
	@echo "ld $@"
	@$(LINK)

SAMPLES = $(MAKE) -C samples BUILD='$(abspath $(BUILD))'

samples: $(TOOLS) $(GENERATOR)
	@+$(SAMPLES)

demo:
	@$(NEEDS) install build player display
	@$(MAKE) $(JOBS) samples
	@echo "The bakes are in $(BUILD)/samples, and the gallery is:"
	@ls $(BUILD)/gallery/*.png

# test/run.sh says which tests are quick and which are long.
test: private SELECTION = quick
test-long: private SELECTION = long
test-all: private SELECTION = all
test test-long test-all:
	@$(NEEDS) install build player display test peer
	@$(MAKE) $(JOBS) test-programs
	@CC='$(CC)' CFLAGS='$(CFLAGS)' LDFLAGS='$(LDFLAGS)' \
		test/run.sh $(SELECTION) '$(abspath $(BUILD))' $(UNITS) test/cli/*.bats

# Independent readers of our files, and the linter for their scripts.
$(NODE)/node_modules/.package-lock.json: test/node/package.json test/node/package-lock.json
	@mkdir -p $(NODE) && cp $^ $(NODE)
	@echo "Installing with npm, into $(NODE)"
	@cd $(NODE) && npm ci --silent --ignore-scripts --no-audit --no-fund

test-programs: $(TOOLS) $(UNITS) $(FAILING) $(GENERATOR) libraries $(NODE)/node_modules/.package-lock.json
	@+$(SAMPLES) -s sources

# Each needs more of the machine than the rest do.
test-install:
	@$(NEEDS) install build player display test peer deb lintian
	@bats test/system/install.bats

test-slurm test-three: test-%:
	@$(NEEDS) install build player test $*
	@$(MAKE) $(JOBS) $(TOOLS) $(GENERATOR) $(NODE)/node_modules/.package-lock.json
	@+$(SAMPLES) -s sources
	@BUILD='$(abspath $(BUILD))' bats test/system/$*.bats

SANITIZERS = -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
sanitize:
	@$(MAKE) test-all BUILD=$(BUILD)/sanitize CFLAGS='-O1 -g -fno-omit-frame-pointer $(SANITIZERS)'

gallery: demo
	@$(NEEDS) install test
	cd $(BUILD)/gallery && oiiotool ao.png bent.png ibl.png skin.png aperture.png aperture-dusk.png \
		subdiv.png subdiv-wire.png hair.png hair-backlit.png aging.png layers.png \
		--mosaic 4x3 --resize:filter=triangle 1600x750 -d uint8 -o mosaic.tga
	$(BUILD)/bin/bake-play $(BUILD)/gallery/mosaic.tga --size 1600x750 --screenshot docs/gallery.jpg

golden: $(TOOLS) $(GENERATOR)
	@+$(SAMPLES) -s sources
	@test/golden/bake.sh '$(abspath $(BUILD))' test/golden/expected

bench:
	@$(NEEDS) install build bench peer
	@$(MAKE) $(JOBS) run-bench

run-bench: $(BAKERS) $(BENCHES) $(GENERATOR)
	@+$(SAMPLES) -s sources
	@$(if $(filter ao,$(BENCH)),$(PYTHON) -B test/bench/ao.py $(BUILD) '$(MESH)')
	@$(if $(filter production,$(BENCH)),$(PYTHON) -B test/bench/production.py $(BUILD) '$(MESH)')
	@$(if $(filter cube,$(BENCH)),$(PYTHON) -B test/bench/cube.py $(BUILD) '$(SKY)')
	@$(if $(filter cage,$(BENCH)),$(PYTHON) -B test/bench/cage.py $(BUILD) '$(CAGE)')
	@$(if $(filter surround,$(BENCH)),$(PYTHON) -B test/bench/surround.py $(BUILD))
	@$(if $(filter pipeline,$(BENCH)),$(PYTHON) -B test/bench/pipeline.py $(BUILD) '$(MESH)')
	@$(if $(filter scaling,$(BENCH)),$(PYTHON) -B test/bench/scaling.py $(BUILD))
	@$(if $(filter hair,$(BENCH)),$(BUILD)/test/bench/hair)
	@$(if $(filter aperture,$(BENCH)),$(BUILD)/test/bench/aperture '$(TERRAIN)')

lint:
	@$(NEEDS) install build player test peer lint
	@$(MAKE) $(JOBS) run-lint

# The parts run side by side. The quick ones come first, so that their faults are seen soon.
run-lint: lint-others lint-shell lint-strict $(patsubst %,$(BUILD)/tidy/%.ok,$(ALL_SOURCES) $(PEER_SOURCES))

lint-strict:
	@$(MAKE) BUILD=$(BUILD)/strict CFLAGS='-O2 -Werror' programs

lint-shell:
	shellcheck .ci/run mk/*.sh test/*.sh test/*/*.sh test/cli/*.bash test/*/*.bats
	shellcheck --shell=bash share/completion.bash

lint-others: $(NODE)/node_modules/.package-lock.json
	@clang-format --dry-run --Werror $(ALL_SOURCES) $(PEER_SOURCES) $(HEADERS)
	mk/check-shaders.sh
	mandoc -T lint -W warning man/*.[1-7]
	NODE_PATH=$(abspath $(NODE))/node_modules $(NODE)/node_modules/.bin/eslint -c test/node/eslint.config.js test
	flake8 --max-line-length 100 test/bench samples/library
	mypy --strict --ignore-missing-imports --cache-dir $(BUILD)/mypy test/bench samples/library

$(BUILD)/tidy/%.ok: % $(HEADERS) .clang-tidy
	@mkdir -p $(@D)
	@echo "clang-tidy $<"
	@clang-tidy --quiet $< -- $(BAKE_CPPFLAGS) $(CPPFLAGS) \
		$(if $(filter %.cpp,$<),$(PEER_CXXFLAGS),$(BAKE_CFLAGS)) >$@.log 2>&1 || { cat $@.log; false; }
	@touch $@

format:
	@clang-format -i $(ALL_SOURCES) $(PEER_SOURCES) $(HEADERS)

clean:
	rm -rf $(BUILD)

include mk/install.mk mk/fuzz.mk
-include $(patsubst %.o,%.d,$(call objects,$(ALL_SOURCES)))
