package table

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/iptvsim/iptvsim/internal/charset"
	"github.com/iptvsim/iptvsim/internal/fault"
)

const blockBytes = 1 << 18

// lines yields a text file in blocks of whole lines, as UTF-8 with "\n" line ends.
type lines struct {
	*stream
	table  *Table
	buffer []byte // read, and not yet in text
	text   string // the next lines
	line   int64  // the number of the first of them
	done   bool   // text holds the rest of the file
}

func (t *Table) lines() (*lines, error) {
	s, err := t.input.text(t.options.Encoding)
	return &lines{stream: s, table: t, line: 1}, err
}

// more appends a block to text.
func (l *lines) more() error {
	whole := 0
	for whole == 0 && !l.done {
		if len(l.buffer) > MaxRowBytes || len(l.text) > MaxRowBytes {
			return l.errorf("the row is longer than %d MiB, which is the limit; is a quotation mark left open?", MaxRowBytes>>20)
		}
		if err := l.fill(); err != nil {
			return err
		}
		if whole = len(l.buffer); !l.done { // a final \r may be half of \r\n
			whole = bytes.LastIndexAny(bytes.TrimSuffix(l.buffer, []byte("\r")), "\r\n") + 1
		}
	}
	block := charset.UnixLines(string(l.buffer[:whole]))
	l.buffer = l.buffer[:copy(l.buffer, l.buffer[whole:])]
	if zero := strings.IndexByte(block, 0); zero >= 0 {
		l.line += int64(strings.Count(l.text+block[:zero], "\n"))
		return l.errorf("holds zero bytes, so the file is damaged or is not CSV, JSON, Parquet or xlsx")
	}
	l.text += l.table.repair(block)
	return nil
}

// fill is not io.ReadFull, which reports a short file and a cut-off gzip stream alike.
func (l *lines) fill() error {
	size := min(blockBytes, int(l.disk.Size())+bytes.MinRead)
	l.buffer = slices.Grow(l.buffer, size)
	for end := len(l.buffer) + size; len(l.buffer) < end && !l.done; {
		n, err := l.Read(l.buffer[len(l.buffer):end])
		l.buffer = l.buffer[:len(l.buffer)+n]
		if l.done = errors.Is(err, io.EOF); err != nil && !l.done {
			return err
		}
	}
	return nil
}

func (l *lines) errorf(format string, args ...any) error {
	return &fault.Error{Place: l.table.Place(l.line), Cause: fmt.Errorf(format, args...)}
}

func (t *Table) repair(text string) string {
	text, guessed := charset.Repair(text)
	if guessed {
		t.notef("is not UTF-8, so it was read as %s; if names look wrong, %s", charset.Fallback, t.remedy("encoding", "NAME", "save it as UTF-8"))
	}
	return text
}

var jsonStart = regexp.MustCompile(`^\s*((#|//)[^\r\n]*[\r\n]\s*)*(\{\s*["}]|\[\s*([\[{"\]]|-?[0-9.eE+]+\s*[,\]]))`)

func (t *Table) openText(ctx context.Context) error {
	s, err := t.input.text(t.options.Encoding)
	if err != nil {
		return err
	}
	head, err := io.ReadAll(io.LimitReader(s, 4096))
	if err := errors.Join(err, s.Close()); err != nil {
		return err
	}
	if jsonStart.Match(head) {
		return t.openJSON(ctx)
	}
	l, err := t.lines()
	if err != nil {
		return err
	}
	defer func() { _ = l.Close() }() // only read
	for !l.done && len(l.text) < MaxRowBytes/2 && strings.Count(l.text, "\n") < 10*sampleRecords {
		if err := l.more(); err != nil {
			return err
		}
	}
	return t.openDelimited(l.text, l.encoding)
}

// delimited is text whose rows are lines.
type delimited struct {
	table *Table
	splitter
	layout
	firstLine int64
}

