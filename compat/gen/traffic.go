package gen

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
)

// Traffic describes connections between random pairs of nodes. No two have the same source and
// destination, and more connections only add to the ones that fewer would give.
type Traffic struct {
	Nodes, Connections int
	// TCP makes each connection an FTP transfer. Otherwise it is CBR over UDP.
	TCP bool
	// Rate is a CBR source's packets a second.
	Rate       float64
	PacketSize int
	// StartBy is the time in seconds by which all have started; they start evenly up to it.
	StartBy float64
	Seed    uint64
}

func (t *Traffic) check() error {
	err := cmp.Or(
		checkCount("the number of nodes", t.Nodes, 2, maxNodes),
		checkCount("the number of connections", t.Connections, 1, maxNodes),
		checkCount("the packet size", t.PacketSize, 1, 65535),
		checkRange("the latest start", t.StartBy, 0, 1e9))
	if err == nil && !t.TCP {
		err = checkRange("the rate", t.Rate, 1e-9, 1e9)
	}
	return err
}

// The variables have cbrgen's names, since scripts refer to them.
const (
	cbrConnection = `set udp_(%[1]d) [new Agent/UDP]
$ns_ attach-agent $node_(%[2]d) $udp_(%[1]d)
set null_(%[1]d) [new Agent/Null]
$ns_ attach-agent $node_(%[3]d) $null_(%[1]d)
$ns_ connect $udp_(%[1]d) $null_(%[1]d)
set cbr_(%[1]d) [new Application/Traffic/CBR]
$cbr_(%[1]d) attach-agent $udp_(%[1]d)
$cbr_(%[1]d) set packetSize_ %[4]d
$cbr_(%[1]d) set interval_ %[6]g
$cbr_(%[1]d) set random_ 1
$ns_ at %.9[5]f "$cbr_(%[1]d) start"
`
	tcpConnection = `set tcp_(%[1]d) [new Agent/TCP]
$ns_ attach-agent $node_(%[2]d) $tcp_(%[1]d)
set sink_(%[1]d) [new Agent/TCPSink]
$ns_ attach-agent $node_(%[3]d) $sink_(%[1]d)
$ns_ connect $tcp_(%[1]d) $sink_(%[1]d)
$tcp_(%[1]d) set packetSize_ %[4]d
$tcp_(%[1]d) set window_ 32
set ftp_(%[1]d) [new Application/FTP]
$ftp_(%[1]d) attach-agent $tcp_(%[1]d)
$ns_ at %.9[5]f "$ftp_(%[1]d) start"
`
)

// Write writes the traffic as Tcl, for a script that has set ns_ and node_(). If there are fewer
// ordered pairs of nodes than Connections, each pair gets one.
func (t *Traffic) Write(w io.Writer) error {
	if err := t.check(); err != nil {
		return err
	}
	count := int(min(int64(t.Connections), int64(t.Nodes)*int64(t.Nodes-1)))
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "# %d connections among %d nodes, seed %d\n", count, t.Nodes, t.Seed)
	// The last stream of the seed is one that no node's movement uses.
	d, taken := newDice(t.Seed, ^uint64(0)), map[[2]int]bool{}
	for len(taken) < count {
		src := d.below(t.Nodes)
		dst := (src + 1 + d.below(t.Nodes-1)) % t.Nodes
		if taken[[2]int{src, dst}] {
			continue
		}
		i, start := len(taken), d.between(0, t.StartBy)
		taken[[2]int{src, dst}] = true
		fmt.Fprintf(out, "\n# From node %d to node %d\n", src, dst)
		if t.TCP {
			fmt.Fprintf(out, tcpConnection, i, src, dst, t.PacketSize, start)
		} else {
			fmt.Fprintf(out, cbrConnection, i, src, dst, t.PacketSize, start, 1/t.Rate)
		}
	}
	return out.Flush()
}
