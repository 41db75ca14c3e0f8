DATA += $(addprefix $(SHARE)/systems/solar/,firmware.elf record.deck)

RECORD_MODULES := $(patsubst %,$(BUILD)/guest/systems/%.obj,solar/record shared/unitio)

$(SHARE)/systems/solar/firmware.elf: $(SHARE)/systems/ucb/intcan.elf $(BUILD)/guest/systems/solar/intmin.elf $(BIN)/isere-link
	$(call step,link)
	$(QUIET)$(BIN)/isere-link -o $@ $(filter %.elf,$^)

$(SHARE)/systems/solar/record.deck: $(RECORD_MODULES) $(IPL_TOOLS)
	$(call step,ipl)
	$(QUIET)$(BIN)/isere-load ipl --origin 1000 -o $@ $(RECORD_MODULES)
