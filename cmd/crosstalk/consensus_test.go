package main

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/crosstalk-asr/crosstalk/internal/testing/testenv"
)

func TestConsensusOfATable(t *testing.T) {
	// Ann always agrees with the others. Bob and Cy are often alone, so in the last clip she outvotes both.
	table := "id\tworker\ttext\n"
	for i := range 20 {
		table += fmt.Sprintf("c%[1]d\tbob\twe pot notes op\nc%[1]d\tann\twe put the notes up\nc%[1]d\tcy\the put a nose up\nc%[1]d\tw%[1]d\twe put the notes up\nc%[1]d\t=di\twe put the notes up\n", i)
	}
	table += "last\tbob\tred door\nlast\tcy\tred door\nlast\tann\tred floor\nalone\tcy\tonly \"one\n"
	inFiles(t, map[string]string{"t.tsv": table, "none.csv": "id,text\na,b\n", "gap.csv": "id,worker,text\na,x,one\na,,two\n"})
	requireOutput(t, "consensus t.tsv --voters v.csv", exitOK, "we put the notes up (c0) we put the notes up (c1)", `red floor (last) only "one (alone)`, "24 voters")
	requireOutput(t, "consensus t.tsv --vote majority", exitOK, "red door (last)")
	requireOutput(t, "consensus t.tsv --lattice", exitOK, "red { floor / door } (last)")
	voters, err := os.ReadFile("v.csv")
	require.NoError(t, err)
	require.Contains(t, string(voters), "'=di,100,")

	succeed(t, "consensus t.tsv -o d.crosstalk")
	requireOutput(t, "convert d.crosstalk - --to trn", exitOK, "red { floor / door } (last)")
	requireOutput(t, "consensus t.tsv -o d.crosstalk", exitBadInput, "may hold decisions")
	requireOutput(t, "consensus none.csv", exitBadInput, "none.csv:1:", "column named worker")
	requireOutput(t, "consensus gap.csv", exitBadInput, "gap.csv:3:", "its worker")
	requireOutput(t, "consensus t.tsv --vote best", exitBadUsage, "majority, weighted")
}

func TestAWeightedVoteUsesConfidencesAndTheLexicon(t *testing.T) {
	inFiles(t, map[string]string{
		"a.ctm": "m 1 0 1 the 0.9\nm 1 1 1 red 0.1\nm 1 2 1 door 0.9\n", "b.ctm": "m 1 0 1 the 0.9\nm 1 1 1 big 0.9\nm 1 2 1 hall 0.1\n",
		"a.trn": "we will receeve it (u)\n", "b.trn": "we will receive it (u)\n",
	})
	requireOutput(t, "consensus a.ctm b.ctm --format trn", exitOK, "the red door")
	requireOutput(t, "consensus a.ctm b.ctm --format trn --vote weighted", exitOK, "the big door")
	requireOutput(t, "consensus a.trn b.trn --vote weighted", exitOK, "receive")
}

// The weights were fitted to this table. The program in internal/fit gives the result on clips that were held out.
func TestConsensusOfTheCrowd(t *testing.T) {
	out := filepath.Join(t.TempDir(), "out.trn")
	succeed(t, "consensus --normalize basic -o "+out+" "+testenv.Data(t, "crowd/workers.tsv"))
	systems, _ := scoreJSON(t, "", "--cost", "levenshtein", testenv.Data(t, "crowd/workers.truth.trn"), out)
	require.Less(t, float64(systems[0].Errors), 0.051*float64(systems[0].RefWords))
}
