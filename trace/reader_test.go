package trace

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

const (
	oldLine   = "r 5.968114659 _14_ AGT  --- 28 cbr 1020 [13a e 1c 800] ------- [18:0 14:1 26 14] [7] 5 0\n"
	wiredLine = "r 1.510032 3 0 ack 40 ------- 2 3.1 0.0 0 123\n"
	newLine   = "r -t 5.816459955 -Hs 14 -Hd 14 -Ni 14 -Nx 572.46 -Ny 151.51 -Nz 0.00 -Ne -1.000000 -Nl AGT -Nw --- -Ma 13a -Md e -Ms c " +
		"-Mt 800 -Is 12.0 -Id 14.1 -It cbr -Il 532 -If 4 -Ii 31 -Iv 30 -Pn cbr -Pi 9 -Pf 1 -Po 0 \n"
	namLine = "+ -t 0.1 -s 0 -d 2 -p cbr -e 210 -c 1 -i 0 -a 1 -x {0.0 3.0 0 ------- null}\n"
)

func TestNs2LinesNeedNoText(t *testing.T) {
	text := sample(t)
	b, reader := mustRead(t, text, ReadOptions{Exact: true})
	for _, r := range b.Records {
		line := b.AppendLine(nil, &r)
		if isLog := line[0] == 'S' || line[0] == 'v'; r.Flags&(Verbatim|HasTail|Untimed) != 0 || isLog != (r.Kind == KindText) {
			t.Errorf("not fully understood: %q", line)
		}
	}
	if written(b) != text || reader.Warnings() != nil {
		t.Errorf("the sample did not come back clean: %q", reader.Warnings())
	}
}

func summary(b *Batch, r *Record) string {
	if !r.IsPacket() {
		return fmt.Sprintf("kind %d at %v node %d", r.Kind, r.Time, r.Node)
	}
	s := fmt.Sprintf("%v %v node %d %v %s %s uid %d size %d", r.Event, r.Time, r.Node, r.Layer, b.ReasonName(r), b.TypeName(r), r.UID, r.Size)
	if r.HasIP() {
		s += fmt.Sprintf(" %d:%d>%d:%d", r.Src, r.SrcPort, r.Dst, r.DstPort)
	}
	if r.HasData() {
		s += fmt.Sprintf(" seq %d", r.Data().Seq)
	}
	return s
}

