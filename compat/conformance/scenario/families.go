package scenario

import (
	"fmt"
	"hash/fnv"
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
//	wired      chains, rings, stars and other shapes of DropTail and RED links
func Families() []string {
	var names []string
	for _, f := range families() {
		names = append(names, f.name)
	}
	return names
}

type family struct {
	name string
	draw func(deal) design
}

// member returns the family's n'th scenario, counting from 1.
func (f family) member(n uint64) design {
	series := fnv.New64a()
	series.Write([]byte(f.name))
	return f.draw(deal{series.Sum64(), n - 1})
}

func families() []family {
	return []family{
		{"routing", adHoc(func(*Wireless) []axis { return nil })},
		{"tcp", adHoc(func(w *Wireless) []axis {
			return []axis{over(&w.Source, tcpSources()...)}
		})},
		{"dsr", adHoc(func(w *Wireless) []axis {
			return []axis{over(&w.Routing, "DSR"), over(&w.Source, "CBR", "CBR", "TCP")}
		})},
		{"aomdv", adHoc(func(w *Wireless) []axis {
			return []axis{
				over(&w.Routing, "AOMDV"), over(&w.Source, "CBR", "CBR", "TCP"),
				setting(3, &w.Settings, numbered("Agent/AOMDV set aomdv_max_paths_", 1, 6)...),
				setting(3, &w.Settings, numbered("Agent/AOMDV set aomdv_prim_alt_path_len_diff_", 0, 3)...),
			}
		})},
		{"dsdv", adHoc(func(w *Wireless) []axis {
			return []axis{
				over(&w.Routing, "DSDV"),
				setting(2, &w.Settings, "Agent/DSDV set use_mac_ 1"),
				setting(2, &w.Settings, "Agent/DSDV set perup_ 4"),
				setting(2, &w.Settings, "Agent/DSDV set wst0_ 500ms"),
				setting(2, &w.Settings, "Agent/DSDV set min_update_periods_ 2"),
				setting(2, &w.Settings, "Agent/DSDV set alpha_ 0.5"),
				setting(6, &w.Settings, "Agent/DSDV set be_random_ 0"),
			}
		})},
		{"radio", adHoc(func(w *Wireless) []axis {
			return []axis{
				over(&w.Routing, "AODV", "DSDV", "DumbAgent"), over(&w.Source, udpSources()...),
				over(&w.Propagation, "TwoRayGround", "FreeSpace", "Shadowing"),
				over(&w.Energy, 0, 2, 50), over(&w.LossRate, 0, 0, 0.05), oneIn(2, &w.Nam),
			}
		})},
		{"ties", adHoc(func(w *Wireless) []axis {
			return []axis{
				over(&w.Routing, "AODV", "AODV", "DSDV", "AOMDV", "DumbAgent"),
				over(&w.Layout, "lattice", "chain", "stacked"), over(&w.Spacing, 50, 125, 200), over(&w.Speed, 0, 0, 5),
				over(&w.InStep, true), over(&w.Jitter, false), over(&w.StartBy, 3),
			}
		})},
		{"motion", adHoc(func(w *Wireless) []axis {
			return []axis{over(&w.Motion, "restless", "builtin"), over(&w.Speed, 20, 60), over(&w.MovementTrace, true)}
		})},
		{"wired", drawShaped},
	}
}

func tcpSources() []string {
	return []string{"TCP", "TCP/Reno", "TCP/Newreno", "TCP/Sack1", "TCP/Vegas"}
}

func udpSources() []string { return []string{"CBR", "Exponential", "Pareto"} }

// numbered returns a command with each last word from low to high.
func numbered(command string, low, high int) []string {
	var commands []string
	for n := low; n <= high; n++ {
		commands = append(commands, fmt.Sprint(command, " ", n))
	}
	return commands
}

// adHoc makes a family of the axes that all wireless ones share, and its own.
func adHoc(own func(*Wireless) []axis) func(deal) design {
	return func(d deal) design {
		w := &Wireless{Seed: d.seed()}
		d.sample(slices.Concat(sharedAxes(w), own(w)))
		w.fitField()
		return w
	}
}

func sharedAxes(w *Wireless) []axis {
	return []axis{
		// The network.
		over(&w.Routing, "AODV", "DSDV"), span(&w.Nodes, 3, 40), over(&w.Seconds, 20, 35, 55),
		over(&w.Width, 250, 600, 900, 1400), over(&w.Height, 250, 600, 900),
		over(&w.Speed, 0, 3, 12, 25), over(&w.Pause, 0, 4), over(&w.Range, 0, 0, 160), over(&w.Queue, 4, 50),
		// Its load.
		span(&w.Flows, 1, 8), over(&w.Source, "CBR"), over(&w.DelAck, 0, 0.5, 1),
		over(&w.Bytes, 48, 512, 1000, 1460), over(&w.Interval, 0.03, 0.125, 0.4, 1),
		over(&w.StartBy, 8), oneIn(2, &w.Jitter), oneIn(3, &w.Churn),
		// What is traced.
		oneIn(2, &w.NewTrace), oneIn(2, &w.MACTrace), oneIn(2, &w.MovementTrace), oneIn(8, &w.NoRouterTrace),
		// Departures from ns-2's defaults.
		setting(4, &w.Settings, "Mac/802_11 set RTSThreshold_ 2347"),
		setting(4, &w.Settings, "Mac/802_11 set dataRate_ 5.5Mb"),
		setting(4, &w.Settings, "Mac/802_11 set basicRate_ 2Mb"),
		setting(4, &w.Settings, "Mac/802_11 set CWMin_ 15"),
		setting(4, &w.Settings, "Phy/WirelessPhy set CSThresh_ 2e-10"),
		setting(4, &w.Settings, "Phy/WirelessPhy set CPThresh_ 4"),
		setting(4, &w.Settings, fmt.Sprint("$defaultRNG seed ", 1+w.Seed%(1<<30))),
	}
}
