// Package web is the folder of the static site. To Go it gives only the icon,
// which the desktop app shares.
package web

import _ "embed"

// Icon is Crosstalk's icon, as SVG.
//
//go:embed icon.svg
var Icon []byte
