package normalize

import (
	"cmp"

	"github.com/crosstalk-asr/crosstalk/core/normalize/internal/standard"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// standardize takes typed words through a standard normaliser. It reads them as they
// were typed, since the originals know no optional words and no fragments. It does not change run.
func (r *rewriter) standardize(run transcript.Sequence) transcript.Sequence {
	for i := range run {
		r.line.Add(run[i].String(), i)
	}
	tokens := r.preset(&r.line)
	out := make(transcript.Sequence, len(tokens))
	for first := 0; first < len(tokens); {
		origin, n := sharedOrigin(tokens[first:])
		w := run[origin.First].Word
		w.From = cmp.Or(w.From, &run[origin.First].Word)
		if origin.Last > origin.First {
			w = run[origin.First : origin.Last+1].Join()
		}
		w.Optional, w.Fragment = false, false
		for ; n > 0; n-- {
			out[first].Word, out[first].Text = w, tokens[first].Text
			first++
		}
	}
	return out
}

// sharedOrigin returns the typed words of the first token, and the number of tokens that
// come from them. Where two tokens share a typed word, the words of both are one origin.
func sharedOrigin(tokens []standard.Token) (origin standard.Origin, n int) {
	origin = tokens[0].Origin
	for ; n < len(tokens) && tokens[n].First <= origin.Last; n++ {
		origin.Last = max(origin.Last, tokens[n].Last)
	}
	return origin, n
}
