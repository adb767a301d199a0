package links

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"ns2go/compat/internal/world"
	"ns2go/engine/wired"
	"ns2go/tcl"
	"ns2go/tcl/otcl"
	"ns2go/trace"
)

// A flowMonitor is the payload of the classifier of a monitor that counts flows apart.
type flowMonitor struct {
	table      *wired.FlowTable
	classifier *otcl.Object
	objects    []*otcl.Object // of the first flows; made when a script asks
	file       *tcl.Value
}

func onFlows(run func(m *monitor, args values) (*tcl.Value, error)) otcl.Method {
	return world.On(func(m *monitor, args values) (*tcl.Value, error) {
		if m.flows == nil {
			return nil, world.Unsupported("a flow monitor that is put together by hand", "use makeflowmon")
		}
		return run(m, args)
	})
}

func (s *site) defineFlowMonitors() {
	s.Objects.Define("QueueMonitor/ED/Flow")
	s.Define("QueueMonitor/ED/Flowmon", world.Methods{
		"classifier": onFlows(func(m *monitor, _ values) (*tcl.Value, error) { return m.flows.classifier.Value(), nil }),
		"attach channel": onFlows(func(m *monitor, args values) (*tcl.Value, error) {
			m.flows.file = args[0]
			_, err := s.Interp.Channel(args[0].String())
			return nil, err
		}),
		"flows": onFlows(func(m *monitor, _ values) (*tcl.Value, error) {
			err := s.nameFlows(m.flows)
			return world.Handles(m.flows.objects), err
		}),
		"dump": onFlows(s.dumpFlows),
	}).Defaults("enable_in_", "true", "enable_out_", "true", "enable_drop_", "true", "enable_edrop_", "true")
	s.Define("FlowClassifier", world.Methods{
		"lookup bucket src dst fid": world.On(func(f *flowMonitor, args values) (*tcl.Value, error) {
			i, found := f.table.Find(wired.FlowKey{Src: int32(args[1].Atoi()), Dst: int32(args[2].Atoi()), ID: int32(args[3].Atoi())})
			if s.Dry { // no packet is sent, but the script may count on the flow
				i, found = 0, true
				f.table.All = append(f.table.All[:0], &wired.Flow{Monitor: wired.Monitor{Waits: new(wired.Samples)}})
			}
			if err := s.nameFlows(f); err != nil || !found {
				return nil, err
			}
			return f.objects[i].Value(), nil
		}),
	})
	s.Define("Simulator", world.Methods{
		"makeflowmon type ?slots?":         s.makeFlowMonitor,
		"attach-fmon link monitor ?edrop?": s.attachFlowMonitor,
	})
}

func (s *site) makeFlowMonitor(_ *otcl.Object, args values) (*tcl.Value, error) {
	kind, kinds := args[0].String(), []string{"Fid", "Dest", "SrcDest", "SrcDestFid"}
	if !slices.Contains(kinds, kind) {
		return nil, errors.New("no flow monitor of type " + kind + "; " + world.Use(kinds...))
	}
	table := wired.NewFlowTable()
	table.BySrc, table.ByDst, table.ByID = kind[0] == 'S', kind != "Fid", kind == "Fid" || kind == "SrcDestFid"
	object, err := s.Objects.Create("QueueMonitor/ED/Flowmon")
	if err != nil {
		return nil, err
	}
	m, err := otcl.Payload[*monitor](s.Objects, object.Value(), "a QueueMonitor")
	if err != nil {
		return nil, err
	}
	m.Flows, m.flows = table, &flowMonitor{table: table}
	m.flows.classifier = s.part("FlowClassifier", m.flows)
	return object.Value(), object.BindAll(otcl.Bindings{
		"enable_in_": otcl.Bool(&table.Counts[wired.Arrives]), "enable_out_": otcl.Bool(&table.Counts[wired.Departs]),
		"enable_drop_": otcl.Bool(&table.Counts[wired.IsDropped]), "enable_edrop_": otcl.Bool(&table.Counts[wired.IsDroppedEarly]),
	})
}

func (s *site) attachFlowMonitor(_ *otcl.Object, args values) (*tcl.Value, error) {
	l, err := otcl.Payload[*link](s.Objects, args[0], "a link")
	if err == nil {
		err = s.watch(l, args[1])
	}
	if err != nil {
		return nil, err
	}
	s.Objects.SkipHandles(3) // ns-2's probes
	l.Queue().Common().Drops = l.First(wired.Dropped)
	if optional(args, 2, "0").String() == "0" {
		return nil, nil
	}
	red, ok := l.Queue().(*wired.RED)
	if !ok {
		return nil, errors.New("only a RED queue has early drops to count")
	}
	s.Objects.SkipHandles(1)
	red.EarlyDrops = l.Probe(l.monitor.Monitor, wired.IsDroppedEarly)
	return nil, nil
}

// nameFlows gives an object to each flow that lacks one.
func (s *site) nameFlows(f *flowMonitor) error {
	for _, flow := range f.table.All[len(f.objects):] {
		m := &monitor{Monitor: &flow.Monitor}
		object := s.part("QueueMonitor/ED/Flow", m)
		m.waits = s.part("Samples", flow.Waits)
		bindings := monitorBindings(m.Monitor)
		bindings["src_"], bindings["dst_"], bindings["flowid_"] = otcl.Int(&flow.Last.Src), otcl.Int(&flow.Last.Dst), otcl.Int(&flow.Last.ID)
		for _, name := range slices.Sorted(maps.Keys(bindings)) {
			if err := object.Vars().Bind(name, bindings[name]); err != nil {
				return err
			}
		}
		f.objects = append(f.objects, object)
	}
	return nil
}

func (s *site) dumpFlows(m *monitor, _ values) (*tcl.Value, error) {
	if m.flows.file == nil {
		return nil, nil
	}
	for _, f := range m.Flows.All {
		counts := ""
		for _, c := range [...]wired.Count{f.Arrived, f.DroppedEarly, m.Arrived, m.DroppedEarly, m.Dropped, f.Dropped} {
			counts += fmt.Sprintf(" %d %d", c.Packets, c.Bytes)
		}
		// The last three columns count Quick-Start packets, of which there are none.
		err := s.print(m.flows.file, "%8.3f %d 0 %d %[2]d %[4]d %d%s 0 0 0\n",
			s.Sim.Now(), f.Last.ID, typeNumbers()[f.Type], f.Last.Src, f.Last.Dst, counts)
		if err != nil {
			return nil, err
		}
	}
	return nil, nil
}

// typeNumbers returns ns-2's numbers for the packet types that cross links.
func typeNumbers() map[trace.PacketType]int {
	return map[trace.PacketType]int{
		trace.TypeTCP: 0, trace.TypeUDP: 1, trace.TypeCBR: 2, trace.TypeAudio: 3, trace.TypeVideo: 4, trace.TypeAck: 5,
		trace.TypeMessage: 13, trace.TypeRTCP: 14, trace.TypeRTP: 15, trace.TypeDV: 16, trace.TypeTelnet: 26,
		trace.TypeFTP: 27, trace.TypePareto: 28, trace.TypeExp: 29, trace.TypeHTTP: 31, trace.TypePing: 44,
	}
}
