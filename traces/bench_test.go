package traces

import (
	"bufio"
	"encoding/csv"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/parquet-go/parquet-go"
)

// benchmarkFile writes about 1.8 million synthetic requests.
func benchmarkFile(b *testing.B, name string, shuffled bool) (path string, rows int64) {
	g := PrimeTime()
	g.Scale = 0.1
	source := g.Requests(1, true)
	if shuffled {
		all := mustRead(b, source)
		rand.New(rand.NewPCG(1, 2)).Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
		source = Slice(all)
	}
	path = filepath.Join(b.TempDir(), name)
	rows, err := Write(b.Context(), path, source, g.Legend())
	if err != nil {
		b.Fatal(err)
	}
	return path, rows
}

func benchmarkRows(b *testing.B, name string, rows int64, read func() error) {
	b.Run(name, func(b *testing.B) {
		for b.Loop() {
			if err := read(); !errors.Is(err, io.EOF) {
				b.Fatal(err)
			}
		}
		b.ReportMetric(float64(rows)*float64(b.N)/b.Elapsed().Seconds(), "rows/s")
	})
}

func benchmarkReplay(b *testing.B, name, path string, rows int64, options Options) {
	benchmarkRows(b, name, rows, func() error {
		return Replay(b.Context(), []File{{Path: path}}, options, func(t *Trace) (err error) {
			for source, batch := t.Source(b.Context()), make([]Request, 4096); err == nil; {
				_, err = source.Read(batch)
			}
			return err
		})
	})
}

// BenchmarkReadCSV sets whole requests against encoding/csv, which only splits the rows.
func BenchmarkReadCSV(b *testing.B) {
	path, rows := benchmarkFile(b, "day.csv", false)
	benchmarkReplay(b, "ours", path, rows, Options{})
	benchmarkReplay(b, "ours-with-names", path, rows, Options{Clients: true, Titles: true})
	benchmarkRows(b, "encoding-csv", rows, func() error {
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		r := csv.NewReader(bufio.NewReaderSize(file, 1<<18))
		for r.ReuseRecord = true; err == nil; {
			_, err = r.Read()
		}
		return errors.Join(err, file.Close())
	})
}

func BenchmarkReadParquet(b *testing.B) {
	path, rows := benchmarkFile(b, "day.parquet", false)
	benchmarkReplay(b, "ours", path, rows, Options{})
	benchmarkReplay(b, "ours-with-names", path, rows, Options{Clients: true, Titles: true})
	benchmarkRows(b, "parquet-go-rows", rows, func() error {
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		for r, batch := parquet.NewGenericReader[undatedRow](file), make([]undatedRow, 4096); err == nil; {
			_, err = r.Read(batch)
		}
		return errors.Join(err, file.Close())
	})
}

func BenchmarkSortShuffled(b *testing.B) {
	path, rows := benchmarkFile(b, "day.parquet", true)
	benchmarkReplay(b, "parquet", path, rows, Options{})
}
