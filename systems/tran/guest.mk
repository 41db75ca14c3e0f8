DATA += $(addprefix $(SHARE)/systems/tran/,tran.deck receiver.elf tran1.elf)

TRAN_MODULES := $(patsubst %,$(BUILD)/guest/systems/%.obj,tran/wprog tran/pdaio shared/unitio tran/tran)

$(SHARE)/systems/tran/tran.deck: $(TRAN_MODULES) $(IPL_TOOLS)
	$(call step,ipl)
	$(QUIET)$(BIN)/isere-load ipl --origin 1000 -o $@ $(TRAN_MODULES)

$(SHARE)/systems/tran/%.elf: systems/tran/%.pal $(BIN)/asmpdp8
	$(call step,asmpdp8)
	$(QUIET)$(BIN)/asmpdp8 $(NO_BUILD_PATH) -o $@ $<
