module github.com/gzx/gzx/bench

go 1.26.0

require (
	github.com/klauspost/compress v1.20.5
	github.com/gzx/gzx v0.0.0
)

require golang.org/x/sys v0.50.0 // indirect

replace github.com/gzx/gzx => ../
