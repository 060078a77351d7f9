// Command qcmt is a terminal explorer for quasinormal coupled mode theory.
package main

import (
	"os"

	"qcmt/ui/cli"
)

func main() { os.Exit(cli.Main()) }
