# The man pages, and the goals that install and pack. The build folder is laid out like a prefix.

PREFIX ?= /usr/local
VERSION := $(shell sed -n 's/.*ISERE_VERSION "\(.*\)"/\1/p' lib/tool/tool.h)
.PHONY: install uninstall dist deb

# $(call page,NAME,SECTION,SUMMARY,PAGES OF THE MANUAL)
define page
MAN_PAGES += $1($2)
DATA += $(BUILD)/share/man/man$2/$1.$2
$(BUILD)/share/man/man$2/$1.$2: scripts/man.awk $(if $(filter 1,$2),$(GENERATED)/$1.help) $(4:%=docs/%.md)
	$$(call step,man)
	$(QUIET)awk -v name=$1 -v section=$2 -v summary='$3' -v version=$(VERSION) \
	    -v related='$$(MAN_PAGES)' -f $$^ > $$@
endef
$(eval $(call page,isere,1,run or debug a program straight from its source,isere runtime check language-server debug-adapter web))
$(eval $(call page,asm360,1,assemble for the System/360,asm360 macros))
$(eval $(call page,asmpdp8,1,assemble for the PDP-8,asmpdp8 pald asspdp))
$(eval $(call page,asm8x300,1,assemble and disassemble for the 8X300 and others,asm8x300 targets))
$(eval $(call page,isere-link,1,link objects and decks,linking))
$(eval $(call page,isere-load,1,make decks and PROM files and show what a file holds,loading prom os8-files))
$(eval $(call page,isere-sim,1,run and debug a room of machines,simulator debugger expressions debugging-hardware madam))
$(eval $(call page,isere-rje,1,send decks to a host and receive its output,station))
$(eval $(call page,isere-formats,5,decks and other files of the Isère suite,formats input volumes))
$(eval $(call page,isere-gage,5,descriptions of processors for asm8x300,gage gage-sources))

$(GENERATED)/%.help: $(BIN)/%
	$(QUIET)$< --help > $@

COMPLETIONS := $(PROGRAMS:$(BIN)/%=$(BUILD)/share/bash-completion/completions/%)
DATA += $(COMPLETIONS)
$(COMPLETIONS): scripts/completion.bash
	$(call step,copy)
	$(QUIET)cp $< $@

install: all $(filter web,$(MAKECMDGOALS))
	@set -e; for file in $(patsubst $(BUILD)/%,%,$(PROGRAMS) $(DATA)); do \
	    case $$file in bin/*) mode=755 ;; *) mode=644 ;; esac; \
	    (umask 022; mkdir -p "$(DESTINATION)/$${file%/*}"); \
	    install -m $$mode "$(BUILD)/$$file" "$(DESTINATION)/$$file"; \
	done
	@[ ! -f $(PAGE) ] || { (umask 022; mkdir -p "$(INSTALLED_PAGE)"); install -m 644 $(PAGE) "$(INSTALLED_PAGE)"; }
	@echo "installed in $(DESTINATION)"

uninstall:
	@for file in $(patsubst $(BUILD)/%,%,$(PROGRAMS) $(DATA)); do rm -f "$(DESTINATION)/$$file"; done
	@rm -f "$(INSTALLED_PAGE)/isere.html"
	@[ ! -d "$(DESTINATION)/share/isere" ] || find "$(DESTINATION)/share/isere" -type d -empty -delete
	@echo "removed from $(DESTINATION)"

# Not every shell expands the tilde of PREFIX=~/.local.
DESTINATION = $(DESTDIR)$(if $(filter ~/%,$(PREFIX)),$(HOME)$(PREFIX:~%=%),$(PREFIX))

# The page is installed if it has been built.
INSTALLED_PAGE = $(DESTINATION)/share/isere/web

# The options are those of GNU tar.
TAR ?= tar
dist:
	@mkdir -p $(BUILD)
	@$(TAR) -czf $(BUILD)/isere-$(VERSION).tar.gz --sort=name --owner=0 --group=0 --numeric-owner \
	    --exclude=__pycache__ --transform 's,^,isere-$(VERSION)/,' .ci .clang-format .clang-tidy .flake8 \
	    .npmrc biome.json package.json package-lock.json tsconfig.json \
	    LICENSE Makefile README.md docs examples scripts systems tests $(FOLDERS)
	@echo "$(BUILD)/isere-$(VERSION).tar.gz"

deb: all $(filter web,$(MAKECMDGOALS))
	@rm -rf $(BUILD)/package
	@$(MAKE) -s -o all install DESTDIR=$(BUILD)/package PREFIX=/usr > /dev/null
	@sh scripts/deb.sh $(BUILD)/package $(VERSION)
