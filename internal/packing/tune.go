package packing

const trace = false

const rootRounds, nodeRounds = 100, 1

// P names a setting.
func P(_ string, d float64) float64 { return d }
