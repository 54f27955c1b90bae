// Package shareddata lets tests find the published data that is kept beside the
// checkout, because it belongs to its authors.
package shareddata

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

// Path returns the path of a file or folder under ../shared, and skips the test
// where that folder is absent.
func Path(t testing.TB, elements ...string) string {
	t.Helper()
	_, here, _, _ := runtime.Caller(0)
	root := filepath.Join(filepath.Dir(here), "..", "..", "..", "shared")
	if _, err := os.Stat(root); err != nil {
		t.Skip("skipped: the published data in ../shared is absent")
	}
	return filepath.Join(append([]string{root}, elements...)...)
}
