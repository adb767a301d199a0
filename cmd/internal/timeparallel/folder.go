package timeparallel

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"ns2go/analysis/stitch"
	"ns2go/cmd/internal/disk"
)

// The files in an output folder.
const (
	planFile      = "plan.json"
	summaryFile   = "summary.json"
	reportFile    = "report.html"
	stitchedFile  = "stitched.tr"
	parquetFile   = "stitched.parquet"
	referenceFile = "reference.tr"
	piecesFolder  = "segments"
)

// A folder is the output folder of one plan. A piece is finished once its record exists.
type folder string

// A record describes a finished piece.
type record struct {
	stitch.Piece
	// CPU is the seconds that the run took from loading the script to the end of this piece.
	CPU      float64  `json:"cpu_s"`
	Warnings []string `json:"warnings,omitempty"`
}

func (f folder) path(name string) string { return filepath.Join(string(f), name) }

// stem names a piece's text, its record and its task's folder.
func (f folder) stem(id pieceID) string {
	return filepath.Join(string(f), piecesFolder, fmt.Sprintf("run%d-segment%d", id.run, id.segment))
}

func (f folder) textOf(id pieceID) string   { return f.stem(id) + ".tr" }
func (f folder) recordOf(id pieceID) string { return f.stem(id) + ".json" }

func (f folder) readRecord(id pieceID) (r record, err error) {
	return r, readJSON(f.recordOf(id), &r)
}

func (f folder) readPlan() (*Plan, error) {
	var p Plan
	if err := readJSON(f.path(planFile), &p); err != nil {
		return nil, err
	}
	if p.Version != formatVersion || len(p.Starts) == 0 {
		return nil, fmt.Errorf("%s is not a plan of version %d", f.path(planFile), formatVersion)
	}
	return &p, nil
}

// startAfresh removes what an earlier plan left, if there was one.
func (f folder) startAfresh(p *Plan) error {
	if !exists(f.path(planFile)) {
		return disk.SaveJSON(f.path(planFile), p)
	}
	for _, name := range []string{summaryFile, reportFile, stitchedFile, parquetFile, referenceFile, piecesFolder} {
		if err := os.RemoveAll(f.path(name)); err != nil {
			return err
		}
	}
	return disk.SaveJSON(f.path(planFile), p)
}

// An openPiece is being written.
type openPiece struct {
	*stitch.Cutter
	id   pieceID
	file *os.File // nil if only the figures are wanted
}

func (f folder) begin(p *Plan, id pieceID, withText bool) (*openPiece, error) {
	piece := &openPiece{id: id}
	var text io.Writer
	if withText {
		var err error
		if piece.file, err = os.Create(f.textOf(id)); err != nil {
			return nil, err
		}
		text = piece.file
	}
	start, end := p.span(id)
	piece.Cutter = stitch.NewCutter(start, end, text)
	return piece, nil
}

// finish completes a piece, whose run has taken cpu() seconds by then.
func (f folder) finish(piece *openPiece, warnings []string, cpu func() float64) error {
	described, err := piece.Close()
	if piece.file != nil {
		err = errors.Join(err, piece.file.Close())
	}
	if err != nil {
		return err
	}
	return disk.SaveJSON(f.recordOf(piece.id), record{described, cpu(), warnings})
}

// cut makes a piece out of the stored trace of its run.
func (f folder) cut(p *Plan, id pieceID, tracePath string, cpu func() float64) error {
	piece, err := f.begin(p, id, true)
	if err != nil {
		return err
	}
	if err := feedFile(tracePath, toCopy, piece); err != nil {
		piece.abandon()
		return err
	}
	return f.finish(piece, nil, cpu)
}

func (piece *openPiece) abandon() {
	if piece.file != nil && piece.file.Close() == nil {
		_ = os.Remove(piece.file.Name()) // it has no record, so it would be written over anyway
	}
}

func readJSON[T Plan | record | Summary](path string, into *T) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	if err := json.Unmarshal(text, into); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
