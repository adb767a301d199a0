# Two channels that do not hear each other.
source common.inc
begin
field 4 -adhocRouting DumbAgent
row 2 100
$ns node-config -channel [new Channel/WirelessChannel]
place 40 120
place 140 130
flow 0 1 0.1 0.01
flow 2 3 0.1 0.01
flow 0 3 0.5
runFor 1
