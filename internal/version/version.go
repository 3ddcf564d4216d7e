// Package version tells which version of Crosstalk a program is.
package version

import (
	"fmt"
	"runtime"
	"runtime/debug"
)

// release is set by the linker; see scripts/dist.sh.
var release string

// String returns the release, or else the tag or commit that Go recorded, and
// the platform: "v1.2.0 (go1.26.0, linux/amd64)".
func String() string {
	name := "devel"
	if release != "" {
		name = release
	} else if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		name = info.Main.Version
	}
	return fmt.Sprintf("%s (%s, %s/%s)", name, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
