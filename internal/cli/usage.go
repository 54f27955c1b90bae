package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// oneFile accepts the single file argument that is called name in the usage line.
func oneFile(name string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) == 0:
			return fmt.Errorf("%s needs a %s file, or - for standard input", cmd.Name(), name)
		case len(args) > 1:
			return fmt.Errorf("%s takes one %s file, but %q follows it; join a list with commas, as in A,B", cmd.Name(), name, args[1])
		}
		return nil
	}
}

// checkUsage finds the mistakes that any command line can hold.
func (s *session) checkUsage(cmd *cobra.Command, args []string) error {
	if s.threads < 0 {
		return fmt.Errorf("--threads is %d; it must be at least 1, or 0 for all cores", s.threads)
	}
	if usesOfStdin(cmd, args) > 1 {
		return errors.New("standard input (-) can be read only once")
	}
	// An unset shell variable must not pass for leaving the flag out.
	for _, name := range []string{"costs", "controls", "output"} {
		if f := cmd.Flags().Lookup(name); f != nil && f.Changed && f.Value.String() == "" {
			return fmt.Errorf("--%s needs a file name", name)
		}
	}
	return checkOutput(cmd, args)
}

func usesOfStdin(cmd *cobra.Command, args []string) (uses int) {
	values := append([]string(nil), args...)
	cmd.Flags().Visit(func(f *pflag.Flag) {
		if list, ok := f.Value.(pflag.SliceValue); ok {
			values = append(values, list.GetSlice()...)
		} else if f.Name != "output" && f.Annotations[readingGroup] == nil {
			values = append(values, f.Value.String())
		}
	})
	for _, value := range values {
		if value == "-" || value == "@-" {
			uses++
		}
	}
	return uses
}

// checkOutput catches a mistaken -o before a search is spent on it, or a model lost to it.
func checkOutput(cmd *cobra.Command, inputs []string) error {
	path, _ := cmd.Flags().GetString("output")
	if path == "" || path == "-" {
		return nil
	}
	if _, err := os.Stat(filepath.Dir(path)); errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("cannot write %s: the folder %s does not exist", path, filepath.Dir(path))
	}
	output, err := os.Stat(path)
	for _, input := range inputs {
		if file, _ := os.Stat(input); err == nil && output.Mode().IsRegular() && os.SameFile(file, output) {
			return fmt.Errorf("-o would overwrite %s, the model itself; choose another name", input)
		}
	}
	return nil
}
