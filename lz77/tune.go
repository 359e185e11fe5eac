package lz77

import (
	"os"
	"strconv"
	"strings"
)

func tune(name string, v int) int {
	if n, err := strconv.Atoi(os.Getenv(name)); err == nil {
		return n
	}
	return v
}

var envRungs = func() (r []rung) {
	for _, f := range strings.Split(os.Getenv("C"), ",") {
		if a, b, ok := strings.Cut(f, ":"); ok {
			n, _ := strconv.Atoi(a)
			d, _ := strconv.Atoi(b)
			r = append(r, rung{width: n, steps: d})
		}
	}
	return
}()

var lgd, nice, margin, maxGroups, optStretch, hp, unused = tune("LGD", 1), tune("NICE", 258), tune("MG", 31), tune("GR", 33), tune("OS", 8192), tune("HP", 2), tune("UN", 2)
