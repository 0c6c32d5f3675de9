# make fuzz: libFuzzer on each of our parsers. A finding is left in build/fuzz, under its format's name.

FUZZ ?= gltf obj ply cage ktx2 dds hair hdr exr shard json tga pgm stl
FUZZ_SECONDS ?= 600
FUZZER = $(BUILD)/fuzz/test/fuzz/parsers

.PHONY: fuzz fuzzer
fuzz:
	@$(NEEDS) install build test fuzz
	@$(MAKE) $(JOBS) fuzzer
	@$(MAKE) $(JOBS) -k $(FUZZ:%=fuzz-%)

fuzzer: $(BAKERS) $(NODE)/node_modules/.package-lock.json
	@test/fuzz/seed.sh '$(abspath $(BUILD))/bin' $(BUILD)/fuzz/corpus
	@$(MAKE) $(FUZZER) BUILD=$(BUILD)/fuzz CC=clang CFLAGS='-O1 -g -fsanitize=fuzzer-no-link $(SANITIZERS)'

$(BUILD)/test/fuzz/parsers: $(call objects,$(wildcard test/fuzz/*.c)) $(LIBRARY)
	@mkdir -p $(@D)
	@$(LINK) -fsanitize=fuzzer

# A small file may rightly ask for a large image, so that is left to fail as it would without memory.
fuzz-%:
	@FUZZ_FORMAT=$* OMP_NUM_THREADS=1 ASAN_OPTIONS=allocator_may_return_null=1:max_allocation_size_mb=256 \
		$(FUZZER) $(BUILD)/fuzz/corpus/$* -max_total_time=$(FUZZ_SECONDS) -max_len=32768 -timeout=10 \
		-artifact_prefix=$(BUILD)/fuzz/$*- >$(BUILD)/fuzz/$*.log 2>&1; \
		status=$$?; echo "$*: $$(tail -n 1 $(BUILD)/fuzz/$*.log)"; exit $$status
