# A script's own list of neighbours, and the physical-layer trace, which shows nothing.
source common.inc
begin
field 3 -phyTrace ON
row 3 150
$node(1) add-neighbor $node(2)
$node(1) add-neighbor $node(0)
$node(1) set-neighbor 0
say [$node(1) neighbors] / [$node(1) set neighbor_] / [$node(0) neighbors]
say [$node(1) is-neighbor $node(0)] [$node(0) is-neighbor $node(1)]
flow 0 2 1
runFor 2
