# A propagation model made by the script, and lossy receivers.
source common.inc
begin
set model [new Propagation/Shadowing]
$model set pathlossExp_ 2.1
$model set std_db_ 3
$model seed predef 7
proc lossy {} {
    set loss [new ErrorModel]
    $loss unit packet
    $loss set rate_ 0.05
    return $loss
}
field 4 -propInstance $model -IncomingErrProc lossy
row 4 130
say $node(3)
flow 0 3 1
runFor 4
