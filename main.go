// Command qcmt is a terminal explorer for quasinormal coupled mode theory.
package main

import (
	"os"

	"qcmt/internal/cli"
)

func main() { os.Exit(cli.Main()) }
