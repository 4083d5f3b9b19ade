package results

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/iptvsim/iptvsim/internal/fault"
)

// Header holds the keys with which every summary begins.
type Header struct {
	Format  int    `json:"format"`  // set by NewSummary
	Version string `json:"version"` // of the program
	Command string `json:"command"` // run, solve, sweep or reproduce
	Kind    string `json:"kind"`    // of the study
	Name    string `json:"name"`    // of the study
	Seed    int64  `json:"seed"`
}

// Summary is the content of summary.json: one JSON object whose keys keep their order. It is immutable.
type Summary struct {
	header  Header
	members []member
}

type member struct {
	key   string
	value json.RawMessage
}

// NewSummary joins a header and the keys of body, a value that encodes as a JSON object, or nil.
// Where body repeats a key of the header, the header's value stands.
func NewSummary(header Header, body any) (Summary, error) {
	header.Format = Format
	own, err := encodeObject(header)
	if err != nil {
		return Summary{}, err
	}
	return Summary{header, own}.With(body)
}

// With returns the summary with those keys of body appended that it does not have yet.
func (s Summary) With(body any) (Summary, error) {
	more, err := encodeObject(body)
	if err != nil {
		return Summary{}, fmt.Errorf("encoding the summary: %w", err)
	}
	more = slices.DeleteFunc(more, func(m member) bool { return find(s.members, m.key) != nil })
	return Summary{s.header, slices.Concat(s.members, more)}, nil
}

func encodeObject(v any) ([]member, error) {
	if v == nil {
		return nil, nil
	}
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(v); err != nil {
		return nil, err
	}
	return splitObject(text.Bytes())
}

// splitObject returns the members of a JSON object in order.
func splitObject(text []byte) ([]member, error) {
	decoder := json.NewDecoder(bytes.NewReader(text))
	if open, err := decoder.Token(); err != nil || open != json.Delim('{') {
		return nil, errors.New("not a JSON object")
	}
	var members []member
	for decoder.More() {
		key, err := decoder.Token()
		if err != nil {
			return nil, err
		}
		m := member{key: fmt.Sprint(key)}
		if err := decoder.Decode(&m.value); err != nil {
			return nil, err
		}
		members = append(members, m)
	}
	return members, nil
}

func find(members []member, key string) json.RawMessage {
	for _, m := range members {
		if m.key == key {
			return m.value
		}
	}
	return nil
}

// Header returns the keys that all summaries share.
func (s Summary) Header() Header { return s.header }

// JSON returns the text of summary.json: a line for each top-level key, and a final newline.
func (s Summary) JSON() []byte {
	text := []byte("{")
	for i, m := range s.members {
		if i > 0 {
			text = append(text, ',')
		}
		key, _ := json.Marshal(m.key) // a string always encodes
		text = fmt.Appendf(text, "\n  %s: %s", key, []byte(m.value))
	}
	return append(text, "\n}\n"...)
}

// MarshalJSON implements json.Marshaler.
func (s Summary) MarshalJSON() ([]byte, error) { return s.JSON(), nil }

// UnmarshalJSON implements json.Unmarshaler. It refuses a format number above Format.
func (s *Summary) UnmarshalJSON(text []byte) error {
	// The number is read alone, since a later format may change any other key.
	var stamp struct {
		Format int `json:"format"`
	}
	members, err := splitObject(text)
	switch {
	case err != nil:
		return err
	case json.Unmarshal(text, &stamp) != nil || stamp.Format < 1:
		return errors.New("no format number, so iptvsim did not write it")
	case stamp.Format > Format:
		return fmt.Errorf("format %d is newer than this version of iptvsim, which reads up to format %d; upgrade iptvsim", stamp.Format, Format)
	}
	s.members = members
	return json.Unmarshal(text, &s.header)
}

// Decode fills v, usually the struct that the summary was made from. Keys that v lacks are ignored.
func (s Summary) Decode(v any) error {
	if err := json.Unmarshal(s.JSON(), v); err != nil {
		return fault.Input("%s is damaged: %w", summaryFile, err)
	}
	return nil
}

// Number returns the number under a key such as "peak.total" or "sites[2].servers"; true is 1 and false is 0.
// It reports false if there is none, as for null.
func (s Summary) Number(key string) (float64, bool) {
	switch value := string(s.lookUp(key)); value {
	case "true":
		return 1, true
	case "false":
		return 0, true
	default:
		v, err := strconv.ParseFloat(value, 64)
		return v, err == nil
	}
}

func (s Summary) lookUp(key string) json.RawMessage {
	steps := strings.Split(strings.NewReplacer("[", ".", "]", "").Replace(key), ".")
	value := find(s.members, steps[0])
	for _, step := range steps[1:] {
		var items []json.RawMessage
		if members, err := splitObject(value); err == nil {
			value = find(members, step)
		} else if i, err := strconv.Atoi(step); err == nil && json.Unmarshal(value, &items) == nil && i >= 0 && i < len(items) {
			value = items[i]
		} else {
			return nil
		}
	}
	return value
}

// Scalar is one number, string, truth value or null of a summary.
type Scalar struct {
	Key    string  // "peak.total"
	Column string  // "peak_total"
	Type   Type    // Int64 for a whole number, though the same key may hold a fraction in another summary; 0 for null
	Int    int64   // for Int64
	Number float64 // for Int64, Float64 and Bool
	Text   string  // for String
}

// Flatten lists the scalars of the summary in order, those of the header too. It leaves out lists.
func (s Summary) Flatten() []Scalar { return flatten(nil, "", s.members) }

func flatten(scalars []Scalar, prefix string, members []member) []Scalar {
	for _, m := range members {
		s := Scalar{Key: prefix + m.key}
		s.Column = strings.ReplaceAll(s.Key, ".", "_")
		switch m.value[0] { // the value is valid JSON, so decoding it cannot fail
		case '[':
			continue
		case '{':
			inner, _ := splitObject(m.value)
			scalars = flatten(scalars, s.Key+".", inner)
			continue
		case 'n':
		case '"':
			s.Type = String
			_ = json.Unmarshal(m.value, &s.Text)
		case 't':
			s.Type, s.Number = Bool, 1
		case 'f':
			s.Type = Bool
		default:
			s.Type = Float64
			s.Number, _ = strconv.ParseFloat(string(m.value), 64)
			if whole, err := strconv.ParseInt(string(m.value), 10, 64); err == nil {
				s.Type, s.Int = Int64, whole
			}
		}
		scalars = append(scalars, s)
	}
	return scalars
}
