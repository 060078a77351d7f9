package lesson

import (
	"bytes"
	"html/template"
	"strings"

	"qcmt/ui/internal/export"
	"qcmt/ui/internal/figure"
)

// The template escapes an author's words, and the figures' own text is escaped as they are drawn.
var handout = template.Must(template.New("handout").Funcs(template.FuncMap{"svg": inline, "number": func(i int) int {
	return i + 1
}}).Parse(`<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{{.Title}}</title>
<style>
body { font: 12pt/1.45 system-ui, "Liberation Sans", Arial, sans-serif; color: #111; background: #fff;
  max-width: 46em; margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere; }
h1 { font-size: 1.7em; margin-bottom: 0.2em; }
h2 { font-size: 1.1em; margin: 1.4em 0 0.3em; padding-top: 0.7em; border-top: 1px solid #bbb; }
h2 small, .summary { color: #555; font-weight: normal; }
p { white-space: pre-wrap; margin: 0.4em 0; }
svg { display: block; width: 100%; height: auto; margin: auto; }
.step, .answer { break-inside: avoid; }
.answer { border-left: 4px solid #00af87; padding-left: 0.8em; margin-top: 0.6em; }
@page { margin: 15mm; }
@media print { body { font-size: 10.5pt; margin: 0; max-width: none; } svg { max-height: 80mm; } }
</style>
</head>
<body>
<h1>{{.Title}}</h1>
{{with .Summary}}<p class="summary">{{.}}</p>{{end}}
{{range $i, $page := .Pages}}<section class="step">
<h2>Step {{number $i}} <small>{{.Scene}}: {{.View}}</small></h2>
<p>{{.Text}}</p>
{{svg .Figure}}
</section>
{{if .Answer}}<section class="answer">
<p><strong>Answer.</strong> {{.Answer}}</p>
{{with .Solved}}{{svg .}}{{end}}
</section>
{{end}}{{end}}</body>
</html>
`))

func inline(f figure.Figure) (template.HTML, error) {
	f.Title = "" // The heading has it.
	file, err := export.Bold.Render("figure.svg", f)
	_, drawing, _ := strings.Cut(string(file), "<svg")
	return template.HTML("<svg" + drawing), err
}

// Handout returns one page of HTML that needs no other file.
func (l *Lesson) Handout(pages []Page) ([]byte, error) {
	var out bytes.Buffer
	err := handout.Execute(&out, struct {
		*Lesson
		Pages []Page
	}{l, pages})
	return out.Bytes(), err
}
