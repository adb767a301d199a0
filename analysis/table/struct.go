package table

import "reflect"

// Cells lists the numbers and strings in a struct, and in the structs that it
// embeds, under their JSON keys, so that a figure has one name in every format.
func Cells[Struct any](record Struct) ([]Column, []Value) { return cells(reflect.ValueOf(record)) }

// Of returns a table with the Cells of each struct as a row.
func Of[Struct any](title string, records ...Struct) *Table {
	t := New(title)
	t.Columns, _ = Cells(*new(Struct))
	for _, record := range records {
		_, values := Cells(record)
		t.Add(values...)
	}
	return t
}

func cells(record reflect.Value) (columns []Column, values []Value) {
	for field, value := range record.Fields() {
		column := Column{Name: field.Tag.Get("json")}
		switch value.Kind() {
		case reflect.Struct:
			inner, innerValues := cells(value)
			columns, values = append(columns, inner...), append(values, innerValues...)
			continue
		case reflect.Float64:
			column.Kind, values = KindFloat, append(values, Float(value.Float()))
		case reflect.Int, reflect.Int32, reflect.Int64:
			column.Kind, values = KindInt, append(values, Int(value.Int()))
		case reflect.String:
			column.Kind, values = KindText, append(values, Text(value.String()))
		default:
			continue
		}
		columns = append(columns, column)
	}
	return columns, values
}
