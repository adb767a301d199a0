package scenario

import (
	"fmt"
	"slices"
)

// Families lists the random families:
//
//	routing    AODV or DSDV under CBR
//	tcp        AODV or DSDV under each kind of TCP
//	dsr        DSR under CBR or TCP
//	aomdv      AOMDV under CBR or TCP, with its variables changed
//	dsdv       DSDV with its variables changed
//	radio      energy, other propagation models, frame errors, on/off sources, nam
//	ties       lattices, chains and nodes on one spot, with sources in step: simultaneous events
//	motion     fast nodes that turn mid-leg, and ns-2's own random-motion
//	wired      meshes of DropTail and RED links
func Families() []string {
	return []string{"routing", "tcp", "dsr", "aomdv", "dsdv", "radio", "ties", "motion", "wired"}
}

func anyTCP(d dice) string {
	return pick(d, "TCP", "TCP/Reno", "TCP/Newreno", "TCP/Sack1", "TCP/Vegas")
}

func anyUDP(d dice) string { return pick(d, "CBR", "Exponential", "Pareto") }

// draw makes member n of a family.
func draw(family string, n uint64) design {
	var stream uint64
	for _, c := range []byte(family) {
		stream = stream<<8 | uint64(c)
	}
	d := newDice(n, stream)
	if family == "wired" {
		return drawMesh(d)
	}
	w := drawWireless(d)
	switch family {
	case "tcp":
		w.Source = anyTCP(d)
	case "dsr":
		w.Routing, w.Source = "DSR", pick(d, "CBR", "CBR", "TCP")
	case "aomdv":
		w.Routing, w.Source = "AOMDV", pick(d, "CBR", "CBR", "TCP")
		w.Settings = append(w.Settings, d.some(3,
			fmt.Sprint("Agent/AOMDV set aomdv_max_paths_ ", d.count(1, 6)),
			fmt.Sprint("Agent/AOMDV set aomdv_prim_alt_path_len_diff_ ", d.count(0, 3)))...)
	case "dsdv":
		w.Routing = "DSDV"
		w.Settings = append(w.Settings, d.some(2,
			"Agent/DSDV set use_mac_ 1", "Agent/DSDV set perup_ 4", "Agent/DSDV set wst0_ 500ms",
			"Agent/DSDV set min_update_periods_ 2", "Agent/DSDV set alpha_ 0.5")...)
		w.Settings = append(w.Settings, d.some(6, "Agent/DSDV set be_random_ 0")...)
	case "radio":
		w.Routing, w.Source = pick(d, "AODV", "DSDV", "DumbAgent"), anyUDP(d)
		w.Propagation = pick(d, "TwoRayGround", "FreeSpace", "Shadowing")
		w.Energy, w.LossRate, w.Nam = pick(d, 0.0, 2, 50), pick(d, 0, 0, 0.05), d.oneIn(2)
	case "ties":
		arrange(w, d)
	case "motion":
		w.Motion, w.Speed, w.MovementTrace = pick(d, "restless", "builtin"), pick(d, 20.0, 60), true
	}
	return w
}

func drawWireless(d dice) *Wireless {
	return &Wireless{
		Routing: pick(d, "AODV", "DSDV"), Nodes: d.count(3, 40), Seed: d.Uint64(),
		Width: pick(d, 250.0, 600, 900, 1400), Height: pick(d, 250.0, 600, 900),
		Seconds: pick(d, 20.0, 35, 55), Speed: pick(d, 0.0, 3, 12, 25), Pause: pick(d, 0.0, 4),
		Range: pick(d, 0.0, 0, 160), Queue: pick(d, 4, 50),
		Flows: d.count(1, 8), Source: "CBR", Bytes: pick(d, 48, 512, 1000, 1460),
		Interval: pick(d, 0.03, 0.125, 0.4, 1), Jitter: d.oneIn(2), StartBy: 8, Churn: d.oneIn(3),
		NewTrace: d.oneIn(2), MACTrace: d.oneIn(2), MovementTrace: d.oneIn(2), NoRouterTrace: d.oneIn(8),
		Settings: d.some(4,
			"Mac/802_11 set RTSThreshold_ 2347", "Mac/802_11 set dataRate_ 5.5Mb", "Mac/802_11 set basicRate_ 2Mb",
			"Mac/802_11 set CWMin_ 15", "Phy/WirelessPhy set CSThresh_ 2e-10", "Phy/WirelessPhy set CPThresh_ 4",
			fmt.Sprint("$defaultRNG seed ", d.count(1, 1<<30))),
	}
}

// arrange makes distances and sending times coincide.
func arrange(w *Wireless, d dice) {
	w.Routing = pick(d, "AODV", "AODV", "DSDV", "AOMDV", "DumbAgent")
	w.Layout, w.Spacing = pick(d, "lattice", "chain", "stacked"), pick(d, 50.0, 125, 200)
	w.Speed, w.InStep, w.Jitter, w.StartBy = pick(d, 0.0, 0, 5), true, false, 3
	switch w.Layout {
	case "lattice":
		w.Width = float64(float64(columns(w.Nodes))*w.Spacing) + 10
		w.Height = w.Width
	case "chain":
		w.Width = float64(float64(w.Nodes)*w.Spacing) + 10
	}
}

// drawMesh joins nodes in a random tree and adds a few links that close cycles.
func drawMesh(d dice) *wiredNetwork {
	n := &wiredNetwork{nodes: d.count(2, 12), seconds: pick(d, 4.0, 8, 15), nam: d.oneIn(2)}
	join := func(a, b int) {
		a, b = min(a, b), max(a, b)
		if !slices.ContainsFunc(n.links, func(l link) bool { return l.a == a && l.b == b }) {
			n.links = append(n.links, link{a: a, b: b, rate: pick(d, "256Kb", "1Mb", "2.5Mb", "8Mb"),
				delayMs: pick(d, 1, 5, 30), queue: pick(d, "DropTail", "RED"), limit: pick(d, 4, 15, 60)})
		}
	}
	for node := 1; node < n.nodes; node++ {
		join(d.IntN(node), node)
	}
	for range d.count(0, 4) {
		join(d.pair(n.nodes))
	}
	for id := range d.count(1, 5) {
		f := flow{id: id, source: pick(d, anyTCP, anyUDP)(d), bytes: pick(d, 128, 576, 1000),
			interval: pick(d, 0.004, 0.025), jitter: d.oneIn(2), start: float64(d.count(0, 8)) / 4}
		f.from, f.to = d.pair(n.nodes)
		n.flows = append(n.flows, f)
	}
	return n
}
