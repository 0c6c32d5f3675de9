# Rules that bake a tree of assets, for GNU make 4.2 or later. The manual is bake.mk(7).
#
#     include bake.mk
#     $(call bake,ao,assets/%.obj,--size 512 -o baked/%-ao.png)
#
# Names that start with "bake." are internal. In them a file is one word, with ? for each space.

BAKE_OUT ?= baked
BAKE_GOLDEN ?= golden
BAKE_TOLERANCE ?=
BAKE_VIEW ?= --size 320x240
bake.beside := $(abspath $(dir $(realpath $(lastword $(MAKEFILE_LIST))))../../bin)
BAKE_BIN ?= $(if $(wildcard $(bake.beside)/bake-ao),$(bake.beside))

.PHONY: bake bake-check bake-accept bake-sheet bake.force bake.begin
bake:

bake.space := $(subst ,, )
bake.comma := ,
bake.firsts :=
bake.state = $(BAKE_OUT)/.bake
bake.tool = $(if $(BAKE_BIN),$(BAKE_BIN)/)bake-$1
bake.within = $(patsubst $(BAKE_OUT)/%,%,$1)
bake.for_make = $(subst ?,\$(bake.space),$1)
bake.quote = '$(subst ','\'',$1)'
bake.signs := ? ' " ` & < > ( ) { } ! ~
bake.for_shell = $(foreach bake.word,$1,$(if $(strip $(foreach bake.sign,$(bake.signs),$(findstring \
    $(bake.sign),$(bake.word)))),$(call bake.quote,$(subst ?,$(bake.space),$(bake.word))),$(bake.word)))
