# What needs node: the VS Code extension, and the tests that real clients drive. The packages are
# those of package-lock.json, and all TypeScript shares tsconfig.json and biome.json.

NODE_BIN := node_modules/.bin
NODE_PACKAGES := node_modules/.package-lock.json
VSIX := $(BUILD)/isere-$(VERSION).vsix
NODE_TESTS := $(patsubst %.ts,$(BUILD)/%.cjs,$(wildcard tests/editors/*.test.ts))
.PHONY: vsix lint-typescript test-node test-neovim setup-editors test-editors

setup-editors: | $(filter setup setup-lint setup-compilers,$(MAKECMDGOALS))
	@sh scripts/setup.sh editors

test-editors: test-node test-neovim

test-neovim: all
	@rm -rf $(BUILD)/neovim && mkdir $(BUILD)/neovim && cd $(BUILD)/neovim && \
	    ISERE=../bin/isere XDG_CACHE_HOME="$$PWD" XDG_STATE_HOME="$$PWD" \
	    nvim --headless -u NONE -i NONE -n -S '$(CURDIR)/tests/editors/neovim.lua' < /dev/null

$(NODE_PACKAGES): package.json package-lock.json | $(AFTER_SETUP)
	@command -v npm > /dev/null || { echo "this needs node and npm: 'make setup-editors'" >&2; exit 1; }
	$(call step,npm)
	$(QUIET)npm ci --loglevel=error > /dev/null

$(VSIX): scripts/vsix.sh LICENSE $(wildcard workbench/vscode/*.* workbench/vscode/*/*) $(NODE_PACKAGES)
	$(call step,vsce)
	$(QUIET)sh scripts/vsix.sh $(VERSION) $@

vsix: $(VSIX)

lint-typescript: $(NODE_PACKAGES)
	@echo "tsc, biome"
	@$(NODE_BIN)/tsc
	@$(NODE_BIN)/tsc -p workbench/web
	@$(NODE_BIN)/biome check --error-on-warnings

test-node: all $(VSIX) lint-typescript
	@$(NODE_BIN)/esbuild tests/editors/*.test.ts --bundle --platform=node --log-level=warning \
	    --outdir=$(BUILD)/tests/editors --out-extension:.js=.cjs
	@ISERE_BUILD=$(BUILD) node --test --test-reporter=spec $(NODE_TESTS)
