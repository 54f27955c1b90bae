package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"boolctl": func() { os.Exit(Main()) }})
}

// TestScripts runs testdata/*.txtar, in which $EXAMPLES is the examples folder.
func TestScripts(t *testing.T) {
	examples, err := filepath.Abs(filepath.Join("..", "..", "examples"))
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir:   "testdata",
		Setup: func(env *testscript.Env) error { env.Setenv("EXAMPLES", examples); return nil },
		Cmds:  map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "field": jsonField},
	})
}

// exits runs "exits CODE PROGRAM ARGS...", and wants just that exit code.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code, err = exit.ExitCode(), nil
	}
	ts.Check(err)
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("the exit code is %d, want %s", code, args[0])
	}
}

// jsonField runs "field a.b VALUE ...", and wants the JSON on standard output to
// have these values. The value "absent" wants no such field.
func jsonField(ts *testscript.TestScript, _ bool, args []string) {
	var root any
	ts.Check(json.Unmarshal([]byte(ts.ReadFile("stdout")), &root))
	for ; len(args) > 0; args = args[2:] {
		value, found := root, true
		for name := range strings.SplitSeq(args[0], ".") {
			fields, _ := value.(map[string]any)
			value, found = fields[name]
		}
		got, _ := json.Marshal(value)
		if !found {
			got = fmt.Append(nil, "absent")
		}
		if string(got) != args[1] {
			ts.Fatalf("%s is %s, want %s", args[0], got, args[1])
		}
	}
}
