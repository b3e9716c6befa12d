module asgc

go 1.26.0

require (
	github.com/alecthomas/participle/v2 v2.1.4
	golang.org/x/text v0.44.0
)

require (
	github.com/crillab/gophersat v1.4.0
	github.com/rivo/uniseg v0.4.7
	golang.org/x/sys v0.50.0
)
