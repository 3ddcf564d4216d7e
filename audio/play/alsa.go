//go:build linux && !android

package play

/*
#cgo pkg-config: alsa
#include <alsa/asoundlib.h>

static void discard(const char *file, int line, const char *function, int err, const char *format, ...) {}

static void silence(void) { snd_lib_error_set_handler(discard); }
*/
import "C"

// silenceDriver keeps ALSA from printing about every device that it tries.
func silenceDriver() { C.silence() }
