# Generators, their streams and their seeds.
source common.inc
say $defaultRNG [ns-random] [$defaultRNG seed] [uniform 1 5] [integer 10] [exponential] [exponential 2.5]
set a [new RNG]
say [$a all-seeds] [$a uniform -1 1.5] [$a integer -7] [$a normal 3 2] [$a lognormal 0 1] [$a testint 9] [$a testdouble 4]
$a next-substream
say [$a next-random] [$a next-random]
$a reset-start-substream
say [$a next-random] [$defaultRNG normal 0 1] [$a normal 0 1]
$a seed 42
set b [new RNG]
say [$a next-random] [$b next-random]
$b seed predef 5
say [$b next-random] [[new RNG] next-random] [catch {$b seed -3}]
say [ns-random 77] [ns-random] [[new RNG] next-random]
new Propagation/Shadowing
say [[new RNG] next-random]
$b default
say [ns-random] [$b next-random] [$defaultRNG next-random] [uniform 0 1]
