package gzipx_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"strings"

	"github.com/gzx/gzx/detect"
	"github.com/gzx/gzx/gzipx"
)

// readBody returns the data of a request or a response, up to a limit.
func readBody(header http.Header, body io.Reader) ([]byte, error) {
	const limit = 1 << 20
	switch encoding := header.Get("Content-Encoding"); encoding {
	case "":
		return io.ReadAll(http.MaxBytesReader(nil, io.NopCloser(body), limit))
	case "gzip", "deflate": // the second comes as zlib or as raw DEFLATE
		plain, err := detect.NewReader(body, detect.Options{MaxSize: limit})
		if err != nil {
			return nil, err
		}
		return io.ReadAll(plain)
	default:
		return nil, fmt.Errorf("unknown encoding %q", encoding)
	}
}

// shout answers with the request's text in capitals.
func shout(w http.ResponseWriter, r *http.Request) {
	text, err := readBody(r.Header, r.Body)
	if errors.Is(err, gzipx.ErrTooLarge) {
		http.Error(w, err.Error(), http.StatusRequestEntityTooLarge)
		return
	} else if err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
		return
	}
	var answer io.Writer = w
	w.Header().Set("Vary", "Accept-Encoding")
	if strings.Contains(r.Header.Get("Accept-Encoding"), "gzip") { // a real one would heed q=0
		w.Header().Set("Content-Encoding", "gzip")
		z := gzipx.NewWriter(w) // there is no need for a pool of these
		defer z.Close()
		answer = z
	}
	fmt.Fprintf(answer, "%s\n", bytes.ToUpper(text))
}

// upload compresses text as it sends it, and prints the answer.
func upload(client *http.Client, url string, text io.Reader) error {
	body, err := gzipx.NewCompressingReader(text, gzipx.BestSpeed, gzipx.Options{})
	if err != nil {
		return err
	}
	request, err := http.NewRequest(http.MethodPost, url, body)
	if err != nil {
		return err
	}
	request.Header.Set("Content-Encoding", "gzip")
	request.Header.Set("Accept-Encoding", "gzip, deflate") // and so net/http leaves the decoding to us
	response, err := client.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	answer, err := readBody(response.Header, response.Body)
	fmt.Printf("%d %q: %s", response.StatusCode, response.Header.Get("Content-Encoding"), answer)
	return err
}

// An HTTP client and server that compress both ways, and limit what they accept.
func Example_http() {
	server := httptest.NewServer(http.HandlerFunc(shout))
	defer server.Close()
	for _, text := range []string{"quiet please", strings.Repeat("a", 2<<20)} {
		if err := upload(server.Client(), server.URL, strings.NewReader(text)); err != nil {
			log.Fatal(err)
		}
	}
	// Output:
	// 200 "gzip": QUIET PLEASE
	// 413 "": deflate: decompressed data is larger than the limit
}
