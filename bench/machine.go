package main

import (
	"fmt"
	"os"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
)

// describeMachine names the processor, the build and the peers' versions.
func describeMachine() string {
	processor := runtime.GOARCH
	if info, err := os.ReadFile("/proc/cpuinfo"); err == nil {
		if m := regexp.MustCompile(`(?m)^model name\s*: (.+)$`).FindSubmatch(info); m != nil {
			processor = string(m[1])
		}
	}
	parts := []string{fmt.Sprintf("%s (cores: %d)", processor, runtime.NumCPU()), runtime.Version()}
	if isPureGo() {
		parts = append(parts, "-tags purego")
	}
	if level := buildSetting("GOAMD64"); level != "" && level != "v1" {
		parts = append(parts, "GOAMD64="+level)
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, module := range info.Deps {
			if module.Path == "github.com/klauspost/compress" {
				parts = append(parts, "klauspost "+strings.TrimPrefix(module.Version, "v"))
			}
		}
	}
	return strings.Join(append(parts, cVersions()), ", ") + "."
}

func isPureGo() bool {
	return slices.Contains(strings.Split(buildSetting("-tags"), ","), "purego")
}

func buildSetting(key string) string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			if setting.Key == key {
				return setting.Value
			}
		}
	}
	return ""
}
