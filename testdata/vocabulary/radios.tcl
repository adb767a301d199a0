# Settings by class and by node, and changes while running.
source common.inc
Mac/802_11 set dataRate_ 0
Mac/802_11 set bandwidth_ 5.5Mb
Mac/802_11 set RTSThreshold_ 300
Mac/802_11 set CWMin_ 15
Mac/SMAC set syncFlag_ 1
LL set delay_ 40us
Phy/WirelessPhy set freq_ 2.4e9
Phy/WirelessPhy set Rb_ 2e6
Antenna/OmniAntenna set Gt_ 2
Queue/DropTail/PriQueue set Prefer_Routing_Protocols 0
begin
$ns use-newtrace
field 4 -ifqLen 6
row 2 120
Phy/WirelessPhy set Pt_ 0.9
Antenna/OmniAntenna set Z_ 2
place 330 100
$ns node-config -macTrace OFF -ifqType Queue/DropTail
place 520 120
set phy [$node(1) set netif_(0)]
set queue [$node(0) set ifq_(0)]
say $node(3) $phy $queue [$node(2) getMac 0] [[$node(2) getMac 0] id] [$phy info class]
say [$phy set Pt_] [$queue set limit_] [[$node(0) set mac_(0)] set CWMin_] [[$node(0) set ll_(0)] set delay_]
$ns at 1.5 {$phy set Pt_ 0.001; $queue set limit_ 3}
$ns at 2 {$phy set Pt_ 0.5; [$node(0) set mac_(0)] set basicRate_ 2Mb}
flow 0 3 1 0.004
runFor 3
