package evidence

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestTheWeightsWereFittedToTheseFeatures(t *testing.T) {
	var fitted []string
	for line := range strings.Lines(weightsFile) {
		if name := strings.Fields(line)[0]; name != "#" {
			fitted = append(fitted, name)
		}
	}
	names, _ := Describe()
	require.Equal(t, names, fitted, "run: go run ./internal/fit -write audit")
}
