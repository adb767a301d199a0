# Thirty nodes wander over a field while five of them send to five others.
#
#   ns2go adhoc.tcl [AODV|AOMDV|DSDV|DSR]
#
# ns-2.35 runs this script too, and writes the same out.tr.

set val(routing) [expr {$argc > 0 ? [lindex $argv 0] : "AODV"}]
set val(nodes)   30
set val(flows)   5
set val(width)   1200
set val(height)  400
set val(stop)    100

set ns [new Simulator]
set tracefile [open out.tr w]
$ns trace-all $tracefile

set field [new Topography]
$field load_flatgrid $val(width) $val(height)
create-god $val(nodes)

$ns node-config -adhocRouting $val(routing) \
    -ifqType [expr {$val(routing) eq "DSR" ? "CMUPriQueue" : "Queue/DropTail/PriQueue"}] -ifqLen 50 \
    -llType LL -macType Mac/802_11 -phyType Phy/WirelessPhy \
    -antType Antenna/OmniAntenna -propType Propagation/TwoRayGround \
    -channel [new Channel/WirelessChannel] -topoInstance $field \
    -agentTrace ON -routerTrace ON -macTrace OFF

set dice [new RNG]
proc somewhere {} {
    global dice val
    list [$dice uniform 1 [expr {$val(width) - 1}]] [$dice uniform 1 [expr {$val(height) - 1}]]
}

for {set i 0} {$i < $val(nodes)} {incr i} {
    set node($i) [$ns node]
    lassign [somewhere] x y
    $node($i) set X_ $x
    $node($i) set Y_ $y
    for {set t 0} {$t < $val(stop)} {incr t 25} {
        $ns at $t "$node($i) setdest [somewhere] [$dice uniform 1 15]"
    }
}

for {set i 0} {$i < $val(flows)} {incr i} {
    set sender [new Agent/UDP]
    set sink [new Agent/Null]
    $ns attach-agent $node($i) $sender
    $ns attach-agent $node([expr {$val(nodes) - 1 - $i}]) $sink
    $ns connect $sender $sink

    set source [new Application/Traffic/CBR]
    $source set packetSize_ 512
    $source set interval_ 0.25
    $source attach-agent $sender
    $ns at [expr {1.0 + $i}] "$source start"
}

$ns at $val(stop) {
    $ns flush-trace
    close $tracefile
    $ns halt
}
$ns run
