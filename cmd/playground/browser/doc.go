// Package browser tests the playground, and the page of --explain=html, in
// Chromium with its network switched off. It is a module of its own, to keep the
// driver out of the product's go.mod. Run it with .ci/playground.
package browser
