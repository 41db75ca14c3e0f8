# The fuzzers: each program's objects again, by clang with its sanitizers, under tests/fuzz/harness.c;
# and the library under tests/fuzz/saved.c, dap.c and lsp.c.

SECONDS ?= 600
FUZZ := $(BUILD)/fuzz
FUZZ_FLAGS := -O1 -g -fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all \
              -fno-sanitize-coverage=trace-cmp,stack-depth \
              -D__SANITIZE_ADDRESS__ -Dmain=program_main -w
WRAPPED := file_read file_read_pieces file_write file_write_descriptor file_write_error \
           file_find_destination \
           stream_write terminal_make terminal_take_signal terminal_await contacts_open
.PHONY: fuzz fuzzers programs

fuzz: fuzzers
	@ISERE_BUILD=$(BUILD) python3 -B -m tests.fuzz.run $(SECONDS) $(ONLY)

fuzzers: all
	@sh scripts/setup.sh fuzz
	@$(MAKE) --no-print-directory BUILD=$(FUZZ) CC=clang CFLAGS='$(FUZZ_FLAGS)' WERROR= SANITIZE= \
	    LDFLAGS=-fsanitize=fuzzer LDLIBS='$(WRAPPED:%=-Wl,--wrap=%)' \
	    HARNESS=$(FUZZ)/objects/tests/fuzz/harness.o programs
	@ln -sfn ../share $(FUZZ)/share

programs: $(PROGRAMS) $(BIN)/saved $(BIN)/dap $(BIN)/lsp

$(BIN)/saved: $(BUILD)/objects/tests/fuzz/saved.o $(BARE_HOST) $(LIBRARY)
	$(call step,link)
	$(QUIET)$(LINK) -o $@ $^ $(LIBRARY_NEEDS)

$(BIN)/dap: $(BUILD)/objects/tests/fuzz/dap.o $(call objects,workbench/dap workbench/protocol) \
            $(BARE_HOST) $(FRAME) $(LIBRARY)
	$(call step,link)
	$(QUIET)$(LINK) -o $@ $^ $(LIBRARY_NEEDS) -ljansson

$(BIN)/lsp: $(BUILD)/objects/tests/fuzz/lsp.o $(call objects,workbench/lsp workbench/protocol) \
            $(FRAME) $(LIBRARY)
	$(call step,link)
	$(QUIET)$(LINK) -o $@ $^ $(LIBRARY_NEEDS) -ljansson
