package cli

import (
	"qcmt/internal/report"
	"qcmt/internal/scene"
	"qcmt/internal/text"
	"qcmt/presets"
)

type presetsCommand struct {
	Name string `arg:"" optional:"" help:"The preset to print, to copy and edit."`
	setFlag
	formatFlag
}

func (c *presetsCommand) Run(s *session) error {
	if c.Name == "" {
		table, err := report.Presets()
		if err != nil {
			return failed(err)
		}
		return c.write(s, table)
	}
	file, ok := presets.Scene(text.Fold(c.Name))
	if !ok {
		return text.Unknown("preset", c.Name, presets.SceneNames)
	}
	if len(c.Set) > 0 {
		edited, _, err := scene.Open(c.Name, c.Set...)
		if err != nil {
			return err
		}
		file = edited.Marshal()
	}
	return s.print(string(file))
}

type materialsCommand struct{ formatFlag }

func (c *materialsCommand) Run(s *session) error { return c.write(s, report.Materials()) }
