package engine

import (
	"path"
	"reflect"
)

// An EventNamer is a Handler that has names for its kinds of event.
type EventNamer interface {
	EventName(kind uint8) string
}

type census struct {
	tallies map[censusKey]*tally
}

type censusKey struct {
	handler reflect.Type
	kind    uint8
}

type tally struct {
	name  string
	count uint64
}

// CountEvents starts counting events by kind, which slows the run a little.
func (o *Output) CountEvents() {
	o.census = &census{tallies: map[censusKey]*tally{}}
}

// EventCounts returns the events handled since CountEvents, by the name of their kind or else of
// their handler's package.
func (o *Output) EventCounts() map[string]uint64 {
	counts := map[string]uint64{}
	if o.census != nil {
		for _, t := range o.census.tallies {
			counts[t.name] += t.count
		}
	}
	return counts
}

func (c *census) count(target Handler, kind uint8) {
	key := censusKey{reflect.TypeOf(target), kind}
	t := c.tallies[key]
	if t == nil {
		t = &tally{name: path.Base(key.handler.Elem().PkgPath())}
		if namer, ok := target.(EventNamer); ok {
			t.name = namer.EventName(kind)
		}
		c.tallies[key] = t
	}
	t.count++
}
