package table

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go"
)

// Every Parquet table says which version of this layout it has.
const (
	versionKey = "ns2go.table.version"
	version    = "1"
)

// WriteParquet writes the table with one nullable column for each of its own.
func (t *Table) WriteParquet(w io.Writer) error {
	schema, err := t.schema()
	if err != nil {
		return err
	}
	out := parquet.NewWriter(w, schema, parquet.Compression(&parquet.Zstd))
	out.SetKeyValueMetadata(versionKey, version)
	for _, key := range slices.Sorted(maps.Keys(t.Metadata)) {
		out.SetKeyValueMetadata(key, t.Metadata[key])
	}
	one := []parquet.Row{make(parquet.Row, len(t.Columns))}
	for _, row := range t.Rows {
		for i, value := range row {
			one[0][i] = value.parquet(t.Columns[i].Kind, i)
		}
		if _, err := out.WriteRows(one); err != nil {
			return err
		}
	}
	return out.Close()
}

func (v Value) parquet(kind Kind, column int) parquet.Value {
	switch {
	case v.present && kind == KindText:
		return parquet.ByteArrayValue([]byte(strings.ToValidUTF8(v.exact(), "\uFFFD"))).Level(0, 1, column)
	case !v.present || v.kind == KindText:
		return parquet.NullValue().Level(0, 0, column)
	case kind == KindInt:
		return parquet.Int64Value(v.integer).Level(0, 1, column)
	default:
		return parquet.DoubleValue(v.float).Level(0, 1, column)
	}
}

// orderedGroup keeps columns in the table's order; a parquet.Group sorts them.
type orderedGroup struct {
	parquet.Group
	fields []parquet.Field
}

func (g orderedGroup) Fields() []parquet.Field { return g.fields }

func (t *Table) schema() (*parquet.Schema, error) {
	root := orderedGroup{Group: parquet.Group{}}
	for _, column := range t.Columns {
		if _, taken := root.Group[column.Name]; taken {
			return nil, fmt.Errorf("two columns are named %q", column.Name)
		}
		leaf := parquet.Leaf(parquet.DoubleType)
		switch column.Kind {
		case KindInt:
			leaf = parquet.Int(64)
		case KindText:
			leaf = parquet.String()
		}
		root.Group[column.Name] = parquet.Optional(leaf)
		root.fields = append(root.fields, parquet.Group{column.Name: root.Group[column.Name]}.Fields()...)
	}
	return parquet.NewSchema("table", root), nil
}