// openDelimited tries each separator on the first lines, and keeps the one that makes the most regular table.
func (t *Table) openDelimited(head, encoding string) error {
	candidates, _ := namedSplitters(t.options.Separator)
	if line, _, _ := strings.Cut(head, "\n"); t.options.Separator == "" { // Excel's own hint
		if name, ok := strings.CutPrefix(strings.Trim(line, `"`), "sep="); ok && name != "" {
			if named, ok := namedSplitters(name[:1]); ok {
				candidates, head = named, head[len(line):]
			}
		}
	}
	expected := namesOf(t.options.Expect...)
	var best *delimited
	var bestRecords []record
	bestScore := -1.0
	for _, s := range candidates {
		if s.separator != '\n' && s.separator != ' ' && len(candidates) > 1 && strings.IndexByte(head, s.separator) < 0 {
			continue
		}
		records := s.sample(head)
		d := &delimited{table: t, splitter: s, layout: findLayout(records, expected)}
		if score := d.score(records); score > bestScore {
			best, bestRecords, bestScore = d, records, score
		}
	}
	if len(bestRecords) == 0 {
		t.Format, t.container = "empty", best
		return t.Errorf("%w", ErrEmpty)
	}
	t.adopt(best.layout, bestRecords)
	if best.first > 0 {
		last := bestRecords[best.first-1]
		best.firstLine = last.line + int64(strings.Count(last.text, "\n")) + 1
	}
	t.Format, t.Delimited, t.separator, t.container = fmt.Sprintf("text, %s, %s", encoding, best.splitter), true, best.separator, best
	return nil
}

// ErrEmpty matches the error for a file that holds nothing.
var ErrEmpty = errors.New("the file is empty")

// isRule reports whether a line is drawn rather than written, as below the header of a database's listing.
func isRule(line string) bool {
	return strings.Trim(line, "-=+|:_,; \t\n") == "" && (strings.Contains(line, "---") || strings.Contains(line, "==="))
}

func (s splitter) sample(text string) []record {
	var records []record
	for line, rows := int64(1), 0; text != "" && rows < sampleRecords; line++ {
		cells, size, inner, _ := s.split(text, nil) // a bad row is reported when it is read
		r := record{line: line, cells: cells, text: strings.TrimSuffix(text[:size], "\n")}
		if isComment(r.text) {
			r.text, _, _ = strings.Cut(text, "\n")
			size, inner = min(len(text), len(r.text)+1), 0
			r.comment = true
		}
		if text = text[size:]; (filled(cells) > 0 || r.comment) && !isRule(r.text) {
			records = append(records, r)
			rows += btoi(!r.comment)
		}
		line += int64(inner)
	}
	s.splitHeadings(records)
	return records
}

func isComment(line string) bool {
	line = strings.TrimLeft(line, " \t")
	return line != "" && (line[0] == '#' || strings.HasPrefix(line, "//") || strings.HasPrefix(line, "% "))
}

// splitHeadings splits the lines that may be headers, which are often spaced for the eye and not like their data.
func (s splitter) splitHeadings(records []record) {
	var body layout
	body.studyBody(records)
	for i := range records {
		r := &records[i]
		text := r.text
		if r.comment {
			first := ""
			if len(r.cells) > 0 {
				first = r.cells[0]
			}
			if first == "#" && s.separator != ' ' && s.separator != '\n' && len(r.cells) == body.width && body.width > 1 {
				r.comment = false // the header of a column of row numbers
				continue
			}
			text = strings.TrimPrefix(strings.TrimLeft(text, "#/% \t"), "Fields:")
			r.cells, _, _, _ = s.split(text, nil)
		}
		if len(r.cells) == body.width || s.separator != ' ' && (s.separator != '\t' || !r.comment) || slices.ContainsFunc(r.cells, isValue) {
			continue
		}
		if wide := (splitter{wide: true}).splitSpaces(text, nil); len(wide) == body.width || len(wide) == body.width+1 && r.comment {
			r.cells = wide
		} else if words := headingWords.FindAllString(text, -1); len(words) == body.width {
			r.cells = words
		}
	}
}

var headingWords = regexp.MustCompile(`\S+(\s+[(\[][^)\]]*[)\]])?`)

