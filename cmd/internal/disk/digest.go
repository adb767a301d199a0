package disk

import (
	"crypto/sha256"
	"encoding/hex"
	"io"
	"os"
)

// Digest returns a file's SHA-256 in hexadecimal, or "" if it cannot be read or is not a regular
// file: a pipe or device cannot be read twice, and may never end.
func Digest(path string) string {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return ""
	}
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	hash := sha256.New()
	if _, err := io.Copy(hash, file); err != nil {
		return ""
	}
	return hex.EncodeToString(hash.Sum(nil))
}
