package breakdown_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/crosstalk-asr/crosstalk/core/breakdown"
	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/normalize"
	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/stats"
)

// scored takes a table with both sides, or a reference and a CTM file.
func scored(t *testing.T, name, ref, ctm string) (*breakdown.Reference, *score.Result) {
	t.Helper()
	sides, err := format.ReadAll(strings.NewReader(ref), name, format.Options{})
	require.NoError(t, err)
	if ctm != "" {
		hyp, err := format.Read(strings.NewReader(ctm), "hyp.ctm", format.Options{})
		require.NoError(t, err)
		sides = append(sides, hyp)
	}
	text, err := normalize.New(normalize.Options{Level: "whisper"})
	require.NoError(t, err)
	result, err := score.Score(t.Context(), sides[0], sides[1], score.Options{Text: text})
	require.NoError(t, err)
	described, err := breakdown.Describe(sides[0], nil)
	require.NoError(t, err)
	return described, result
}

// rows writes each as value=errors/words.
func rows(t *testing.T, r *breakdown.Reference, result *score.Result, name string) string {
	t.Helper()
	column, err := r.Column(name)
	require.NoError(t, err)
	table, err := r.By(t.Context(), column, result, nil)
	require.NoError(t, err)
	var all []string
	for _, row := range table.Rows {
		all = append(all, fmt.Sprintf("%s=%d/%d", row.Value, row.Errors(), row.RefWords))
	}
	return strings.Join(all, ", ")
}

func TestColumnsOfATable(t *testing.T) {
	r, result := scored(t, "t.csv", "id,speaker_id,Accent,snr,reference,hypothesis\n1,p,us,10,a b,a\n2,q,in,5,c,x y\n3,p,,20,d,d\n4,q,us,5,e,e\n", "")
	assert.Equal(t, "in=2/1, us=1/3, =0/1", rows(t, r, result, "accent"))
	assert.Equal(t, "5=2/2, 10=1/2, 20=0/1", rows(t, r, result, "snr"))
	assert.Equal(t, "p=1/3, q=2/2", rows(t, r, result, "speaker_id"))
	assert.Equal(t, "p=1/3, q=2/2", rows(t, r, result, "speaker"))
	_, err := r.Column("age")
	assert.ErrorContains(t, err, `t.csv has no column "age"; choose from "id", "speaker_id", "Accent"`)
}

func TestRowsOfOneRecordingKeepTheirOwnValues(t *testing.T) {
	r, result := scored(t, "t.csv", "recording,start,end,noise,text\nr,0,1,low,a\nr,2,3,high,b c\n", "r 1 0 1 a\nr 1 2 1 b\n")
	assert.Equal(t, "high=1/2, low=0/1", rows(t, r, result, "noise"))
}

func TestMeasurementsGoInRanges(t *testing.T) {
	var manifest string
	for i := range 20 {
		manifest += fmt.Sprintf(`{"audio_filepath": "%d.wav", "snr": %g, "text": "a", "pred_text": "a"}`+"\n", i, float64(i)-5.5)
	}
	r, result := scored(t, "t.jsonl", manifest, "")
	assert.Equal(t, "-5.5 to -2.5=0/4, -1.5 to 1.5=0/4, 2.5 to 5.5=0/4, 6.5 to 9.5=0/4, 10.5 to 13.5=0/4", rows(t, r, result, "snr"))
}

func TestLabels(t *testing.T) {
	const stm = `;; LABEL "O" "Overall" ""
;; CATEGORY "1" "Sex" ""
;; LABEL "f" "Female" ""
;; LABEL "m" "Male" ""
r 1 A 0 4 <O,F> a b
r 1 B 2 8 <O,M> c d
`
	r, result := scored(t, "ref.stm", stm, "r 1 0 1 a\nr 1 2 1 b\nr 1 4 1 x\nr 1 5 1 c\nr 1 6 1 d\nr 1 20 1 y\n")
	assert.Equal(t, "F=0/2, M=1/2, O=1/4, =1/0", rows(t, r, result, "label"))
	assert.Equal(t, "F=0/2, M=1/2, =1/0", rows(t, r, result, "sex"))
}

// Each speaker has all utterances right or all wrong, so the speakers are a binomial sample.
func TestIntervalDrawsSpeakers(t *testing.T) {
	const speakers = 100
	rng, table := rand.New(rand.NewPCG(1, 2)), "speaker,reference,hypothesis\n"
	for s := range speakers {
		table += strings.Repeat(fmt.Sprintf("s%d,a,%c\n", s, 'a'+rng.IntN(2)), 9)
	}
	r, result := scored(t, "t.csv", table, "")
	total := func(seed uint64) *breakdown.Interval {
		in, err := r.Total(t.Context(), result, stats.CompareOptions{Seed: seed, Resamples: 1000})
		require.NoError(t, err)
		return in
	}
	rate, _ := result.Rate()
	in, half := total(1), 1.96*math.Sqrt(rate*(1-rate)/speakers)
	assert.InDeltaSlice(t, []float64{rate - half, rate + half}, []float64{in.Low, in.High}, 0.015)
	assert.Equal(t, []any{0.95, "speaker", speakers}, []any{in.Level, in.Unit, in.Units})
	assert.Equal(t, in, total(1))

	column, _ := r.Column("speaker")
	bySpeaker, err := r.By(t.Context(), column, result, &stats.CompareOptions{Resamples: 100})
	require.NoError(t, err)
	assert.Equal(t, "utterance", bySpeaker.Rows[0].Interval.Unit)
}
