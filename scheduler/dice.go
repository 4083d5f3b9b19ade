package scheduler

// dice gives each chunk its own random numbers, whatever was drawn for the others. Runs that differ in one setting
// thus treat most chunks alike, which sharpens the comparison.
type dice uint64

// roll returns two independent numbers in [0, 1).
func (d dice) roll(chunk Chunk) (float64, float64) {
	bits := mix(mix(uint64(d)+uint64(chunk.Viewer)) + uint64(chunk.Index))
	return float64(bits>>32) / (1 << 32), float64(uint32(bits)) / (1 << 32)
}

// mix is the output function of SplitMix64 (Steele, Lea and Flood).
func mix(x uint64) uint64 {
	x *= 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
