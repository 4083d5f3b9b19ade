package sweep

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/iptvsim/iptvsim/internal/fault"
	"github.com/iptvsim/iptvsim/internal/scratch"
)

// Inputs holds the files that the points of a sweep read, by path.
type Inputs map[string]*Input

// Input is one such file.
type Input struct {
	Path   string // from which the runs read it: a stream's copy, once kept
	Stream bool   // standard input or a pipe, which can be read only once
	info   fs.FileInfo
	digest []byte
}

// Add notes a file, and refuses one that is not there.
func (in Inputs) Add(path string) error {
	if in[path] != nil {
		return nil
	}
	// /dev/stdin may stand for a plain file, but only in this process.
	if path == "-" || path == "/dev/stdin" || strings.HasPrefix(path, "/dev/fd/") {
		in[path] = &Input{Path: path, Stream: true}
		return nil
	}
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return fault.Input("cannot read %s: %w; check the path", path, errors.Unwrap(err))
	case info.IsDir():
		return fault.Input("%s is a folder; name the files in it", path)
	}
	in[path] = &Input{Path: path, Stream: !info.Mode().IsRegular(), info: info}
	return nil
}

// Read hashes every file, once. A stream is first copied to the sweep's folder, and is then known by both paths.
func (in Inputs) Read(ctx context.Context, folder Folder) error {
	for _, input := range in {
		var err error
		switch {
		case input.digest != nil:
		case input.Stream:
			err = input.keep(ctx, folder)
			in[input.Path] = input
		default:
			input.digest, err = hashFile(ctx, input.Path)
			if err != nil && ctx.Err() == nil {
				err = fault.Input("%w; check the file's permissions", err)
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (i *Input) keep(ctx context.Context, folder Folder) error {
	source := os.Stdin
	if i.Path != "-" {
		file, err := os.Open(i.Path)
		if err != nil {
			return fault.Input("%w; check the path and its permissions", err)
		}
		defer func() { _ = file.Close() }() // it was only read
		source = file
	}
	held, err := scratch.Copy(ctx, source)
	if err != nil {
		return err
	}
	defer func() { _ = held.Close() }() // its copy is checked
	if i.digest, err = hash(ctx, io.NewSectionReader(held, 0, held.Size())); err != nil {
		return err
	}
	if i.Path, err = folder.keepInput(fmt.Sprintf("stream-%x", i.digest[:8]), io.NewSectionReader(held, 0, held.Size())); err != nil {
		return err
	}
	i.info, err = os.Stat(i.Path)
	return err
}

// Unchanged returns an error if one of the files is no longer what was hashed.
func (in Inputs) Unchanged(paths []string) error {
	for _, path := range paths {
		input := in[path]
		if input.Stream { // its copy is named after its contents
			continue
		}
		if now, err := os.Stat(path); err != nil || now.Size() != input.info.Size() || !now.ModTime().Equal(input.info.ModTime()) {
			return fmt.Errorf("%s changed during the sweep; run the sweep again once the file is complete", path)
		}
	}
	return nil
}

func hashFile(ctx context.Context, path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	digest, err := hash(ctx, file)
	return digest, errors.Join(err, file.Close())
}

func hash(ctx context.Context, r io.Reader) ([]byte, error) {
	const piece = 16 << 20
	sum := sha256.New()
	for ctx.Err() == nil {
		if _, err := io.CopyN(sum, r, piece); errors.Is(err, io.EOF) {
			return sum.Sum(nil), nil
		} else if err != nil {
			return nil, err
		}
	}
	return nil, ctx.Err()
}
