package dsr

import (
	"slices"

	"ns2go/engine"
)

// A flowID tells apart the routes that one source has used. All are odd.
type flowID uint16

// endpoints are the source and destination of a flow.
type endpoints struct{ src, dst addr }

func endpointsOf(p *engine.Packet) endpoints {
	return endpoints{addr(p.Src.Node), addr(p.Dst.Node)}
}

// A flow is a route that the nodes on it remember, so that packets need not carry it.
type flow struct {
	route   route
	at      uint8 // this node's place on it
	id      flowID
	ttl     int32 // what the flow's packets show on reaching this node
	expires float64

	// The rest is used at the source only.
	announced   int // packets that have carried the route since a node last reported it unknown
	announcedAt float64
	mixedTTL    bool // so relays cannot recognise its packets unless they name it
}

func (f *flow) next() addr { return f.route.hops[f.at+1] }

// A conversation holds every flow between two endpoints, oldest first. Packets that name no flow
// belong to the one with the highest id.
type conversation struct {
	flows   []flow
	highest flowID
}

// The methods that return a flow return nil if there is none, also on a nil conversation.

func (c *conversation) byID(id flowID) *flow {
	if c != nil {
		for i := len(c.flows) - 1; i >= 0; i-- {
			if c.flows[i].id == id {
				return &c.flows[i]
			}
		}
	}
	return nil
}

func (c *conversation) byPath(p path) *flow {
	if c != nil {
		for i := len(c.flows) - 1; i >= 0; i-- {
			if slices.Equal(c.flows[i].route.path(), p) {
				return &c.flows[i]
			}
		}
	}
	return nil
}

func (c *conversation) implied() *flow {
	if c == nil {
		return nil
	}
	return c.byID(c.highest)
}

// carrying returns the flow of a packet that has no route of its own.
func (c *conversation) carrying(h *header) *flow {
	if h.namesFlow {
		return c.byID(h.flow)
	}
	return c.implied()
}

// A flowTable forgets nothing: a relay goes on forwarding along an expired flow.
type flowTable struct {
	conversations map[endpoints]*conversation
	own           []*conversation // those that start here
	lastID        flowID
}

func (t *flowTable) between(ends endpoints) *conversation { return t.conversations[ends] }

func (t *flowTable) newID() flowID {
	t.lastID = (t.lastID + 1) | 1
	return t.lastID
}

// add returns the stored flow, which stays in place until the next add.
func (t *flowTable) add(ends endpoints, f flow) *flow {
	c := t.conversations[ends]
	if c == nil {
		if t.conversations == nil {
			t.conversations = map[endpoints]*conversation{}
		}
		c = &conversation{highest: f.id}
		t.conversations[ends] = c
		if f.at == 0 {
			t.own = append(t.own, c)
		}
	}
	if int16(f.id-c.highest) > 0 {
		c.highest = f.id
	}
	c.flows = append(c.flows, f)
	return &c.flows[len(c.flows)-1]
}

// sever ends the flows that start here and cross a link.
func (t *flowTable) sever(l link, now float64) {
	for _, c := range t.own {
		for i := range c.flows {
			if f := &c.flows[i]; f.expires >= now && f.route.path().find(l) >= 0 {
				f.expires = now - 1
			}
		}
	}
}
