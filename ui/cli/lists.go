package cli

import (
	"fmt"
	"slices"
	"strings"

	"qcmt/internal/catalog"
	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/presets"
	"qcmt/ui/internal/report"
)

type presetsCommand struct {
	Name string `arg:"" optional:"" predictor:"preset" help:"The preset to print, to copy and edit."`
	setFlag
	formatFlag
}

func (c *presetsCommand) Run(s *session) error {
	if c.Name == "" {
		s.unused("without a preset's name", "set")
		table, titles, err := report.Presets()
		if err != nil {
			return failed(err)
		}
		if s.readsAList() {
			return s.printGroups(catalog.Scenes, titles, "qcmt NAME opens one, and qcmt presets NAME prints its file.")
		}
		return c.write(s, table)
	}
	file, ok := presets.Scene(text.Fold(c.Name))
	if !ok {
		return text.Unknown("preset", c.Name, presets.SceneNames)
	}
	if err := c.refuse("a scene file", "the name to list the presets"); err != nil {
		return err
	}
	if len(c.Set) > 0 {
		edited, err := model.Open(c.Name, c.Set...)
		if err != nil {
			return err
		}
		s.tell(edited.Notices())
		file = edited.Marshal()
	}
	return s.print(string(file))
}

// readsAList reports whether a list goes to a person, who has asked for no format.
func (s *session) readsAList() bool { return s.OutTerminal && !slices.Contains(s.given, "format") }

// printGroups lists names with their titles, under their groups' headings.
func (s *session) printGroups(groups catalog.Groups, titles []string, advice string) error {
	var out strings.Builder
	for _, group := range groups {
		fmt.Fprintln(&out, group.Title)
		for _, name := range group.Names {
			fmt.Fprintf(&out, "  %-20s%s\n", name, titles[0])
			titles = titles[1:]
		}
	}
	return s.print(out.String() + "\n" + advice + "\n")
}

type materialsCommand struct{ formatFlag }

func (c *materialsCommand) Run(s *session) error {
	return c.write(s, report.Materials(), model.MaterialNotices())
}
