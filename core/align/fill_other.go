//go:build !amd64 || purego

package align

func fillRows(rows, below, pairs, refCredit, hypCredit []int32) {
	fillRowsPlain(rows, below, pairs, refCredit, hypCredit)
}
