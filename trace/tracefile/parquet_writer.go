package tracefile

import (
	"cmp"
	"io"
	"slices"
	"unsafe"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress/zstd"

	"ns2go/trace/internal/columns"
)

const (
	// A row group is held in memory, compressed, and is what a query on time can skip.
	rowGroupRows  = 32 * columns.Rows
	rowGroupBytes = 32 << 20
	pageBytes     = 256 << 10
)

// An orderedGroup keeps its fields in the schema's order; parquet.Group sorts them by name.
type orderedGroup struct {
	parquet.Group
	fields []parquet.Field
}

func (g orderedGroup) Fields() []parquet.Field { return g.fields }

func parquetSchema() *parquet.Schema {
	group, place := parquet.Group{}, map[string]int{}
	for i, c := range &columns.Schema {
		group[c.Name], place[c.Name] = parquet.Optional(parquetLeaf(c)), i
	}
	fields := group.Fields()
	slices.SortFunc(fields, func(a, b parquet.Field) int { return cmp.Compare(place[a.Name()], place[b.Name()]) })
	return parquet.NewSchema("trace", orderedGroup{group, fields})
}

// parquetLeaf leaves counters and measurements plain: they have too many values
// for a dictionary, but repeat within a few rows, which zstd finds.
func parquetLeaf(c columns.Column) parquet.Node {
	switch c.Type {
	case columns.Int:
		if c.Name == "uid" || c.Name == "seq" || c.Name == "ack" {
			return parquet.Encoded(parquet.Int(32), &parquet.Plain)
		}
		return parquet.Encoded(parquet.Int(32), &parquet.RLEDictionary)
	case columns.Float:
		return parquet.Encoded(parquet.Leaf(parquet.DoubleType), &parquet.Plain)
	case columns.Bool:
		return parquet.Leaf(parquet.BooleanType)
	case columns.Name:
		return parquet.Encoded(parquet.String(), &parquet.RLEDictionary)
	case columns.Text:
		return parquet.Encoded(parquet.String(), &parquet.Plain)
	}
	return parquet.Encoded(parquet.Leaf(parquet.ByteArrayType), &parquet.Plain)
}

type parquetWriter struct {
	file       *parquet.Writer
	values     []parquet.Value
	rows       int   // in the current row group
	groupStart int64 // the file's size when that began
}

func newParquetWriter(out io.Writer, metadata Metadata) *parquetWriter {
	file := parquet.NewWriter(out, parquetSchema(),
		parquet.Compression(&zstd.Codec{Level: zstd.SpeedDefault}),
		parquet.PageBufferSize(pageBytes),
		parquet.DataPageVersion(1),
		parquet.SkipPageBounds("text"), parquet.SkipPageBounds("text_bytes"))
	keys, values := metadata.pairs()
	for i, key := range keys {
		file.SetKeyValueMetadata(key, values[i])
	}
	return &parquetWriter{file: file, values: make([]parquet.Value, columns.Rows)}
}

func (w *parquetWriter) write(t *columns.Table) error {
	values := w.values[:t.Len]
	for i, column := range w.file.ColumnWriters() {
		clear(values)
		if v := &t.Columns[i]; v.Used {
			fillParquetValues(values, v, i)
		}
		if _, err := column.WriteRowValues(values); err != nil {
			return err
		}
	}
	if w.rows += t.Len; w.rows < rowGroupRows && w.file.Size()-w.groupStart < rowGroupBytes {
		return nil
	}
	err := w.file.Flush()
	w.rows, w.groupStart = 0, w.file.Size()
	return err
}

// fillParquetValues sets the values that are not null.
func fillParquetValues(values []parquet.Value, v *columns.Vector, column int) {
	kind := columns.Schema[column].Type
	for row, valid := range v.Valid[:len(values)] {
		switch {
		case valid == 0:
		case kind == columns.Int:
			values[row] = parquet.Int32Value(v.Ints[row]).Level(0, 1, column)
		case kind == columns.Float:
			values[row] = parquet.DoubleValue(v.Floats[row]).Level(0, 1, column)
		case kind == columns.Bool:
			values[row] = parquet.BooleanValue(v.Ints[row] != 0).Level(0, 1, column)
		default:
			s := v.Strings[row] // the writer copies these bytes and does not change them
			values[row] = parquet.ByteArrayValue(unsafe.Slice(unsafe.StringData(s), len(s))).Level(0, 1, column)
		}
	}
}

func (w *parquetWriter) close() error { return w.file.Close() }
