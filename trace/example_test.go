package trace_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"ns2go/trace"
)

func ExamplePipeline() {
	pipeline := trace.NewPipeline()
	out := pipeline.NewOutput(os.Stdout)

	r := pipeline.Batch().Add()
	r.Out, r.Kind, r.Event, r.Time = out, trace.KindWired, trace.Enqueue, 0.1
	r.Node, r.NextHop, r.Dst, r.Type, r.Size = 0, 1, 3, trace.TypeCBR, 210
	pipeline.Batch().Printf(out, 0.2, -1, "v %.15g link-down %d %d", trace.Float(0.2), trace.Int(0), trace.Int(1))

	if err := pipeline.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// + 0.1 0 1 cbr 210 ------- 0 0.0 3.0 0 0
	// v 0.2 link-down 0 1
}

func ExampleTextReader() {
	const text = "D 2.500000000 _7_ RTR NRTE 12 cbr 532 [0 0 0 0] ------- [7:0 3:0 30 0] [4] 0 0\n"
	batch, err := trace.NewTextReader(strings.NewReader(text), trace.ReadOptions{}).ReadBatch()
	if err != nil {
		log.Fatal(err)
	}
	r := &batch.Records[0]
	fmt.Println(r.Event, r.Type, r.Data().Seq, "at node", r.Node, r.Reason)
	// Output: drop cbr 4 at node 7 NRTE
}
