// Command boolctl finds the fewest nodes of a Boolean network that must be driven
// to steer it anywhere, and the control sequences that do it. Run "boolctl --help".
package main

import (
	"os"

	"github.com/boolctl/boolctl/internal/cli"
)

func main() { os.Exit(cli.Main()) }
