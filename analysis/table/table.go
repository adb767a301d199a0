// Package table is a tidy table of results, with typed columns and nulls, that
// can be written as aligned text, CSV, JSON or Parquet.
package table

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Kind is the type of a column.
type Kind uint8

// The kinds of column.
const (
	KindFloat Kind = iota
	KindInt
	KindText
)

// Column names a column and fixes its type.
type Column struct {
	Name string
	Kind Kind
}

// Table is a list of rows, each with one value for each column.
type Table struct {
	// Title heads the table in text and on a page.
	Title   string
	Columns []Column
	Rows    [][]Value
	// Metadata goes into a Parquet file's footer.
	Metadata map[string]string
}

// Texts appends text columns and returns t.
func (t *Table) Texts(names ...string) *Table { return t.with(KindText, names) }

// Ints appends integer columns and returns t.
func (t *Table) Ints(names ...string) *Table { return t.with(KindInt, names) }

// Floats appends floating-point columns and returns t.
func (t *Table) Floats(names ...string) *Table { return t.with(KindFloat, names) }

// New returns a table with no columns yet.
func New(title string) *Table { return &Table{Title: title} }

func (t *Table) with(kind Kind, names []string) *Table {
	for _, name := range names {
		t.Columns = append(t.Columns, Column{name, kind})
	}
	return t
}

// Add appends a row. It panics unless there is one value for each column.
func (t *Table) Add(row ...Value) {
	if len(row) != len(t.Columns) {
		panic(fmt.Sprintf("table: %d values for %d columns", len(row), len(t.Columns)))
	}
	t.Rows = append(t.Rows, row)
}

// Keep returns a copy for people to read: it has only the wanted columns, and
// none that is null in every row.
func (t *Table) Keep(wanted func(column string) bool) *Table {
	kept := &Table{Title: t.Title, Metadata: t.Metadata, Rows: make([][]Value, len(t.Rows))}
	for c, column := range t.Columns {
		filled := len(t.Rows) == 0 || slices.ContainsFunc(t.Rows, func(row []Value) bool { return row[c].present })
		if filled && wanted(column.Name) {
			kept.Columns = append(kept.Columns, column)
			for i, row := range t.Rows {
				kept.Rows[i] = append(kept.Rows[i], row[c])
			}
		}
	}
	return kept
}

// Value is one cell. The zero Value is null.
type Value struct {
	present bool
	kind    Kind
	integer int64
	float   float64
	text    string
}

// Text returns a text cell.
func Text(s string) Value { return Value{present: true, kind: KindText, text: s} }

// Int returns an integer cell.
func Int[T ~int | ~int32 | ~int64](n T) Value {
	return Value{present: true, kind: KindInt, integer: int64(n), float: float64(n)}
}

// Float returns a floating-point cell, which is null unless x is finite.
func Float[T ~float64](x T) Value {
	if math.IsNaN(float64(x)) || math.IsInf(float64(x), 0) {
		return Value{}
	}
	return Value{present: true, kind: KindFloat, integer: int64(x), float: float64(x)}
}

// Number returns the value of a numeric cell, and NaN for text or null.
func (v Value) Number() float64 {
	if !v.present || v.kind == KindText {
		return math.NaN()
	}
	return v.float
}

// String returns the cell for people to read: five significant digits, and a
// dash for null.
func (v Value) String() string {
	switch size := math.Abs(v.float); {
	case !v.present:
		return "-"
	case v.kind != KindFloat || size == 0:
		return v.exact()
	case size < 1e-5 || size >= 1e15:
		return strconv.FormatFloat(v.float, 'g', 5, 64)
	default:
		decimals := max(0, 4-int(math.Floor(math.Log10(size))))
		text := strconv.FormatFloat(v.float, 'f', decimals, 64)
		if decimals > 0 {
			text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
		}
		return text
	}
}

// exact returns the cell with every digit, and nothing for null.
func (v Value) exact() string {
	switch size := math.Abs(v.float); {
	case !v.present || v.kind == KindText:
		return v.text
	case v.kind == KindInt:
		return strconv.FormatInt(v.integer, 10)
	case size == 0 || size >= 1e-6 && size < 1e21:
		return strconv.FormatFloat(v.float, 'f', -1, 64)
	default:
		return strconv.FormatFloat(v.float, 'g', -1, 64)
	}
}
