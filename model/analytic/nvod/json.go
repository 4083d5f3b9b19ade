package nvod

import (
	"bytes"
	"encoding/json"
	"errors"
)

// UnmarshalJSON reads the name of a rule, or a list of channels.
func (a *Allocation) UnmarshalJSON(text []byte) error {
	*a = Allocation{}
	if decodeUnion(text, &a.Rule, &a.ByTitle, nil) != nil {
		return errors.New("give a rule such as t-opt, or a whole number of channels for each title, such as [6, 3, 1]")
	}
	return nil
}

// MarshalJSON writes what UnmarshalJSON reads.
func (a Allocation) MarshalJSON() ([]byte, error) {
	if a.ByTitle != nil {
		return json.Marshal(a.ByTitle)
	}
	return json.Marshal(a.Rule)
}

// UnmarshalJSON reads the name of a rule, a number, or a list of numbers.
func (t *Threshold) UnmarshalJSON(text []byte) error {
	*t = Threshold{}
	if decodeUnion(text, &t.Rule, &t.ByTitle, &t.Fixed) != nil {
		return errors.New("give optimal, adaptive, a whole number of viewers, or one for each title, such as [8, 5, 3]")
	}
	return nil
}

// MarshalJSON writes what UnmarshalJSON reads.
func (t Threshold) MarshalJSON() ([]byte, error) {
	switch {
	case t.ByTitle != nil:
		return json.Marshal(t.ByTitle)
	case t.Rule != "":
		return json.Marshal(t.Rule)
	}
	return json.Marshal(t.Fixed)
}

// decodeUnion stores a string in rule, a list in list, and anything else in number, which may be nil to refuse it.
func decodeUnion[R ~string](text []byte, rule *R, list *[]int, number *int) error {
	switch {
	case bytes.HasPrefix(text, []byte(`"`)):
		return json.Unmarshal(text, rule)
	case bytes.HasPrefix(text, []byte("[")):
		return json.Unmarshal(text, list)
	}
	return json.Unmarshal(text, number)
}
