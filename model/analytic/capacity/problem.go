// Package capacity finds the cheapest number of servers in each slot for requests with deadlines.
package capacity

import "fmt"

func indexed(key string, i int) string { return fmt.Sprintf("%s[%d]", key, i) }
