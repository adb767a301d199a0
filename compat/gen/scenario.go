package gen

import (
	"cmp"
	_ "embed"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/template"

	"ns2go/tcl"
)

// Scenario describes a starter script for a mobile ad hoc network. The script keeps these settings
// in its val() array, and draws its own movement and traffic unless it is given files for them.
type Scenario struct {
	Routing       string // AODV, AOMDV, DSDV or DSR
	Nodes         int
	Width, Height float64
	Duration      float64

	MovementFile    string
	MaxSpeed, Pause float64

	TrafficFile string
	Connections int
	TCP         bool
	Rate        float64
	PacketSize  int

	// Nam adds an animation file.
	Nam bool
}

//go:embed starter.tcl
var starter string

// Write writes the script.
func (s *Scenario) Write(w io.Writer) error {
	if protocols := []string{"AODV", "AOMDV", "DSDV", "DSR"}; !slices.Contains(protocols, s.Routing) {
		return fmt.Errorf("the routing must be one of %s, not %q", strings.Join(protocols, ", "), s.Routing)
	}
	movement := Movement{Nodes: s.Nodes, Width: s.Width, Height: s.Height, Duration: s.Duration, MaxSpeed: s.MaxSpeed, Pause: s.Pause}
	traffic := Traffic{Nodes: s.Nodes, Connections: s.Connections, TCP: s.TCP, Rate: s.Rate, PacketSize: s.PacketSize}
	// The script keeps nodes a metre from each edge.
	if err := cmp.Or(movement.check(), traffic.check(), checkRange("the field's shorter side", min(s.Width, s.Height), 3, 1e9)); err != nil {
		return err
	}
	word := func(text string) string { return tcl.List(tcl.Str(text)).String() }
	script, err := template.New("").Funcs(template.FuncMap{"word": word}).Parse(starter)
	if err != nil {
		return err
	}
	return script.Execute(w, s)
}
