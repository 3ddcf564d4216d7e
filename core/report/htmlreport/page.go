// Package htmlreport writes a report as one web page that needs nothing else:
// the result with its conventions, charts, confusions and the alignments. It is
// apart from package report because html/template is too large for the editor
// to carry into a browser.
package htmlreport

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"html/template"
	"io"
	"regexp"
	"sync"
)

//go:embed page
var files embed.FS

// page is what the template shows.
type page struct {
	// Title names the measure, and Reference what it was measured against.
	Title, Reference string
	// Kinds are the kinds of error, in the order of every bar's parts.
	Kinds           []kind
	Totals          *table
	Verdicts        *verdicts
	Notes, Warnings []string
	Systems         []system
	Listing         listing
}

// kind is a kind of error and the class that colours it.
type kind struct{ Class, Name string }

// system is one row of the totals in detail.
type system struct {
	Name, Rate string
	Tables     []*table
	Time       timeChart
	Confusions []*table
}

// listing is the part of the page that its script draws.
type listing struct {
	Title, Hint, Help string
	// Script names the module that lays out Data.
	Script string
	Data   any
}

var layout = sync.OnceValue(func() *template.Template {
	return template.Must(template.ParseFS(files, "page/page.html"))
})

// imports matches what joining two modules into one makes needless.
var imports = regexp.MustCompile(`(?m)^import .*\n`)

func (p *page) write(w io.Writer) error {
	script := asset("listing.js") + imports.ReplaceAllString(asset(p.Listing.Script), "")
	hash := sha256.Sum256([]byte(script))
	return layout().Execute(w, struct {
		*page
		Style  template.CSS
		Script template.JS
		// Hash lets the browser run this script and no other.
		Hash string
	}{p, template.CSS(asset("style.css")), template.JS(script), base64.StdEncoding.EncodeToString(hash[:])})
}

// lineEnds matches those of a checkout on Windows, which a browser would change
// before it checks the script's hash.
var lineEnds = regexp.MustCompile(`\r\n`)

func asset(name string) string {
	data, err := files.ReadFile("page/" + name)
	if err != nil {
		panic(err) // only a broken build lacks one
	}
	return lineEnds.ReplaceAllString(string(data), "\n")
}
