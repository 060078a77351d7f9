// Command generate fits the built-in materials to a copy of the refractiveindex.info database. From the project's root:
//
//	go run ./model/internal/measured/generate DATABASE
//
// It writes model/internal/measured/library.json, and prints a line on each material's fits.
package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"qcmt/internal/text"
	"qcmt/model/internal/measured"
)

const output = "model/internal/measured/library.json"

// leastEpsilon bounds ε∞ as in every release, so that a saved scene keeps its numbers.
const leastEpsilon = 1.1

// usualBands are tried for every material, as far as its data go. They are in nm.
var usualBands = [][2]float64{
	{400, 700}, {400, 800}, {500, 900}, {400, 1000}, {300, 800}, {300, 1000}, {200, 1000}, {600, 1100}, {700, 1700},
	{1000, 1700}, {1200, 1700}, {400, 1700}, {400, 2500}, {250, 2500}, {1000, 5000}, {2500, 6000}, {200, 10_000},
	{7000, 14_000}, {8000, 16_000}, {5000, 25_000},
}

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "generate:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	if len(args) != 1 {
		return errors.New("give the folder of the refractiveindex.info database")
	}
	folder, err := dataFolder(args[0])
	if err != nil {
		return err
	}
	var lines []string
	for _, e := range entries {
		m, err := e.fit(folder)
		if err != nil {
			return fmt.Errorf("%s: %w", e.path, err)
		}
		file, err := json.Marshal(m)
		if err != nil {
			return err
		}
		lines = append(lines, strings.ReplaceAll(string(file), `{"from_nm"`, "\n  "+`{"from_nm"`)) // a fit to a line
		fmt.Println(summary(m))
	}
	return os.WriteFile(output, []byte("[\n"+strings.Join(lines, ",\n")+"\n]\n"), 0o644)
}

// dataFolder takes the repository, its folder database, or the folder data within that.
func dataFolder(given string) (string, error) {
	for _, within := range []string{"database/data", "data", "."} {
		folder := filepath.Join(given, within)
		if _, err := os.Stat(filepath.Join(folder, entries[0].path)); err == nil {
			return folder, nil
		}
	}
	return "", fmt.Errorf("%s has no database/data/%s", given, entries[0].path)
}

func (e entry) fit(folder string) (measured.Material, error) {
	m := measured.Material{Name: e.name, Source: e.source, InAir: strings.HasPrefix(e.path, "specs/")}
	table, err := measured.Read(context.Background(), filepath.Join(folder, e.path), "")
	if err != nil {
		return m, err
	}
	whole := table.Band.Within(measured.Band{From: e.from, To: cmp.Or(e.to, math.Inf(1))})
	for _, band := range bands(whole) {
		fit, err := measured.Make(context.Background(), table.Constants, band, measured.MostTerms, leastEpsilon)
		if err != nil {
			return m, err
		}
		fit.MeasureMisses(table.Constants)
		if fit.RMS > measured.PoorRMS && band != whole {
			continue
		}
		if !slices.ContainsFunc(m.Fits, func(wider *measured.Fit) bool { return outdoes(wider, fit) }) {
			m.Fits = append(m.Fits, fit)
		}
	}
	slices.Reverse(m.Fits)
	all := m
	m.Fits = slices.DeleteFunc(slices.Clone(m.Fits), func(f *measured.Fit) bool {
		return all.Fit(f.Band, measured.MostTerms) != f // It is not chosen even for its own band.
	})
	return m, nil
}

// bands returns the whole band, and then the usual ones within it, from the widest to the narrowest.
func bands(whole measured.Band) []measured.Band {
	const narrowest = 1.15 // a ratio of wavelengths
	all := []measured.Band{whole}
	for _, ends := range usualBands {
		band := whole.Within(measured.Band{From: ends[0], To: ends[1]})
		if band.To > narrowest*band.From && !slices.Contains(all, band) {
			all = append(all, band)
		}
	}
	slices.SortStableFunc(all, func(a, b measured.Band) int { return cmp.Compare(b.To/b.From, a.To/a.From) })
	return all
}

// outdoes reports whether one fit makes another needless.
func outdoes(wider, fit *measured.Fit) bool {
	const alike, negligible = 1.1, 1e-6
	return wider.Covers(fit.Band) && len(wider.Terms) <= len(fit.Terms) && wider.RMS <= alike*fit.RMS+negligible
}

func summary(m measured.Material) string {
	var parts []string
	for _, f := range m.Fits {
		parts = append(parts, fmt.Sprintf("%s: %d, %s/%s%%", f.Band, len(f.Terms), text.Number(100*f.RMS, 2),
			text.Number(100*f.Largest, 2)))
	}
	return m.Name + "\t" + strings.Join(parts, "; ")
}
