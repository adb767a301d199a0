package scenario

import "strings"

// flow is one source and its sink.
type flow struct {
	id, from, to int
	source       string // CBR, Exponential, Pareto, or a class under Agent that starts with TCP
	delayedAcks  bool   // of a TCP's sink
	bytes        int
	interval     float64
	jitter       bool
	start, stop  float64 // a stop of 0 means never
}

func (f flow) isTCP() bool { return strings.HasPrefix(f.source, "TCP") }

func (f flow) classes() (sender, sink, application string) {
	if !f.isTCP() {
		return "UDP", "Null", "Traffic/" + f.source
	}
	sink = "TCPSink"
	if f.source == "TCP/Sack1" {
		sink += "/Sack1"
	}
	if f.delayedAcks {
		sink += "/DelAck"
	}
	return f.source, sink, "FTP"
}

// inShare reports whether item i is among a share of the items that is spread evenly over them.
func inShare(i int, share float64) bool { return int(float64(i+1)*share) > int(float64(i)*share) }

func (f flow) write(s *script) {
	sender, sink, application := f.classes()
	s.line("set sender [new Agent/%s]", sender)
	s.line("set sink [new Agent/%s]", sink)
	s.line("$ns_ attach-agent $node_(%d) $sender", f.from)
	s.line("$ns_ attach-agent $node_(%d) $sink", f.to)
	s.line("$ns_ connect $sender $sink")
	s.line("$sender set fid_ %d", f.id)
	s.line("set source [new Application/%s]", application)
	switch {
	case f.isTCP():
		s.line("$sender set packetSize_ %d", f.bytes)
	case f.source == "CBR":
		s.line("$source set packetSize_ %d", f.bytes)
		s.line("$source set interval_ %v", f.interval)
		if f.jitter {
			s.line("$source set random_ 1")
		}
	default:
		// On for a third of the time, at three times the mean rate.
		s.line("$source set packetSize_ %d", f.bytes)
		s.line("$source set rate_ %.0f", float64(24*f.bytes)/f.interval)
		s.line("$source set burst_time_ 250ms")
		s.line("$source set idle_time_ 500ms")
	}
	s.line("$source attach-agent $sender")
	s.line(`$ns_ at %.9f "$source start"`, f.start)
	if f.stop > 0 {
		s.line(`$ns_ at %.9f "$source stop"`, f.stop)
	}
}