// score rates how well the separator explains the first lines.
func (d *delimited) score(records []record) float64 {
	whole := d.separator == '\n'
	rows, regular, doubled := 0, 0, d.separator == '\t' && d.width > 2 && d.width != len(d.header)
	for _, r := range records[d.first:] {
		if r.comment {
			continue
		}
		rows++
		switch n := len(r.cells); {
		case whole: // "1 200" is two values, and so is "1,200" unless the header says otherwise
			_, number := readNumber(r.cells[0])
			regular += btoi(isValue(r.cells[0]) && (!number || d.known > 0 || r.text[0] == '"' || !strings.ContainsAny(r.cells[0], ", ")))
		case d.header != nil && d.separator != ' ':
			regular += btoi(n > 1 && extent(r.cells) <= len(d.header))
		default:
			regular += btoi(n > 1 && n == d.width)
		}
		for c := 1; c < len(r.cells); c += 2 {
			doubled = doubled && r.cells[c] == ""
		}
	}
	if !whole && max(d.width, len(d.header)) < 2 || doubled && rows > 0 { // two tabs between all cells are one separator
		return 0
	}
	score := 0.01 + float64(regular)/float64(max(1, rows))
	if len(d.header) > 1 || whole && d.header != nil && (d.known > 0 || regular > 0) {
		score += 0.3 * float64(btoi(d.known > 0))
		score += 0.3 * float64(btoi(len(d.header) == d.width || d.separator != ' ' && len(d.header) > d.width || extent(d.header) == d.width-1))
	}
	return score
}

func (d *delimited) scan(columns []int) (batchReader, error) {
	l, err := d.table.lines()
	return &delimitedReader{lines: l, format: d, columns: columns, shortest: MaxColumns}, err
}

type delimitedReader struct {
	*lines
	format   *delimited
	columns  []int
	cells    []string
	shortest int // the fewest cells in a row so far
}

func (r *delimitedReader) read(batch *Batch) error {
	for batch.Len() < BatchRows {
		if r.text == "" {
			if r.done {
				return nil
			}
			if err := r.more(); err != nil {
				return err
			}
			continue
		}
		if r.line < r.format.firstLine || r.text[0] <= '/' && r.atComment() {
			_, r.text, _ = strings.Cut(r.text, "\n")
			r.line++
			continue
		}
		cells, size, inner, err := r.format.split(r.text, r.cells[:0])
		if r.cells = cells; err != nil && errors.Is(err, errOpenQuote) {
			if r.done {
				return r.errorf("%w, so the file is cut off or damaged", err)
			}
			if err := r.more(); err != nil {
				return err
			}
			continue
		}
		if err != nil {
			batch.addMalformed(r.line, r.columns, err)
		} else {
			r.addRow(batch, r.text[:size])
		}
		r.text, r.line = r.text[size:], r.line+1+int64(inner)
	}
	return nil
}

// atComment tells a comment from a row whose first cell is text such as "#1 Hits".
func (r *delimitedReader) atComment() bool {
	line, _, _ := strings.Cut(r.text, "\n")
	if !isComment(line) {
		return isRule(line)
	}
	f := r.format
	cells, _, _, _ := f.split(line, nil)
	spreadsheetError := slices.Contains([]string{"#N/A", "#VALUE!", "#REF!", "#DIV/0!", "#NUM!", "#NAME?"}, cells[0]) ||
		len(cells[0]) > 3 && strings.Trim(cells[0], "#") == "" && filled(cells) > 1 && len(cells) == f.width && f.separator != ' '
	values, _ := f.census(cells)
	return !spreadsheetError && (len(f.valued) > 0 && f.valued[0] || values == 0)
}

func (r *delimitedReader) addRow(batch *Batch, text string) {
	n, want := len(r.cells), len(r.table.Columns)
	switch used := extent(r.cells); {
	case used == 0:
		return
	case isHeader(r.cells, r.format.header):
		r.table.notef("passed over repeats of the header")
		return
	case used > want:
		batch.addMalformed(r.line, r.columns, fmt.Errorf("%s has %d cells where the table has %d columns; put quotation marks around cells that hold the separator",
			Quote(trim(text)), used, want))
	case n < min(want, r.format.width) && r.format.separator == ' ':
		batch.addMalformed(r.line, r.columns, fmt.Errorf("%s has %d cells where the table has %d columns; with spaces between cells, none may be empty",
			Quote(trim(text)), n, want))
	case n < min(want, r.shortest) && text[len(text)-1] != '\n':
		batch.addMalformed(r.line, r.columns, fmt.Errorf("the file is cut off: its last row %s has %d of %d cells and no line end", Quote(text), n, want))
	default:
		batch.add(r.line, r.cells, r.columns)
	}
	r.shortest = min(r.shortest, n)
}
