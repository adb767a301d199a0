version: "2"
run:
  build-tags: [live, duckdb, slurm]
linters:
  default: standard
  enable: [errorlint, misspell, unconvert, nolintlint]
  exclusions:
    presets: [std-error-handling]
formatters:
  enable: [gofmt]
