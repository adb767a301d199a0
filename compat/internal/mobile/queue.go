package mobile

import (
	"ns2go/compat/internal/world"
	"ns2go/engine/wireless"
	"ns2go/tcl"
	"ns2go/tcl/otcl"
)

const priorityQueue = "Queue/DropTail/PriQueue"

func (s *scene) installQueue() {
	s.Define(priorityQueue, world.Methods{
		"reset": func(self *otcl.Object, args []*tcl.Value) (*tcl.Value, error) {
			l, inNode := self.Payload.(layerOf)
			if !inNode {
				return self.Next(args...)
			}
			l.station.radio.Queue().Reset()
			return nil, nil
		},
	}).Defaults("Prefer_Routing_Protocols", "1")
}

func (st *station) addQueue() error {
	class, limit := st.classes[queueLayer], otcl.ParseInt(st.setting("ifqlen_").String())
	if create := st.InterfaceQueues[class.Name()]; create != nil {
		q, err := create(st.node, limit)
		if err == nil {
			st.radio.SetQueue(q)
		}
		return err
	}
	flag := func(name string) bool { return otcl.ParseBool(st.preset(queueLayer, name).String()) }
	preference := st.preset(queueLayer, "Prefer_Routing_Protocols")
	q := wireless.NewDropTail(st.node.Engine, limit, st.isPriorityQueue())
	q.RoutingFirst = q.RoutingFirst && otcl.ParseInt(preference.String()) != 0
	q.DropFront = flag("drop_front_")
	if flag("queue_in_bytes_") {
		q.MeanSize = otcl.ParseInt(st.preset(queueLayer, "mean_pktsize_").String())
	}
	st.radio.SetQueue(q)
	return nil
}

func (st *station) isPriorityQueue() bool {
	for _, class := range st.classes[queueLayer].Precedence() {
		if class.Name() == priorityQueue {
			return true
		}
	}
	return false
}

func (st *station) bindQueue(self *otcl.Object) error {
	q, dropTail := st.radio.Queue().(*wireless.DropTail)
	if !dropTail {
		return self.Set("limit_", st.setting("ifqlen_"))
	}
	inBytes, meanSize := q.MeanSize > 0, otcl.ParseInt(st.preset(queueLayer, "mean_pktsize_").String())
	resize := func() error {
		if q.MeanSize = 0; inBytes {
			q.MeanSize = meanSize
		}
		return nil
	}
	bindings := otcl.Bindings{
		"limit_":          otcl.Int(&q.Limit),
		"drop_front_":     otcl.Bool(&q.DropFront),
		"queue_in_bytes_": otcl.OnSet(otcl.Bool(&inBytes), resize),
		"mean_pktsize_":   otcl.OnSet(otcl.Int(&meanSize), resize),
	}
	if st.isPriorityQueue() {
		bindings["Prefer_Routing_Protocols"] = otcl.Bool(&q.RoutingFirst)
	}
	for name, binding := range bindings {
		if err := self.Vars().Bind(name, binding); err != nil {
			return err
		}
	}
	return nil
}
