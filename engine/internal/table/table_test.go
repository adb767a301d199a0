package table

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAgreesWithASlice(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var table Table[int32, int32]
	var keys []int32
	for step := range 5000 {
		key := random.Int32N(300) - 1
		at := slices.Index(keys, key)
		if got := table.Position(key); got != at {
			t.Fatalf("step %d: key %d is at %d, want %d", step, key, got, at)
		}
		switch choice := random.IntN(40); {
		case choice == 0:
			n := random.IntN(len(keys)/2 + 1)
			keys = keys[n:]
			table.RemoveFirst(n)
		case choice < 4:
			slices.Sort(keys)
			table.Sort()
		case at < 0:
			keys = append(keys, key)
			table.Add(key, 7*key)
		case *table.Find(key) != 7*key:
			t.Fatalf("step %d: key %d has value %d", step, key, *table.Find(key))
		}
	}
}
