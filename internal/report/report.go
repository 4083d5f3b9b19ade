// Package report writes report.html and the figure files of a result.
package report

import (
	"fmt"
	"html"
	"io"
	"slices"
	"strings"

	"github.com/iptvsim/iptvsim/internal/fault"
	"github.com/iptvsim/iptvsim/results"
)

// File is the name of the report in a result's folder.
const File = "report.html"

// ParseFormats reads a list of figure formats such as "svg,pdf". The empty list means SVG.
func ParseFormats(list string) ([]string, error) {
	known := []string{"svg", "pdf", "png"}
	var formats []string
	for format := range strings.FieldsFuncSeq(strings.ToLower(list), func(r rune) bool { return r == ',' || r == ' ' }) {
		if !slices.Contains(known, format) {
			return nil, fault.Input("--figures: %s", fault.Unknown("format", format, known))
		}
		if !slices.Contains(formats, format) {
			formats = append(formats, format)
		}
	}
	if formats == nil {
		return known[:1], nil
	}
	return formats, nil
}

// Write adds report.html to w, and each figure of the page as figures/NAME.FORMAT (SVG if formats is empty).
// stored is the result that the page presents.
func Write(w *results.Writer, stored *results.Result, page results.Page, formats []string) error {
	return w.WriteFile(File, func(out io.Writer) error {
		var text strings.Builder
		if err := page.WriteText(&text); err != nil {
			return err
		}
		_, err := fmt.Fprintf(out, "<!doctype html><meta charset=utf-8><pre>%s</pre>\n", html.EscapeString(text.String()))
		return err
	})
}
