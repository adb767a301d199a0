package tracefile

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"sync/atomic"

	"github.com/parquet-go/parquet-go"

	"ns2go/trace/internal/columns"
)

type parquetReader struct {
	file    *parquet.File
	groups  []parquet.RowGroup // those not begun
	left    int64              // rows in the current group
	cursors []parquetCursor    // for the columns that the file has
	done    atomic.Int64
}

func openParquet(in *io.SectionReader) (tableFile, error) {
	var end [8]byte
	if _, err := in.ReadAt(end[:], in.Size()-8); err != nil || string(end[4:]) != "PAR1" ||
		int64(binary.LittleEndian.Uint32(end[:])) > in.Size() {
		return nil, errors.New("its footer is missing")
	}
	file, err := parquet.OpenFile(in, in.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return nil, err
	}
	r := &parquetReader{file: file, groups: file.RowGroups()}
	var rows int64
	for _, group := range r.groups {
		rows += group.NumRows()
	}
	if rows != file.NumRows() {
		return nil, errors.New("its counts of rows disagree")
	}
	for i, c := range &columns.Schema {
		if leaf, ok := file.Schema().Lookup(c.Name); ok && leaf.MaxRepetitionLevel == 0 {
			r.cursors = append(r.cursors, parquetCursor{column: i, chunk: leaf.ColumnIndex})
		}
	}
	return r, nil
}

func (r *parquetReader) lookup(key string) string {
	value, _ := r.file.Lookup(key)
	return value
}

func (r *parquetReader) hasColumn(name string) bool {
	_, ok := r.file.Schema().Lookup(name)
	return ok
}

func (r *parquetReader) progress() (done, total int64) { return r.done.Load(), r.file.NumRows() }

func (r *parquetReader) read(t *columns.Table) error {
	for r.left <= 0 {
		if len(r.groups) == 0 {
			return nil
		}
		chunks := r.groups[0].ColumnChunks()
		r.left, r.groups = r.groups[0].NumRows(), r.groups[1:]
		for i := range r.cursors {
			r.cursors[i].begin(chunks[r.cursors[i].chunk])
		}
	}
	t.Len = int(min(r.left, columns.Rows))
	r.left -= int64(t.Len)
	for i := range r.cursors {
		c := &r.cursors[i]
		if err := c.read(&t.Columns[c.column], t.Len); err != nil {
			return fmt.Errorf("column %s: %w", columns.Schema[c.column].Name, err)
		}
	}
	r.done.Add(int64(t.Len))
	return nil
}

// A parquetCursor reads one column of a row group, page by page.
type parquetCursor struct {
	column, chunk int // its place in the schema and in the file
	pages         parquet.Pages
	page          parquet.Page

	// What is left of the page: its rows, their validity (nil if all are
	// valid), and the values of the valid ones.
	rows   int
	valid  []byte
	values denseValues

	buffer, dictionary denseValues
	hasDictionary      bool
}

// denseValues holds a run of values in the slice that suits their column.
type denseValues struct {
	ints    []int32
	floats  []float64
	strings []string
}

func (c *parquetCursor) begin(chunk parquet.ColumnChunk) {
	if c.pages != nil {
		c.pages.Close()
	}
	c.pages, c.rows, c.hasDictionary = chunk.Pages(), 0, false
}

func (c *parquetCursor) read(v *columns.Vector, rows int) error {
	for at := 0; at < rows; {
		if c.rows == 0 {
			if err := c.nextPage(); err != nil {
				return err
			}
			continue
		}
		n := min(c.rows, rows-at)
		if len(c.values.ints)+len(c.values.floats)+len(c.values.strings) > 0 {
			c.copyRows(v, at, n)
		}
		at, c.rows = at+n, c.rows-n
	}
	return nil
}

func (c *parquetCursor) copyRows(v *columns.Vector, at, n int) {
	valid := v.Valid[at : at+n]
	if c.valid != nil {
		c.valid = c.valid[copy(valid, c.valid):]
	} else {
		for i := range valid {
			valid[i] = 1
		}
	}
	v.Used = true
	switch {
	case v.Ints != nil:
		c.values.ints = scatter(v.Ints[at:], valid, c.values.ints)
	case v.Floats != nil:
		c.values.floats = scatter(v.Floats[at:], valid, c.values.floats)
	default:
		c.values.strings = scatter(v.Strings[at:], valid, c.values.strings)
	}
}

// scatter puts values in the valid rows and returns those left over.
func scatter[T any](rows []T, valid []byte, values []T) []T {
	next := 0
	for i, ok := range valid {
		if ok != 0 {
			rows[i] = values[next]
			next++
		}
	}
	return values[next:]
}

func (c *parquetCursor) nextPage() (err error) {
	if c.page != nil {
		parquet.Release(c.page)
	}
	if c.page, err = c.pages.ReadPage(); errors.Is(err, io.EOF) {
		return errShortColumn
	} else if err != nil {
		return err
	}
	kind, page := columns.Schema[c.column].Type, c.page
	c.rows, c.valid, c.values = int(page.NumRows()), page.DefinitionLevels(), denseValues{}
	if c.rows < 0 {
		return errShortColumn
	}
	switch data := page.Data(); {
	case page.NumNulls() == page.NumValues():
	case page.Dictionary() != nil:
		if !c.hasDictionary {
			c.hasDictionary = true
			err = c.dictionary.convert(page.Dictionary().Page(), kind)
		}
		c.buffer.ints = gather(c.buffer.ints[:0], c.dictionary.ints, data.Int32())
		c.buffer.floats = gather(c.buffer.floats[:0], c.dictionary.floats, data.Int32())
		c.buffer.strings = gather(c.buffer.strings[:0], c.dictionary.strings, data.Int32())
		c.values = c.buffer
	case kind == columns.Int && page.Type().Kind() == parquet.Int32:
		c.values.ints = data.Int32()
	case kind == columns.Float && page.Type().Kind() == parquet.Double:
		c.values.floats = data.Double()
	default:
		err = c.buffer.convert(page, kind)
		c.values = c.buffer
	}
	return err
}

func gather[T any](dst, dictionary []T, indexes []int32) []T {
	if len(dictionary) > 0 {
		for _, i := range indexes {
			dst = append(dst, dictionary[i])
		}
	}
	return dst
}

// convert reads the values of a page of any type that another program may have
// given the column: pandas, for one, saves integers with nulls as doubles.
func (d *denseValues) convert(page parquet.Page, kind columns.Type) error {
	d.ints, d.floats, d.strings = d.ints[:0], d.floats[:0], d.strings[:0]
	var buffer [256]parquet.Value
	for values := page.Values(); ; {
		n, err := values.ReadValues(buffer[:])
		for _, v := range buffer[:n] {
			if !v.IsNull() && !d.add(v, kind) {
				return fmt.Errorf("it has the type %v", v.Kind())
			}
		}
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil || n == 0 {
			return cmp.Or(err, io.ErrNoProgress)
		}
	}
}

func (d *denseValues) add(v parquet.Value, kind columns.Type) bool {
	var number float64
	switch v.Kind() {
	case parquet.ByteArray:
		d.strings = append(d.strings, string(v.ByteArray()))
		return kind >= columns.Name
	case parquet.Boolean, parquet.Int32:
		number = float64(v.Int32())
	case parquet.Int64:
		number = float64(v.Int64())
	case parquet.Float:
		number = float64(v.Float())
	case parquet.Double:
		number = v.Double()
	default:
		return false
	}
	if kind == columns.Float {
		d.floats = append(d.floats, number)
	} else {
		d.ints = append(d.ints, int32(number))
	}
	return kind < columns.Name
}
