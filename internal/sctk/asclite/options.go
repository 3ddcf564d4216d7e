package asclite

import (
	"errors"
	"slices"

	"github.com/crosstalk-asr/crosstalk/internal/sctk/cli"
)

// Usage lists the flags.
const Usage = `Input
  -r FILE [trn|stm|rttm]          the reference
  -h FILE [trn|ctm|rttm [TITLE]]  a hypothesis; may be repeated
  -i spu_id|rm|swb|wsj            how a trn id names its speaker
  -uem FILE [both]                score only the regions of a UEM file
  -noisg                          leave out words between the reference's segments
  -overlap-limit N                leave out groups of more speakers; by default 4
Alignment
  -s                              keep case
  -F                              a fragment matches a word that completes it
  -D [ref|hyp|both]               a word in parentheses may be left out
  -spkr-align CSV                 score speakers too, by the mapping of md-eval -M
  -time-base-cost                 align by the words' times alone
  -adaptive-cost                  of equally cheap pairs, take the nearer in time
  -word-time-align MS             pair no words that are further apart
Output
  -o REPORT...                    sum rsum sgml, and stdout in place of files;
                                  by default "sum stdout"
  -O DIR                          the folder for reports; by default the hypothesis's
Accepted, with no effect, since the search needs none of them
  -time-prune -memory-limit -memory-compression -force-memory-compression
  -difficulty-limit -min-difficulty-limit -threads -l -f (up to 5)`

type options struct {
	refs, hyps                    []cli.Input
	ids, uem, mapping, folder     string
	reports                       []string
	noGaps, keepCase, fragments   bool
	optionalRef, optionalHyp      bool
	byTime, adaptive              bool
	overlapLimit, farthestApartMS int
}

func parse(args []string) (*options, error) {
	o := &options{ids: "spu_id", overlapLimit: 4, farthestApartMS: -1}
	feedback, unused := 0, cli.Number(new(float64))
	err := cli.Flags{
		"-r": cli.Inputs(&o.refs, "trn", "stm", "rttm"), "-h": cli.Inputs(&o.hyps, "trn", "ctm", "rttm"),
		"-i": cli.Choice(&o.ids, "spu_id", "rm", "swb", "wsj"), "-uem": o.setUEM, "-noisg": cli.Switch(&o.noGaps),
		"-overlap-limit": cli.Number(&o.overlapLimit), "-s": cli.Switch(&o.keepCase), "-F": cli.Switch(&o.fragments), "-D": o.setOptional,
		"-spkr-align": cli.Text(&o.mapping), "-time-base-cost": cli.Switch(&o.byTime), "-adaptive-cost": cli.Switch(&o.adaptive),
		"-word-time-align": cli.Number(&o.farthestApartMS),
		"-o":               cli.List(&o.reports, "sum", "rsum", "sgml", "stdout"), "-O": cli.Text(&o.folder), "-f": cli.Number(&feedback),
		"-time-prune": unused, "-memory-limit": unused, "-memory-compression": unused, "-force-memory-compression": cli.Switch(new(bool)),
		"-difficulty-limit": unused, "-min-difficulty-limit": unused, "-threads": unused, "-l": unused,
	}.Refuse(map[string]string{
		"-spkrautooverlap": "a check for speakers who overlap themselves", "-spkrmap": "a check of the speaker map",
		"-wordalign-cost": "costs by spelling", "-overlap-min": "a least number of speakers", "-only-SG": "a single group",
		"-generic-cost": "aligning hypotheses with each other, which crosstalk consensus does",
	}).Parse(args)
	switch {
	case err != nil:
		return nil, err
	case feedback > 5:
		return nil, cli.Usagef("-f %d (a log of the alignment) is not supported; -o sgml writes the alignment", feedback)
	case len(o.reports) == 0:
		o.reports = []string{"sum", "stdout"}
	}
	return o, o.check()
}

func (o *options) check() error {
	if len(o.refs) != 1 || len(o.hyps) == 0 {
		return cli.Usagef("give one reference with -r and at least one hypothesis with -h")
	}
	if o.overlapLimit == 0 {
		return cli.Usagef("-overlap-limit takes a number from 1 up")
	}
	for _, hyp := range o.hyps {
		switch ref := o.refs[0].Format; {
		case (ref == "trn") != (hyp.Format == "trn"):
			return cli.Usagef("a hypothesis in %s cannot be scored against a reference in %s; name the format after each file", hyp.Format, ref)
		case o.byTime && ref != "rttm":
			return cli.Usagef("-time-base-cost needs word times in the reference; give it in rttm")
		case o.mapping != "" && hyp.Format != "rttm":
			return cli.Usagef("-spkr-align needs speakers in the hypothesis; give it in rttm")
		}
	}
	return nil
}

func (o *options) setUEM(values []string) error {
	if len(values) == 0 {
		return errors.New("takes a file")
	}
	o.uem = values[0]
	return cli.Among(values[1:], "both")
}

func (o *options) setOptional(values []string) error {
	o.optionalRef, o.optionalHyp = !slices.Equal(values, []string{"hyp"}), !slices.Equal(values, []string{"ref"})
	return cli.Among(values, "ref", "hyp", "both")
}
