package assign

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

// exhaustive returns the least cost of left more pairs among the rows from one on.
func exhaustive(cost [][]float64, row, left int, used uint) float64 {
	if left == 0 {
		return 0
	}
	if row == len(cost) {
		return math.Inf(1)
	}
	least := exhaustive(cost, row+1, left, used)
	for c, x := range cost[row] {
		if used&(1<<c) == 0 {
			least = min(least, x+exhaustive(cost, row+1, left-1, used|1<<c))
		}
	}
	return least
}

func TestAgainstExhaustiveSearch(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		rows, columns := random.IntN(6), random.IntN(6)
		cost := make([][]float64, rows)
		for r := range cost {
			for range columns {
				cost[r] = append(cost[r], float64(random.IntN(20)-10))
			}
		}
		total, taken := 0.0, map[int]bool{}
		for r, c := range Cheapest(rows, columns, func(r, c int) float64 { return cost[r][c] }) {
			if c >= 0 {
				require.False(t, taken[c])
				total, taken[c] = total+cost[r][c], true
			}
		}
		require.Len(t, taken, min(rows, columns))
		require.Equal(t, exhaustive(cost, 0, min(rows, columns), 0), total)
	}
}