bake.for_html = $(subst ?,$(bake.space),$(subst ",&quot;,$(subst <,&lt;,$(subst &,&amp;,$1))))
bake.differ = $(subst $1,,$2)$(subst $2,,$1)

# The files that a pattern matches. Hidden ones are left out, and so are the bakes.
bake.hash := \#
bake.find = $(shell export LC_ALL=C; find -L $(call bake.for_shell,$(dir $(firstword $(subst %,x ,$1)))) \
    -mindepth 1 -name '.*' -prune -o -type f -print | \
    sed -e 's|^\./||' -e 's/[][$$\\$(bake.hash):;%=*?|[:cntrl:]]/*/g' -e 's/ /?/g' | sort)
bake.matches = $(filter-out $(BAKE_OUT)/%,$(filter $1,$(bake.find)))
bake.checked = $(if $(findstring *,$1),$(error $1: make has no way to write the character at *; rename the file),$1)

# A recipe that is empty unless a prerequisite is newer, an output is missing or the command is new.
# The record of the command is emptied first, so that no end of the run can leave it wrong.
bake.line = $(bake.command)$(if $(BAKE_OPTIONS), $(BAKE_OPTIONS))
bake.is_stale = $(filter-out bake.force,$?)$(strip $(foreach bake.name,$(bake.outputs),$(if $(wildcard $(bake.name)),,$(bake.name))))$(call \
    bake.differ,$(bake.line),$(file <$(subst ?,$(bake.space),$(bake.record)).command))
define bake.recipe
$(if $(findstring s,$(firstword -$(MAKEFLAGS))),,$(info $(bake.line)))\
@record=$(call bake.for_shell,$(bake.record)); \
for folder in $(call bake.for_shell,$(sort $(dir $(bake.record) $(bake.outputs)))); do \
    [ -d "$$folder" ] || mkdir -p "$$folder"; done; \
: >"$$record.command" && \
BAKE_CORES_LOCK="$${BAKE_CORES_LOCK:-$(bake.state)/cores}" $(if $(BAKE_BIN),$(BAKE_BIN)/)$(bake.line) --depfile "$$record.d" && \
printf %s $(call bake.quote,$(bake.line)) >"$$record.command"
endef

# Each is evaluated with bake.this, bake.made and bake.needed set.
define bake.rule
$$(bake.this): private bake.command := $$(bake.text)
$$(bake.this): private bake.outputs := $$(bake.made)
$$(bake.this): private bake.record := $$(bake.stem)
$$(bake.this): $$(call bake.for_make,$$(bake.needed)) bake.force
	$$(if $$(bake.is_stale),$$(bake.recipe))
$$(call bake.for_make,$$(wordlist 2,99,$$(bake.made))): $$(bake.this) ;
$$(call bake.for_make,$$(bake.stem).d): ;
-include $$(call bake.for_make,$$(bake.stem).d)
endef

# TOOL,INPUTS,OUTPUTS,COMMAND'S ARGUMENTS,FURTHER PREREQUISITES
define bake.declare
$(eval bake.made := $$3)
$(eval bake.needed := $$2 $$5 $$(if $$(BAKE_BIN),$$(call bake.tool,$$1)))
$(eval bake.text := bake-$$1 $$(if $$2,$$(call bake.for_shell,$$2) )$$4)
$(eval bake.this := $$(call bake.for_make,$$(firstword $$3)))
$(eval bake.stem := $$(bake.state)/$$(call bake.within,$$(firstword $$3)))
$(eval $(bake.rule))
$(foreach bake.name,$3,$(eval bake.is_made.$$(bake.name) := yes))
endef

# A mesh's map is shown on it, and all else alone.
bake.images = %.png %.tga %.exr
bake.heights = $(bake.images) %.tif %.tiff %.pgm %.raw %.r16 %.r32 %.jpg %.jpeg %.hdr
bake.shown = $(if $(and $(filter ao,$1),$(filter $(bake.images),$3)),$(filter-out $(bake.heights),$2)) $3
bake.preview = $(BAKE_OUT)/previews/$(call bake.within,$1).png

# TOOL,INPUTS,OUTPUTS,ARGUMENTS,FURTHER PREREQUISITES
define bake.add
$(if $3,,$(error bake-$1 $2: its arguments name no new file in $(BAKE_OUT)/))
$(call bake.declare,$1,$2,$3,$4,$5)
$(eval bake: $$(bake.this))
$(foreach bake.name,$3,$(eval $(bake.golden_rules)))
$(call bake.declare,play,$(strip $(call bake.shown,$1,$2,$(firstword $3))),$(call bake.preview,$(firstword $3)),$(BAKE_VIEW) --screenshot $(call bake.for_shell,$(call bake.preview,$(firstword $3))),)
$(eval bake-sheet: $$(bake.this))
$(eval bake.firsts += $$(firstword $$3))
endef

# TOOL,INPUTS,ARGUMENTS with the stem in their names,ARGUMENTS for the shell
bake.sort_out = $(call bake.add,$1,$2,$(strip $(foreach bake.name,$(filter $(BAKE_OUT)/%,$3),$(if \
    $(bake.is_made.$(bake.name)),,$(bake.name)))),$4,$(foreach bake.name,$3,$(if $(bake.is_made.$(bake.name)),$(bake.name))))
bake.each = $(foreach stem,$(patsubst $(firstword $2),%,$(foreach bake.name,$(or $(call bake.matches,$(firstword $2)),$(warning \
    no file matches $(firstword $2))),$(call bake.checked,$(bake.name)))),$(call \
    bake.sort_out,$1,$(subst %,$(stem),$2),$(subst %,$(stem),$3),$(subst %,$(call bake.for_shell,$(stem)),$3)))
bake.start = $(if $(findstring %,$2),$(call bake.each,$1,$2,$3),$(call bake.sort_out,$1,$2,$3,$3))

# make cuts the arguments at each comma, so they are joined again.
bake.rejoined = $(subst $(bake.space)bake.joint,,$3 $(foreach number,4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24,bake.joint$(if \
    $($(number)),$(bake.comma)$($(number)))))
bake = $(if $(strip $(call bake.start,$(strip $1),$(strip $2),$(strip $(bake.rejoined)))),)

# Every file is checked, and the failures are listed at the end.
define bake.golden_rules
bake.this := $$(call bake.for_make,$$(bake.name))
.PHONY: bake-check/$$(bake.this) bake-accept/$$(bake.this)
bake-check: bake-check/$$(bake.this)
bake-accept: bake-accept/$$(bake.this)
bake-check/$$(bake.this) bake-accept/$$(bake.this): private bake.file := $$(bake.name)
bake-check/$$(bake.this): $$(bake.this) bake.begin ; @$$(bake.check)
bake-accept/$$(bake.this): $$(bake.this) ; @$$(bake.accept)
endef

bake.names = new=$(call bake.for_shell,$(bake.file)); \
    old=$(call bake.for_shell,$(BAKE_GOLDEN)/$(call bake.within,$(bake.file)))
bake.check = $(bake.names); cmp -s "$$old" "$$new" || \
    $(call bake.tool,diff) -j1 $(BAKE_TOLERANCE) -- "$$old" "$$new" || printf '%s\n' "$$new" >>$(bake.state)/failed
bake.accept = $(bake.names); cmp -s "$$old" "$$new" || \
    { mkdir -p "$${old%/*}" && cp -- "$$new" "$$old.new" && mv -- "$$old.new" "$$old" && printf 'accepted %s\n' "$$old"; }

bake.begin:
	@mkdir -p $(bake.state) && rm -f $(bake.state)/failed

bake-check:
	@[ ! -e $(bake.state)/failed ] || { echo "These do not match $(BAKE_GOLDEN)/; 'make bake-accept' takes them:"; \
	    sort $(bake.state)/failed; false; }

define bake.newline


endef
bake.figure = $(bake.newline)<figure><img loading="lazy" alt="" src="./$(call bake.for_html,$1).png"><figcaption>$(call \
    bake.for_html,$1)</figcaption></figure>
define bake.page
<!doctype html>
<meta charset="utf-8">
<title>Contact sheet</title>
<style>
body { display: flex; flex-wrap: wrap; gap: 16px; margin: 16px; background: #16181d; color: #ccc; font: 13px sans-serif }
figure { margin: 0; width: min-content; overflow-wrap: anywhere }
img { display: block; margin-bottom: 4px }
</style>$(foreach bake.name,$(bake.firsts),$(call bake.figure,$(call bake.within,$(bake.name))))
endef

bake-sheet:
	@echo $(BAKE_OUT)/previews/index.html$(if $(realpath $(BAKE_OUT)/previews),$(file >$(BAKE_OUT)/previews/index.html,$(bake.page)))
