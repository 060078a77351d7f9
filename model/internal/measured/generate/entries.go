package main

// entry is a material of the library.
type entry struct {
	name, path string // the path is under the database's folder data
	source     string
	// from and to, in nm, cut the data to a range that a few terms can follow; 0 keeps an end.
	from, to float64
}

const (
	johnson1972 = "Johnson and Christy, Phys. Rev. B 6, 4370 (1972)"
	johnson1974 = "Johnson and Christy, Phys. Rev. B 9, 5056 (1974)"
	mcPeak      = "McPeak et al., ACS Photonics 2, 326 (2015)"
)

var entries = []entry{
	{"Au-Johnson", "main/Au/nk/Johnson.yml", johnson1972, 0, 0},
	{"Au-McPeak", "main/Au/nk/McPeak.yml", mcPeak, 0, 0},
	{"Ag-Johnson", "main/Ag/nk/Johnson.yml", johnson1972, 0, 0},
	{"Ag-McPeak", "main/Ag/nk/McPeak.yml", mcPeak, 0, 0},
	{"Cu-McPeak", "main/Cu/nk/McPeak.yml", mcPeak, 0, 0},
	{"Al-McPeak", "main/Al/nk/McPeak.yml", mcPeak, 0, 0},
	{"Ti-Johnson", "main/Ti/nk/Johnson.yml", johnson1974, 0, 0},
	{"Cr-Johnson", "main/Cr/nk/Johnson.yml", johnson1974, 0, 0},
	{"W-Weaver", "main/W/nk/Weaver.yml", "Weaver et al., Phys. Rev. B 12, 1293 (1975)", 0, 0},
	{"TiN-Beliaev", "main/TiN/nk/Beliaev-sputtering.yml",
		"Beliaev et al., Opt. Mater. 143, 114237 (2023); sputtered", 0, 0},
	{"ITO-Minenkov", "other/mixed crystals/In2O3-SnO2/nk/Minenkov-glass.yml",
		"Minenkov et al., ACS Appl. Mater. Interfaces 16, 9517 (2024)", 0, 0},
	{"Si-Green", "main/Si/nk/Green-2008.yml", "Green, Sol. Energ. Mat. Sol. Cells 92, 1305 (2008)", 0, 0},
	{"aSi-Pierce", "main/Si/nk/Pierce.yml", "Pierce and Spicer, Phys. Rev. B 5, 3017 (1972); amorphous", 0, 0},
	{"Ge-Nunley", "main/Ge/nk/Nunley.yml", "Nunley et al., J. Vac. Sci. Technol. B 34, 061205 (2016)", 0, 0},
	{"GaAs-Papatryfonos", "main/GaAs/nk/Papatryfonos.yml", "Papatryfonos et al., AIP Adv. 11, 025327 (2021)", 0, 0},
	{"AlAs-Rakic", "main/AlAs/nk/Rakic.yml", "Rakić and Majewski, J. Appl. Phys. 80, 5909 (1996)", 0, 0},
	{"GaP-Khmelevskaia", "main/GaP/nk/Khmelevskaia.yml",
		"Khmelevskaia et al., Appl. Phys. Lett. 118, 201101 (2021)", 0, 0},
	{"GaN-Barker", "main/GaN/nk/Barker-o.yml", "Barker and Ilegems, Phys. Rev. B 7, 743 (1973); ordinary ray", 0, 0},
	{"InP-Aspnes", "main/InP/nk/Aspnes.yml", "Aspnes and Studna, Phys. Rev. B 27, 985 (1983)", 0, 0},
	{"TiO2-Sarkar", "main/TiO2/nk/Sarkar.yml", "Sarkar et al., ACS Appl. Mater. Interfaces 11, 13752 (2019)", 0, 0},
	{"Si3N4-Luke", "main/Si3N4/nk/Luke.yml", "Luke et al., Opt. Lett. 40, 4823 (2015)", 0, 0},
	{"SiO2-Malitson", "main/SiO2/nk/Malitson.yml", "Malitson, J. Opt. Soc. Am. 55, 1205 (1965); fused silica", 0, 0},
	{"Al2O3-Malitson", "main/Al2O3/nk/Malitson-o.yml",
		"Malitson and Dodge, J. Opt. Soc. Am. 62, 1405 (1972); ordinary ray", 0, 0},
	{"MgF2-Dodge", "main/MgF2/nk/Dodge-o.yml", "Dodge, Appl. Opt. 23, 1980 (1984); ordinary ray", 0, 0},
	{"BK7-Schott", "specs/schott/optical/N-BK7.yml", "SCHOTT Zemax catalog 2017-01-20b; N-BK7", 0, 0},
	{"PMMA-Beadie", "organic/(C5H8O2)n - poly(methyl methacrylate)/nk/Beadie.yml",
		"Beadie et al., Appl. Opt. 54, F139 (2015)", 0, 0},
	{"PS-Sultanova", "organic/(C8H8)n - polystyrene/nk/Sultanova.yml",
		"Sultanova et al., Acta Phys. Pol. A 116, 585 (2009); polystyrene", 0, 0},
	{"H2O-Hale", "main/H2O/nk/Hale.yml", "Hale and Querry, Appl. Opt. 12, 555 (1973)", 0, 0},
	{"SiO2-Popova", "main/SiO2/nk/Popova.yml", "Popova et al., Opt. Spectrosc. 33, 444 (1972); amorphous", 0, 0},
	{"SiC-Larruquert", "main/SiC/nk/Larruquert.yml",
		"Larruquert et al., J. Opt. Soc. Am. A 28, 2340 (2011); a film", 100, 50_000},
	{"WS2-Munkhbat", "main/WS2/nk/Munkhbat-o.yml",
		"Munkhbat et al., ACS Photonics 9, 2398 (2022); ordinary ray", 0, 0},
}
