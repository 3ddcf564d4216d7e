package score

import (
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestCacheForgetsOnlyWhatIsNotUsed(t *testing.T) {
	c := &Cache{limit: 2000}
	c.put([]byte("kept"), solution{})
	for n := range 1000 {
		c.put([]byte(strconv.Itoa(n)), solution{})
		_, ok := c.get([]byte("kept"))
		assert.True(t, ok)
	}
	_, ok := c.get([]byte("0"))
	assert.False(t, ok)
	assert.Less(t, len(c.young)+len(c.old), 40)
}
