package trace

import (
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"unsafe"
)

func TestRecordStaysSmall(t *testing.T) {
	if size := unsafe.Sizeof(Record{}); size > 160 {
		t.Errorf("a Record takes %d bytes", size)
	}
}

func cbrPacket() Record {
	r := Record{
		Kind: KindWireless, Event: Drop, Layer: LayerQueue, Reason: ReasonARP, Type: TypeCBR, Out: MainOutput,
		Time: 1.6795915054, Node: 14, NextHop: 11, UID: 45, Size: 1040, Flow: 6, TTL: 32,
		Src: 14, SrcPort: 2, Dst: 11, MACSrc: 14, MACDst: -1, MACDuration: 0x13a, EtherType: 0x800,
	}
	r.SetData(Data{Seq: 31, Forwards: 1, Optimal: 16777215})
	return r
}

func TestLines(t *testing.T) {
	for want, change := range map[string]func(*Record){
		"D 1.679591505 _14_ IFQ  ARP 45 cbr 1040 [13a ffffffff e 800] ------- [14:2 11:0 32 11] [31] 1 16777215\n": func(*Record) {},
		"D 1.679591505 _14_ IFQ NRTE 45 message 1040 [13a ffffffff e 800] ------- [14:2 11:0 32 0] \n": func(r *Record) {
			r.Reason, r.Type, r.NextHop = ReasonNoRoute, TypeMessage, -2
		},
		"s 1.679591505 _14_ MAC  --- 45 RTS 1040 [13a ffffffff e 800] [energy 9.500000 ei 0.062 es 0.000 et 0.188 er 0.250] \n": func(r *Record) {
			r.Event, r.Layer, r.Reason, r.Type, r.Energy, r.Flags = Send, LayerMAC, NoReason, TypeRTS, 9.5, HasEnergy
			r.SetSpent(Spent{Idle: 0.0625, Transmit: 0.1875, Receive: 0.25}) // ties go to the even digit
		},
		"d -t 1.679591505 -Hs 14 -Hd 11 -Ni 14 -Nx 15.38 -Ny 146.11 -Nz 0.00 -Ne -1.000000 -Nl IFQ -Nw ARP -Ma 13a -Md ffffffff " +
			"-Ms e -Mt 800 -Is 14.2 -Id 11.0 -It cbr -Il 1040 -If 6 -Ii 45 -Iv 32 -Pn cbr -Pi 31 -Pf 1 -Po 16777215 \n": func(r *Record) {
			r.Flags = NewFormat
			r.SetPosition(15.375, 146.114, 0)
		},
		"d 1.679592 14 11 cbr 1040 C---E-N 6 14.2 11.0 31 45\n": func(r *Record) {
			r.Kind, r.Marks = KindWired, MarkECNEcho|MarkCongestion|MarkECNCapable
		},
		"+ 3.2e-05 14 11 tcp 1040 ------- 6 14.2 11.0 7 45 3 0x1a 20 2\n": func(r *Record) {
			r.Kind, r.Event, r.Type, r.Time, r.Flags = KindWired, Enqueue, TypeTCP, 0.000032, ShowTCPHeader
			r.SetData(Data{Seq: 7, Ack: 3, TCPFlags: 0x1a, HeaderLength: 20, SACKLength: 2})
		},
		"M 1.67959 14 (1.00, 2.00, 0.00), (696.45, 365.99), 16.06\n": func(r *Record) {
			r.Kind = KindMovement
			r.SetPosition(1, 2, 0)
			r.SetCourse(Course{696.451, 365.99, 16.06})
		},
		"N -t 1.679592 -n 14 -e 0.250000\n": func(r *Record) { r.Kind, r.Energy = KindEnergy, 0.25 },
		"N -t 1.679592 -n 14 -e 0 \n":       func(r *Record) { r.Kind, r.Flags = KindEnergy, Depleted },
	} {
		r := cbrPacket()
		change(&r)
		if got := string(new(Batch).AppendLine(nil, &r)); got != want {
			t.Errorf("got  %q\nwant %q", got, want)
		}
	}
}

