// Package table provides the map in which nodes keep what they know of others. Unlike Go's own it has an
// order, which ns-2's results depend on, and is made of plain slices.
package table

import (
	"math/bits"
	"slices"
)

// A Key is a node address, or two numbers packed together.
type Key interface{ ~int32 | ~uint64 }

// A Row is a key and its value.
type Row[K Key, V any] struct {
	Key   K
	Value V
}

// A Table finds a value by its key in constant time. The zero value is empty.
// A pointer into a table is good until rows are next added, removed or sorted.
type Table[K Key, V any] struct {
	// Rows are in order of addition, unless sorted since. Callers may change the values.
	Rows []Row[K, V]

	slots  []int32 // open addressing, at most half full: 1 + a position in Rows, or 0
	sorted int     // so many leading rows are known to be in order of key
}

// Position returns the index of key in Rows, or -1.
func (t *Table[K, V]) Position(key K) int {
	if len(t.slots) == 0 {
		return -1
	}
	for i := t.home(key); ; i = (i + 1) & (len(t.slots) - 1) {
		if at := int(t.slots[i]) - 1; at < 0 || t.Rows[at].Key == key {
			return at
		}
	}
}

// Find returns the value of key, or nil.
func (t *Table[K, V]) Find(key K) *V {
	if at := t.Position(key); at >= 0 {
		return &t.Rows[at].Value
	}
	return nil
}

// Add appends a row for a key that the table does not hold.
func (t *Table[K, V]) Add(key K, value V) *V {
	t.Rows = append(t.Rows, Row[K, V]{key, value})
	last := len(t.Rows) - 1
	if 2*len(t.Rows) > len(t.slots) {
		t.slots = make([]int32, max(8, 2*len(t.slots)))
		t.reindex()
	} else {
		t.index(last)
	}
	return &t.Rows[last].Value
}

// RemoveFirst removes the first n rows.
func (t *Table[K, V]) RemoveFirst(n int) {
	if n > 0 {
		t.Rows, t.sorted = slices.Delete(t.Rows, 0, n), max(0, t.sorted-n)
		t.reindex()
	}
}

// Sort puts the rows in order of key. It is free if none was added since the last time.
func (t *Table[K, V]) Sort() {
	if t.sorted == len(t.Rows) {
		return
	}
	added := slices.Clone(t.Rows[t.sorted:])
	slices.SortFunc(added, func(a, b Row[K, V]) int {
		if a.Key < b.Key {
			return -1
		}
		return 1
	})
	// Merge from the back, so that each old row moves once.
	old := t.sorted
	for to := len(t.Rows) - 1; len(added) > 0; to-- {
		if last := len(added) - 1; old == 0 || added[last].Key > t.Rows[old-1].Key {
			t.Rows[to], added = added[last], added[:last]
		} else {
			old--
			t.Rows[to] = t.Rows[old]
		}
	}
	t.sorted = len(t.Rows)
	t.reindex()
}

func (t *Table[K, V]) home(key K) int {
	const goldenRatio = 0x9e3779b97f4a7c15
	slot, _ := bits.Mul64(uint64(key)*goldenRatio, uint64(len(t.slots)))
	return int(slot)
}

func (t *Table[K, V]) index(at int) {
	i := t.home(t.Rows[at].Key)
	for t.slots[i] != 0 {
		i = (i + 1) & (len(t.slots) - 1)
	}
	t.slots[i] = int32(at + 1)
}

func (t *Table[K, V]) reindex() {
	clear(t.slots)
	for at := range t.Rows {
		t.index(at)
	}
}
