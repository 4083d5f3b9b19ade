package study

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"
)

// jsonReader builds nodes from valid JSON, counting lines as it goes.
type jsonReader struct {
	*builder
	decoder      *json.Decoder
	text         string
	offset, line int
}

func (b *builder) fromJSON(text string) (*Node, error) {
	r := jsonReader{builder: b, decoder: json.NewDecoder(strings.NewReader(text)), text: text, line: 1}
	r.decoder.UseNumber()
	return r.value(0)
}

func (r *jsonReader) token() (json.Token, error) {
	t, err := r.decoder.Token()
	end := int(r.decoder.InputOffset())
	r.line, r.offset = r.line+strings.Count(r.text[r.offset:end], "\n"), end
	return t, err
}

func (r *jsonReader) value(depth int) (*Node, error) {
	t, err := r.token()
	if err != nil {
		return nil, err
	}
	n, err := r.node(r.line, depth)
	if err != nil {
		return nil, err
	}
	switch t := t.(type) {
	case nil:
	case json.Delim:
		if n.Shape = List; t == '{' {
			n.Shape = Map
		}
		for r.decoder.More() {
			if err := r.item(n, depth+1); err != nil {
				return nil, err
			}
		}
		_, err = r.token()
	case string:
		n.Shape, n.Text, n.quoted = Scalar, t, true
	default:
		n.Shape, n.Text = Scalar, fmt.Sprint(t)
	}
	return n, err
}

func (r *jsonReader) item(parent *Node, depth int) error {
	if parent.Shape == List {
		value, err := r.value(depth)
		parent.Items = append(parent.Items, value)
		return err
	}
	key, err := r.token()
	if err != nil {
		return err
	}
	line := r.line
	value, err := r.value(depth)
	if err != nil {
		return err
	}
	return r.add(parent, fmt.Sprint(key), line, value)
}

// JSON returns the tree as compact JSON.
func (n *Node) JSON() []byte {
	var out bytes.Buffer
	n.writeJSON(&out)
	return out.Bytes()
}

func (n *Node) writeJSON(out *bytes.Buffer) {
	switch n.Shape {
	case Null:
		out.WriteString("null")
	case Scalar:
		if n.literal() {
			out.WriteString(n.Text)
		} else {
			out.WriteString(quote(n.Text))
		}
	default:
		brackets := n.brackets()
		out.WriteByte(brackets[0])
		for i, item := range n.Items {
			if i > 0 {
				out.WriteByte(',')
			}
			if n.Shape == Map {
				out.WriteString(quote(item.Key) + ":")
			}
			item.writeJSON(out)
		}
		out.WriteByte(brackets[1])
	}
}

func (n *Node) brackets() string {
	if n.Shape == Map {
		return "{}"
	}
	return "[]"
}

// literal reports whether a scalar is a JSON number or truth value.
func (n *Node) literal() bool {
	return !n.quoted && n.Text != "" && strings.IndexByte("-0123456789tf", n.Text[0]) >= 0 && json.Valid([]byte(n.Text))
}

// quote writes a string that JSON and YAML read alike.
func quote(text string) string {
	var out strings.Builder
	out.WriteByte('"')
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			out.WriteString(`\` + string(r))
		case r < ' ' || r >= 0x7f && r < 0xa0 || r == 0x2028 || r == 0x2029 || r == 0xfeff:
			fmt.Fprintf(&out, `\u%04x`, r)
		default:
			out.WriteRune(r)
		}
	}
	return out.String() + `"`
}