func TestNamLines(t *testing.T) {
	const event = " -t 1.679591505 -s 14 -d 11 -p cbr -e 1040 -c 2 -a 0 -i 45 -k RTR"
	const link = " -t 1.6795915054 -s 14 -d 11 -p cbr -e 1040 -c 6 -i 45 -a 6 -x {14.2 11.0 "
	var shown EnergyLevel
	r := cbrPacket()
	r.Layer = LayerRouter
	for _, c := range []struct {
		kind  Kind
		event Event
		level EnergyLevel
		want  string
	}{
		{KindWireless, Drop, EnergyHigh, "d" + event + "\n"},
		{KindWireless, Receive, EnergyMedium, ""}, // and so the colour is not used up
		{KindWireless, Forward, EnergyMedium, "+" + event + " \n-" + event + "\nn -t 1.679591505 -s 14 -S COLOR -c yellow -o green\nh" + event + "\n"},
		{KindWireless, Drop, EnergyMedium, "d" + event + "\n"},
		{KindWired, Dequeue, EnergyMedium, "-" + link + "31 ------- null}\nh" + link + "-1 ------- null}\n"},
	} {
		r := r
		r.Kind, r.Event = c.kind, c.event
		r.ShowEnergyLevel(&shown, c.level)
		if got := string(new(Batch).AppendNam(nil, &r)); got != c.want {
			t.Errorf("got  %q\nwant %q", got, c.want)
		}
	}
}

func TestPrintfAndText(t *testing.T) {
	var b Batch
	route := []byte("[0 1]")
	b.Printf(MainOutput, 1, 2, "%d %u %x %c%% %5d|%-5d|%05d %s %.2s %.9f %-8.5f|%g %.15g %e %f %d",
		Int(-1), Int(-1), Int(255), Int('x'), Int(42), Int(42), Int(-42), Bytes(route), String("abc"),
		Float(0.1), Float(2), Float(1e6), Float(0.3), Float(1234.5), Int(3))
	route[0] = '?'
	b.AddText(MainOutput, 1, "one\n\ntwo")
	b.AddText(NoOutput, 1, "unseen\n")
	const want = "-1 4294967295 ff x%    42|42   |-0042 [0 1] ab 0.100000000 2.00000 |1e+06 0.3 1.234500e+03 3.000000 %!(missing)\none\n\ntwo"
	var copied Batch
	if err := copied.WriteBatch(&b); err != nil || written(&copied) != want {
		t.Errorf("got  %q, %v\nwant %q", written(&copied), err, want)
	}
}

