package traces

import (
	"bufio"
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/iptvsim/iptvsim/internal/fault"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

// Legend gives meaning to the times and the IDs of requests. A *Trace is one.
type Legend interface {
	Origin() (origin time.Time, dated bool)
	Client(ID) string
	Title(ID) string
}

// Legend returns the names of the generator's requests, which have no dates.
func (g Generator) Legend() Legend { return generatedLegend{g} }

type generatedLegend struct{ Generator }

func (generatedLegend) Origin() (time.Time, bool) { return time.Time{}, false }
func (g generatedLegend) Client(id ID) string     { return g.ClientName(id) }
func (g generatedLegend) Title(id ID) string      { return g.TitleName(id) }

// labels is a Legend with its origin at hand.
type labels struct {
	Legend
	origin time.Time
	dated  bool
}

func (l labels) names(r *Request) (client, title string) {
	if r.Client != 0 {
		client = l.Client(r.Client)
	}
	if r.Title != 0 {
		title = l.Title(r.Title)
	}
	return client, title
}

// statesDuration tells a duration of 0 from none.
func (r *Request) statesDuration() bool { return r.Duration != 0 || r.Empty || r.Kind == VoD }

// encoder writes requests in one of our forms.
type encoder interface {
	encode([]Request) error
	Close() error
}

// CheckOutput reports a path that Write would refuse, so that no work is spent first.
func CheckOutput(path string) error {
	_, err := encoderFor(path)
	return err
}

func encoderFor(path string) (func(io.Writer, labels) (encoder, error), error) {
	if info, err := os.Stat(path); path != "-" && err == nil && !info.Mode().IsRegular() {
		return nil, fault.Input("%s: is not a plain file; name a file to write, or - for standard output", path)
	}
	switch name := strings.ToLower(path); {
	case strings.HasSuffix(name, ".parquet"):
		return newParquetEncoder, nil
	case name == "-" || strings.HasSuffix(name, ".csv"):
		return func(out io.Writer, l labels) (encoder, error) { return newCSVEncoder(out, nil, l) }, nil
	case strings.HasSuffix(name, ".csv.gz"):
		return func(out io.Writer, l labels) (encoder, error) {
			packer := gzip.NewWriter(out)
			return newCSVEncoder(packer, packer, l)
		}, nil
	case strings.HasSuffix(name, ".csv.zst"):
		return func(out io.Writer, l labels) (encoder, error) {
			packer, err := zstd.NewWriter(out)
			if err != nil {
				return nil, err
			}
			return newCSVEncoder(packer, packer, l)
		}, nil
	}
	return nil, fault.Input("%s: the name does not tell the form; end it in .parquet, .csv, .csv.gz or .csv.zst", path)
}

// Write stores requests in our own form, and returns their number. The name chooses the form: it ends in .parquet,
// .csv, .csv.gz or .csv.zst, or is "-" for CSV on standard output. The file appears whole or not at all.
func Write(ctx context.Context, path string, source Source, legend Legend) (requests int64, err error) {
	newEncoder, err := encoderFor(path)
	if err != nil {
		return 0, err
	}
	l := labels{Legend: legend}
	l.origin, l.dated = legend.Origin()
	fill := func(file io.Writer) error {
		out := bufio.NewWriterSize(file, 1<<18)
		e, err := newEncoder(out, l)
		if err != nil {
			return err
		}
		if requests, err = pump(ctx, source, e); err != nil {
			return err
		}
		return cmp.Or(e.Close(), out.Flush())
	}
	if path == "-" {
		err = fill(os.Stdout)
	} else {
		err = replaceFile(path, fill)
	}
	return requests, err
}

func pump(ctx context.Context, source Source, e encoder) (count int64, err error) {
	batch := make([]Request, 4096)
	for ctx.Err() == nil {
		n, err := source.Read(batch)
		if errors.Is(err, io.EOF) {
			return count, nil
		}
		if count += int64(n); err == nil {
			err = e.encode(batch[:n])
		}
		if err != nil {
			return count, err
		}
	}
	return count, ctx.Err()
}

// replaceFile writes beside path, then renames.
func replaceFile(path string, fill func(io.Writer) error) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	beside := filepath.Join(filepath.Dir(path), ".iptvsim-"+rand.Text()+".tmp")
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return writeFailure(path, err)
	}
	file, err := os.OpenFile(beside, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return writeFailure(path, err)
	}
	if err = fill(file); err == nil {
		err = file.Sync()
	}
	if err = cmp.Or(err, file.Close()); err == nil {
		err = os.Rename(beside, path)
	}
	if err != nil {
		return errors.Join(writeFailure(path, err), os.Remove(beside))
	}
	return nil
}

// writeFailure names the file that the user asked for, not the one beside it.
func writeFailure(path string, err error) error {
	var failure *os.PathError
	if errors.As(err, &failure) && !errors.Is(err, fault.ErrInput) {
		return fmt.Errorf("cannot write %s: %w", path, failure.Err)
	}
	return err
}
