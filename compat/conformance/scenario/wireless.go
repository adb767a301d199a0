package scenario

import (
	"cmp"
	"math"
)

// Wireless describes an ad hoc network on 802.11.
type Wireless struct {
	Routing       string // a value of node-config's -adhocRouting
	Nodes         int
	Width, Height float64 // metres
	Seconds       float64
	Seed          uint64 // of positions, journeys and flows

	Layout  string  // "" scatters nodes; or lattice, chain, stacked (several nodes on one spot), corner (all at the origin)
	Spacing float64 // of a lattice or chain
	Motion  string  // "" is random waypoint; restless turns mid-leg; convoy keeps nodes together; builtin is ns-2's random-motion
	Speed   float64 // the highest, in m/s; 0 keeps nodes still
	Pause   float64
	Horizon float64 // journeys are planned up to this time; 0 is Seconds

	Range       float64 // of transmission, in metres; 0 keeps ns-2's radio, which reaches 250
	Propagation string  // a class under Propagation; "" is TwoRayGround
	Queue       int     // packets in the interface queue; 0 is 50
	Energy      float64 // joules in each battery; 0 is no energy model
	LossRate    float64 // of a uniform error model on incoming frames

	Flows    int
	Source   string  // CBR, Exponential, Pareto, or a TCP class such as TCP/Reno
	DelAck   float64 // the share of TCP sinks that delay their acknowledgements
	Bytes    int
	Interval float64 // mean time between a source's packets
	Jitter   bool    // CBR's random_
	StartBy  float64 // flows start before this time
	InStep   bool    // flows start on whole seconds, so that their packets coincide
	Churn    bool    // half the flows stop early

	NewTrace, MACTrace, MovementTrace, NoRouterTrace, Nam bool

	Settings    []string // commands to run before the simulator is made
	LeanHeaders bool     // remove the packet headers that the scenario does not use
	Scheduler   string   // "" is ns-2's default
}

// Files returns the main script, its movement file and its traffic file.
func (w *Wireless) Files() Files {
	return Files{Main: w.main(), "movement.tcl": w.movement(), "traffic.tcl": w.traffic()}
}

func (w *Wireless) traffic() []byte {
	var s script
	d := newDice(w.Seed, 2)
	for id := range w.Flows {
		f := flow{id: id, source: w.Source, delayedAcks: inShare(id, w.DelAck), bytes: w.Bytes, interval: w.Interval, jitter: w.Jitter}
		f.from, f.to = d.pair(w.Nodes)
		f.start = d.between(0, w.StartBy)
		if w.InStep {
			f.start = math.Floor(f.start)
		}
		if w.Churn && d.oneIn(2) {
			f.stop = d.between(f.start, w.Seconds)
		}
		f.write(&s)
	}
	return s.Bytes()
}

func (w *Wireless) main() []byte {
	var s script
	w.writeDefaults(&s)
	s.line("set ns_ [new Simulator]")
	if w.Scheduler != "" {
		s.line("$ns_ use-scheduler %s", w.Scheduler)
	}
	if w.NewTrace {
		s.line("$ns_ use-newtrace")
	}
	channels := []string{"packets"}
	s.line("$ns_ trace-all [set packets [open %s w]]", Trace)
	if w.Nam {
		channels = append(channels, "animation")
		s.line("$ns_ namtrace-all-wireless [set animation [open out.nam w]] %v %v", w.Width, w.Height)
	}
	s.line("set field [new Topography]")
	s.line("$field load_flatgrid %v %v", w.Width, w.Height)
	s.line("set god_ [create-god %d]", w.Nodes)
	w.writeNodeConfig(&s)
	s.line("for {set i 0} {$i < %d} {incr i} {", w.Nodes)
	s.line("    set node_($i) [$ns_ node]")
	s.line("    $node_($i) random-motion %d", map[string]int{"builtin": 1}[w.Motion])
	s.line(`    $ns_ at %v "$node_($i) reset"`, w.Seconds)
	s.line("}")
	s.line("source movement.tcl")
	s.line("source traffic.tcl")
	if w.Nam {
		s.line("for {set i 0} {$i < %d} {incr i} { $ns_ initial_node_pos $node_($i) 25 }", w.Nodes)
	}
	s.finishAt(w.Seconds+0.001, channels)
	return s.Bytes()
}

func (w *Wireless) writeDefaults(s *script) {
	if w.LeanHeaders {
		own := map[string]string{"AODV": " AODV", "AOMDV": " AOMDV", "DSR": " SR"}
		s.keepHeaders("IP LL Mac ARP RTP TCP Flags" + own[w.Routing])
	}
	for _, setting := range w.Settings {
		s.line("%s", setting)
	}
	if w.Range > 0 {
		// Two-ray ground: the default power, and antennas 1.5 m high at both ends.
		const powerAtOneMetre = 0.28183815 * 1.5 * 1.5 * 1.5 * 1.5
		s.line("Phy/WirelessPhy set RXThresh_ %.6g", powerAtOneMetre/(w.Range*w.Range*w.Range*w.Range))
	}
}

func (w *Wireless) writeNodeConfig(s *script) {
	onOff, queue := map[bool]string{true: "ON", false: "OFF"}, "Queue/DropTail/PriQueue"
	if w.Routing == "DSR" {
		queue = "CMUPriQueue"
	}
	s.line("$ns_ node-config -topoInstance $field -channel [new Channel/WirelessChannel] \\")
	s.line("    -propType Propagation/%s -antType Antenna/OmniAntenna \\", cmp.Or(w.Propagation, "TwoRayGround"))
	s.line("    -phyType Phy/WirelessPhy -macType Mac/802_11 -llType LL -adhocRouting %s \\", w.Routing)
	s.line("    -ifqType %s -ifqLen %d \\", queue, cmp.Or(w.Queue, 50))
	s.line("    -agentTrace ON -routerTrace %s -macTrace %s -movementTrace %s",
		onOff[!w.NoRouterTrace], onOff[w.MACTrace], onOff[w.MovementTrace])
	if w.Energy > 0 {
		s.line("$ns_ node-config -energyModel EnergyModel -initialEnergy %v -txPower 0.9 -rxPower 0.45 -idlePower 0.02", w.Energy)
	}
	if w.LossRate > 0 {
		s.line("proc lossy {} {")
		s.line("    set model [new ErrorModel]")
		s.line("    $model unit packet")
		s.line("    $model set rate_ %v", w.LossRate)
		s.line("    return $model")
		s.line("}")
		s.line("$ns_ node-config -IncomingErrProc lossy")
	}
}
