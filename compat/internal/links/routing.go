package links

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"ns2go/compat/internal/world"
	"ns2go/engine"
	"ns2go/engine/wired"
	"ns2go/tcl"
	"ns2go/tcl/otcl"
)

// routing is what the script has asked of unicast routing.
type routing struct {
	logic     *otcl.Object
	protocols []string
	speakers  values // the nodes named for DV; none means all
	started   bool
	generator *otcl.Object           // rtglibRNG
	objects   map[int32]*otcl.Object // each speaker's rtObject
}

func (s *site) defineRouting() {
	generator, _ := s.Interp.Globals().Get("rtglibRNG")
	s.routing.generator, s.routing.objects = s.Objects.Object(generator.String()), map[int32]*otcl.Object{}

	s.Objects.Define("Agent/rtProto").Defaults("preference_", "200")
	s.Objects.Define("Agent/rtProto/Direct").Defaults("preference_", "100")
	s.Objects.Define("Agent/rtProto/DV").Defaults("preference_", "120", "INFINITY", "32", "advertInterval", "2")

	compute := func(*otcl.Object, values) (*tcl.Value, error) {
		s.routeLogic()
		s.network.ComputeRoutes()
		return nil, nil
	}
	s.Define("Simulator", world.Methods{
		"rtproto protocol ?node...?": s.chooseProtocol,
		"compute-routes":             compute,
		"compute-flat-routes":        compute,
		"get-routelogic":             func(*otcl.Object, values) (*tcl.Value, error) { return s.routeLogic().Value(), nil },
		"dump-routelogic-nh":         s.dumpNextHops,
		"dump-routelogic-distance":   s.dumpDistances,
	})
	s.Define("RouteLogic", world.Methods{
		"register protocol ?node...?": s.chooseProtocol,
		"configure":                   func(*otcl.Object, values) (*tcl.Value, error) { return nil, s.startRouting() },
		"lookup node dst": func(_ *otcl.Object, args values) (*tcl.Value, error) {
			return tcl.Int(s.nextNode(int32(args[0].Atoi()), int32(args[1].Atoi()))), nil
		},
		"dump nodes": func(_ *otcl.Object, args values) (*tcl.Value, error) {
			var text strings.Builder
			count := int32(min(args[0].Atoi(), len(s.Nodes)))
			for from := range count {
				for to := range count {
					fmt.Fprintf(&text, "%d -> %d via %d\n", from, to, s.nextNode(from, to))
				}
			}
			return nil, s.print(tcl.Str("stdout"), "%s", &text)
		},
	})
	s.defineManualRoutes()
	s.defineRouteObjects()
}

func (s *site) routeLogic() *otcl.Object {
	if s.routing.logic == nil {
		s.routing.logic = s.part("RouteLogic", nil)
		if s.Simulator != nil {
			_ = s.Simulator.Set("routingTable_", s.routing.logic.Value()) // only for scripts to read
		}
	}
	return s.routing.logic
}

func (s *site) chooseProtocol(_ *otcl.Object, args values) (*tcl.Value, error) {
	name, known := args[0].String(), []string{"Static", "Session", "DV", "Manual"}
	switch {
	case name == "LS":
		return nil, world.Unsupported("link-state routing (rtproto LS)", world.Use(known...))
	case !slices.Contains(known, name):
		return nil, world.Unsupported("rtproto "+name, world.Use(known...))
	case name == "DV":
		nodes, err := tcl.Concat(args[1:]...).List()
		if err != nil {
			return nil, err
		}
		s.routing.speakers = append(s.routing.speakers, nodes...)
	}
	s.routeLogic()
	s.routing.protocols = append(s.routing.protocols, name)
	return nil, nil
}

