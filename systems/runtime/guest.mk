DATA += $(SHARE)/systems/runtime/runtime.obj $(SHARE)/systems/runtime/runtime.elf

$(BUILD)/guest/systems/runtime/runtime.obj: $(wildcard systems/runtime/*.cpy)
$(BUILD)/guest/systems/runtime/runtime.obj: LIBRARIES := -I systems/runtime

# For its symbols and lines, which a deck lacks.
$(BUILD)/guest/systems/runtime/runtime.elf: systems/runtime/runtime.s $(wildcard systems/runtime/*.cpy) $(BIN)/asm360
	$(call step,asm360)
	$(QUIET)$(BIN)/asm360 $(NO_BUILD_PATH) -I systems/runtime -o $@ $<
