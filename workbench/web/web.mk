# The page, build/web/isere.html: the engine as WebAssembly, and the TypeScript over it.

WEB := $(BUILD)/web
PAGE := $(WEB)/isere.html
WEB_LIBRARIES := $(WEB)/libraries
WEB_TESTS := $(filter $(if $(ONLY),$(ONLY:%=tests/web/%.test.ts),%),$(wildcard tests/web/*.test.ts))
.PHONY: setup-web web test-web bench-web

# emcc takes half a second to start, so its compiler is called without it, and asked for only once.
WASM_CC = $(eval WASM_CC := $(shell sh scripts/emscripten_clang.sh))$(WASM_CC)
WASM_FEATURES := -msign-ext -mnontrapping-fptoint
WASM_COMPILE = $(WASM_CC) $(LANGUAGE) -isystem $(WEB_LIBRARIES)/include -O2 $(WASM_FEATURES) -MMD -MP

WASM_PROGRAMS := asm360 asmpdp8 asm8x300 linker loader
WASM_OBJECTS := $(patsubst $(BUILD)/%,$(WEB)/%,$(LIBRARY_OBJECTS) \
    $(call objects,lib/tool loader/commands workbench/protocol workbench/lsp workbench/web/engine) \
    $(patsubst %,$(BUILD)/objects/%.o,$(WASM_PROGRAMS:=/main) sim/host/wall workbench/preparing))
WASM_DATA := $(filter-out $(SHARE)/docs/% $(SHARE)/README.md %.sh,$(filter $(SHARE)/%,$(DATA)))

setup-web: | $(filter setup setup-lint setup-compilers setup-editors,$(MAKECMDGOALS))
	@sh scripts/setup.sh web

$(WEB_LIBRARIES)/libraries.a: scripts/web_libraries.sh | $(AFTER_SETUP)
	@command -v emcc > /dev/null || { echo "this needs emscripten: 'make setup-web'" >&2; exit 1; }
	$(call step,fetch)
	$(QUIET)sh $< $(@D) $(WASM_CC)

$(WASM_PROGRAMS:%=$(WEB)/objects/%/main.o): NAME_OF_MAIN = -Dmain=$(notdir $(@D))_main -Wno-missing-prototypes

$(WEB)/objects/%.o: %.c $(WEB_LIBRARIES)/libraries.a | $(GENERATED_HEADERS)
	$(call step,compile)
	$(QUIET)$(WASM_COMPILE) $(WARNINGS) $(NAME_OF_MAIN) -c -o $@ $<

$(WEB)/generated/%.o: $(GENERATED)/%.c $(WEB_LIBRARIES)/libraries.a | $(GENERATED_HEADERS)
	$(call step,compile)
	$(QUIET)$(WASM_COMPILE) -w -c -o $@ $<

-include $(WASM_OBJECTS:.o=.d)

# Debian's emcc finds Debian's acorn only under Debian's node.
$(WEB)/engine.js: $(WASM_OBJECTS) $(WEB_LIBRARIES)/libraries.a $(WASM_DATA)
	$(call step,emcc)
	$(QUIET)NODE_PATH=/usr/share/nodejs emcc -O2 -o $@ $(filter %.o %.a,$(filter-out $(WASM_DATA),$^)) \
	    --no-entry -sMODULARIZE -sENVIRONMENT=worker -sDYNAMIC_EXECUTION=0 -sASSERTIONS=0 -sWASM_BIGINT \
	    -sALLOW_MEMORY_GROWTH -sTOTAL_STACK=8MB -sINITIAL_MEMORY=32MB \
	    -sEXPORTED_FUNCTIONS=_engine_answer,_engine_advance,_engine_slices,_malloc,_free \
	    -sEXPORTED_RUNTIME_METHODS=FS,UTF8ToString \
	    $(foreach file,$(WASM_DATA),--embed-file $(file)@$(file:$(BUILD)/%=/usr/%))

$(PAGE): $(WEB)/engine.js $(NODE_PACKAGES) LICENSE $(wildcard workbench/vscode/syntaxes/*) \
         $(wildcard $(addprefix workbench/web/,*.* gallery/* page/*.* page/*/*.* worker/*))
	$(call step,esbuild)
	$(QUIET)$(NODE_BIN)/esbuild workbench/web/pack.ts --format=esm --log-level=warning | \
	    node --input-type=module - $(WEB) $(VERSION)

web: all $(PAGE)

# The tests' own bundles find playwright beside the sources.
BUNDLE_FOR_NODE = $(NODE_BIN)/esbuild --bundle --platform=node --packages=external --log-level=warning \
                  --outdir=$(WEB)/tests --out-extension:.js=.cjs
IN_CHROMIUM = ISERE_BUILD=$(BUILD) NODE_PATH=$(CURDIR)/node_modules node

test-web: web lint-typescript
	@$(BUNDLE_FOR_NODE) $(WEB_TESTS)
	@$(IN_CHROMIUM) --test --test-reporter=spec --test-concurrency=2 $(WEB_TESTS:tests/web/%.ts=$(WEB)/tests/%.cjs)

bench-web: web
	@$(BUNDLE_FOR_NODE) tests/web/bench.ts
	@$(IN_CHROMIUM) --test-reporter=spec $(WEB)/tests/bench.cjs | grep -v "^[✔ℹ]"
