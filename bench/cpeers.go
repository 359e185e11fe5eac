package main

/*
#cgo LDFLAGS: -ldeflate -lisal -lz
#include <stdlib.h>
#include <isa-l.h>
#include <libdeflate.h>
#include <zlib.h>

// Each run_ function returns the size of its output, or -1, and leaves no Go
// pointer in C memory.
#define ATTACH(s) (s->next_in = in, s->avail_in = n, s->next_out = out, s->avail_out = room)
#define DETACH(s) (s->next_in = s->next_out = NULL, (long)room - s->avail_out)

static z_stream *new_zlib_deflater(int level) {
	z_stream *s = calloc(1, sizeof *s);
	return s && deflateInit2(s, level, Z_DEFLATED, -15, 8, Z_DEFAULT_STRATEGY) == Z_OK ? s : NULL;
}

static long run_zlib_deflate(z_stream *s, uint8_t *in, size_t n, uint8_t *out, size_t room) {
	deflateReset(s);
	ATTACH(s);
	int status = deflate(s, Z_FINISH);
	long size = DETACH(s);
	return status == Z_STREAM_END ? size : -1;
}

static z_stream *new_zlib_inflater(void) {
	z_stream *s = calloc(1, sizeof *s);
	return s && inflateInit2(s, -15) == Z_OK ? s : NULL;
}

static long run_zlib_inflate(z_stream *s, uint8_t *in, size_t n, uint8_t *out, size_t room) {
	inflateReset(s);
	ATTACH(s);
	int status = inflate(s, Z_FINISH);
	long size = DETACH(s);
	return status == Z_STREAM_END ? size : -1;
}

static long run_isal_deflate(struct isal_zstream *s, int level, uint8_t *work, size_t work_size,
		uint8_t *in, size_t n, uint8_t *out, size_t room) {
	isal_deflate_stateless_init(s);
	s->level = level, s->level_buf = work, s->level_buf_size = work_size, s->end_of_stream = 1;
	ATTACH(s);
	int status = isal_deflate_stateless(s);
	long size = DETACH(s);
	return status == COMP_OK ? size : -1;
}

static long run_isal_inflate(struct inflate_state *s, uint8_t *in, size_t n, uint8_t *out, size_t room) {
	isal_inflate_init(s);
	ATTACH(s);
	int status = isal_inflate_stateless(s);
	long size = DETACH(s);
	return status == ISAL_DECOMP_OK ? size : -1;
}

static long run_isal_inflate_piece(struct inflate_state *s, uint8_t *in, size_t n, uint8_t *out, size_t room) {
	ATTACH(s);
	int status = isal_inflate(s);
	long size = DETACH(s);
	return status == ISAL_DECOMP_OK && (size > 0 || s->block_state == ISAL_BLOCK_FINISH) ? size : -1;
}

static long run_libdeflate_compress(struct libdeflate_compressor *c, uint8_t *in, size_t n, uint8_t *out, size_t room) {
	size_t size = libdeflate_deflate_compress(c, in, n, out, room);
	return size ? (long)size : -1;
}

static long run_libdeflate_decompress(struct libdeflate_decompressor *d, uint8_t *in, size_t n, uint8_t *out, size_t room) {
	size_t size;
	return libdeflate_deflate_decompress(d, in, n, out, room, &size) == LIBDEFLATE_SUCCESS ? (long)size : -1;
}
*/
import "C"

import (
	"errors"
	"fmt"
	"unsafe"
)

// The C libraries' states are few, and live as long as the process.

var errC = errors.New("the C library reports an error")

func cVersions() string {
	return fmt.Sprintf("libdeflate %s, ISA-L %d.%d, zlib %s",
		C.LIBDEFLATE_VERSION_STRING, C.ISAL_MAJOR_VERSION, C.ISAL_MINOR_VERSION, C.GoString(C.zlibVersion()))
}

func address(b []byte) *C.uint8_t { return (*C.uint8_t)(unsafe.SliceData(b)) }

// wholeBuffer makes a coder of one of the run_ functions, if its state was allocated.
func wholeBuffer(allocated bool, run func(in *C.uint8_t, n C.size_t, out *C.uint8_t, room C.size_t) C.long) coder {
	if !allocated {
		return failing(errC)
	}
	return func(src, room []byte, emit func([]byte)) error {
		size := run(address(src), C.size_t(len(src)), address(room), C.size_t(len(room)))
		if size < 0 {
			return errC
		}
		emit(room[:size])
		return nil
	}
}

func zlibEncoder(level int) coder {
	s := C.new_zlib_deflater(C.int(level))
	return wholeBuffer(s != nil, func(in *C.uint8_t, n C.size_t, out *C.uint8_t, room C.size_t) C.long {
		return C.run_zlib_deflate(s, in, n, out, room)
	})
}

func zlibDecoder() coder {
	s := C.new_zlib_inflater()
	return wholeBuffer(s != nil, func(in *C.uint8_t, n C.size_t, out *C.uint8_t, room C.size_t) C.long {
		return C.run_zlib_inflate(s, in, n, out, room)
	})
}

func isalEncoder(level int) coder {
	workSize := [...]C.size_t{1: C.ISAL_DEF_LVL1_DEFAULT, 2: C.ISAL_DEF_LVL2_DEFAULT, 3: C.ISAL_DEF_LVL3_DEFAULT}[level]
	work := (*C.uint8_t)(C.malloc(workSize))
	s := (*C.struct_isal_zstream)(C.calloc(1, C.sizeof_struct_isal_zstream))
	return wholeBuffer(s != nil, func(in *C.uint8_t, n C.size_t, out *C.uint8_t, room C.size_t) C.long {
		return C.run_isal_deflate(s, C.int(level), work, workSize, in, n, out, room)
	})
}

func isalDecoder() coder {
	s := (*C.struct_inflate_state)(C.calloc(1, C.sizeof_struct_inflate_state))
	return wholeBuffer(s != nil, func(in *C.uint8_t, n C.size_t, out *C.uint8_t, room C.size_t) C.long {
		return C.run_isal_inflate(s, in, n, out, room)
	})
}

func isalStreamingDecoder() coder {
	s := (*C.struct_inflate_state)(C.malloc(C.sizeof_struct_inflate_state))
	return func(src, room []byte, emit func([]byte)) error {
		for C.isal_inflate_init(s); s.block_state != C.ISAL_BLOCK_FINISH; {
			size := C.run_isal_inflate_piece(s, address(src), C.size_t(len(src)), address(room), readSize)
			if size < 0 {
				return errC
			}
			src = src[len(src)-int(s.avail_in):]
			emit(room[:size])
		}
		return nil
	}
}

func libdeflateEncoder(level int) coder {
	c := C.libdeflate_alloc_compressor(C.int(level))
	return wholeBuffer(c != nil, func(in *C.uint8_t, n C.size_t, out *C.uint8_t, room C.size_t) C.long {
		return C.run_libdeflate_compress(c, in, n, out, room)
	})
}

func libdeflateDecoder() coder {
	d := C.libdeflate_alloc_decompressor()
	return wholeBuffer(d != nil, func(in *C.uint8_t, n C.size_t, out *C.uint8_t, room C.size_t) C.long {
		return C.run_libdeflate_decompress(d, in, n, out, room)
	})
}
