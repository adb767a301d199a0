package textin

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestEveryEncodingAndLineEndGivesTheSameText(t *testing.T) {
	want := strings.Repeat("# Scénario “1” – €\nset a \\\n  1\n\n", 100) + "end"
	for name, e := range map[string]encoding.Encoding{
		"UTF-8":         unicode.UTF8,
		"UTF-8 marked":  unicode.UTF8BOM,
		"Windows-1252":  charmap.Windows1252,
		"UTF-16LE":      unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":      unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16LE bare": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE bare": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-32LE":      utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"UTF-32BE":      utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
		"UTF-32LE bare": utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM),
	} {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			saved, err := e.NewEncoder().String(strings.ReplaceAll(want, "\n", end) + "\x1aafter the end")
			if err != nil {
				t.Fatal(err)
			}
			for _, r := range []io.Reader{strings.NewReader(saved), iotest.OneByteReader(strings.NewReader(saved))} {
				if got, err := io.ReadAll(NewReader(r)); err != nil || string(got) != want {
					t.Errorf("%s, %q: got %.40q, %v", name, end, got, err)
				}
			}
		}
	}
}

func TestShortTexts(t *testing.T) {
	for saved, want := range map[string]string{"": "", "a": "a", "\r": "\n", "\xef\xbb\xbf": "", "\xff\xfe": "", "é\xe9\x81": "éé\u0081"} {
		if got, err := io.ReadAll(NewReader(strings.NewReader(saved))); err != nil || string(got) != want {
			t.Errorf("%q: got %q, %v; want %q", saved, got, err, want)
		}
	}
}

func TestOtherFormatsAreNamed(t *testing.T) {
	for saved, want := range map[string]string{"%PDF-1.4": "PDF", `{\rtf1`: "RTF", "PK\x03\x04": "zip", "\n<!DOCTYPE html>": "web page"} {
		if _, err := io.ReadAll(NewReader(strings.NewReader(saved))); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", saved, err, want)
		}
	}
}