// randomRecords makes records of every kind. Each differs from the one before
// in a field or two, which is what the reuse of repeated text must notice.
func randomRecords(seed uint64, n int) *Batch {
	random := rand.New(rand.NewPCG(seed, 0))
	integer := func() int32 { return int32(random.Uint32())>>(random.IntN(6)*6) ^ 1 }
	float := func() float64 { return random.Float64() * float64(int64(1)<<random.IntN(22)) / 512 }
	r, b := cbrPacket(), &Batch{}
	header := func() {
		switch {
		case r.Kind == KindMovement:
			r.SetPosition(float(), -float(), float())
			r.SetCourse(Course{float(), float(), float()})
		case r.Kind == KindWired || r.Type < TypeMessage:
			r.SetData(Data{integer(), integer(), integer(), integer(), integer(), integer(), integer()})
		case r.Type == TypeARP:
			r.SetARP(ARP{integer() > 0, integer(), integer(), integer(), integer()})
		case r.Type == TypeDSR:
			r.SetDSR(DSR{integer() > 0, integer() > 0, integer() > 0, int16(integer()), int16(integer()), int16(integer()),
				integer(), integer(), integer(), integer(), integer(), integer()})
		default:
			r.SetAODV(AODV{1 << random.IntN(4), integer(), integer(), integer(), integer(), integer(), integer(), float(), integer()})
		}
	}
	changes := []func(){
		header,
		func() { r.Kind = []Kind{1, 1, 1, 1, 2, 2, 3, 4}[random.IntN(8)]; header() },
		func() { r.Type = PacketType(random.IntN(int(TypeExp) + 1)); header() },
		func() { r.Event = Send + Event(random.IntN(int(Collision))) },
		func() { r.Layer = LayerAgent + Layer(random.IntN(int(LayerTransport))) },
		func() { r.Reason = Reason(random.IntN(int(ReasonOther))) },
		func() { r.Flags ^= []Flags{NewFormat, HasEnergy, ShowTCPHeader, Depleted, CRLF}[random.IntN(5)] },
		func() { r.Marks = Marks(random.IntN(128)) &^ 4 },
		func() { r.Time = float() },
		func() { r.Energy = float() },
		func() { r.MACDuration = uint16(integer()) },
		func() { r.EtherType = uint16(integer()) },
		func() { r.SetPosition(float(), float(), float()) },
		func() { r.SetSpent(Spent{float(), float(), float(), float()}) },
	}
	for _, field := range []*int32{&r.Node, &r.NextHop, &r.UID, &r.Size, &r.Flow, &r.Src, &r.SrcPort, &r.Dst, &r.DstPort, &r.TTL, &r.MACSrc, &r.MACDst} {
		changes = append(changes, func() { *field = integer() })
	}
	for range n {
		changes[random.IntN(len(changes))]()
		*b.Add() = r
	}
	return b
}

func TestReadingGivesTheTrimmedRecord(t *testing.T) {
	b := randomRecords(1, 60000)
	text := written(b)
	lines := strings.SplitAfter(text, "\n")
	read, _ := mustRead(t, text, ReadOptions{})
	if len(read.Records) != len(b.Records) {
		t.Fatalf("read %d records of %d", len(read.Records), len(b.Records))
	}
	for i, r := range b.Records {
		if alone := string(b.AppendLine(nil, &r)); alone != lines[i] {
			t.Fatalf("in sequence %q\nalone       %q", lines[i], alone)
		}
		r.Trim()
		if read.Records[i] != r {
			t.Fatalf("%q\nread    %+v\ntrimmed %+v", lines[i], read.Records[i], r)
		}
		if again := string(b.AppendLine(nil, &r)); again != lines[i] {
			t.Fatalf("trimming changed %q\nto               %q", lines[i], again)
		}
	}
}

// benchmarkFormats runs f on the sample's lines of each format, repeated to fill
// a few megabytes. No two neighbours are about one packet, which is the slow case.
func benchmarkFormats(b *testing.B, f func(b *testing.B, text string)) {
	all, _ := mustRead(b, sample(b), ReadOptions{})
	texts := map[string][]byte{}
	for _, r := range all.Records {
		name := map[Kind]string{KindWireless: "old", KindWired: "wired"}[r.Kind]
		if r.Flags&NewFormat != 0 {
			name = "new"
		}
		texts[name] = all.AppendLine(texts[name], &r)
	}
	for _, name := range []string{"old", "new", "wired"} {
		text := strings.Repeat(string(texts[name]), 16<<20/len(texts[name]))
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			f(b, text)
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*strings.Count(text, "\n")), "ns/line")
		})
	}
}

func BenchmarkWrite(b *testing.B) {
	benchmarkFormats(b, func(b *testing.B, text string) {
		records, _ := mustRead(b, text, ReadOptions{})
		w := NewTextWriter(io.Discard)
		for b.Loop() {
			if err := w.WriteBatch(records); err != nil {
				b.Fatal(err)
			}
		}
	})
}

func BenchmarkRead(b *testing.B) {
	benchmarkFormats(b, func(b *testing.B, text string) {
		for b.Loop() {
			reader := NewTextReader(strings.NewReader(text), ReadOptions{})
			for err := error(nil); err == nil; {
				_, err = reader.ReadBatch()
			}
		}
	})
}
