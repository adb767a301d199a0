# A mobile ad hoc network: 802.11 nodes with a 250 m range, on a flat field.
#
#   ns2go run THIS_FILE && ns2go analyze out.tr
#   ns2go sweep --set 'val(rp)=AODV,DSDV,DSR' THIS_FILE
#
# Stock ns-2 runs it too.

set val(rp)     {{.Routing}}	;# routing: AODV, AOMDV, DSDV or DSR
set val(nn)     {{.Nodes}}	;# nodes
set val(x)      {{.Width}}	;# field, in metres
set val(y)      {{.Height}}
set val(stop)   {{.Duration}}	;# seconds to simulate
{{- if not .MovementFile}}
set val(speed)  {{.MaxSpeed}}	;# top speed in m/s; 0 keeps the nodes still
set val(pause)  {{.Pause}}	;# seconds at each waypoint
{{- end}}
{{- if not .TrafficFile}}
set val(flows)  {{.Connections}}	;# connections between random nodes
{{- if not .TCP}}
set val(rate)   {{.Rate}}	;# packets a second on each
{{- end}}
set val(size)   {{.PacketSize}}	;# bytes in a packet
{{- end}}

set ns_ [new Simulator]
set tracefd [open out.tr w]
$ns_ trace-all $tracefd
{{- if .Nam}}
set namfd [open out.nam w]
$ns_ namtrace-all-wireless $namfd $val(x) $val(y)
{{- end}}

# Nodes

set topo [new Topography]
$topo load_flatgrid $val(x) $val(y)
set god_ [create-god $val(nn)]

# DSR needs an interface queue of its own.
if {$val(rp) eq "DSR"} {
    set queue CMUPriQueue
} else {
    set queue Queue/DropTail/PriQueue
}
$ns_ node-config -adhocRouting $val(rp) -llType LL -macType Mac/802_11 \
    -ifqType $queue -ifqLen 50 -antType Antenna/OmniAntenna \
    -propType Propagation/TwoRayGround -phyType Phy/WirelessPhy \
    -channel [new Channel/WirelessChannel] -topoInstance $topo \
    -agentTrace ON -routerTrace ON -macTrace OFF -movementTrace OFF

for {set i 0} {$i < $val(nn)} {incr i} {
    set node_($i) [$ns_ node]
    $node_($i) random-motion 0
}
{{if .MovementFile}}
source {{word .MovementFile}}
{{else}}
# Movement: random waypoint. Each node has a random stream of its own, so a seed
# gives the same waypoints whatever the protocol and the pause.

proc wander {node} {
    global ns_ val
    set dice [new RNG]
    set x [$dice uniform 1 [expr {$val(x) - 1}]]
    set y [$dice uniform 1 [expr {$val(y) - 1}]]
    $node set X_ $x
    $node set Y_ $y
    $node set Z_ 0
    set time $val(pause)
    while {$val(speed) > 0 && $time < $val(stop)} {
        set toX [$dice uniform 1 [expr {$val(x) - 1}]]
        set toY [$dice uniform 1 [expr {$val(y) - 1}]]
        # With no lower limit on speed, the nodes would slow down for ever.
        set speed [$dice uniform [expr {0.1 * $val(speed)}] $val(speed)]
        $ns_ at $time "$node setdest $toX $toY $speed"
        set time [expr {$time + hypot($toX - $x, $toY - $y) / $speed + $val(pause)}]
        set x $toX
        set y $toY
    }
}
for {set i 0} {$i < $val(nn)} {incr i} {
    wander $node_($i)
}
{{end}}
{{- if .Nam}}
for {set i 0} {$i < $val(nn)} {incr i} {
    $ns_ initial_node_pos $node_($i) 30
}
{{end}}
{{- if .TrafficFile}}
source {{word .TrafficFile}}
{{else}}
# Traffic: every connection starts in the first tenth of the run.

proc connect {from to start} {
    global ns_ val
{{- if .TCP}}
    set sender [new Agent/TCP/Newreno]
    $sender set packetSize_ $val(size)
    set sink [new Agent/TCPSink]
    set app [new Application/FTP]
{{- else}}
    set sender [new Agent/UDP]
    $sender set packetSize_ $val(size)
    set sink [new Agent/Null]
    set app [new Application/Traffic/CBR]
    $app set packetSize_ $val(size)
    $app set interval_ [expr {1.0 / $val(rate)}]
    $app set random_ 1
{{- end}}
    $ns_ attach-agent $from $sender
    $ns_ attach-agent $to $sink
    $ns_ connect $sender $sink
    $app attach-agent $sender
    $ns_ at $start "$app start"
}
set dice [new RNG]
for {set i 0} {$i < $val(flows)} {incr i} {
    set from [$dice integer $val(nn)]
    set to [expr {($from + 1 + [$dice integer [expr {$val(nn) - 1}]]) % $val(nn)}]
    connect $node_($from) $node_($to) [$dice uniform 0 [expr {0.1 * $val(stop)}]]
}
{{end}}
# The end: packets still in a queue are traced as dropped.

proc finish {} {
    global ns_ node_ val tracefd{{if .Nam}} namfd{{end}}
    for {set i 0} {$i < $val(nn)} {incr i} {
        $node_($i) reset
    }
    $ns_ flush-trace
    close $tracefd
{{- if .Nam}}
    close $namfd
{{- end}}
    $ns_ halt
}
$ns_ at $val(stop) finish
$ns_ run
