package deflate_test

import (
	"bytes"
	"fmt"
	"io"
	"log"

	"github.com/gzx/gzx/deflate"
)

// Every flush ends in these bytes, so WebSocket leaves them out (RFC 7692 §7.2.1).
const flushMarker = "\x00\x00\xff\xff"

const maxMessage = 1 << 20

// An endpoint is one end of a connection. It has one DEFLATE stream each way for
// life, so a message can refer to the ones before it.
type endpoint struct {
	outgoing, incoming bytes.Buffer
	writer             *deflate.Writer
	reader             io.Reader
}

func newEndpoint() (e *endpoint, err error) {
	e = new(endpoint)
	if e.writer, err = deflate.NewWriter(&e.outgoing, deflate.BestSpeed); err != nil {
		return nil, err
	}
	e.reader, err = deflate.NewReaderOptions(&e.incoming, deflate.Options{Resumable: true})
	return e, err
}

// pack returns the payload for a message, which is valid until the next call.
func (e *endpoint) pack(message []byte) ([]byte, error) {
	e.outgoing.Reset()
	e.writer.Write(message) // Flush repeats any error
	err := e.writer.Flush()
	return bytes.TrimSuffix(e.outgoing.Bytes(), []byte(flushMarker)), err
}

// unpack returns the message in a payload from the other end.
func (e *endpoint) unpack(payload []byte) ([]byte, error) {
	e.incoming.Write(payload)
	e.incoming.WriteString(flushMarker)
	// MaxSize would limit the whole stream, so each message gets a limit of its own.
	message, err := io.ReadAll(io.LimitReader(e.reader, maxMessage+1))
	switch {
	case len(message) > maxMessage:
		return nil, deflate.ErrTooLarge
	case err == io.ErrUnexpectedEOF: // to a Resumable reader: nothing more yet
		return message, nil
	}
	return message, err
}

// A connection in the style of WebSocket's permessage-deflate, which keeps its
// window both ways. Each second message is short, as it repeats the first.
func Example_webSocket() {
	client, err := newEndpoint()
	if err != nil {
		log.Fatal(err)
	}
	server, err := newEndpoint()
	if err != nil {
		log.Fatal(err)
	}
	send := func(from, to *endpoint, text string) {
		payload, err := from.pack([]byte(text))
		if err != nil {
			log.Fatal(err)
		}
		message, err := to.unpack(payload)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s in %d bytes\n", message, len(payload))
	}
	send(client, server, `{"ask":"price","of":"apples"}`)
	send(server, client, `{"price":120,"currency":"EUR"}`)
	send(client, server, `{"ask":"price","of":"pears"}`)
	send(server, client, `{"price":95,"currency":"EUR"}`)
	// Output:
	// {"ask":"price","of":"apples"} in 31 bytes
	// {"price":120,"currency":"EUR"} in 32 bytes
	// {"ask":"price","of":"pears"} in 11 bytes
	// {"price":95,"currency":"EUR"} in 8 bytes
}
