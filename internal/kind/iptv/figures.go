package iptv

import "github.com/iptvsim/iptvsim/results"

func illustrate(*results.Result, *results.Page) error { return nil }
