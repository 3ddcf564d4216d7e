package score

import (
	"context"
	"errors"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// Check returns the error that Score would give because the two sides, or the
// UEM, do not belong together. It aligns nothing, so it is quick.
func Check(ref, hyp *transcript.Transcript, opt Options) error {
	// Pairing comes before any search, and a cancelled context stops the search.
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	opt.Text, opt.Cache, opt.Progress, opt.Workers = nil, nil, nil, 1
	if _, err := Score(ctx, ref, hyp, opt); !errors.Is(err, context.Canceled) {
		return err
	}
	return nil
}
