package study

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"ns2go/analysis/stats"
	"ns2go/cmd/internal/disk"
	"ns2go/cmd/internal/executor"
)

// The files that a run is asked to write in its folder.
const (
	summaryFile = "summary.json"
	traceFile   = "trace.parquet"
)

// A run is one replication at one point.
type run struct {
	Outcome
	path       string // of its folder
	args       []string
	generators []Generator
	inputs     []input
}

type input struct {
	Path   string `json:"path"`
	SHA256 string `json:"sha256"`
}

func (s *sweep) newRun(values []string, replication int) *run {
	r := &run{Outcome: Outcome{Values: values, Replication: replication, Seed: s.seedOf(replication)}}
	seed := strconv.FormatInt(r.Seed, 10)
	var placeholders, pins, label []string
	for i, p := range s.Parameters {
		for _, placeholder := range p.placeholders() {
			placeholders = append(placeholders, placeholder, values[i])
		}
		if p.Variable {
			pins = append(pins, "--set="+p.Name+"="+values[i])
		}
		label = append(label, p.Name+"="+values[i])
	}
	// A replacer makes one pass, so a value that looks like a placeholder stays as it is.
	filler := strings.NewReplacer(append(placeholders, "{seed}", seed, "{replication}", strconv.Itoa(replication))...)
	fill := func(words []string) (filled []string) {
		for _, word := range words {
			filled = append(filled, filler.Replace(word))
		}
		return filled
	}
	for _, g := range s.Generators {
		r.generators = append(r.generators, Generator{g.File, fill(g.Args)})
	}
	slices.Sort(pins)
	slices.Sort(label)

	settings := slices.Concat([]string{"run", "--seed=" + seed}, pins, s.Options)
	if s.Fluid {
		settings[0] = "fluid"
	}
	script := append([]string{s.script}, fill(s.Args)...)
	identity := sha256.Sum256(fmt.Appendf(nil, "%q %q %q %q %q %q", s.Release, s.start, label, settings, script, r.generators))
	r.Folder = fmt.Sprintf("%s/%s%d-%x", runsFolder, slug(label), replication, identity[:6])
	r.path = filepath.Join(s.folder, r.Folder)

	outputs := []string{"--dir=" + r.path, "--summary-json=" + r.file(summaryFile)}
	if !s.Fluid {
		outputs = append(outputs, "--discard-traces")
	}
	if s.KeepTraces {
		outputs = append(outputs, "--parquet="+r.file(traceFile))
	}
	r.args = slices.Concat(settings, outputs, script)
	r.Command = "ns2go " + executor.Quote(r.args...)
	return r
}

// slug returns a hint of the values in NAME=VALUE pairs, fit to begin a file's name.
func slug(pairs []string) string {
	const longest = 16
	hint := ""
	for _, pair := range pairs[:min(len(pairs), 4)] {
		_, value, _ := strings.Cut(pair, "=")
		plain := strings.Map(func(c rune) rune {
			if isPlain(c) {
				return c
			}
			return -1
		}, value)
		hint += strings.TrimLeft(plain[:min(len(plain), longest)], ".-") + "_"
	}
	return hint + "r"
}

func isPlain(c rune) bool {
	return c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z' || c >= '0' && c <= '9' || c == '.' || c == '-'
}

func (r *run) file(name string) string { return filepath.Join(r.path, name) }

func (s *sweep) task(r *run) executor.Task {
	return executor.Task{Args: r.args, Folder: r.path, Result: r.file(summaryFile), Prepare: func() error {
		// What an earlier try left behind could be read or appended to by the script.
		entries, err := os.ReadDir(r.path)
		for _, entry := range entries {
			if entry.Name() != executor.StdoutFile {
				err = errors.Join(err, os.RemoveAll(r.file(entry.Name())))
			}
		}
		for _, g := range r.generators {
			if err == nil {
				err = s.generate(r, g)
			}
		}
		return err
	}}
}

func (s *sweep) generate(r *run, g Generator) error {
	if err := os.MkdirAll(filepath.Dir(r.file(g.File)), 0o777); err != nil {
		return err
	}
	file, err := os.Create(r.file(g.File))
	if err != nil {
		return err
	}
	if err := errors.Join(s.Generate(file, g.Args, uint64(r.Seed)), file.Close()); err != nil {
		return fmt.Errorf("generating %s: %w", g.File, err)
	}
	return nil
}

// readSummary fills in the run's metrics and inputs.
func (r *run) readSummary() error {
	text, err := os.ReadFile(r.file(summaryFile))
	if err != nil {
		return err
	}
	var summary struct {
		Metrics map[string]json.RawMessage `json:"metrics"`
		Inputs  []input                    `json:"inputs"`
	}
	if err := json.Unmarshal(text, &summary); err != nil || summary.Metrics == nil {
		return fmt.Errorf("%s is not a run's summary", r.file(summaryFile))
	}
	r.Metrics, r.inputs = map[string]stats.Number{}, summary.Inputs
	for name, text := range summary.Metrics {
		var value stats.Number
		if json.Unmarshal(text, &value) == nil {
			r.Metrics[name] = value
		}
	}
	return nil
}

// digests remembers the SHA-256 of files by path. It is empty for one that cannot be read.
type digests map[string]string

func (d digests) of(path string) string {
	digest, known := d[path]
	if !known {
		digest = disk.Digest(path)
		d[path] = digest
	}
	return digest
}

// changedInput returns the first file that is no longer as the run read it, or "".
func (r *run) changedInput(now digests) string {
	for _, in := range r.inputs {
		// Generated files follow from the folder's name, and may have moved with the study.
		generated := strings.Contains(filepath.ToSlash(in.Path), "/"+r.Folder+"/")
		if !generated && now.of(in.Path) != in.SHA256 {
			return in.Path
		}
	}
	return ""
}
