package cli

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// helpWidth fits the terminals of today, which are seldom as narrow as 80 columns.
const helpWidth = 100

// readingGroup is the annotation of the flags that say how to read a file.
const readingGroup = "reading"

// writeUsage is cobra's usage text with the examples first and the reading flags apart.
func writeUsage(cmd *cobra.Command) error {
	var text strings.Builder
	if cmd.HasAvailableSubCommands() {
		fmt.Fprintf(&text, "Usage:\n  %s COMMAND [flags]\n", cmd.CommandPath())
	} else {
		fmt.Fprintf(&text, "Usage:\n  %s\n", cmd.UseLine())
	}
	fmt.Fprintf(&text, "\nExamples:\n%s\n", cmd.Example)
	if cmd.HasAvailableSubCommands() {
		text.WriteString("\nCommands:\n")
		for _, sub := range cmd.Commands() {
			if sub.IsAvailableCommand() {
				fmt.Fprintf(&text, "  %-11s %s\n", sub.Name(), sub.Short)
			}
		}
	}

	var own, common, reading pflag.FlagSet
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		switch {
		case f.Annotations[readingGroup] != nil:
			reading.AddFlag(f)
		case cmd.Root().PersistentFlags().Lookup(f.Name) == f:
			common.AddFlag(f)
		default:
			own.AddFlag(f)
		}
	})
	section := func(title string, flags *pflag.FlagSet) {
		if flags.HasAvailableFlags() {
			fmt.Fprintf(&text, "\n%s:\n%s", title, flags.FlagUsagesWrapped(helpWidth))
		}
	}
	section("Flags", &own)
	section("Flags of every command", &common)
	section("Flags for reading a file, where detection is not enough", &reading)
	_, err := io.WriteString(cmd.OutOrStderr(), text.String())
	return err
}

// addHelpCommands adds cobra's help and completion commands, with examples.
func addHelpCommands(root *cobra.Command, stdout io.Writer) {
	root.SetOut(stdout) // the completion commands take it when they are made
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	examples := map[string]string{
		"help":       "  boolctl help steer",
		"completion": "  source <(boolctl completion bash)",
		"bash":       "  source <(boolctl completion bash)",
		"zsh":        "  source <(boolctl completion zsh)",
		"fish":       "  boolctl completion fish | source",
		"powershell": "  boolctl completion powershell | Out-String | Invoke-Expression",
	}
	for _, cmd := range root.Commands() {
		for _, c := range append([]*cobra.Command{cmd}, cmd.Commands()...) {
			if c.Example == "" {
				c.Example = examples[c.Name()]
			}
		}
	}
}

// completeWith offers words as the values of a flag.
func completeWith(cmd *cobra.Command, flag string, words ...string) {
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)))
}