func TestOtherProtocolsAndReleases(t *testing.T) {
	for line, want := range map[string]string{
		"s 1.5 _2_ RTR  --- 4 OLSR 48 [0 0 0 0] ------- [2:255 -1:255 32 0] [1 0 [HELLO 2 0 0]]":                                    "send 1.5 node 2 RTR --- OLSR uid 4 size 48 2:255>-1:255",
		"D 1.500000000 _2_ MAC  LQI 0 BCN 12 [0 ffffffff 1 0] ":                                                                     "drop 1.5 node 2 MAC LQI BCN uid 0 size 12",
		"s 1.5 _2_ RTR  --- 0 AODV 48 [0 0 0 0] ------- [2:255 -1:255 30 0] [0x2 1 1 [5 0] [2 4] 0.9] (REQUEST)":                    "send 1.5 node 2 RTR --- AODV uid 0 size 48 2:255>-1:255",
		"r 1.5 _2_ AGT  --- 9 cbr 64 [0.00 2 1] [energy 5.000000] ------- [1:0 2:0 32 2] [3] 1 0":                                   "receive 1.5 node 2 AGT --- cbr uid 9 size 64 1:0>2:0 seq 3",
		"r 1.5 2 ( 10.00 200.00) AGT  --- 9 tcp 64 [0 2 1 800] ------- [1:0 2:0 32 2] [3 0] 1 0":                                    "receive 1.5 node 2 AGT --- tcp uid 9 size 64 1:0>2:0 seq 3",
		"r\t1.5\t_2_\tAGT\t---\t9\tcbr\t64\t[0 2 1 800]\t-------\t[1:0 2:0 32 2]\t[3]\t1\t0":                                        "receive 1.5 node 2 AGT --- cbr uid 9 size 64 1:0>2:0 seq 3",
		"r -t 1.5 -Hs 2 -Hd 2 -Ni 2 -Nl AGT -Nw ---  [0.00 2 1] -Is 1.0 -Id 2.0 -It cbr -Il 64 -Ii 9":                               "receive 1.5 node 2 AGT --- cbr uid 9 size 64 1:0>2:0",
		"+ 1.5 0 1 tcp 40 ------- 2 0.0.0.0 1.0.1.3 5 9":                                                                            "enqueue 1.5 node 0  --- tcp uid 9 size 40 0:0>4194305:3 seq 5",
		"+ 1.5 0 1 sctp 56 -------I 0 0.0 1.0 1 -1 4 65535 65535":                                                                   "enqueue 1.5 node 0  --- sctp uid 4 size 56 0:0>1:0 seq -1",
		"r 1.5000 66 26 cbr 210 ------- 0 66.0 67.0 0 8 37.90 -122.30 48.90 -120.94":                                                "receive 1.5 node 66  --- cbr uid 8 size 210 66:0>67:0 seq 0",
		"r 1.5 1 2 cbr 210 ------ 0 1.0 2147483648.0 0 8":                                                                           "receive 1.5 node 1  --- cbr uid 8 size 210 1:0>-2147483648:0 seq 0",
		"SFf 4.102038667 _5_ 11 [0 -> 3] 1 to 6":                                                                                    "kind 0 at 4.102038667 node 5",
		"0.25000  0  0  1  0  cwnd_ 2.000 ":                                                                                         "kind 0 at 0.25 node -1",
		"f t0.25 a_o12 ncwnd_ v2":                                                                                                   "kind 0 at 0.25 node -1",
		strings.Replace(newLine[:len(newLine)-1], "cbr -Il 532 -If 4 -Ii 31 -Iv 30 ", "MyProto -Il 532 -If 4 -Ii 31 -Iv 30 -X ", 1): "receive 5.816459955 node 14 AGT --- MyProto uid 31 size 532 12:0>14:1",
	} {
		b, reader := mustRead(t, line+"\n", ReadOptions{Exact: true})
		if got := summary(b, &b.Records[0]); got != want || reader.Malformed() != 0 || written(b) != line+"\n" {
			t.Errorf("%q\ngot  %s\nwant %s\nback %q", line, got, want, written(b))
		}
	}
}

func TestEditorsChangeNothing(t *testing.T) {
	clean, _ := mustRead(t, sample(t), ReadOptions{})
	for name, edit := range map[string]*strings.Replacer{
		"CRLF":               strings.NewReplacer("\n", "\r\n"),
		"blank lines":        strings.NewReplacer("\n", "\n\n \t\r\n"),
		"no trailing blanks": strings.NewReplacer("] \n", "]\n", "T \n", "T\n", "Y \n", "Y\n"),
	} {
		b, reader := mustRead(t, edit.Replace(sample(t))+"\x1a", ReadOptions{})
		same := slices.EqualFunc(clean.Records, b.Records[:len(b.Records)-1], func(want, got Record) bool {
			got.Flags &^= CRLF
			got.extra = want.extra
			return got == want
		})
		if !same || reader.Warnings() != nil {
			t.Errorf("%s: same records %v, warnings %q", name, same, reader.Warnings())
		}
	}
}

func TestMalformedLinesAreCounted(t *testing.T) {
	before := strings.Repeat(oldLine, 9000) // several chunks
	b, reader := mustRead(t, before+"r 1.5 _2_ AGT\n"+before+"what is this\n", ReadOptions{})
	want := []string{`2 malformed lines are not taken as events; the first is line 9001: "r 1.5 _2_ AGT"`}
	if !slices.Equal(reader.Warnings(), want) {
		t.Errorf("warnings: %q", reader.Warnings())
	}
	if r := b.Records[9000]; r.Kind != KindText || r.Time != 5.968114659 || r.Flags&Untimed == 0 {
		t.Errorf("the malformed line became %+v", r)
	}
}

