# The libraries that are installed, and `install`, `uninstall` and `deb`.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
OBJCOPY ?= objcopy
VERSION := $(shell sed -n 's/.*BAKE_VERSION "\(.*\)"/\1/p' libbake/include/bake/core.h)
# Releases keep the interface, so this stays.
SONAME = libbake.so.1
PUBLIC = $(BUILD)/public
PUBLIC_HEADERS = $(wildcard libbake/include/bake/*.h)
PUBLIC_LIBS = -fopenmp -l$(EMBREE) -lz -ljansson -lm

.PHONY: libraries install uninstall deb run-deb
libraries: $(PUBLIC)/libbake.a $(PUBLIC)/$(SONAME)

# The functions that some headers declare.
declared = $(CC) -E -Ilibbake/include $(addprefix -include ,$1) -x c /dev/null | \
           grep -oE 'bake_[a-z_]+\(' | tr -d '(' | LC_ALL=C sort -u
FILE_HEADERS = $(addprefix libbake/include/bake/,bake.h files.h job.h)

$(PUBLIC)/symbols: $(PUBLIC_HEADERS)
	@mkdir -p $(@D)
	@$(call declared,$^) >$@

$(PUBLIC)/bakers.symbols: $(PUBLIC)/symbols
	@$(call declared,$(filter-out $(FILE_HEADERS),$(PUBLIC_HEADERS))) >$@

$(PUBLIC)/jobs.symbols: $(PUBLIC)/symbols $(PUBLIC)/bakers.symbols
	@LC_ALL=C comm -23 $^ >$@

# What a list of public functions needs of the tools' library, with every other name made local.
define keep_public
@$(CC) -r -nostdlib -Wl,--force-group-allocation -o $@ $$(sed 's/^/-Wl,-u,/' $<) $(LIBRARY)
@$(OBJCOPY) --keep-global-symbols=$< $@
endef

$(PUBLIC)/libbake.o: $(PUBLIC)/symbols $(LIBRARY)
	$(keep_public)

$(PUBLIC)/%.o: $(PUBLIC)/%.symbols $(LIBRARY)
	$(keep_public)

# With two members, a program that only calls the bakers links without the formats' libraries.
$(PUBLIC)/libbake.a: $(PUBLIC)/bakers.o $(PUBLIC)/jobs.o
	@rm -f $@ && $(AR) qcs $@ $^

# The library is never unloaded, since Jansson keeps a pointer into it; see formats/io/json.h.
$(PUBLIC)/$(SONAME): $(PUBLIC)/libbake.o
	@echo "ld $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) -shared -Wl,-soname,$(SONAME) -Wl,--no-undefined,-z,nodelete -o $@ $^ $(PUBLIC_LIBS)

TO = $(DESTDIR)$(PREFIX)
TO_LIB = $(DESTDIR)$(LIBDIR)
NAMES = $(notdir $(TOOLS))
MANUALS = $(wildcard man/*.[1-7])
manual_path = '$(TO)/share/man/man$(subst .,,$(suffix $1))/$(notdir $1)'
COMPLETIONS = $(TO)/share/bash-completion/completions

# make looks for bake.mk among the headers.
install: all libraries
	install -d '$(TO)/bin' '$(TO)/include/bake' '$(TO)/share/bake/shaders' '$(TO_LIB)/pkgconfig' '$(COMPLETIONS)'
	for tool in $(TOOLS); do [ ! -e $$tool ] || install $$tool '$(TO)/bin' || exit; done
	install -m 644 $(PUBLIC_HEADERS) '$(TO)/include/bake'
	install -m 644 $(PUBLIC)/libbake.a $(PUBLIC)/$(SONAME) '$(TO_LIB)'
	ln -sf $(SONAME) '$(TO_LIB)/libbake.so'
	sed -e 's|@PREFIX@|$(PREFIX)|' -e 's|@LIBDIR@|$(LIBDIR)|' -e 's|@VERSION@|$(VERSION)|' \
		-e 's|@LIBS@|$(PUBLIC_LIBS)|' share/bake.pc.in >$(PUBLIC)/bake.pc
	install -m 644 $(PUBLIC)/bake.pc '$(TO_LIB)/pkgconfig'
	install -m 644 shaders/*.glsl '$(TO)/share/bake/shaders'
	install -m 644 share/bake.mk '$(TO)/share/bake'
	ln -sf ../share/bake/bake.mk '$(TO)/include/bake.mk'
	@$(foreach page,$(MANUALS),install -D -m 644 $(page) $(call manual_path,$(page)) &&) true
	for name in $(NAMES); do install -m 644 share/completion.bash '$(COMPLETIONS)'/$$name || exit; done
	@[ -n '$(DESTDIR)' ] || [ "$$(id -u)" != 0 ] || [ '$(PREFIX)' != /usr/local ] || ldconfig

uninstall:
	rm -f $(foreach name,$(NAMES),'$(TO)/bin/$(name)' '$(COMPLETIONS)/$(name)')
	rm -f $(foreach page,$(MANUALS),$(call manual_path,$(page)))
	rm -f $(foreach file,libbake.a libbake.so $(SONAME) pkgconfig/bake.pc,'$(TO_LIB)/$(file)')
	rm -f $(foreach file,$(PUBLIC_HEADERS:libbake/%=%) include/bake.mk share/bake/bake.mk,'$(TO)/$(file)')
	rm -f $(foreach file,$(wildcard shaders/*.glsl),'$(TO)/share/bake/$(file)')
	rmdir '$(TO)/share/bake/shaders' '$(TO)/share/bake' '$(TO)/include/bake' 2>/dev/null || true

deb:
	@$(NEEDS) install build player deb
	@$(MAKE) $(JOBS) run-deb

DEB = $(abspath $(BUILD))/deb
run-deb: $(TOOLS) libraries
	@rm -rf '$(DEB)'
	@$(MAKE) -s install DESTDIR='$(DEB)/debian/bake' PREFIX=/usr \
		LIBDIR=/usr/lib/$$(dpkg-architecture -qDEB_HOST_MULTIARCH)
	@echo 'int main(void) { return 0; }' | $(CC) $(LDFLAGS) -x c - -o '$(DEB)/lazy' -Wl,--no-as-needed $(LAZY_LIBS)
	@mk/deb.sh '$(DEB)' $(VERSION) '$(abspath $(BUILD))'
