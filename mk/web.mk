# The tests of the dashboard, which has no build of its own: mk/server.mk embeds it as it is.

.PHONY: test-web test-browser

# The modules that need no browser.
test-web:
	node --test $(wildcard tests/web/*.test.js)

test-browser: $(DAEMON) $(NODE_MODULES)
	BUILD=$(BUILD) node --test $(wildcard tests/browser/*.test.js)

test: test-web
ci-extra: test-browser
