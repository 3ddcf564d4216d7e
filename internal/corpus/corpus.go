// Package corpus scores large sets of utterances quickly and in little memory.
package corpus
