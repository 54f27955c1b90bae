package cli

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/spf13/cobra"
)

func TestEveryHelpHasAnExample(t *testing.T) {
	var visit func(*cobra.Command)
	visit = func(cmd *cobra.Command) {
		var out strings.Builder
		args := append(strings.Fields(cmd.CommandPath())[1:], "--help")
		code := Run(t.Context(), args, nil, &out, io.Discard)
		if _, examples, _ := strings.Cut(out.String(), "Examples:\n"); code != exitYes || !strings.Contains(examples, cmd.CommandPath()) {
			t.Errorf("%v exits %d with\n%s", args, code, &out)
		}
		for _, sub := range cmd.Commands() {
			visit(sub)
		}
	}
	visit(newRootCommand(newSession(nil, io.Discard, io.Discard)))
}

func TestTimeLimitSyntax(t *testing.T) {
	for text, want := range map[string]time.Duration{"30": 30 * time.Second, "0.5": 500 * time.Millisecond, "1m30s": 90 * time.Second, "0": 0, "1e-12": 1} {
		var limit timeLimit
		if err := limit.Set(text); err != nil || time.Duration(limit) != want {
			t.Errorf("%q is %v, %v; want %v", text, time.Duration(limit), err, want)
		}
	}
	for _, text := range []string{"", "-1", "-1s", "NaN", "soon"} {
		if new(timeLimit).Set(text) == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}

func TestFilesShareTheTime(t *testing.T) {
	for budget, want := range map[timeBudget]int{
		{left: 100}:                    100,
		{left: 90, done: 10, hard: 10}: 90,
		{left: 51, done: 49}:           2,
		{left: 2, done: 1000}:          2,
		{left: 1, done: 5, hard: 5}:    1,
	} {
		if got := budget.parts(); got != want {
			t.Errorf("%+v splits the time in %d, want %d", budget, got, want)
		}
	}
}

func TestTheTimeLimitCoversReading(t *testing.T) {
	silent, writer := io.Pipe()
	defer writer.Close()
	var out, messages strings.Builder
	code := Run(t.Context(), []string{"check", "-", "--json", "--time-limit", "1ms"}, silent, &out, &messages)
	if code != exitUndecided || !strings.Contains(out.String(), `"controllable":null`) || !strings.Contains(messages.String(), "still being read") {
		t.Errorf("exit %d, output %q, messages %q", code, &out, &messages)
	}
}

func TestAnInterruptKeepsTheBestSet(t *testing.T) {
	var arcs bytes.Buffer
	rng := rand.New(rand.NewPCG(1, 0))
	for v := range 2000 * 4 {
		fmt.Fprintf(&arcs, "n%d\tn%d\n", rng.IntN(2000), v/4)
	}
	s := newSession(&arcs, io.Discard, io.Discard)
	s.reading.logic, s.patience = "and", t.Context()
	m, err := s.readModel("-")
	if err != nil {
		t.Fatal(err)
	}
	ctx, interrupt := context.WithCancel(t.Context())
	time.AfterFunc(20*time.Millisecond, interrupt)
	a, err := new(minimizeFlags).minimize(ctx, s, m)
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	if err := writePage(&out, false, a.text); err != nil || a.exit != exitYes || !strings.Contains(out.String(), "not proven optimal: the search was interrupted") {
		t.Errorf("exit %d, error %v, output\n%s", a.exit, err, &out)
	}
}

func TestNamesCannotActOnTheTerminal(t *testing.T) {
	var out strings.Builder
	err := writePage(&out, false, func(p *page) { p.line("%s", "a\x1b[2J\r\n\u009b\u202e%sβ") })
	if want := `a\x1b[2J\r\n\u009b\u202e%sβ` + "\n"; err != nil || out.String() != want {
		t.Errorf("got %q, want %q", &out, want)
	}
}

func FuzzJSONNames(f *testing.F) {
	for _, name := range []string{"plain", "", `q"b\`, "\x00\n\x7f", "β\u2028", "</script>", "\xff"} {
		f.Add(name)
	}
	f.Fuzz(func(t *testing.T, name string) {
		var ours bytes.Buffer
		if err := writeJSON(&ours, object{{"paths", [][]string{{name, name}, {}}}}); err != nil {
			t.Fatal(err)
		}
		standard, _ := json.Marshal(map[string]any{"schema_version": 1, "paths": [][]string{{name, name}, {}}})
		var got, want any
		if json.Unmarshal(ours.Bytes(), &got) != nil || json.Unmarshal(standard, &want) != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("wrote %s, want %s", &ours, standard)
		}
	})
}
