package stitch

import (
	"bytes"
	"strconv"
	"strings"
)

// These find two fields of a trace line without parsing the rest:
//
//	s 1.500000000 _3_ AGT  --- 17 cbr 512 …         old wireless
//	s -t 1.500000000 -Hs 3 … -Ii 17 …               new wireless
//	+ 1.5 0 1 cbr 512 ------- 1 0.0 3.1 4 17        wired

// skipFields returns the offset of the field that comes count fields after the one at from.
func skipFields(line []byte, from, count int) int {
	for ; count > 0; count-- {
		for from < len(line) && line[from] != ' ' {
			from++
		}
		for from < len(line) && line[from] == ' ' {
			from++
		}
	}
	return from
}

// idOffset returns where the packet id starts, or -1 if the line is not a packet's.
func idOffset(line []byte) int {
	if len(line) < 4 || line[1] != ' ' || strings.IndexByte("rsfDd+-hecx", line[0]) < 0 {
		return -1
	}
	if line[2] == '-' {
		const tag = " -Ii "
		if at := bytes.Index(line, []byte(tag)); at >= 0 {
			return at + len(tag)
		}
		return -1
	}
	space := bytes.IndexByte(line[2:], ' ')
	node := 2 + space + 1
	switch {
	case space < 0 || node == len(line):
		return -1
	case line[node] == '_':
		return skipFields(line, node, 3)
	}
	return skipFields(line, node, 9)
}

// timeOf returns the time of a line, which is its second field or follows -t.
func timeOf(line []byte) (time float64, ok bool) {
	field := line[skipFields(line, 0, 1):]
	field = bytes.TrimPrefix(field, []byte("-t "))
	if end := bytes.IndexAny(field, " \r\n"); end >= 0 {
		field = field[:end]
	}
	time, err := strconv.ParseFloat(string(field), 64)
	return time, err == nil
}
