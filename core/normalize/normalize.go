// Package normalize puts words in the form in which they are compared.
package normalize

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// Compose returns text in Unicode's composed form, NFC, so that an accented
// letter is the same however it was typed.
func Compose(text string) string {
	if isASCII(text) {
		return text
	}
	return norm.NFC.String(text)
}

// Fold is Compose with Unicode's full case folding: "Straße" and "STRASSE"
// give the same.
func Fold(text string) string {
	if isASCII(text) {
		return strings.ToLower(text)
	}
	// Unicode defines caseless matching on the decomposed form.
	return norm.NFC.String(cases.Fold().String(norm.NFD.String(text)))
}

func isASCII(text string) bool {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}
