package scenarios

import (
	"github.com/iptvsim/iptvsim/internal/fault"
	"github.com/iptvsim/iptvsim/internal/kind"
	"github.com/iptvsim/iptvsim/internal/kind/cache"
	"github.com/iptvsim/iptvsim/internal/kind/capacity"
	"github.com/iptvsim/iptvsim/internal/kind/equipment"
	"github.com/iptvsim/iptvsim/internal/kind/iptv"
	"github.com/iptvsim/iptvsim/internal/kind/multicast"
	"github.com/iptvsim/iptvsim/internal/kind/smoothing"
)

// kinds lists every kind of study.
var kinds = []kind.Kind{
	iptv.Kind,
	cache.Kind,
	capacity.Kind,
	equipment.Kind,
	multicast.Batching,
	multicast.NVoD,
	multicast.QVoD,
	multicast.UVoD,
	smoothing.Kind,
}

func kindNames() []string {
	names := make([]string, len(kinds))
	for i, k := range kinds {
		names[i] = k.Name
	}
	return names
}

func findKind(name string) (kind.Kind, error) {
	for _, k := range kinds {
		if k.Name == name {
			return k, nil
		}
	}
	return kind.Kind{}, fault.Key("kind", "%s", fault.Unknown("kind", name, kindNames()))
}
