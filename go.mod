module github.com/boolctl/boolctl

go 1.26.0

require golang.org/x/text v0.43.0
