# Each tests/unit/test_NAME.c is one cmocka program; `make test-NAME` runs it alone.

TEST_SUPPORT := $(BUILD)/tests/libsupport.a
UNIT_TESTS := $(patsubst tests/unit/test_%.c,%,$(sort $(wildcard tests/unit/test_*.c)))
TEST_ARCHIVES = $(TEST_SUPPORT) $(SERVER_ARCHIVE) $(API_ARCHIVE) $(CORE_ARCHIVE)
TEST_LIBS = $(call package_libs,cmocka) $(SERVER_LIBS) $(API_LIBS) $(CORE_LIBS)

$(TEST_SUPPORT): $(call objects_of,$(call sources_in,tests/support tests/oracles))

$(BUILD)/tests/unit/%: $(BUILD)/obj/tests/unit/%.o $(TEST_ARCHIVES)
	@mkdir -p $(@D)
	$(LINK) $^ $(TEST_LIBS) -o $@

.PHONY: $(UNIT_TESTS:%=test-%)
$(UNIT_TESTS:%=test-%): test-%: $(BUILD)/tests/unit/test_%
	$<

test: $(UNIT_TESTS:%=test-%)
