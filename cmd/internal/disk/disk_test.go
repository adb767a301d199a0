package disk

import (
	"errors"
	"os"
	"testing"
)

func TestSaveAndDigest(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := errors.Join(SaveJSON("a.json", "old"), SaveJSON("a.json", 1)); err != nil {
		t.Fatal(err)
	}
	if entries, _ := os.ReadDir("."); len(entries) != 1 {
		t.Errorf("the folder holds %v", entries)
	}
	for path, want := range map[string]string{
		"a.json": "4355a46b19d348dc2f57c046f8ef63d4538ebb936000f3c9ee954a27460dd865", "missing": "", ".": "",
	} {
		if got := Digest(path); got != want {
			t.Errorf("the digest of %s is %q, want %q", path, got, want)
		}
	}
	if !IsDraft("a.json.71.part", "a.json") || IsDraft("a.json", "a.json") || IsDraft("b.json.71.part", "a.json") {
		t.Error("a draft is mistaken")
	}
}

func TestOneFileUnderTwoNames(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := errors.Join(os.WriteFile("old", nil, 0o666), os.Mkdir("dir", 0o777), os.Link("old", "hard"),
		os.Symlink("old", "soft"), os.Symlink("dir", "alias"), os.Symlink("../new", "dir/ahead"), os.Symlink("loop", "loop"),
	); err != nil {
		t.Skip("no links here:", err)
	}
	for _, c := range []struct {
		a, b                string
		overwrites, collide bool
	}{
		{"hard", "old", true, true}, {"soft", "./old", true, true}, {"alias", "dir", true, true},
		{"new", "./new", false, true}, {"alias/new", "dir/new", false, true}, {"dir/ahead", "new", false, true},
		{"new", "dir/new", false, false}, {"old", "new", false, false}, {"loop", "new", false, false}, {"", "", false, false},
	} {
		if overwrites, collide := Overwrites(c.a, c.b), Collide(c.a, c.b); overwrites != c.overwrites || collide != c.collide {
			t.Errorf("%+v: got %v and %v", c, overwrites, collide)
		}
	}
}
