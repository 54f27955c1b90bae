module github.com/boolctl/boolctl

go 1.26.0
