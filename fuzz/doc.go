// Package fuzz holds gzx's fuzz targets, and the tests that check it against other
// implementations and against outside files. It has no code but tests;
// docs/testing.md has the commands.
package fuzz
