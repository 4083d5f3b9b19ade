package traces

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/iptvsim/iptvsim/sim"
)

// names numbers the clients and the titles of a trace.
type names struct {
	sync.Mutex      // held while a batch is decoded
	clients, titles dictionary
}

// dictionary numbers names from 1, in the order of their first appearance.
type dictionary struct {
	ids   map[string]ID
	names []string
}

func (d *dictionary) id(name string) ID {
	if name == "" {
		return 0
	}
	id, ok := d.ids[name]
	if !ok {
		if d.ids == nil {
			d.ids = map[string]ID{}
		}
		name = strings.Clone(name)
		d.names = append(d.names, name)
		id = ID(len(d.names))
		d.ids[name] = id
	}
	return id
}

func (d *dictionary) name(id ID) string {
	if id == 0 || int(id) > len(d.names) {
		return ""
	}
	return d.names[id-1]
}

// debuts finds when each name first appears in order of time. Numbering by that makes a trace the same
// whatever the order of its rows.
type debuts []debut

type debut struct {
	time sim.Time
	row  int64
	id   ID
}

// see must be called in the order of the rows.
func (d *debuts) see(id ID, time sim.Time, row int64) {
	switch {
	case int(id) > len(*d):
		*d = append(*d, debut{time, row, id})
	case id != 0 && time < (*d)[id-1].time:
		(*d)[id-1] = debut{time, row, id}
	}
}

// renumber reorders the dictionary, and returns the new ID for each old one.
func (d debuts) renumber(dict *dictionary) []ID {
	slices.SortFunc(d, func(a, b debut) int { return cmp.Or(cmp.Compare(a.time, b.time), cmp.Compare(a.row, b.row)) })
	ids, names := make([]ID, len(d)+1), make([]string, len(d))
	for i, first := range d {
		ids[first.id], names[i] = ID(i+1), dict.name(first.id)
	}
	*dict = dictionary{names: names}
	return ids
}

// needsGuard reports whether a name, after any apostrophes, would be taken for a formula by a spreadsheet or for
// a missing value by us.
func needsGuard(name string) bool {
	name = strings.TrimLeft(name, "'")
	return isNull(name) || name != "" && (name[0] < 'A' || name[0] > 'z') && strings.IndexAny(name, "=+-@\t\r\n＝＋－＠") == 0
}

func isNull(name string) bool { return name == `\N` || name == "NULL" || name == "null" }

// unguard reads a name from a CSV file: it drops the apostrophe that Write puts before some.
func unguard(name string) string {
	if name != "" && name[0] == '\'' && needsGuard(name) {
		return name[1:]
	}
	if isNull(name) {
		return ""
	}
	return name
}
