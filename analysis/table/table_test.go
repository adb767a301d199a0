package table

import (
	"bytes"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/parquet-go/parquet-go"
)

func sample() *Table {
	t := New("Sample").Texts("name").Ints("count").Floats("a_ratio")
	t.Add(Text("=1+1"), Int(1234567), Float(1.0/3))
	t.Add(Text("a,\"b\"\x1b"), Value{}, Float(math.NaN()))
	t.Add(Text("---"), Int(-2), Float(-2.5e6))
	return t
}

func TestTextFormats(t *testing.T) {
	for want, write := range map[string]func(io.Writer) error{
		"Sample\nname      count   a_ratio\n=1+1    1234567   0.33333\na,\"b\"\uFFFD        -         -\n---          -2  -2500000\n": sample().WriteText,

		"name,count,a_ratio\n'=1+1,1234567,0.3333333333333333\n\"a,\"\"b\"\"\x1b\",,\n---,-2,-2500000\n": sample().WriteCSV,

		`[
  {"name": "=1+1", "count": 1234567, "a_ratio": 0.3333333333333333},
  {"name": "a,\"b\"\u001b", "count": null, "a_ratio": null},
  {"name": "---", "count": -2, "a_ratio": -2500000}
]
`: sample().WriteJSON,
	} {
		var got bytes.Buffer
		if err := write(&got); err != nil || got.String() != want {
			t.Errorf("got %v\n%s\nwant\n%s", err, &got, want)
		}
	}
}

func TestParquetKeepsOrderTypesAndNulls(t *testing.T) {
	fresh := filepath.Join(t.TempDir(), "t.parquet")
	if err := sample().Save(fresh); err != nil {
		t.Fatal(err)
	}
	for _, path := range []string{fresh, "../../testdata/analysis/table-v1.parquet"} {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		file, err := parquet.OpenFile(bytes.NewReader(data), int64(len(data)))
		if err != nil {
			t.Fatal(err)
		}
		if got, _ := file.Lookup(versionKey); got != "1" {
			t.Errorf("%s: version %q", path, got)
		}
		if got := slices.Concat(file.Schema().Columns()...); !slices.Equal(got, sample().names()) {
			t.Errorf("%s: columns %v", path, got)
		}
		rows := make([]parquet.Row, 3)
		if n, err := file.RowGroups()[0].Rows().ReadRows(rows); n != 3 {
			t.Fatal(n, err)
		}
		if rows[0][0].String() != "=1+1" || rows[0][1].Int64() != 1234567 || rows[0][2].Double() != 1.0/3 ||
			!rows[1][1].IsNull() || !rows[1][2].IsNull() {
			t.Errorf("%s: rows %v", path, rows)
		}
	}
}

func TestFailedSaveKeepsTheOldFile(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "t.parquet")
	if err := os.WriteFile(path, []byte("old"), 0o644); err != nil {
		t.Fatal(err)
	}
	if err := New("").Ints("twice", "twice").Save(path); err == nil {
		t.Error("a repeated column name was accepted")
	}
	kept, _ := os.ReadFile(path)
	if entries, _ := os.ReadDir(folder); string(kept) != "old" || len(entries) != 1 {
		t.Errorf("the file holds %q and the folder %v", kept, entries)
	}
}
