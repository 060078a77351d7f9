package optical

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"qcmt/internal/text"
)

// spectrumCase is a file whose value at 500 nm is 0.25, unless it is refused.
type spectrumCase struct {
	source, columns string
	particle        bool
	share           int
	sigma           float64 // at 500 nm
	says            string  // in a note, or in the error
}

var soundSpectra = []spectrumCase{
	{source: "Wavelength (nm),Reflectance\n500,0.25\n600,0.5"},
	{source: "Wavelength (nm),%R\n500,25\n600,50"},
	{source: "nm %T\n500 25\n600 50", share: 1},
	{source: "% my run\n% wavelength/nm  R %\n600 50\n500 25 % a remark"},
	{source: "lambda [um];R [%];dR\n0,5;25,0;1,5\n0,6;50,0;2", sigma: 0.015},
	{source: "Wavelength,Transmittance,σ\nnm,%,%\n500,25,2\n600,50,2", share: 1, sigma: 0.02},
	{source: "nm\tR\n500\t25.0%\n600\t50.0%"},
	{source: "nm,R\n500,25\n600,50", says: "taken as percentages"},
	{source: "wavelength,R\n500,0.25\n600,0.5\n700,NaN", says: "taken to be in nm"},
	{source: "Sample 1,,\nWavelength (nm),Abs,\n600,0.1,\n500,0.602059991,\n\nScan ended", share: 1,
		says: "optical density"},
	{source: "nm,OD,err\n500,0.602059991,0.01\n600,1,0.01", share: 1, sigma: 0.25 * 0.01 * math.Ln10},
	{source: "nm,A\n500,0.25\n600,0.5", share: 2, says: "share absorbed"},
	{source: "Wavelength (A),A (%)\n5000,25\n6000,50", share: 2},
	{source: "R,nm\n0.25,500\n0.5,600"},
	{source: "nm,R,T (K)\n500,0.25,300\n600,0.5,300"},
	{source: "nm,R,T\n500,0.75,0.25\n600,0.5,0.5", columns: "nm skip T", share: 1},
	{source: "nm,R,dR,T,dT\n500,0.75,0.1,0.25,0.2\n600,0.5,0.1,0.5,0.2", columns: "T", share: 1, sigma: 0.2},
	{source: "500 25 1\n600 50 1", columns: "nm R % error", sigma: 0.01},
	{source: "500 25 1\n600 50 1", columns: "nm R%", says: "add the word error"},
	{source: "x,y,err\n500,25,1\n600,50,1", columns: "nm,%R", sigma: 0.01},
	{source: "2\n500 0.602059991\n600 1", columns: "count nm R OD"},
	{source: "500 0.25\n600 0.5", columns: "A", share: 2, says: "in nm"},
	{source: "wl,R\n0.5,0.25\n0.6,0.5", columns: "um"},
	{source: "nm,T\n500,0.25\n600,0.5", columns: "nm R", says: "as stated"},
	{source: "nm,Extinction (a.u.)\n500,0.25\n600,7000", particle: true},
	{source: "nm,Absorbance\n500,0.25\n600,3", particle: true},
	{source: "nm,Scattering cross-section (nm²)\n500,0.25\n600,3", particle: true, share: 1},
	{source: "nm,counts\n500,0.25\n600,3", columns: "nm sca", particle: true, share: 1},
}

