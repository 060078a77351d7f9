package cli

import (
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

type materialsCommand struct{ formatFlag }

func (c *materialsCommand) Run(s *session) error {
	return c.write(s, report.Materials(), model.MaterialNotices())
}
