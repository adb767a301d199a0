package tracefile

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"sync/atomic"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"

	"ns2go/trace/internal/columns"
	"ns2go/trace/internal/number"
)

type parquetReader struct {
	file    *parquet.File
	groups  []parquet.RowGroup // those not begun
	left    int64              // rows in the current group
	cursors []parquetCursor    // for the columns that the file has
	done    atomic.Int64
}

func openParquet(in *io.SectionReader, brief bool) (tableFile, error) {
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
		if leaf, ok := file.Schema().Lookup(c.Name); ok && leaf.MaxRepetitionLevel == 0 && (!brief || !columns.IsDetail(i)) {
			r.cursors = append(r.cursors, parquetCursor{column: i, chunk: leaf.ColumnIndex, scale: decimalScale(leaf.Node)})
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
		if err := r.beginGroup(); err != nil {
			return err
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

func (r *parquetReader) beginGroup() error {
	group, stored := r.groups[0], r.file.Metadata().RowGroups[len(r.file.RowGroups())-len(r.groups)]
	r.left, r.groups = group.NumRows(), r.groups[1:]
	for i := range r.cursors {
		c := &r.cursors[i]
		if err := r.checkPages(&stored.Columns[c.chunk].MetaData); err != nil {
			return fmt.Errorf("column %s: %w", columns.Schema[c.column].Name, err)
		}
		c.begin(group.ColumnChunks()[c.chunk])
	}
	return nil
}

// checkPages bounds the sizes in a column's page headers, which no checksum
// covers. The library allocates what a header claims.
func (r *parquetReader) checkPages(column *format.ColumnMetaData) error {
	at := column.DataPageOffset
	if column.DictionaryPageOffset != 0 {
		at = column.DictionaryPageOffset
	}
	end := at + column.TotalCompressedSize
	if at < 0 || end < at || end > r.file.Size() {
		return errors.New("it lies outside the file")
	}
	for buffered := bufio.NewReaderSize(nil, 512); at < end; {
		counted := &countingReader{r: io.NewSectionReader(r.file, at, end-at)}
		buffered.Reset(counted)
		var header format.PageHeader
		if err := thrift.NewDecoder(new(thrift.CompactProtocol).NewReader(buffered)).Decode(&header); err != nil {
			return err
		}
		at += counted.n - int64(buffered.Buffered()) + int64(header.CompressedPageSize)
		values := max(header.DataPageHeader.V.NumValues, header.DataPageHeaderV2.V.NumValues, header.DictionaryPageHeader.V.NumValues)
		if header.CompressedPageSize < 0 || at > end || header.UncompressedPageSize > maxBuffer || values > maxBuffer/8 {
			return errors.New("a page has an impossible size")
		}
	}
	return nil
}

// A parquetCursor reads one column of a row group, page by page.
type parquetCursor struct {
	column, chunk int // its place in the schema and in the file
	scale         int // of a decimal, or 0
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
			err = c.dictionary.convert(page.Dictionary().Page(), kind, c.scale)
		}
		c.buffer.ints = gather(c.buffer.ints[:0], c.dictionary.ints, data.Int32())
		c.buffer.floats = gather(c.buffer.floats[:0], c.dictionary.floats, data.Int32())
		c.buffer.strings = gather(c.buffer.strings[:0], c.dictionary.strings, data.Int32())
		c.values = c.buffer
	case kind == columns.Int && c.scale == 0 && page.Type().Kind() == parquet.Int32:
		c.values.ints = data.Int32()
	case kind == columns.Float && page.Type().Kind() == parquet.Double:
		c.values.floats = data.Double()
	case kind == columns.Float && page.Type().Kind() == parquet.Int64:
		c.buffer.floats = c.buffer.floats[:0]
		for _, units := range data.Int64() {
			c.buffer.floats = append(c.buffer.floats, number.FromDecimal(units, c.scale))
		}
		c.values.floats = c.buffer.floats
	default:
		err = c.buffer.convert(page, kind, c.scale)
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
func (d *denseValues) convert(page parquet.Page, kind columns.Type, scale int) error {
	d.ints, d.floats, d.strings = d.ints[:0], d.floats[:0], d.strings[:0]
	var buffer [256]parquet.Value
	for values := page.Values(); ; {
		n, err := values.ReadValues(buffer[:])
		for _, v := range buffer[:n] {
			if !v.IsNull() && !d.add(v, kind, scale) {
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

func (d *denseValues) add(v parquet.Value, kind columns.Type, scale int) bool {
	var value float64
	switch v.Kind() {
	case parquet.ByteArray:
		d.strings = append(d.strings, string(v.ByteArray()))
		return kind >= columns.Name
	case parquet.Boolean, parquet.Int32:
		value = number.FromDecimal(int64(v.Int32()), scale)
	case parquet.Int64:
		value = number.FromDecimal(v.Int64(), scale)
	case parquet.FixedLenByteArray: // a decimal as pyarrow saves it: big-endian, signed
		units := int64(int8(v.ByteArray()[0]))
		for _, b := range v.ByteArray()[1:] {
			units = units<<8 | int64(b)
		}
		value = number.FromDecimal(units, scale)
	case parquet.Float:
		value = float64(v.Float())
	case parquet.Double:
		value = v.Double()
	default:
		return false
	}
	if kind == columns.Float {
		d.floats = append(d.floats, value)
	} else {
		d.ints = append(d.ints, int32(value))
	}
	return kind < columns.Name
}

func decimalScale(leaf parquet.Node) int {
	if logical := leaf.Type().LogicalType(); logical != nil {
		if decimal, ok := logical.Value.(*format.DecimalType); ok {
			return int(decimal.Scale)
		}
	}
	return 0
}
