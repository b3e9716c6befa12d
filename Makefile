VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo dev)
TARGETS := linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64
LINTER := github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
STAMP := -X main.version=$(VERSION)

.PHONY: build install tools test lint dist clean

# bin/asgc, linked statically.
build:
	CGO_ENABLED=0 go build -ldflags '$(STAMP)' -o bin/asgc ./cmd/asgc

install:
	CGO_ENABLED=0 go install -ldflags '$(STAMP)' ./cmd/asgc

# What the tests need from npm. .ci/run adds what they need from Debian.
tools: build
	bin/asgc setup highs

test: tools
	go test ./...

lint:
	@if golangci-lint version --short 2>/dev/null | grep -qx '$(lastword $(subst @v, ,$(LINTER)))'; \
	then golangci-lint run ./...; \
	else GOBIN='$(CURDIR)/.tools' go install $(LINTER) && .tools/golangci-lint run ./...; fi

# An archive for each target, and their checksums, in dist/.
dist:
	rm -rf dist
	set -e; for target in $(TARGETS); do \
		os=$${target%/*}; arch=$${target#*/}; name=asgc-$(VERSION)-$$os-$$arch; \
		mkdir -p dist/$$name; \
		CGO_ENABLED=0 GOOS=$$os GOARCH=$$arch go build -trimpath -ldflags '-s -w $(STAMP)' -o dist/$$name/ ./cmd/asgc; \
		cp -R README.md docs dist/$$name/; \
		if [ $$os = windows ]; then (cd dist && zip -qr $$name.zip $$name); else tar -C dist -czf dist/$$name.tar.gz $$name; fi; \
		rm -r dist/$$name; \
	done
	cd dist && $(if $(shell command -v sha256sum),sha256sum,shasum -a 256) asgc-* > SHA256SUMS

clean:
	rm -rf bin dist .tools
