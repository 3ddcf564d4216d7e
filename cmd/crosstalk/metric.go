package main

import (
	"fmt"
	"strings"

	"github.com/spf13/pflag"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/internal/project"
)

func addMetricFlags(flags *pflag.FlagSet, s *project.Settings) {
	flags.StringVar(&s.Metric, "metric", "", "use this `METRIC`: wer (the default), sawer (also counts speaker errors), or cpwer, tcpwer, orcwer, tcorcwer, dicpwer or ditcpwer (as in MeetEval)")
	flags.Var(optionalFloat{&s.Collar}, "collar", fmt.Sprintf("for tcpwer, tcorcwer and ditcpwer: pair only words that are at most `S` seconds apart (default %g)", score.DefaultCollar.Seconds()))
}

// checkMetric refuses the flags that the metric would have to ignore.
func checkMetric(flags *pflag.FlagSet, s project.Settings) error {
	metric, err := score.ParseMetric(s.Metric)
	switch {
	case err != nil:
		return err
	case flags.Changed("cost") && metric.UnitCosts() && !strings.EqualFold(s.Cost, "levenshtein"):
		return fmt.Errorf("%s is defined with unit costs; leave out --cost", metric)
	case flags.Changed("collar") && !metric.HasCollar():
		return fmt.Errorf("%s has no collar; leave out --collar, or use --metric tcpwer, tcorcwer or ditcpwer", metric)
	}
	return nil
}
