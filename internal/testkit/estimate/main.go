// Estimate compares the kernels with their twins. By default it times them on this
// machine, which needs only Go. With -arch it estimates their speed on processors
// that are not at hand, which needs qemu-user-static and llvm-19, and the project's
// root as the working directory.
//
//	go run ./internal/testkit/estimate [-arch arm64] [-run regexp] [file...]
//
// docs/processors.md has the method and the results.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"regexp"
	"slices"
	"time"

	"github.com/gzx/gzx/internal/kernel"
)

var (
	arch     = flag.String("arch", "", "estimate for this GOARCH, amd64 or arm64, instead of timing")
	only     = flag.String("run", "", "only the jobs that match this `regexp`")
	piece    = flag.Int("piece", 128<<10, "with -arch, take so many `bytes` from the middle of each file")
	rounds   = flag.Int("rounds", 3, "without -arch, how many times to do each job")
	tracedIn = flag.String("traced", "", "do the one job in this `file`, as the estimate has it done under qemu")
)

func main() {
	log.SetFlags(0)
	flag.Parse()
	if err := run(); err != nil {
		log.Fatal("estimate: ", err)
	}
}

func run() error {
	if *tracedIn != "" {
		return doTraced(*tracedIn)
	}
	pattern, err := regexp.Compile(*only)
	if err != nil {
		return err
	}
	chosen := slices.DeleteFunc(slices.Clone(jobs), func(j job) bool { return !pattern.MatchString(j.name) })
	if len(chosen) == 0 {
		return fmt.Errorf("no job matches %q", *only)
	}
	if *piece < 1 || *rounds < 1 {
		return errors.New("-piece and -rounds must be positive")
	}
	files, err := load(flag.Args())
	if err != nil {
		return err
	}
	if *arch != "" {
		return estimate(*arch, chosen, files)
	}
	return clock(chosen, files)
}

// clock times the jobs. Kernels and twins take turns, and the best round counts.
func clock(jobs []job, files [][]byte) error {
	if !kernel.Enabled {
		return errors.New("this build has no kernels for this processor")
	}
	samples, size, err := prepare(files)
	if err != nil {
		return err
	}
	fmt.Println("| job | kernels, MB/s | twins, MB/s | gain |\n| --- | ---: | ---: | ---: |")
	for _, j := range jobs {
		once := func() time.Duration {
			start := time.Now()
			err = errors.Join(err, j.do(samples))
			return time.Since(start)
		}
		var kernels, twins []time.Duration
		for range *rounds {
			kernels = append(kernels, once())
			kernel.Without(func() { twins = append(twins, once()) })
		}
		if err != nil {
			return err
		}
		with, without := slices.Min(kernels).Seconds(), slices.Min(twins).Seconds()
		fmt.Printf("| %s | %.0f | %.0f | %.2f |\n", j.name, float64(size)/with/1e6, float64(size)/without/1e6, without/with)
	}
	return nil
}
