package main

// ballast puts off the first garbage collection until a test set has been read.
// It is never touched, so it takes no memory.
var ballast []byte //nolint:unused // only its size matters

func init() { ballast = make([]byte, 12<<20) }
