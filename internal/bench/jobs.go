//go:build linux

package main

import "time"

// job is some work of the table. It has a row for each peer.
type job struct {
	name, args string
	peers      []peer
	// scaledFrom names a job that has a tenth of the input.
	scaledFrom string
	// capGB, if not zero, limits the address space.
	capGB int
	// copies, if not zero, is how often $M/many.*.trn repeat the utterances.
	copies int
}

// peer is another program. It is run, unless its time was recorded.
type peer struct {
	name, command string
	recorded      time.Duration
}

const (
	oneSet  = "LibriCSS, one stream"
	million = "A million utterances"
	// $D stands for the test data, and $M for what is made from it.
	css, ami = "$D/libricss/ref.stm $D/libricss/hyp.stm", "$M/ami.ref.stm $M/ami.hyp.stm"
)

func sclite(ref, hyp string) peer {
	return peer{name: "sclite", command: "sctk sclite -r " + ref + " trn -h " + hyp + " trn -i rm -o sum stdout"}
}

func asclite(ref, hyp string) []peer {
	return []peer{{name: "asclite, up to 3 speakers", command: "sctk asclite -r " + ref + " stm -h " + hyp + " ctm -F -D -overlap-limit 3 -o sum stdout"}}
}

func meetEval(took time.Duration) []peer { return []peer{{name: "MeetEval, recorded", recorded: took}} }

func edlib(files string) peer {
	return peer{name: "edlib", command: "$M/" + edlibProgram + " " + files}
}

// utterances is a job on short utterances, and the same on a million and on ten million of them.
func utterances(name, ref, hyp string) []job {
	const many = "$M/many.ref.trn $M/many.hyp.trn"
	return []job{
		{name: name, args: ref + " " + hyp, peers: []peer{sclite(ref, hyp), edlib(ref + " " + hyp)}},
		{name: million, args: many, copies: 340, peers: []peer{{name: "the last release", command: "$M/" + releaseProgram + " score --json " + many}, edlib(many)}},
		{name: "Ten million utterances, under a cap of 2 GB", args: many, copies: 3400, capGB: 2, scaledFrom: million},
	}
}

func jobs() []job {
	const calls, heard = "$D/earnings21/ref.trn", "$D/earnings21/google.trn"
	return append(utterances("LibriSpeech test-other", "$D/librispeech/ref.trn", "$D/librispeech/baseline.trn"), []job{
		{name: "Earnings-21, five long calls", args: calls + " " + heard, peers: []peer{sclite(calls, heard)}},
		{name: "RT-04S, all groups", args: "$D/rt04s/ref.stm $D/rt04s/hyp.ctm", peers: asclite("$D/rt04s/ref.stm", "$D/rt04s/hyp.ctm")},
		{name: "LibriCSS, cpWER", args: css + " --metric cpwer --skip-attribution", peers: meetEval(900 * time.Millisecond)},
		{name: "The same, divided by its causes", args: css + " --metric cpwer"},
		{name: "LibriCSS, tcpWER", args: css + " --metric tcpwer --skip-attribution", peers: meetEval(2200 * time.Millisecond)},
		{name: "LibriCSS, tcORC-WER", args: css + " --metric tcorcwer", peers: meetEval(85 * time.Second)},
		{name: "LibriCSS, ORC-WER", args: css + " --metric orcwer", peers: meetEval(13 * time.Second)},
		{name: "LibriCSS, DI-cpWER", args: css + " --metric dicpwer", peers: meetEval(11 * time.Second)},
		{name: "LibriCSS, DI-tcpWER", args: css + " --metric ditcpwer", peers: meetEval(93 * time.Second)},
		{name: "AMI, tcORC-WER", args: ami + " --metric tcorcwer", peers: meetEval(10 * time.Second)},
		{name: oneSet, args: "$D/libricss/ref.stm $D/libricss/hyp.ctm"},
		{name: "The same, ten times the recordings", args: "$M/ten.ref.stm $M/ten.hyp.ctm", scaledFrom: oneSet},
		{name: "AMI, one stream", args: "$M/ami.ref.stm $M/ami.hyp.ctm"},
		{name: "LibriCSS, many streams", args: css},
		{name: "AMI, many streams", args: ami},
		{name: "A lattice of 9,643 arcs, four speakers", args: "$D/ami-audio/tst00.stm $D/ami-audio/tst00.slf.gz"},
	}...)
}

// syntheticJobs stand in for jobs where there is no test data.
func syntheticJobs() []job {
	const meeting = "$M/meeting.ref.stm $M/meeting.hyp."
	return append(utterances("Synthetic utterances", "$M/ref.trn", "$M/hyp.trn"), []job{
		{name: "A synthetic meeting, one stream", args: meeting + "ctm", peers: asclite("$M/meeting.ref.stm", "$M/meeting.hyp.ctm")},
		{name: "The same, many streams", args: meeting + "stm"},
		{name: "The same, tcORC-WER", args: meeting + "stm --metric tcorcwer"},
	}...)
}

// extremeJobs are made of the words of either kind of data.
func extremeJobs() []job {
	return []job{
		{name: "One utterance of 100,000 words", args: "$M/long.ref.trn $M/long.hyp.trn"},
		{name: "The same with an optional word", args: "$M/optional.ref.trn $M/long.hyp.trn"},
		{name: "20 speakers at once, 5,000 unrelated words", args: "$M/hostile.ref.stm $M/hostile.hyp.ctm"},
	}
}
