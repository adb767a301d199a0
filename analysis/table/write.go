package table

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"path/filepath"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"ns2go/analysis/internal/whole"
)

// Save writes the table in the format that the path's extension names: .csv,
// .json, .parquet or .txt. The file appears whole or not at all.
func (t *Table) Save(path string) error {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".csv":
		return whole.WriteFile(path, t.WriteCSV)
	case ".json":
		return whole.WriteFile(path, t.WriteJSON)
	case ".parquet":
		return whole.WriteFile(path, t.WriteParquet)
	case ".txt":
		return whole.WriteFile(path, t.WriteText)
	}
	return fmt.Errorf("%s: a table's file name must end in .csv, .json, .parquet or .txt", path)
}

// WriteText writes the title and aligned columns, with numbers rounded.
func (t *Table) WriteText(w io.Writer) error {
	lines := [][]string{t.names()}
	for _, row := range t.Rows {
		cells := make([]string, len(row))
		for i, value := range row {
			cells[i] = value.String()
		}
		lines = append(lines, cells)
	}
	widths := make([]int, len(t.Columns))
	for _, cells := range lines {
		for i := range cells {
			cells[i] = printable(cells[i])
			widths[i] = max(widths[i], utf8.RuneCountInString(cells[i]))
		}
	}
	var out bytes.Buffer
	if t.Title != "" {
		fmt.Fprintln(&out, printable(t.Title))
	}
	for _, cells := range lines {
		for i, column := range t.Columns {
			width := widths[i]
			if column.Kind == KindText {
				width = -width
			}
			cells[i] = fmt.Sprintf("%*s", width, cells[i])
		}
		fmt.Fprintln(&out, strings.TrimRight(strings.Join(cells, "  "), " "))
	}
	_, err := out.WriteTo(w)
	return err
}

// printable keeps text from a trace or a script from steering the terminal.
func printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return utf8.RuneError
		}
		return r
	}, s)
}

func (t *Table) names() []string {
	names := make([]string, len(t.Columns))
	for i, column := range t.Columns {
		names[i] = column.Name
	}
	return names
}

// WriteCSV writes a header and the rows, with nulls empty. Text that a
// spreadsheet would run as a formula gets a leading apostrophe.
func (t *Table) WriteCSV(w io.Writer) error {
	out := csv.NewWriter(w)
	cells := t.names()
	for i := range cells {
		cells[i] = inert(cells[i])
	}
	if err := out.Write(cells); err != nil {
		return err
	}
	for _, row := range t.Rows {
		for i, value := range row {
			cells[i] = inert(value.exact())
		}
		if err := out.Write(cells); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

func inert(cell string) string {
	// Dashes alone are ns-2's "no reason given", and compute nothing.
	if strings.Trim(cell, "-") == "" || !strings.Contains("=+-@\t\r", cell[:1]) {
		return cell
	}
	if _, err := strconv.ParseFloat(cell, 64); err == nil {
		return cell
	}
	return "'" + cell
}

// WriteJSON writes an array with one object for each row.
func (t *Table) WriteJSON(w io.Writer) error {
	_, err := w.Write(append(t.appendJSON(nil), '\n'))
	return err
}

// MarshalJSON returns what WriteJSON writes, so that a table can be part of a
// larger document.
func (t *Table) MarshalJSON() ([]byte, error) { return t.appendJSON(nil), nil }

func (t *Table) appendJSON(out []byte) []byte {
	out = append(out, '[')
	for r, row := range t.Rows {
		if r > 0 {
			out = append(out, ',')
		}
		out = append(out, "\n  {"...)
		for i, value := range row {
			if i > 0 {
				out = append(out, ", "...)
			}
			out = append(appendQuoted(out, t.Columns[i].Name), ": "...)
			switch {
			case !value.present:
				out = append(out, "null"...)
			case value.kind == KindText:
				out = appendQuoted(out, value.text)
			default:
				out = append(out, value.exact()...)
			}
		}
		out = append(out, '}')
	}
	return append(out, "\n]"...)
}

func appendQuoted(out []byte, s string) []byte {
	quoted, _ := json.Marshal(s) // a string always encodes
	return append(out, quoted...)
}