func TestCutLineIsNeverAWrongEvent(t *testing.T) {
	for _, line := range []string{oldLine, newLine, wiredLine} {
		for n := 1; n < len(line); n++ {
			b, reader := mustRead(t, line+line[:n], ReadOptions{})
			whole, last := &b.Records[0], &b.Records[1]
			if last.IsPacket() {
				if summary(b, last) != summary(b, whole) {
					t.Errorf("%q was read as %s", line[:n], summary(b, last))
				}
			} else if w := reader.Warnings(); len(w) != 1 || !strings.Contains(w[0], "cut off in line 2") {
				t.Errorf("%q gave the warnings %q", line[:n], w)
			}
		}
	}
}

func TestNotATrace(t *testing.T) {
	for text, want := range map[string]error{
		"":                                  ErrEmpty,
		"\n \r\n":                           ErrEmpty,
		"V -t * -v 1.0a5 -a 0\n" + namLine:  ErrNam,
		strings.Repeat(namLine, 20000):      ErrNam,
		"set ns [new Simulator]\n$ns run\n": ErrNotTrace,
		"\x00\x01\x02":                      ErrNotTrace,
		namLine + wiredLine:                 nil,
	} {
		if _, _, err := readAll(text, ReadOptions{}); !errors.Is(err, want) {
			t.Errorf("%.40q: got %v, want %v", text, err, want)
		}
		checkRoundTrip(t, text)
	}
}

func TestLineLimit(t *testing.T) {
	checkRoundTrip(t, oldLine+strings.Repeat("x", MaxLineLength)+"\n"+oldLine)
	b, _, err := readAll(oldLine+strings.Repeat("x", MaxLineLength+1)+"\n", ReadOptions{})
	if err == nil || !strings.HasPrefix(err.Error(), "line 2 is longer") || len(b.Records) != 1 {
		t.Errorf("got %d records and %v", len(b.Records), err)
	}
}

func checkRoundTrip(t *testing.T, text string) {
	t.Helper()
	b, _ := mustRead(t, text, ReadOptions{Exact: true, AnyText: true})
	if got := written(b); got != text {
		t.Fatalf("read  %.600q\nwrote %.600q", text, got)
	}
}

func TestDamagedLinesRoundTrip(t *testing.T) {
	lines := strings.SplitAfter(sample(t), "\n")
	random := rand.New(rand.NewPCG(5, 6))
	damage := []string{"", " ", "0", "9999999999", "-", ".", "e", "\r", "\n", "\t", "[", "]", "_", "\xff", "\x00", "f"}
	for range 3000 {
		var text string
		for range 3 {
			line := lines[random.IntN(len(lines)-1)]
			from := random.IntN(len(line))
			to := min(from+random.IntN(3)*random.IntN(8), len(line))
			text += line[:from] + damage[random.IntN(len(damage))] + line[to:]
		}
		checkRoundTrip(t, text[:len(text)-random.IntN(2)*random.IntN(10)])
	}
}

func FuzzRoundTrip(f *testing.F) {
	for line := range strings.Lines(sample(f)) {
		f.Add(line + line)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if len(text) <= MaxLineLength {
			checkRoundTrip(t, text)
		}
	})
}

func TestBriefKeepsWhatMetricsNeed(t *testing.T) {
	records := randomRecords(3, 20000)
	withEnergy := written(records)
	for i := range records.Records {
		records.Records[i].Flags &^= HasEnergy
	}
	for _, text := range []string{withEnergy, written(records) + "r 1.5 _2_ MAC  --- 0 RT\n"} {
		full, fullReader := mustRead(t, text, ReadOptions{})
		brief, briefReader := mustRead(t, text, ReadOptions{Brief: true})
		for i, got := range brief.Records {
			want := full.Records[i]
			if want.Kind == KindWireless && want.Layer != LayerAgent {
				got.header, want.header = [8]int32{}, [8]int32{}
			}
			if got.Type == TypeUndefined && want.Event == Receive && want.Layer != LayerAgent {
				if got.Time != want.Time || got.Node != want.Node || got.Flags != want.Flags || got.gauges != want.gauges {
					t.Fatalf("got %+v\nwant %+v", got, want)
				}
			} else if got != want {
				t.Fatalf("got %+v\nwant %+v", got, want)
			}
		}
		if len(brief.Records) != len(full.Records) || !slices.Equal(briefReader.Warnings(), fullReader.Warnings()) {
			t.Errorf("%d records of %d; warnings %q", len(brief.Records), len(full.Records), briefReader.Warnings())
		}
	}
}
