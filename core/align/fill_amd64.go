//go:build !purego

package align

import "golang.org/x/sys/cpu"

// fillRows is fillRowsPlain, eight cells at a time where the processor can.
func fillRows(rows, below, pairs, refCredit, hypCredit []int32) {
	if !cpu.X86.HasAVX2 {
		fillRowsPlain(rows, below, pairs, refCredit, hypCredit)
		return
	}
	width, n := len(below), len(hypCredit)
	_, _ = rows[n*width-1], pairs[n*width-1]
	fillRowsAVX2(&rows[(n-1)*width], &below[0], &pairs[(n-1)*width], &refCredit[:width][0], &hypCredit[0], width, n)
}

// fillRowsAVX2 takes the last row of cells and of pairs, and works upwards.
//
//go:noescape
func fillRowsAVX2(row, below, pairs, refCredit, hypCredit *int32, width, rows int)
