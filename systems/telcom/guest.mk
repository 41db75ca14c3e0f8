DATA += $(SHARE)/systems/telcom/telcom.deck

TELCOM_MODULES := $(patsubst %.s,$(BUILD)/guest/%.obj,$(wildcard systems/telcom/*.s))
TELCOM_LIBRARIES := $(wildcard systems/telcom/*.lib)

$(TELCOM_MODULES): $(TELCOM_LIBRARIES)
$(TELCOM_MODULES): LIBRARIES := $(TELCOM_LIBRARIES:%=-I %)

$(SHARE)/systems/telcom/telcom.deck: $(TELCOM_MODULES) $(BIN)/isere-load $(SHARE)/loader/saloader.elf
	$(call step,saloader)
	$(QUIET)$(BIN)/isere-load saloader -o $@ $(sort $(TELCOM_MODULES))
