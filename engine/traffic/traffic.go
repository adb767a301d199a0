// Package traffic holds the applications that feed an agent on a schedule.
// Bulk transfer needs none: see tcp.Endless.
package traffic

import (
	"fmt"

	"ns2go/engine"
	"ns2go/engine/transport"
)

// A Source is an application that can be started and stopped.
type Source interface {
	// Start begins to feed agent, and fails the run if that is on no node.
	Start(agent transport.Agent)
	Stop()
	// Redirect changes the agent without disturbing the schedule.
	Redirect(agent transport.Agent)
}

// schedule is what every source keeps between sends.
type schedule struct {
	agent   transport.Agent
	alarm   transport.Alarm
	running bool
}

// begin reports whether the source can run.
func (s *schedule) begin(agent transport.Agent) bool {
	s.agent = agent
	s.running = agent.Base().Node() != nil || agent.Base().Ready()
	return s.running
}

// Stop cancels the next send.
func (s *schedule) Stop() {
	s.alarm.Stop()
	s.running = false
}

// Redirect makes a running source feed another agent from its next send on.
func (s *schedule) Redirect(agent transport.Agent) { s.agent = agent }

func (s *schedule) wake(source engine.Handler, after float64) {
	if node := s.agent.Base().Node(); node != nil && s.running {
		s.alarm.Start(node, after, source, 0)
	}
}

// spacing returns the seconds between packets of a size in bytes at a rate in bit/s.
// A rate of 0 fails the run.
func spacing(agent transport.Agent, size int, rate float64) float64 {
	if base := agent.Base(); rate == 0 {
		sim := base.Simulation()
		sim.Fail(fmt.Errorf("at %g s the traffic source on node %d has a rate of 0; stop it instead", sim.Now(), base.Local.Node))
	}
	return float64(8*size) / rate
}
