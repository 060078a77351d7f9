package ui

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"qcmt/internal/display"
	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/ui/internal/control"
	"qcmt/ui/internal/picker"
	"qcmt/ui/internal/prompt"
)

// ownTable is the picker's entry for a user's file.
const ownTable = "file"

// pickMaterial chooses the picked layer's, or the substrate's if that is the picked row or there is no layer.
func pickMaterial(e *explorer) reply {
	s, key, title := e.state.Scene, "substrate", "Materials for the substrate"
	now := s.Substrate.Name
	if layer := e.parameters.Layer; len(s.Layers) > 0 && !strings.HasPrefix(e.parameters.Key, key) {
		key, title, now = control.LayerKey(layer, "material"), "Materials", s.Layers[layer].Name
	}
	var items []picker.Item
	for _, m := range model.Materials() {
		about := strings.Join(m.Aliases, ", ")
		if m.Fitted {
			about = "measured"
		}
		about = fmt.Sprintf("%-14s%s to %s nm", about, text.Number(m.From, 4), text.Number(m.To, 4))
		items = append(items, picker.Item{Name: m.Name, Title: about, Note: m.Source})
	}
	items = append(items, picker.Item{Name: ownTable, Title: "your own table of n and k",
		Note: "A table from an instrument or a spreadsheet, or a file from refractiveindex.info."})
	use := func(e *explorer, name string) reply { return useMaterial(e, key, name) }
	e.choice = &choice{picker.New(title, items, now), func(e *explorer, name string) reply {
		if name == ownTable {
			return ask(e, prompt.Ask("The table's file:", "", prompt.Paths), use)
		}
		return use(e, name)
	}}
	return reply{}
}

// useMaterial gives a layer or the substrate a material. It asks what a table's columns are, if they are in doubt.
func useMaterial(e *explorer, key, name string) reply {
	before := e.state.Scene
	with := func(ctx context.Context) (model.Scene, error) { return before.WithContext(ctx, key, name) }
	return editThen(e, with, func(e *explorer, s model.Scene, err error) reply {
		columnsKey := strings.Replace(key+"_columns", "material_", "", 1)
		isColumns := func(k model.Key) bool { return k.Name == control.Name(columnsKey) }
		if errors.Is(err, model.ErrColumns) && slices.ContainsFunc(model.Keys(), isColumns) {
			return askColumns(e, key, columnsKey, name)
		}
		return e.edit(s, err)
	})
}

func askColumns(e *explorer, key, columnsKey, table string) reply {
	p := prompt.Ask("The columns are in doubt. State them, like nm n k:", "", prompt.Words(usualColumns))
	return ask(e, p, func(e *explorer, columns string) reply {
		before := e.state.Scene
		return editScene(e, func(ctx context.Context) (s model.Scene, err error) {
			s, err = before.With(key, "air") // So that no earlier table is read with the new columns.
			for _, set := range [][2]string{{columnsKey, columns}, {key, table}} {
				if err == nil {
					s, err = s.WithContext(ctx, set[0], set[1])
				}
			}
			return s, err
		})
	})
}

var usualColumns = []string{
	"nm n k", "um n k", "eV n k", "cm-1 n k", "nm eps1 eps2", "um eps1 eps2", "eV eps1 eps2",
	"nm n+ik", "um n-1 k", "eV delta beta", "keV delta beta",
}

// showMaterial goes to the Material view, or back.
func showMaterial(e *explorer) reply {
	if e.state.View == display.Material {
		return showView(e, e.before)
	}
	e.before = e.state.View
	return showView(e, display.Material)
}
