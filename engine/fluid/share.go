package fluid

import (
	"cmp"
	"container/heap"
	"math"
	"slices"
)

// stream is a flow that has a route and something to send.
type stream struct {
	flow    int
	demand  float64 // packets a second
	size    float64 // bytes on each hop
	senders []int32 // the route but for its last node
	// rate is what the channel allows, once settled.
	rate    float64
	settled bool
}

// station is a node that transmits, and the channel as it senses it.
type station struct {
	node    int32
	streams []int32
	// used is the share of time taken by the settled streams that it senses, its
	// own included; weight is the airtime of one packet of each of the others.
	used, weight float64
}

// fullAt returns the rate of the unsettled streams that would fill the channel.
func (s *station) fullAt() float64 {
	if s.weight < 1e-12 {
		return math.Inf(1)
	}
	return max(0, 1-s.used) / s.weight
}

// channel shares airtime. The transmissions that a station senses can together
// take no more than all of its time.
type channel struct {
	topology     *topology
	longestSense float64

	stations  []station
	stationOf []int32 // by node: 1 + its index in stations, or 0
	places    []point
	grid      grid
	queue     bottlenecks
	order     []int32
}

func newChannel(t *topology) *channel {
	c := &channel{topology: t, stationOf: make([]int32, len(t.nodes))}
	for _, n := range t.nodes {
		c.longestSense = max(c.longestSense, n.SenseRange)
	}
	return c
}

func (c *channel) airtime(s *stream, sender int32) float64 {
	return c.topology.nodes[sender].MAC.Airtime(s.size)
}

// share sets each stream's rate. All rates rise together from zero, and one
// stops rising when it meets its demand or a channel that it uses is full. This
// is max-min fairness in packets, which is what 802.11 aims for. It reports
// whether some station's channel is then busier than CrowdedLoad.
func (c *channel) share(streams []stream) (crowded bool) {
	total := 0.0
	for i := range streams {
		s := &streams[i]
		s.rate, s.settled = s.demand, false
		for _, sender := range s.senders {
			total += float64(s.demand * c.airtime(s, sender))
		}
	}
	if total <= CrowdedLoad {
		return false // there would be room even if every node sensed every other
	}
	c.gather(streams)
	c.order = c.order[:0]
	for i := range streams {
		c.order = append(c.order, int32(i))
	}
	slices.SortStableFunc(c.order, func(a, b int32) int { return cmp.Compare(streams[a].demand, streams[b].demand) })
	for _, i := range c.order {
		for s := &streams[i]; !s.settled; {
			if full, rate := c.tightest(); rate < s.demand {
				c.settleAround(full, streams, rate)
			} else {
				c.settle(s, s.demand)
			}
		}
	}
	return slices.ContainsFunc(c.stations, func(s station) bool { return s.used > CrowdedLoad })
}

// gather finds the stations, with every stream unsettled.
func (c *channel) gather(streams []stream) {
	for _, s := range c.stations {
		c.stationOf[s.node] = 0
	}
	c.stations, c.places = c.stations[:0], c.places[:0]
	for i := range streams {
		for _, sender := range streams[i].senders {
			if c.stationOf[sender] == 0 {
				c.stations = append(c.stations, station{node: sender})
				c.places = append(c.places, c.topology.positions[sender])
				c.stationOf[sender] = int32(len(c.stations))
			}
			s := &c.stations[c.stationOf[sender]-1]
			s.streams = append(s.streams, int32(i))
		}
	}
	c.grid.fill(c.places, c.longestSense)
	for _, s := range c.stations {
		airtime := 0.0
		for _, i := range s.streams {
			airtime += c.airtime(&streams[i], s.node)
		}
		c.occupy(s.node, 0, airtime)
	}
	c.queue = c.queue[:0]
	for i := range c.stations {
		c.queue = append(c.queue, bottleneck{c.stations[i].fullAt(), int32(i)})
	}
	heap.Init(&c.queue)
}

func (c *channel) senses(listener int32, squaredDistance float64) bool {
	reach := c.topology.nodes[listener].SenseRange
	return squaredDistance <= reach*reach
}

// occupy adds to the accounts of every station that senses sender.
func (c *channel) occupy(sender int32, used, weight float64) {
	here := c.topology.positions[sender]
	for _, candidates := range c.grid.around(here) {
		for _, other := range candidates {
			if s := &c.stations[other.index]; c.senses(s.node, here.squaredDistance(other.point)) {
				s.used += used
				s.weight += weight
			}
		}
	}
}

func (c *channel) settle(s *stream, rate float64) {
	s.rate, s.settled = rate, true
	for _, sender := range s.senders {
		airtime := c.airtime(s, sender)
		c.occupy(sender, rate*airtime, -airtime)
	}
}

// settleAround settles every stream that a full station senses.
func (c *channel) settleAround(full *station, streams []stream, rate float64) {
	here := c.topology.positions[full.node]
	for _, candidates := range c.grid.around(here) {
		for _, other := range candidates {
			if !c.senses(full.node, here.squaredDistance(other.point)) {
				continue
			}
			for _, i := range c.stations[other.index].streams {
				if !streams[i].settled {
					c.settle(&streams[i], rate)
				}
			}
		}
	}
	full.weight = 0 // whatever rounding has left
}

// tightest returns the station that fills first. Settling a stream can only put
// that moment off, so a stale entry need not be mended until it comes to the top.
func (c *channel) tightest() (*station, float64) {
	for {
		top := &c.queue[0]
		s := &c.stations[top.station]
		if rate := s.fullAt(); rate <= top.rate {
			return s, rate
		}
		top.rate = s.fullAt()
		heap.Fix(&c.queue, 0)
	}
}

type bottleneck struct {
	rate    float64
	station int32
}

// bottlenecks is a heap of fixed size.
type bottlenecks []bottleneck

func (b bottlenecks) Len() int           { return len(b) }
func (b bottlenecks) Less(i, j int) bool { return b[i].rate < b[j].rate }
func (b bottlenecks) Swap(i, j int)      { b[i], b[j] = b[j], b[i] }
func (bottlenecks) Push(any)             { panic("fluid: the heap does not grow") }
func (bottlenecks) Pop() any             { panic("fluid: the heap does not shrink") }
