package lp

// P names a setting.
func P(_ string, d float64) float64 { return d }
