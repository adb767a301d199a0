PREFIX ?= /usr/local
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo dev)
GO ?= go
BUILD = CGO_ENABLED=0 $(GO) build -trimpath -ldflags '-s -w -X main.version=$(VERSION)'

.PHONY: build example test race lint compat duckdb slurm bench install clean

build:
	$(BUILD) -o bin/ns2go ./cmd/ns2go

# Needs only Go. Checks stored results of ns-2.
test:
	$(GO) test ./...

lint:
	$(GO) vet -tags live,duckdb,slurm ./...
	golangci-lint run ./...

# Needs ns, tclsh and gawk.
compat: build
	$(GO) test -tags live -run Live ./...

# Needs ns. BENCH takes the names of the figures wanted.
bench: build
	$(GO) run ./compat/conformance/bench $(BENCH)

clean:
	rm -rf bin dist
