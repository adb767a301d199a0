package study

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
)

// isTraceColumn reports whether a partition of that name would hide a column of a Parquet trace.
func isTraceColumn(name string) bool {
	const (
		names = " time kind event node layer reason type uid size flow src src_port dst dst_port ttl next_hop seq ack " +
			"forwards optimal_forwards ether_type x y z dest_x dest_y speed energy marks text text_bytes style "
		families = " mac energy tcp arp aodv dsr "
	)
	family, _, compound := strings.Cut(name, "_")
	return strings.Contains(names, " "+name+" ") || compound && strings.Contains(families, " "+family+" ")
}

// linkTraces lays out the kept traces as Hive partitions. The tree is made afresh, so that a query
// over it sees this study's runs and none left from another grid.
func (s *sweep) linkTraces() error {
	root := filepath.Join(s.folder, tracesFolder)
	if err := os.RemoveAll(root); err != nil || !s.KeepTraces {
		return err
	}
	for _, p := range s.points {
		partition := root
		for i, parameter := range s.Parameters {
			partition = filepath.Join(partition, parameter.Column+"="+escapePartition(p.values[i]))
		}
		for _, r := range p.runs {
			if r.Metrics == nil {
				continue
			}
			folder := filepath.Join(partition, fmt.Sprint("replication=", r.Replication))
			if err := os.MkdirAll(folder, 0o777); err != nil {
				return err
			}
			if err := linkOrCopy(r.file(traceFile), filepath.Join(folder, traceFile)); err != nil {
				return err
			}
		}
	}
	return nil
}

// escapePartition uses percent signs, which DuckDB and pyarrow undo. A value too long for a file's
// name is cut, and told from others by its digest.
func escapePartition(value string) string {
	const longest = 150
	var name strings.Builder
	for _, c := range value {
		if name.Len() > longest {
			return fmt.Sprintf("%s~%.6x", name.String(), sha256.Sum256([]byte(value)))
		}
		if isPlain(c) || c == '_' {
			name.WriteRune(c)
			continue
		}
		for _, b := range []byte(string(c)) {
			fmt.Fprintf(&name, "%%%02X", b)
		}
	}
	return name.String()
}

func linkOrCopy(from, to string) error {
	if os.Link(from, to) == nil {
		return nil
	}
	source, err := os.Open(from)
	if err != nil {
		return err
	}
	defer source.Close()
	target, err := os.OpenFile(to, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = io.Copy(target, source)
	return errors.Join(err, target.Close())
}