func (s *site) startRouting() error {
	if len(s.routing.protocols) == 0 {
		s.routeLogic()
		s.network.ComputeRoutes()
	}
	for _, name := range sortLikeTcl(s.routing.protocols, func(name string) string { return name }) {
		switch {
		case name == "Manual":
		case name != "DV" || s.Dry:
			s.network.ComputeRoutes()
		case !s.routing.started:
			s.routing.started = true
			if err := s.startDistanceVector(); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *site) topologyChanged() {
	if slices.Contains(s.routing.protocols, "Session") {
		s.network.ComputeRoutes()
	}
}

func (s *site) startDistanceVector() error {
	setting := func(name string) *tcl.Value { return s.Default("Agent/rtProto/DV", name) }
	jitter, err := s.Stream(s.routing.generator.Value())
	if err != nil {
		return err
	}
	dv := wired.NewDistanceVector(jitter)
	dv.Interval = setting("advertInterval").Atof()
	dv.Infinity = max(setting("INFINITY").Atof(), s.Default("Agent", "ttl_").Atof())
	dv.DirectPreference, dv.LearntPreference = s.Default("Agent/rtProto/Direct", "preference_").Atoi(), setting("preference_").Atoi()
	dv.TTL, dv.Flow = int32(setting("ttl_").Atoi()), int32(setting("class_").Atoi())
	if !(dv.Interval > 0) {
		return fmt.Errorf("the advertInterval of Agent/rtProto/DV must be positive, not %s", setting("advertInterval"))
	}

	var nodes []*engine.Node
	for _, n := range s.Nodes {
		if !n.Mobile() && len(s.routing.speakers) == 0 {
			nodes = append(nodes, n.Engine)
		}
	}
	for _, handle := range s.routing.speakers {
		n, err := s.Node(handle)
		if err != nil {
			return err
		}
		if !n.Mobile() && !slices.Contains(nodes, n.Engine) {
			nodes = append(nodes, n.Engine)
		}
	}
	for i, speaker := range s.network.StartDistanceVector(dv, nodes) {
		multipath, own := s.Nodes[nodes[i].ID].Object.Get("multiPath_")
		if !own {
			multipath = s.Default("Node", "multiPath_")
		}
		speaker.Multipath, _ = multipath.Bool()
	}
	return nil
}

// nextNode returns the next node on the way to dst, or -1.
func (s *site) nextNode(node, dst int32) int32 {
	if node == dst {
		return node
	}
	if l := s.network.NextHop(node, dst); l != nil {
		return l.To.ID
	}
	return -1
}

func (s *site) defineManualRoutes() {
	addRoute := world.On(func(n *world.Node, args values) (*tcl.Value, error) {
		head, err := otcl.Payload[*joint](s.Objects, args[1], "the head of a link")
		if err != nil {
			return nil, err
		}
		if head.point != wired.Entrance || head.link.From != n.Engine || n.Mobile() {
			return nil, world.Unsupported("a route to anything but the head of one of the node's own links", "")
		}
		return nil, s.addRoute(args[0], head.link)
	})
	s.Define("Node", world.Methods{
		"add-route dst target": addRoute,
		"get-module name": world.On(func(n *world.Node, args values) (*tcl.Value, error) {
			if name := args[0].String(); name != "Manual" {
				return nil, world.Unsupported("the routing module "+name, "")
			}
			return s.part("RtModule/Manual", n).Value(), nil
		}),
	})
	s.Define("RtModule/Manual", world.Methods{
		"add-route dst target": addRoute,
		"add-route-to-adj-node ?-default? node": world.On(func(n *world.Node, args values) (*tcl.Value, error) {
			l, err := s.between(values{n.Object.Value(), args[len(args)-1]})
			switch {
			case err != nil:
				return nil, err
			case n.Mobile():
				return nil, errors.New("a mobile node takes no manual routes")
			case args[0].String() == "-default":
				return nil, s.addRoute(tcl.Str("default"), l.Link)
			}
			return nil, s.addRoute(tcl.Int(l.ends.to), l.Link)
		}),
	})
}

func (s *site) addRoute(dst *tcl.Value, via *wired.Link) error {
	if dst.String() == "default" {
		s.network.SetDefaultRoute(via)
		return nil
	}
	id := dst.Atoi()
	if id < 0 || id >= world.MaxNodes {
		return fmt.Errorf("%s is not the id of a node", dst)
	}
	s.network.SetRoute(int32(id), via)
	return nil
}
