//go:build !linux || android

package play

// silenceDriver has nothing to do, since only ALSA prints.
func silenceDriver() {}