var faultySpectra = []spectrumCase{
	{source: "500,0.25\n600,0.5", says: `data_columns = "nm R" or "nm T%" or "nm OD"`},
	{source: "nm,counts\n500,25\n600,50", particle: true, says: `"nm extinction" or "nm scattering"`},
	{source: "eV,R,%T\n2,0.2,70\n3,0.3,60", says: `"eV R" or "eV skip T%"`},
	{source: "nm,R\n500,0.4\n600,1.7", says: "could be shares, percentages or optical densities"},
	{source: "nm,A\n500,0.4\n600,3.1", says: `"nm OD"`},
	{source: "nm,R (a.u.)\n500,0.4\n600,0.7", says: "not that of a share"},
	{source: "nm,T (dB)\n500,-3\n600,-20", says: "not that of a share"},
	{source: "nm,1-R\n500,0.4\n600,0.7", says: "not that of a share"},
	{source: "nm,R\n500,4000\n600,7000", says: "no share and no percentage"},
	{source: "x,R\n1.5,0.4\n2.5,0.7", says: "the unit is ambiguous"},
	{source: "nm,n,k\n500,1.5,0\n600,1.4,0", says: "optical constants, not a spectrum"},
	{source: "nm,R,err\n500,0.4,0\n600,0.7,0.1", says: "must be above 0"},
	{source: "nm,R\n500,0.4\n550,oops\n600,0.7", says: "line 3"},
	{source: "nm,R\n500,0.4\n600,0.7\nnm,T\n500,0.4\n600,0.7", says: "another quantity"},
	{source: "nm,R\n500,0.4", says: "two wavelengths"},
	{source: "nm,r\n500,0.4+0.1i\n600,0.2-0.3i", says: "complex"},
	{source: "nm,R\n500,0.4\n600,0.7", particle: true, says: "a particle has none"},
	{source: "nm,absorption\n500,0.4\n600,0.7", particle: true, says: `"nm extinction" or "nm absorption"`},
	{source: "nm,Qsca\n500,0.4\n600,0.7", says: "this body has R, T and A"},
	{source: "500,0.4\n600,0.7", columns: "nm R T", says: "two spectra"},
	{source: "500,0.4\n600,0.7", columns: "nm n", says: "unknown column"},
	{source: "", says: "no rows"},
}

func (c spectrumCase) parse(t *testing.T) (*Spectrum, error) {
	return ParseSpectrum(t.Context(), "run", []byte(c.source), c.columns, Subject{Particle: c.particle})
}

func TestSpectraAreRead(t *testing.T) {
	for _, c := range soundSpectra {
		s, err := c.parse(t)
		if err != nil {
			t.Errorf("%q: %v", c.source, err)
			continue
		}
		last, sigma := len(s.Omega)-1, 0.0
		if s.Sigma != nil {
			sigma = s.Sigma[last]
		}
		notes := strings.Join(s.Notes, " ")
		if math.Abs(s.Omega[last]-4*math.Pi)+math.Abs(s.Value[last]-0.25)+math.Abs(sigma-c.sigma) > 1e-8 || last != 1 ||
			s.Share != c.share || !strings.Contains(notes, c.says) {
			t.Errorf("%q is read as %+v", c.source, s)
		}
	}
}

func TestDoubtfulSpectraAreRefusedWithTheCause(t *testing.T) {
	for _, c := range faultySpectra {
		_, err := c.parse(t)
		if err == nil || !strings.Contains(err.Error(), c.says) || strings.Contains(err.Error(), "--columns") ||
			errors.Is(err, ErrColumns) != strings.Contains(err.Error(), "data_columns") {
			t.Errorf("%q: %v, want %q", c.source, err, c.says)
		}
	}
}

func FuzzSpectrum(f *testing.F) {
	for _, c := range slices.Concat(soundSpectra, faultySpectra) {
		f.Add(c.source, c.columns, c.particle)
	}
	f.Fuzz(func(t *testing.T, source, columns string, particle bool) {
		s, err := spectrumCase{source: source, columns: columns, particle: particle}.parse(t)
		if err != nil {
			if err.Error() != text.Plain(err.Error()) {
				t.Fatalf("control codes in %q", err)
			}
			return
		}
		isFaulty := func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }
		if len(s.Omega) < 2 || len(s.Value) != len(s.Omega) || !slices.IsSorted(s.Omega) || s.Omega[0] <= 0 ||
			slices.ContainsFunc(slices.Concat(s.Omega, s.Value, s.Sigma), isFaulty) ||
			s.Sigma != nil && (len(s.Sigma) != len(s.Omega) || slices.Min(s.Sigma) <= 0) {
			t.Fatalf("%+v", s)
		}
	})
}
