package main

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
)

// A file is one input, unpacked.
type file struct {
	name string
	data []byte
}

// maxFileSize keeps lengths within the 32-bit fields of zlib and ISA-L.
const maxFileSize = 1 << 30

// loadFiles reads the named files and those directly in the named folders.
// Empty ones are left out, since they have no speed. With no names, it takes
// files from the Go installation.
func loadFiles(paths []string) ([]file, error) {
	if len(paths) == 0 {
		return goFiles()
	}
	var files []file
	for _, path := range paths {
		members, err := listFiles(path)
		if err != nil {
			return nil, err
		}
		for _, member := range members {
			f, err := loadFile(member)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", member, err)
			}
			if len(f.data) > 0 {
				files = append(files, f)
			}
		}
	}
	if len(files) == 0 {
		return nil, errors.New("no data: name a folder of files, or some files")
	}
	return files, nil
}

// listFiles returns path itself, or the regular files in it if it is a folder.
func listFiles(path string) ([]string, error) {
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return []string{path}, err
	}
	entries, err := os.ReadDir(path)
	var members []string
	for _, entry := range entries {
		member := filepath.Join(path, entry.Name())
		if info, err := os.Stat(member); err == nil && info.Mode().IsRegular() {
			members = append(members, member)
		}
	}
	return members, err
}

func loadFile(path string) (file, error) {
	data, err := os.ReadFile(path)
	name, packed := strings.CutSuffix(filepath.Base(path), ".gz")
	if err == nil && packed {
		data, err = gunzip(data)
	}
	if err == nil && len(data) > maxFileSize {
		err = errors.New("larger than 1 GiB")
	}
	return file{name, data}, err
}

func gunzip(packed []byte) ([]byte, error) {
	r, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(io.LimitReader(r, maxFileSize+1))
}

func totalSize(files []file) (size int64) {
	for _, f := range files {
		size += int64(len(f.data))
	}
	return size
}
