package cli

import (
	"bytes"
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/boolctl/boolctl"
)

// minimizeEach writes a JSON line for each file as soon as it is done. The exit
// code is that of the gravest outcome.
func (s *session) minimizeEach(ctx context.Context, paths []string, flags *minimizeFlags) error {
	if _, err := s.reading.parse(); err != nil {
		return err
	}
	if flags.goal.costs == "-" || slices.Contains(slices.Concat(flags.goal.require.values, flags.goal.forbid.values), "@-") {
		return errors.New("with several models, --require, --forbid and --costs cannot come from standard input")
	}
	out, saved := s.stdout, new(bytes.Buffer)
	saving := s.savePath != "" && s.savePath != "-"
	if saving {
		out = io.MultiWriter(out, saved)
	}
	gravity := []int{exitYes, exitNo, exitUndecided, exitBadInput}
	for i, path := range paths {
		a := s.minimizeOneOf(ctx, path, len(paths)-i, flags)
		s.console.clearStatus()
		if err := writeJSON(out, append(object{{"file", path}}, a.fields...)); err != nil {
			return err
		}
		s.exit = gravity[max(slices.Index(gravity, s.exit), slices.Index(gravity, a.exit))]
	}
	if !saving {
		return nil
	}
	return s.writeTo(s.savePath, func(w io.Writer) error {
		_, err := saved.WriteTo(w)
		return err
	})
}

// minimizeOneOf answers for the first of so many files that are left. Unless each
// has its own limit, it gets an equal share of the time, so that one hard model
// cannot starve the rest.
func (s *session) minimizeOneOf(ctx context.Context, path string, left int, flags *minimizeFlags) answer {
	if flags.limitEach > 0 {
		left = 1
	}
	ctx, cancelShare := shareOf(ctx, left)
	defer cancelShare()
	ctx, cancel := flags.limitEach.apply(ctx)
	defer cancel()

	a, err := s.minimizeFile(ctx, path, flags)
	if infeasible, ok := errors.AsType[*boolctl.InfeasibleError](err); ok {
		return infeasibleAnswer(infeasible)
	}
	if err == nil {
		return a
	}
	message, exit := explain(err)
	s.console.println("boolctl: " + about(path, message))
	return answer{fields: object{{"error", message}}, exit: exit}
}

func (s *session) minimizeFile(ctx context.Context, path string, flags *minimizeFlags) (answer, error) {
	if interrupted(ctx) {
		return answer{}, ctx.Err()
	}
	m, err := s.readModelQuietly(path)
	if err != nil {
		return answer{}, err
	}
	for _, warning := range m.Warnings {
		s.warn(about(path, warning))
	}
	return flags.minimize(ctx, s, m)
}

// about makes sure that a message names its file.
func about(path, message string) string {
	if strings.Contains(message, displayName(path)) {
		return message
	}
	return displayName(path) + ": " + message
}
