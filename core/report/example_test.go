package report_test

import (
	"context"
	"os"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/report"
	"github.com/crosstalk-asr/crosstalk/core/score"
)

// The same Report can be written as JSON, as CSV or, by package htmlreport, as a page.
func ExampleReport_WriteText() {
	ref, _ := format.Read(strings.NewReader("put their notes up (a-1)\n"), "ref.trn", format.Options{})
	hyp, _ := format.Read(strings.NewReader("put there notes (a-1)\n"), "hyp.trn", format.Options{})
	result, err := score.Score(context.Background(), ref, hyp, score.Options{})
	if err != nil {
		panic(err)
	}
	r := report.Report{Reference: ref.Name, Systems: []*score.Result{result}}
	if err := r.WriteText(os.Stdout); err != nil {
		panic(err)
	}
	// Output:
	// Total    Words  Correct  Sub  Del  Ins  Errors     WER  Cost
	// hyp.trn      4        2    1    1    0       2  50.00%     7  exact
	//
	// Reference ref.trn; utterances paired by id; nist costs; case folded; optional words and fragments
	//   honoured.
}
