// Fit fits the weights of the audit and of the weighted vote to the public test data, and
// prints their results on speakers and clips that were held out. Run it from the top folder:
//
//	go run ./internal/fit [-write] audit|consensus
package main

import (
	"cmp"
	"flag"
	"fmt"
	"log"
	"os"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/internal/logistic"
)

func main() {
	data := flag.String("data", cmp.Or(os.Getenv("CROSSTALK_DATA"), "../shared/data"), "the folder of the test data")
	write := flag.Bool("write", false, "replace the weights in the source tree")
	flag.Parse()
	log.SetFlags(0)
	var path, table string
	switch c := newCorpus(*data); flag.Arg(0) {
	case "audit":
		path, table = "internal/evidence/weights.txt", fitAudit(c)
	case "consensus":
		path, table = "internal/weighted/weights.txt", fitConsensus(c)
	default:
		log.Fatal("name what to fit: audit or consensus")
	}
	if !*write {
		fmt.Print("\n", table)
		return
	}
	check(os.WriteFile(path, []byte(table), 0o644))
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

// writeTable returns the text that logistic.ReadTable reads.
func writeTable(heading string, names, meanings []string, columns ...[]float64) string {
	var text strings.Builder
	text.WriteString(heading)
	for i, name := range names {
		fmt.Fprintf(&text, "%-23s", name)
		for _, weights := range columns {
			cell := "."
			if i < len(weights) && weights[i] != 0 {
				cell = fmt.Sprintf("%.3f", weights[i])
			}
			fmt.Fprintf(&text, " %7s", cell)
		}
		fmt.Fprintf(&text, "   %s\n", meanings[i])
	}
	return text.String()
}

// regress fits n weights with a weak prior around zero.
func regress(examples []logistic.Example, n int) []float64 {
	return logistic.Fit(examples, make([]float64, n), slices.Repeat([]float64{2}, n))
}
