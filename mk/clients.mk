# The command-line clients, their tests, and the demo.

CLIENT := $(BUILD)/axiscat
CLIENT_PACKAGES := libcurl libcjson

PROJECT_CPPFLAGS += $(call package_flags,$(CLIENT_PACKAGES))

# Of api/ it takes only text handling, so it runs where the solver's libraries are not installed.
$(CLIENT): $(call objects_of,$(call sources_in,clients/c) api/buffer.c api/text/unicode.c)
	$(LINK) -Wl,--as-needed $^ $(call package_libs,$(CLIENT_PACKAGES)) -lm -o $@

all: $(CLIENT)

.PHONY: demo test-clients test-demo

demo: $(BUILD)/axiscatd $(CLIENT)
	@scripts/demo.sh $(BUILD)

test-clients: $(BUILD)/axiscatd $(CLIENT)
	BUILD=$(BUILD) node --test $(wildcard tests/clients/*.test.js)

test: test-clients
